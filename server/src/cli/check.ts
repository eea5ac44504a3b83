/** `driftbound check`, from the parsed command line to what is printed. */
import { Analyser, Cancelled, type Analysis, type AnalysisError, type Progress } from '../analysis/api';
import { printable } from '../analysis/wording/quoting';
import { FileSystem, loadFromCommandLine, UsageError, type LoadedProject } from '../project/project';
import type { CheckRequest } from './arguments';
import { EXIT_STATUS } from './exit-status';
import { jsonReport } from './json-report';
import { fileNamer } from './paths';
import { ProgressLine } from './progress-line';
import { sarifReport } from './sarif-report';
import { TextReport } from './text-report';

export interface Job {
  readonly request: CheckRequest;
  readonly colours: boolean;
  readonly showProgress: boolean;
}

export interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
}

/** About a thousand lines. Beyond that, a thread's larger young generation repays the time that it takes to start. */
const LARGEST_SMALL_PROGRAM = 40_000;

/** Far below the heap of a main thread, which cannot survive running out of it. */
const MOST_MEMORY_IN_PLACE = 300 * 2 ** 20;
const CHECKPOINTS_PER_MEMORY_READING = 64;

/** JSON escapes only the first 32 control characters, and the rest can steer a terminal too. */
function serialise(data: object): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(data, null, 2).replace(/[^\n -~]/g, (each) => (printable(each) === each ? each : escape(each)))}\n`;
}

function render(analysis: Analysis, { request: { format, commandLine }, colours }: Job): Outcome {
  const { report } = analysis;
  const nameOf = fileNamer(commandLine);
  const data = () => (format === 'json' ? jsonReport(report, nameOf) : sarifReport(report, commandLine.cwd));
  const stdout = format === 'text' ? new TextReport(analysis, nameOf, colours).render() : serialise(data());
  return { stdout, stderr: '', status: EXIT_STATUS[report.verdict] };
}

function withProject<Result>({ request }: Job, use: (loaded: LoadedProject) => Result): Result | Outcome {
  try {
    return use(loadFromCommandLine(new FileSystem(), request.commandLine));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const stderr = `error: ${error.message.split('\n').map(printable).join('\n')}\n`;
    return { stdout: '', stderr, status: EXIT_STATUS.wrongUsage };
  }
}

function analyse(loaded: LoadedProject, job: Job, watch?: () => void): Analysis {
  const line = job.showProgress ? new ProgressLine() : null;
  const checkpoint = (progress: Progress) => {
    watch?.();
    line?.update(progress);
  };
  try {
    const analysis = new Analyser().analyse(loaded, { checkpoint, flags: job.request.flags });
    analysis.searchSafeClocks({ checkpoint });
    return analysis;
  } finally {
    line?.erase();
  }
}

function isSmall({ project, host }: LoadedProject): boolean {
  let size = 0;
  return project.units.every(({ file }) => {
    const read = host.read(file);
    return (size += read.kind === 'text' ? read.text.length : 0) <= LARGEST_SMALL_PROGRAM;
  });
}

function mayBeStackOverflow({ code, message }: AnalysisError): boolean {
  return code === 'internal' || message.includes('too deeply');
}

/** Null where the program needs the stack or the heap of a thread. */
export function checkIfSmall(job: Job): Outcome | null {
  let checkpoints = 0;
  const watchMemory = () => {
    const due = ++checkpoints % CHECKPOINTS_PER_MEMORY_READING === 0;
    if (due && process.memoryUsage.rss() > MOST_MEMORY_IN_PLACE) throw new Cancelled();
  };
  return withProject(job, (loaded) => {
    if (!isSmall(loaded)) return null;
    try {
      const analysis = analyse(loaded, job, watchMemory);
      return analysis.report.errors.some(mayBeStackOverflow) ? null : render(analysis, job);
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    }
  });
}

export function check(job: Job): Outcome {
  return withProject(job, (loaded) => render(analyse(loaded, job), job));
}

/** The report of a run that died, in the form that was asked for. */
export function reportFailure(job: Job, cause: string): Outcome {
  return withProject(job, (loaded) => render(Analyser.failed(loaded, cause), job));
}
