/** Widening with thresholds: an unstable bound jumps to the next of finitely many stops. */
import type { NumberType } from './formats';
import { roundUpTo } from './rounding';
import {
  distanceFromZero,
  finiteRange,
  greater,
  hasNumbers,
  integerValue,
  joinValues,
  lesser,
  lowerBound,
  makeValue,
  stridedValue,
  upperBound,
  type Bound,
  type Value,
} from './value';

/** For each coarseness, how many powers of two apart the stops of the ramp are. Beyond these there is no ramp. */
const RAMP_STEPS = [1, 4, 16];
/** The ramp starts here: finer stops would only cost iterations. */
const LEAST_RAMP_EXPONENT = -16;
/** For each coarseness, the stops below 1 of a bound that decays. They are few, since most such bounds end at 0. */
const DECAY_STOPS = [[2 ** -1, 2 ** -4, 2 ** -16], [2 ** -16], []];

/** The least stop of the ramp that is at least `size`. A mask, 2^k - 1, is a stop for integers too. */
function rampAbove(size: Bound, step: number, masks: boolean): Bound {
  let exponent = Math.max(Math.floor(Math.log2(Number(size)) / step) * step - step, LEAST_RAMP_EXPONENT);
  while (2 ** exponent < size) exponent += step;
  const power = 2 ** exponent;
  if (!masks || power <= size) return power;
  return Number.isSafeInteger(power) ? power - 1 : BigInt(power) - 1n;
}

/** The greatest stop that is at most `size`. */
function rampBelow(size: Bound, coarseness: number): number {
  if (size < 1) return DECAY_STOPS[coarseness].find((stop) => stop <= size) ?? 0;
  // On the way to 0 a bound seldom settles, so exponents are halved rather than counted down.
  let exponent = 0;
  for (let next = RAMP_STEPS[coarseness]; next < 1024 && 2 ** next <= size; next *= 2) exponent = next;
  return 2 ** exponent;
}

/** The least of `sign * threshold` that is at least `x`. */
function thresholdAbove(thresholds: readonly number[], sign: number, x: Bound): number {
  const at = (index: number): number => sign * thresholds[sign > 0 ? index : thresholds.length - 1 - index];
  let from = 0;
  let to = thresholds.length;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (at(middle) >= x) to = middle;
    else from = middle + 1;
  }
  return from < thresholds.length ? at(from) : Infinity;
}

/** The stop for an upper bound that has risen to `x`. With `sign` -1, all is mirrored to serve a lower bound. */
function stopAbove(type: NumberType, x: Bound, sign: number, thresholds: readonly number[], coarseness: number): Bound {
  const range = finiteRange(type);
  const limit = sign > 0 ? upperBound(range) : -lowerBound(range);
  if (x >= limit) return x;
  if (coarseness >= RAMP_STEPS.length) return x <= 0 ? 0 : limit;
  let stop: Bound = 0;
  if (x > 0) stop = rampAbove(x, RAMP_STEPS[coarseness], type.kind === 'int');
  else if (x < 0) stop = -rampBelow(-x, coarseness);
  const threshold = thresholdAbove(thresholds, sign, x);
  const onGrid = type.kind === 'int' ? Math.floor(threshold) : roundUpTo(type.format, threshold);
  return greater(x, lesser(lesser(stop, onGrid), limit));
}

/**
 * Includes both values. `thresholds` are sorted. As `coarseness` goes from 0 to 2 the stops thin
 * out; from 3 on only 0 and the type's limits are left.
 */
export function widenValue(
  type: NumberType,
  previous: Value,
  next: Value,
  thresholds: readonly number[],
  coarseness: number,
): Value {
  const joined = joinValues(previous, next);
  if (joined === previous || !hasNumbers(previous)) return joined;
  let lo = lowerBound(joined);
  let hi = upperBound(joined);
  if (lo < lowerBound(previous)) lo = -stopAbove(type, -lo, -1, thresholds, coarseness);
  if (hi > upperBound(previous)) hi = stopAbove(type, hi, 1, thresholds, coarseness);
  let gap = joined.gap;
  if (gap > 0 && gap < distanceFromZero(previous)) gap = -Number(stopAbove(type, -gap, -1, thresholds, coarseness));
  if (type.kind === 'float') return makeValue(Number(lo), Number(hi), joined.nan, gap);
  const widened = integerValue(lo, hi, joined.nan, gap, joined.bases);
  if (widened.exact !== null || joined.stride === 1) return widened;
  return stridedValue(widened.lo, widened.hi, joined.nan, gap, joined.stride, joined.lo, joined.bases);
}
