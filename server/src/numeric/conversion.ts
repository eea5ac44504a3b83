/** Conversions between number types. */
import { checkedFloat, roundedHigh, roundedLow, roundsToNearest } from './float-arithmetic';
import type { FloatFormat, FloatType, IntType, NumberType, Rounding } from './formats';
import { fitsType, wrapIntegers } from './integer-ranges';
import { outcome, success, UNREACHED, type Outcome } from './outcome';
import { nextDown, nextUp, roundDownTo, roundUpTo } from './rounding';
import {
  fullRange,
  hasNumbers,
  includesValue,
  integerValue,
  isEmpty,
  makeValue,
  mayBeZero,
  meetValues,
  withNan,
  withoutNan,
  type Value,
} from './value';

const PRECISION_ORDER: Readonly<Record<FloatFormat, number>> = { single: 0, double: 1, real: 2 };

/** The floats that convert with no fault: those whose whole part fits. */
export function convertibleRange(from: FloatType, to: IntType): Value {
  if (to.isBool) return fullRange(from);
  const above = 2 ** (to.signed ? to.bits - 1 : to.bits);
  const least = to.signed ? -above : 0;
  const lo = Number.isSafeInteger(least) ? nextUp(least - 1) : least;
  return makeValue(roundUpTo(from.format, lo), roundDownTo(from.format, nextDown(above)));
}

/** Rounding to a double first could make a tie, so the bits that it would lose are gathered into one. */
function nearestSingle(x: bigint): number {
  const lost = x & 0xfffn;
  return Math.fround(Number(lost === 0n || Number.isSafeInteger(Number(x)) ? x : (x - lost) | 0x1000n));
}

function rounded(format: FloatFormat, v: Value, rounding: Rounding): Value {
  const nearest = roundsToNearest(format, rounding);
  if (v.exact !== null && nearest) {
    const round = format === 'single' ? nearestSingle : Number;
    return makeValue(round(v.exact.lo), round(v.exact.hi), false, roundDownTo(format, v.gap));
  }
  const lo = roundedLow(format, nearest, v.lo);
  return makeValue(lo, roundedHigh(format, nearest, v.hi), false, roundedLow(format, nearest, v.gap));
}

function truncated(from: FloatType, to: IntType, v: Value): Outcome {
  const whole = integerValue(Math.trunc(v.lo), Math.trunc(v.hi), false, Math.trunc(Math.min(v.gap, 2 ** 64)), null);
  const value = meetValues(whole, fullRange(to));
  return includesValue(convertibleRange(from, to), v) ? success(value) : outcome(value, 'conversion-overflow', v);
}

export function convert(from: NumberType, to: NumberType, v: Value, rounding: Rounding): Outcome {
  if (isEmpty(v)) return UNREACHED;
  if (to.kind === 'int') {
    if (to.isBool) return success(makeValue(mayBeZero(v) ? 0 : 1, v.nan || v.lo < 0 || v.hi > 0 ? 1 : 0));
    if (from.kind === 'float') return truncated(from, to, v);
    return fitsType(to, v) ? success(v) : outcome(wrapIntegers(to, v), null, v, true);
  }
  if (from.kind === 'int') return success(rounded(to.format, v, rounding));
  if (PRECISION_ORDER[to.format] >= PRECISION_ORDER[from.format] || !hasNumbers(v)) return success(v);
  const { value, fault } = checkedFloat(to.format, rounded(to.format, withoutNan(v), rounding));
  return fault === null ? success(withNan(value, v.nan)) : outcome(withNan(value, v.nan), fault, v);
}
