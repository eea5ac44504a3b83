/** The next range to try for a head that a turn has left. */
import type { NumberType } from '../../numeric/formats';
import { magnitude, type Interval } from '../../numeric/interval';
import { roundDownTo, roundUpTo } from '../../numeric/rounding';
import {
  clampValue,
  finiteRange,
  hasNumbers,
  joinValues,
  makeValue,
  stridedValue,
  withBases,
  type Value,
} from '../../numeric/value';
import { widenValue } from '../../numeric/widening';
import { numberTypeOf } from '../../terms/pointers';
import type { Head } from './head';

/** Rounding makes an exact limit of the reals move a little at each pass (Miné's perturbation). */
const PERTURBATION = 2 ** -18;
/** A cell that is tested is first tried this much wider, which shows the test's effect without drowning it in rounding error. */
const PROBE_FACTOR = 2 ** 8;
/** A miss by no more than this is rounding. */
const CREEP = 2 ** -20;
const MOST_GUESSES = 5;
const PLAIN_JOINS = 2;
/** Widening gets coarser after so many more misses. */
const MISSES_PER_COARSENESS = 5;

/** Includes `value`, and reaches to `lo` and `hi` as far as the type does. */
function stretched(type: NumberType, value: Value, lo: number, hi: number): Value {
  const range = finiteRange(type);
  if (!hasNumbers(value) || (lo >= value.lo && hi <= value.hi)) return value;
  [lo, hi] = [Math.min(value.lo, Math.max(lo, range.lo)), Math.max(value.hi, Math.min(hi, range.hi))];
  if (type.kind === 'float')
    return makeValue(roundDownTo(type.format, lo), roundUpTo(type.format, hi), value.nan, value.gap);
  const wide = clampValue(range, type, lo, hi);
  const strided =
    wide.exact === null && value.exact === null
      ? stridedValue(wide.lo, wide.hi, value.nan, value.gap, value.stride, value.lo, null)
      : wide;
  return joinValues(value, withBases(strided, value.bases));
}

export interface Movement {
  readonly down: boolean;
  readonly up: boolean;
}

/**
 * `next` includes what the turn reached. With `counts` false, the cause of the miss lies upstream.
 * The answer tells whether the range was taken far out to see what stops the cell.
 */
export function widenHead(
  head: Head,
  next: Value,
  moves: Movement,
  counts: boolean,
  leastCoarseness: number,
): { probing: boolean } {
  const { range, solution, term } = head;
  const type = numberTypeOf(head.cell.type);
  const joined = joinValues(range, next);
  const { thresholds, equalities } =
    term.definition.kind === 'head' ? term.definition : { thresholds: [], equalities: [] };
  const slack = (x: number): number =>
    type.kind === 'float' && head.misses > 0 ? PERTURBATION * Math.abs(x) * 4 ** (head.misses - 1) : 0;
  const limit = magnitude(finiteRange(type));
  const misses = head.misses;
  let probing = false;

  // A float that only rounding makes grow is often stable on ranges alone, and is given the chance.
  const guess = solution?.guess;
  const creeps =
    Math.max(joined.hi - range.hi, range.lo - joined.lo) <= CREEP * magnitude(range) &&
    solution?.tentative === true &&
    misses < PLAIN_JOINS &&
    counts;
  const endless =
    guess !== undefined &&
    magnitude(guess) >= limit &&
    misses < 4 &&
    thresholds.length === 0 &&
    solution?.unstablePole === undefined;
  const premature = type.kind === 'float' && (creeps || endless);
  if (
    guess !== undefined &&
    solution !== null &&
    head.guesses < MOST_GUESSES &&
    !premature &&
    leastCoarseness === 0 &&
    (moves.down || moves.up)
  ) {
    const tested = type.kind === 'float' && solution.tentative && thresholds.length > 0 && head.guesses === 0;
    const probe = tested
      ? Math.max(PROBE_FACTOR * magnitude(joined), ...thresholds.filter((each) => each < limit).map((each) => 2 * each))
      : Infinity;
    let stopped = false;
    const side = (sign: number, before: number, reached: number, wanted: number): number => {
      // Values often keep their sign, and counters stop where they are compared for equality.
      const stops = [0, ...(solution.tentative && misses < 8 ? equalities : [])].map((each) => sign * each);
      const stop = Math.min(...stops.filter((each) => each > before && each >= reached && each < wanted));
      stopped ||= stop < Infinity;
      return stop < Infinity ? stop : Math.max(reached, Math.min(wanted + slack(wanted), probe));
    };
    const target: Interval = {
      lo: moves.down ? -side(-1, -range.lo, -joined.lo, -guess.lo) : joined.lo,
      hi: moves.up ? side(1, range.hi, joined.hi, guess.hi) : joined.hi,
    };
    head.range = stretched(type, joined, target.lo, target.hi);
    probing = solution.tentative;
    if (counts && !stopped) head.guesses++;
  } else if ((misses < PLAIN_JOINS || !counts) && leastCoarseness === 0) {
    head.range = stretched(
      type,
      joined,
      joined.lo - (moves.down ? slack(joined.lo) : 0),
      joined.hi + (moves.up ? slack(joined.hi) : 0),
    );
  } else {
    const coarseness = Math.max(leastCoarseness, Math.floor((misses - PLAIN_JOINS) / MISSES_PER_COARSENESS));
    head.range = widenValue(
      type,
      range,
      next,
      [...new Set([...thresholds, ...equalities])].sort((a, b) => a - b),
      coarseness,
    );
  }
  head.accelerated ||= head.range !== joined || solution !== null;
  if (counts) head.misses++;
  return { probing };
}
