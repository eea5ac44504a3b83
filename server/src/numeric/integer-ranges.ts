/**
 * Arithmetic on sets of mathematical integers, with no type and no overflow. Operands hold at least
 * one number. Doubles do the work while everything is a safe integer, and BigInt beyond.
 */
import type { IntType } from './formats';
import { magnitude } from './interval';
import { mulDown } from './rounding';
import {
  distanceFromZero,
  EMPTY,
  exactBounds,
  fullRange,
  gcd,
  greater,
  hasNumbers,
  hasOneNumber,
  integerRange,
  integerValue,
  joinValues,
  lesser,
  lowerBound,
  makeValue,
  meetValues,
  mirrored,
  modulusOf,
  restrictValue,
  stridedValue,
  upperBound,
  type Bound,
  type Value,
} from './value';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

function isSmall(v: Value): boolean {
  return v.lo >= -MAX_SAFE && v.hi <= MAX_SAFE;
}

function spanning(corners: readonly bigint[], gap: number): Value {
  return integerValue(
    corners.reduce<Bound>(lesser, Infinity),
    corners.reduce<Bound>(greater, -Infinity),
    false,
    gap,
    null,
  );
}

export function powerOfTwo(exponent: number): Value {
  return integerRange(2 ** exponent, 2 ** exponent);
}

/** `a + b`, or `a - b` when `subtract` is set. */
export function addIntegers(a: Value, b: Value, subtract = false): Value {
  const lo = subtract ? a.lo - b.hi : a.lo + b.lo;
  const hi = subtract ? a.hi - b.lo : a.hi + b.hi;
  if (lo >= -MAX_SAFE && hi <= MAX_SAFE && a.exact === null && b.exact === null) {
    const gap = a.gap === 0 && b.gap === 0 ? 0 : Math.max(a.gap - magnitude(b), b.gap - magnitude(a), 0);
    return makeValue(lo, hi, false, gap, a.stride === 1 && b.stride === 1 ? 1 : gcd(modulusOf(a), modulusOf(b)));
  }
  const x = exactBounds(a);
  const y = exactBounds(b);
  return subtract ? integerRange(x.lo - y.hi, x.hi - y.lo) : integerRange(x.lo + y.lo, x.hi + y.hi);
}

function productStride(a: Value, b: Value): number {
  const aStep = modulusOf(a);
  const bStep = modulusOf(b);
  if (aStep === 1 && bStep === 1) return 1;
  if (aStep * bStep > MAX_SAFE || Math.abs(a.lo * bStep) > MAX_SAFE || Math.abs(b.lo * aStep) > MAX_SAFE) return 1;
  return gcd(gcd(a.lo * bStep, b.lo * aStep), aStep * bStep);
}

export function multiplyIntegers(a: Value, b: Value): Value {
  const gap = a.gap === 0 && b.gap === 0 ? 0 : mulDown(distanceFromZero(a), distanceFromZero(b));
  if (magnitude(a) * magnitude(b) <= MAX_SAFE) {
    const lo = Math.min(a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi);
    const hi = Math.max(a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi);
    return makeValue(lo, hi, false, gap, productStride(a, b));
  }
  const x = exactBounds(a);
  const y = exactBounds(b);
  return spanning([x.lo * y.lo, x.lo * y.hi, x.hi * y.lo, x.hi * y.hi], gap);
}

export function absoluteIntegers(v: Value): Value {
  return v.lo >= 0 ? v : joinValues(restrictValue(v, 0, Infinity), mirrored(restrictValue(v, -Infinity, -1)));
}

function divideByPositive(a: Value, b: Value): Value {
  if (!hasNumbers(b)) return EMPTY;
  if (isSmall(a) && isSmall(b)) {
    const lo = Math.trunc(a.lo / (a.lo < 0 ? b.lo : b.hi));
    const hi = Math.trunc(a.hi / (a.hi < 0 ? b.hi : b.lo));
    const evenly = b.lo === b.hi && a.stride % b.lo === 0 && a.lo % b.lo === 0;
    return makeValue(lo, hi, false, Math.trunc(a.gap / b.hi), evenly ? a.stride / b.lo : 1);
  }
  const x = exactBounds(a);
  const y = exactBounds(b);
  return spanning(
    [x.lo / y.lo, x.lo / y.hi, x.hi / y.lo, x.hi / y.hi],
    Number(BigInt(Math.min(a.gap, MAX_SAFE)) / y.hi),
  );
}

