/** Analyses programs. It holds the cache of functions, so keep one for each program for as long as it is edited. */
import type { Program } from '../ir/program';
import { NO_RESULT, type EngineOptions, type EngineResult, type Finding } from './contract';
import { keyOf } from './findings/log';
import { Catalogue } from './program/catalogue';
import { driverKey } from './program/driver';
import { Result } from './result';
import { Effort, EffortExceeded, type Context, type Focus } from './run/context';
import { analyseThreads, type Thread } from './threads';
import { UnitCache } from './units/cache';
import { FLATTENED_SIZE } from './units/record';

/** Some seconds of work, and far more for each part of the program than any real one has needed. */
const BASIC_EFFORT = 1_000_000;
const EFFORT_PER_NODE = 200;

export class Engine {
  private readonly cache = new UnitCache();
  private catalogue: Catalogue | null = null;
  /** Of the last run that was no probe. */
  private findings: readonly Finding[] = [];

  run(program: Program, options: EngineOptions): EngineResult {
    const { entry, maxClock, rounding, disabled, checkpoint, onAnalyse } = options;
    checkpoint();
    if (this.catalogue?.program !== program || driverKey(this.catalogue.entry) !== driverKey(entry))
      this.catalogue = new Catalogue(program, entry, this.catalogue);
    const { catalogue, cache } = this;
    const registers = program.registers.map(({ offset, bits, low, high }) => [offset, bits, low, high].join()).join();
    const limit = BASIC_EFFORT + EFFORT_PER_NODE * catalogue.size;
    const context: Context = {
      catalogue,
      cache,
      effort: new Effort(limit, checkpoint),
      maxClock,
      rounding,
      disabled,
      hurried: false,
      interference: null,
      // A small program is probed whole, which also times what merely approaches a limit.
      focus:
        options.focus === undefined || catalogue.size <= FLATTENED_SIZE
          ? null
          : this.focusOn(catalogue, options.focus, entry),
      key: `${rounding} ${[...disabled].sort().join()} ${registers}`,
      onAnalyse,
    };
    try {
      const result = new Result(catalogue, analyseWithin(context, new Effort(limit, checkpoint)));
      if (options.focus !== undefined) return result;
      this.findings = [...result.alarms, ...result.notes];
      cache.sweep(catalogue);
      return result;
    } catch (error) {
      if (error instanceof EffortExceeded)
        return unanalysed('it needs more than the limit on effort. Check its parts one by one, with `--entry`');
      if (error instanceof RangeError && error.message.includes('call stack'))
        return unanalysed('its calls or its statements nest too deeply');
      throw error;
    }
  }

  /** The functions that hold these findings or make their values grow, and those that call them. */
  private focusOn(
    catalogue: Catalogue,
    { locations, baseClock }: NonNullable<EngineOptions['focus']>,
    entry: EngineOptions['entry'],
  ): Focus {
    const wanted = new Set(locations.map(keyOf));
    const causes = this.findings
      .filter(({ location }) => wanted.has(keyOf(location)))
      .flatMap(({ origins }) => origins.filter(({ kind }) => kind === 'growing'));
    const keys = [
      ...new Set([...locations, ...causes.map(({ location }) => location)].map((location) => location.function)),
    ].sort();
    catalogue.driver(entry);
    return { functions: catalogue.withCallers(keys), baseClock, key: `${baseClock} ${keys.join()}` };
  }
}

/** A program that takes too long is tried once more, coarsely, with the `spare` effort. */
function analyseWithin(context: Context, spare: Effort): Thread[] {
  const { entry } = context.catalogue;
  try {
    return analyseThreads(context, entry);
  } catch (error) {
    if (!(error instanceof EffortExceeded)) throw error;
    return analyseThreads({ ...context, effort: spare, hurried: true, key: `${context.key} hurried` }, entry);
  }
}

function unanalysed(cause: string): EngineResult {
  return { ...NO_RESULT, errors: [{ location: null, message: `The program was not analysed, because ${cause}.` }] };
}
