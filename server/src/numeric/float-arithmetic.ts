/**
 * Float operations in the program's own format. Rounding is monotone, so the rounded result at an
 * extreme of the operands is an extreme of the results.
 */
import type { FloatFormat, Rounding } from './formats';
import { magnitude, productDown, productUp } from './interval';
import { outcome, success, UNREACHED, type Outcome } from './outcome';
import {
  addUp,
  divUp,
  isSplittable,
  maxFinite,
  mulUp,
  productError,
  roundUpTo,
  smallestPositive,
  sumError,
} from './rounding';
import {
  distanceFromZero,
  EMPTY,
  floatConstant,
  hasNumbers,
  isEmpty,
  joinValues,
  makeValue,
  mayBeZero,
  type Value,
} from './value';

/** Whether each operation has just one result. */
export function roundsToNearest(format: FloatFormat, rounding: Rounding): boolean {
  return rounding === 'nearest' && format !== 'real';
}

/**
 * The greatest number that the program may round `x` to. For + - * / and square roots of singles,
 * rounding to a double first changes nothing.
 */
export function roundedHigh(format: FloatFormat, nearest: boolean, x: number): number {
  if (format !== 'single') return x;
  return nearest ? Math.fround(x) : roundUpTo(format, x);
}

export function roundedLow(format: FloatFormat, nearest: boolean, x: number): number {
  return 0 - roundedHigh(format, nearest, -x);
}

/** Cuts the failures off a float result. */
export function checkedFloat(format: FloatFormat, ideal: Value): Outcome {
  const limit = maxFinite(format);
  if (!ideal.nan && ideal.lo >= -limit && ideal.hi <= limit) return success(ideal);
  const value = makeValue(Math.max(ideal.lo, -limit), Math.min(ideal.hi, limit), false, ideal.gap);
  return outcome(value, ideal.nan ? 'float-invalid' : 'float-overflow', ideal);
}

function withoutNumbers(a: Value, b: Value): Outcome {
  return isEmpty(a) || isEmpty(b) ? UNREACHED : outcome(EMPTY, 'float-invalid', floatConstant(NaN));
}

export function mayBeInfinite(v: Value): boolean {
  return v.lo === -Infinity || v.hi === Infinity;
}

function sumHigh(format: FloatFormat, nearest: boolean, a: number, b: number): number {
  const sum = nearest ? a + b : addUp(a, b);
  // Opposite infinities: one operand is nothing but -Infinity, and so is any sum that is a number.
  return a + b !== a + b ? -Infinity : roundedHigh(format, nearest, sum);
}

function productHigh(format: FloatFormat, nearest: boolean, a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  return roundedHigh(format, nearest, nearest ? a * b : mulUp(a, b));
}

function quotientHigh(format: FloatFormat, nearest: boolean, a: number, b: number): number {
  if (a === 0 || b === Infinity) return 0;
  return roundedHigh(format, nearest, nearest ? a / b : divUp(a, b));
}

/** `a + b`, or `a - b` when `subtract` is set. */
export function addFloats(format: FloatFormat, a: Value, b: Value, subtract: boolean, rounding: Rounding): Outcome {
  if (!hasNumbers(a) || !hasNumbers(b)) return withoutNumbers(a, b);
  const nearest = roundsToNearest(format, rounding);
  const bLo = subtract ? -b.hi : b.lo;
  const bHi = subtract ? -b.lo : b.hi;
  const nan = a.nan || b.nan || (a.hi === Infinity && bLo === -Infinity) || (a.lo === -Infinity && bHi === Infinity);
  let gap = 0;
  if (a.gap > magnitude(b)) gap = -sumHigh(format, nearest, -a.gap, magnitude(b));
  else if (b.gap > magnitude(a)) gap = -sumHigh(format, nearest, -b.gap, magnitude(a));
  const lo = -sumHigh(format, nearest, -a.lo, -bLo);
  return checkedFloat(format, makeValue(lo, sumHigh(format, nearest, a.hi, bHi), nan, gap));
}

function productMayBeNan(a: Value, b: Value): boolean {
  return a.nan || b.nan || (mayBeInfinite(a) && mayBeZero(b)) || (mayBeInfinite(b) && mayBeZero(a));
}

function greatestProduct(format: FloatFormat, nearest: boolean, aLo: number, aHi: number, b: Value): number {
  if (aLo >= 0) return productHigh(format, nearest, b.hi >= 0 ? aHi : aLo, b.hi);
  if (aHi <= 0) return productHigh(format, nearest, b.lo <= 0 ? aLo : aHi, b.lo);
  return Math.max(productHigh(format, nearest, aLo, b.lo), productHigh(format, nearest, aHi, b.hi));
}