/** Rounds towards zero, and leaves out a divisor of 0. */
export function divideIntegers(a: Value, b: Value): Value {
  if (b.lo > 0) return divideByPositive(a, b);
  const byNegative = mirrored(divideByPositive(a, mirrored(restrictValue(b, -Infinity, -1))));
  return joinValues(byNegative, divideByPositive(a, restrictValue(b, 1, Infinity)));
}

function remainderOfNatural(a: Value, divisor: Value): Value {
  if (!hasNumbers(a)) return EMPTY;
  const greatest = upperBound(divisor);
  const limit = lesser(upperBound(a), greatest > MAX_SAFE ? BigInt(greatest) - 1n : Number(greatest) - 1);
  const quotient = divideByPositive(a, divisor);
  if (hasOneNumber(quotient)) return restrictValue(addIntegers(a, multiplyIntegers(quotient, divisor), true), 0, limit);
  if (!isSmall(a) || !isSmall(divisor)) return integerRange(0, limit);
  const stride = gcd(gcd(modulusOf(a), modulusOf(divisor)), divisor.lo);
  return stridedValue(0, Number(limit), false, 0, stride, a.lo, null);
}

/** Has the sign of `a`, and leaves out a divisor of 0. */
export function remainderOfIntegers(a: Value, b: Value): Value {
  const divisor = restrictValue(absoluteIntegers(b), 1, Infinity);
  if (!hasNumbers(divisor)) return EMPTY;
  if (a.lo >= 0) return remainderOfNatural(a, divisor);
  const negative = mirrored(remainderOfNatural(mirrored(restrictValue(a, -Infinity, -1)), divisor));
  return joinValues(negative, remainderOfNatural(restrictValue(a, 0, Infinity), divisor));
}

/** `a / 2^count` rounded down, for counts from `fewest` to `most`. */
export function shiftIntegersRight(a: Value, fewest: number, most: number): Value {
  const forLo = a.lo < 0 ? fewest : most;
  const forHi = a.hi < 0 ? most : fewest;
  if (a.exact !== null) return integerRange(a.exact.lo >> BigInt(forLo), a.exact.hi >> BigInt(forHi));
  const stride = fewest === most && a.stride % 2 ** most === 0 ? a.stride / 2 ** most : 1;
  const lo = Math.floor(a.lo / 2 ** forLo);
  const hi = Math.floor(a.hi / 2 ** forHi);
  return isSmall(a) ? makeValue(lo, hi, false, 0, stride) : integerRange(lo, hi);
}

export function fitsType(type: IntType, v: Value): boolean {
  const range = fullRange(type);
  if (v.lo < range.lo || v.hi > range.hi) return false;
  return range.exact === null || (lowerBound(v) >= range.exact.lo && upperBound(v) <= range.exact.hi);
}

/** Reduces modulo 2^bits into the type. */
export function wrapIntegers(type: IntType, v: Value): Value {
  const range = fullRange(type);
  const period = powerOfTwo(type.bits);
  const turns = shiftIntegersRight(type.signed ? addIntegers(v, powerOfTwo(type.bits - 1)) : v, type.bits, type.bits);
  if (hasOneNumber(turns)) return addIntegers(v, multiplyIntegers(turns, period), true);
  if (v.gap > 0) {
    const negative = wrapIntegers(type, restrictValue(v, -Infinity, -1));
    return joinValues(negative, wrapIntegers(type, restrictValue(v, 1, Infinity)));
  }
  if (turns.exact === null && turns.hi - turns.lo === 1) {
    const within = (turn: number): Value =>
      meetValues(addIntegers(v, multiplyIntegers(integerRange(turn, turn), period), true), range);
    return joinValues(within(turns.lo), within(turns.hi));
  }
  return range.exact === null
    ? stridedValue(range.lo, range.hi, false, 0, gcd(v.stride, period.lo), v.lo, null)
    : range;
}
