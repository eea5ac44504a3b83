/** `driftbound check`, from the parsed command line to what is printed. */
import { Analyser, type Analysis, type Control } from '../analysis/api';
import { printable } from '../analysis/wording/quoting';
import { FileSystem, loadFromCommandLine, UsageError, type LoadedProject } from '../project/project';
import type { CheckRequest } from './arguments';
import { EXIT_STATUS } from './exit-status';
import { jsonReport } from './json-report';
import { fileNamer } from './paths';
import { sarifReport } from './sarif-report';
import { TextReport } from './text-report';

export interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
}

type Rendered = Pick<Analysis, 'report' | 'line'>;

function render(analysis: Rendered, { format, commandLine }: CheckRequest, colours: boolean): Outcome {
  const { report } = analysis;
  const nameOf = fileNamer(commandLine);
  const data = () => (format === 'json' ? jsonReport(report, nameOf) : sarifReport(report, commandLine.cwd));
  const stdout = format === 'text' ? new TextReport(analysis, nameOf, colours).render() : `${serialise(data())}\n`;
  return { stdout, stderr: '', status: EXIT_STATUS[report.verdict] };
}

/** JSON escapes only the first 32 control characters, and the rest can steer a terminal too. */
function serialise(data: object): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(data, null, 2).replace(/[\x7f-\x9f\p{Bidi_Control}]/gu, escape);
}

function withProject(request: CheckRequest, use: (loaded: LoadedProject) => Outcome): Outcome {
  try {
    return use(loadFromCommandLine(new FileSystem(), request.commandLine));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return {
      stdout: '',
      stderr: `error: ${error.message.split('\n').map(printable).join('\n')}\n`,
      status: EXIT_STATUS.wrongUsage,
    };
  }
}

export function check(request: CheckRequest, colours: boolean, control: Control = {}): Outcome {
  return withProject(request, (loaded) => {
    const analysis = new Analyser().analyse(loaded, { ...control, flags: request.flags });
    analysis.searchSafeClocks(control);
    return render(analysis, request, colours);
  });
}

/** The report of a run that died, in the form that was asked for. */
export function reportFailure(request: CheckRequest, colours: boolean, cause: string): Outcome {
  return withProject(request, (loaded) => render(Analyser.failed(loaded, cause), request, colours));
}