export function multiplyFloats(format: FloatFormat, a: Value, b: Value, rounding: Rounding): Outcome {
  if (!hasNumbers(a) || !hasNumbers(b)) return withoutNumbers(a, b);
  const nearest = roundsToNearest(format, rounding);
  const lo = -greatestProduct(format, nearest, -a.hi, -a.lo, b);
  const hi = greatestProduct(format, nearest, a.lo, a.hi, b);
  const gap = a.gap > 0 || b.gap > 0 ? -productHigh(format, nearest, -distanceFromZero(a), distanceFromZero(b)) : 0;
  return checkedFloat(format, makeValue(lo, hi, productMayBeNan(a, b), gap));
}

export function squareFloat(format: FloatFormat, v: Value, rounding: Rounding): Outcome {
  if (!hasNumbers(v)) return withoutNumbers(v, v);
  const nearest = roundsToNearest(format, rounding);
  const least = distanceFromZero(v);
  const most = magnitude(v);
  const lo = -productHigh(format, nearest, -least, least);
  return checkedFloat(format, makeValue(lo, productHigh(format, nearest, most, most), v.nan));
}

export function divideFloats(format: FloatFormat, a: Value, b: Value, rounding: Rounding): Outcome {
  if (isEmpty(a) || !hasNumbers(b)) return withoutNumbers(a, b);
  const nearest = roundsToNearest(format, rounding);
  const nan = a.nan || b.nan || (mayBeInfinite(a) && mayBeInfinite(b));
  const least = Math.max(distanceFromZero(b), format === 'real' ? 0 : smallestPositive(format));
  let lo = Infinity;
  let hi = -Infinity;
  if (hasNumbers(a) && b.hi > 0) {
    lo = -quotientHigh(format, nearest, -a.lo, a.lo <= 0 ? least : b.hi);
    hi = quotientHigh(format, nearest, a.hi, a.hi >= 0 ? least : b.hi);
  }
  if (hasNumbers(a) && b.lo < 0) {
    lo = Math.min(lo, -quotientHigh(format, nearest, a.hi, a.hi >= 0 ? least : -b.lo));
    hi = Math.max(hi, quotientHigh(format, nearest, -a.lo, a.lo <= 0 ? least : -b.lo));
  }
  const gap = lo < 0 && hi > 0 ? -quotientHigh(format, nearest, -distanceFromZero(a), magnitude(b)) : 0;
  const result = checkedFloat(format, makeValue(lo, hi, nan, gap));
  if (!mayBeZero(b)) return result;
  return outcome(
    result.value,
    'division-by-zero',
    joinValues(result.ideal, makeValue(-Infinity, Infinity, mayBeZero(a))),
  );
}

/** An upper bound of the rounded `a * b + c` for doubles, from the product's two exact halves. */
function fusedHigh(nearest: boolean, a: number, b: number, c: number): number {
  const product = a * b;
  const sum = product + c;
  if (!isSplittable(a) || !isSplittable(b) || !Number.isFinite(sum)) {
    const above = mulUp(a, b);
    return nearest && Number.isFinite(c) ? above + c : addUp(above, c);
  }
  const rest = addUp(sumError(product, c, sum), productError(a, b, product));
  return nearest ? sum + rest : addUp(sum, rest);
}

function greatestFused(format: FloatFormat, nearest: boolean, aLo: number, aHi: number, b: Value, c: number): number {
  // A product of singles is exact in a double.
  if (format === 'single') return roundedHigh(format, nearest, addUp(productUp(aLo, aHi, b.lo, b.hi), c));
  if (aLo >= 0) return fusedHigh(nearest, b.hi >= 0 ? aHi : aLo, b.hi, c);
  if (aHi <= 0) return fusedHigh(nearest, b.lo <= 0 ? aLo : aHi, b.lo, c);
  return Math.max(fusedHigh(nearest, aLo, b.lo, c), fusedHigh(nearest, aHi, b.hi, c));
}

/** `a * b + c`, rounded once. */
export function fuseFloats(format: FloatFormat, a: Value, b: Value, c: Value, rounding: Rounding): Outcome {
  if (isEmpty(c)) return UNREACHED;
  if (!hasNumbers(a) || !hasNumbers(b) || !hasNumbers(c)) return withoutNumbers(a, b);
  const nearest = roundsToNearest(format, rounding);
  const cancels =
    (mayBeInfinite(a) || mayBeInfinite(b)) &&
    ((c.lo === -Infinity && productUp(a.lo, a.hi, b.lo, b.hi) === Infinity) ||
      (c.hi === Infinity && productDown(a.lo, a.hi, b.lo, b.hi) === -Infinity));
  const lo = c.lo === -Infinity ? c.lo : -greatestFused(format, nearest, -a.hi, -a.lo, b, -c.lo);
  const hi = c.hi === Infinity ? c.hi : greatestFused(format, nearest, a.lo, a.hi, b, c.hi);
  const nan = productMayBeNan(a, b) || c.nan || cancels;
  return checkedFloat(format, makeValue(lo, hi, nan));
}
