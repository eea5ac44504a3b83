/** Runs a front end and the engine. It holds their caches, so keep one for each program for as long as it is edited. */
import { CFrontEnd } from '../c/front-end';
import { NO_RESULT, type EngineOptions, type EngineResult } from '../engine/contract';
import { Engine } from '../engine/engine';
import type { Program } from '../ir/program';
import type { Problem } from '../ir/source';
import { isModelFile, ModelFrontEnd } from '../model/front-end';
import type { LoadedProject } from '../project/project';
import { Analysis } from './analysis';
import { chooseEntry } from './entry';
import { Cancelled, type AnalysisOptions, type Control, type Progress } from './options';
import { findSafeClocks } from './probing';
import { anchorOf, type Run } from './run';
import { resolveSettings } from './settings';
import { Sources } from './sources';

const NO_PROGRAM: Program = {
  functions: new Map(),
  declarations: new Map(),
  globals: new Map(),
  registers: [],
  settings: {},
  ignores: [],
  problems: [],
};

const READING: Progress = { stage: 'reading', done: 0, total: 0 };

export class Analyser {
  private c = new CFrontEnd();
  private model = new ModelFrontEnd();
  private engine = new Engine();

  /** Stands for a run that died. `cause` follows the word "because". */
  static failed(loaded: LoadedProject, cause: string): Analysis {
    const span = anchorOf(loaded);
    const problem: Problem = { span, code: 'internal', message: `The program was not analysed, because ${cause}` };
    const { settings } = resolveSettings({}, {}, {}, span);
    const sources = new Sources(loaded.host);
    const run = { loaded, sources, program: NO_PROGRAM, settings, entry: null, result: NO_RESULT, problems: [problem] };
    return new Analysis(run, () => problem);
  }

  /** Throws nothing but `Cancelled`. */
  analyse(loaded: LoadedProject, options: AnalysisOptions = {}): Analysis {
    const { flags = {} } = options;
    const anchor = anchorOf(loaded);
    const problems = [...loaded.project.problems];
    const compiled = this.attempt(loaded, 'The program could not be read', () => this.compile(loaded, options));
    const program = 'code' in compiled ? { ...NO_PROGRAM, problems: [compiled] } : compiled;
    const { settings, problems: unsettled } = resolveSettings(flags, program.settings, loaded.project.settings, anchor);
    const { entry, problems: missing } = chooseEntry(program, loaded.project, flags.entry, anchor);
    problems.push(...unsettled, ...missing);

    const disabled = new Set(flags.disabled);
    const runEngine = (varying: Omit<EngineOptions, 'entry' | 'rounding' | 'disabled'>): EngineResult =>
      entry && program.functions.size > 0
        ? this.engine.run(program, { entry, rounding: settings.rounding, disabled, ...varying })
        : NO_RESULT;
    const analysed = this.attempt(loaded, 'The program was not analysed', () =>
      runEngine({ maxClock: settings.maxClock, ...following(options, program) }),
    );
    if ('code' in analysed) problems.push(analysed);

    const result = 'code' in analysed ? NO_RESULT : analysed;
    const sources = new Sources(loaded.host);
    const run: Run = { loaded, sources, program, settings, entry, result, problems: problems.concat(program.problems) };
    return new Analysis(run, (findings, { checkpoint, onAnalyse }) => {
      let probes = 0;
      return this.attempt(loaded, 'The safe clocks were not found', () =>
        findSafeClocks(run, findings, (probe) => {
          const progress: Progress = { stage: 'searching', done: probes++, total: 0 };
          checkpoint?.(progress);
          return runEngine({ ...probe, checkpoint: () => checkpoint?.(progress), onAnalyse });
        }),
      );
    });
  }

  private compile({ project, host }: LoadedProject, { flags, checkpoint }: AnalysisOptions): Program {
    const model = project.units.find((unit) => isModelFile(unit.file));
    if (model) return this.compileModel(model.file, { project, host });
    return this.c.compile({
      units: project.units,
      host,
      forcedTarget: flags?.target ?? null,
      defaultTarget: project.target,
      inputs: project.inputs,
      checkpoint: () => checkpoint?.(READING),
    });
  }

  private compileModel(file: string, { project, host }: LoadedProject): Program {
    const read = host.read(file);
    if (read.kind === 'text' && project.units.length === 1) return this.model.compile(file, read.text);
    const message =
      read.kind === 'text'
        ? 'A model is a whole program. Check it alone, without other files.'
        : `The model cannot be read: ${read.kind === 'missing' ? 'there is no such file' : read.reason}.`;
    return { ...NO_PROGRAM, problems: [{ span: { file, start: 0, end: 0 }, code: 'link', message }] };
  }

  /** A fault of our own must be seen, and must not leave a half-written cache to later runs. */
  private attempt<Result>(loaded: LoadedProject, consequence: string, work: () => Result): Result | Problem {
    try {
      return work();
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      [this.c, this.model, this.engine] = [new CFrontEnd(), new ModelFrontEnd(), new Engine()];
      const cause = error instanceof Error ? error.message : String(error);
      return {
        span: anchorOf(loaded),
        code: 'internal',
        message: `${consequence}, because of an internal error: ${cause}`,
      };
    }
  }
}

/** Progress is the number of different functions that the engine has been through. */
function following(
  { checkpoint, onAnalyse }: Control,
  program: Program,
): Pick<EngineOptions, 'checkpoint' | 'onAnalyse'> {
  const seen = new Set<string>();
  return {
    checkpoint: () =>
      checkpoint?.({ stage: 'analysing', done: seen.size, total: Math.max(seen.size, program.functions.size) }),
    onAnalyse(key) {
      seen.add(key);
      onAnalyse?.(key);
    },
  };
}
