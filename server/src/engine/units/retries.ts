/** Decides, by a fixed rule, which more careful analyses of a function are worth trying for the alarms that remain. */
import type { Alarm } from '../findings/doubt';
import type { Frame } from '../run/frame';
import { FLATTENED_SIZE, type Strategy, type UnitRecord } from './record';

export type Variant = 'plain' | 'split' | 'rolled' | 'peeled';

export const QUICK: Strategy = { flatten: new Set(), targets: null, peels: false, rolls: false, splits: null };

export const VARIANTS: readonly Variant[] = ['plain', 'split', 'rolled', 'peeled'];

/** A function that takes more steps than this is analysed again only in a way that takes fewer. */
const MOST_STEPS_TO_RETRY = 100_000;
/** In a function too large to flatten, this much around an alarm is. */
const NEIGHBOURHOOD_SIZE = FLATTENED_SIZE / 3;

/** `earlier` are the attempts so far, the quick one first. Null if this variant has nothing to offer. */
export function retryWith(
  variant: Variant,
  earlier: readonly Frame[],
  alarms: readonly [string, Alarm][],
): Strategy | null {
  const [{ unit, log, solvedLoops, context }] = earlier;
  const targets = removable(alarms);
  const whole = unit.size <= FLATTENED_SIZE;
  if (targets.size === 0) return null;
  if (
    variant !== 'rolled' &&
    earlier.some(({ steps, footprint }) => steps + (whole ? footprint.work : 0) > MOST_STEPS_TO_RETRY)
  )
    return null;
  const flatten = whole
    ? new Set([unit.key])
    : neighbourhood(
        log.units.map(({ record }) => record),
        targets,
      );
  const seesMore = (flatten.size > 0 && log.units.length > 0) || (solvedLoops > 0 && log.doubts.length > 0);
  const plain = { ...QUICK, flatten, targets };
  switch (variant) {
    case 'plain':
      return seesMore ? plain : null;
    case 'split': {
      const splits = new Set(earlier.flatMap(({ channels }) => [...channels]));
      const wanted = splits.size > 0 || earlier.some(({ hasTunings }) => hasTunings);
      // A function that is analysed by itself may take its one call for the only one, so all must be expanded.
      return wanted && whole && !context.disabled.has('partitioning') ? { ...plain, splits } : null;
    }
    case 'rolled':
      return earlier.some(({ wantsRolling }) => wantsRolling) && (whole || seesMore) ? { ...plain, rolls: true } : null;
    case 'peeled':
      return earlier.some(({ wantsPeeling }) => wantsPeeling) && (whole || seesMore) ? { ...plain, peels: true } : null;
  }
}

/** An unstable filter does overflow, unless some other error stops the run before. */
function removable(alarms: readonly [string, Alarm][]): Set<string> {
  const unstable = alarms.filter(([, { origins }]) => origins.some(({ unstablePole }) => unstablePole !== undefined));
  const hopeless = unstable.every(([, { kind }]) => kind === 'float-overflow') ? unstable : [];
  return new Set(alarms.filter((each) => !each[1].evident && !hopeless.includes(each)).map(([key]) => key));
}

/** The called functions that hold the alarms and, nearest first, those that write what they read. */
function neighbourhood(records: readonly UnitRecord[], targets: ReadonlySet<string>): Set<string> {
  const chosen = new Set(records.filter(({ alarms }) => [...alarms.keys()].some((key) => targets.has(key))));
  const keys = new Set<string>();
  let size = 0;
  for (const record of chosen) {
    const { callee } = record.request;
    const calls = keys.has(callee.key) ? 0 : records.filter(({ request }) => request.callee === callee).length;
    if (size + calls * callee.size > NEIGHBOURHOOD_SIZE) continue;
    size += calls * callee.size;
    keys.add(callee.key);
    for (const other of records) if (other.effect?.writes.some(({ cell }) => record.reads.has(cell))) chosen.add(other);
  }
  // By itself, and with no arguments to relate, a function has been tried already.
  const isAlone = chosen.size === 1 && [...chosen][0].request.values.length === 0;
  return isAlone ? new Set() : keys;
}
