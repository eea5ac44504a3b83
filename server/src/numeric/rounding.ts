/**
 * Directed rounding on a machine that only rounds to nearest. Each operation finds the sign of its
 * rounding error exactly and steps one ulp only when it must, so exact results stay exact.
 * No result is NaN: 0 * Infinity is 0, and what has no value gives the weakest bound.
 */
import type { FloatFormat, Rounding } from './formats';

const MAX_DOUBLE = Number.MAX_VALUE;
const MAX_SINGLE = 3.4028234663852886e38;
const MIN_SINGLE = 2 ** -149;

/** Just over half an ulp, relative: adding it rounds to the next number (Rump and others, 2009). */
const DOUBLE_STEP = 2 ** -53 + 2 ** -105;
const SINGLE_STEP = 2 ** -24 + 2 ** -47;
/** Below this the step above would underflow. */
const STEP_UNDERFLOWS = 2 ** -969;
/** Below this, doubles are evenly spaced. */
const EVENLY_SPACED = 2 ** -1021;

/** Veltkamp's constant, which cuts a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** Factors within these magnitudes can be split and multiplied with no underflow or overflow. */
const TINY_FACTOR = 2 ** -400;
const HUGE_FACTOR = 2 ** 400;
const SCALE_UP = 2 ** 600;
const SCALE_DOWN = 2 ** -600;

export function nextUp(x: number): number {
  const size = Math.abs(x);
  if (size >= STEP_UNDERFLOWS) return x === -Infinity ? -MAX_DOUBLE : x + size * DOUBLE_STEP;
  if (size < EVENLY_SPACED) return x + Number.MIN_VALUE;
  return (x * SCALE_UP + size * SCALE_UP * DOUBLE_STEP) * SCALE_DOWN;
}

export function nextDown(x: number): number {
  return 0 - nextUp(-x);
}

/** `a + b - sum` exactly, where `sum` is their finite rounded sum. */
export function sumError(a: number, b: number, sum: number): number {
  return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
}

/** Whether `productError` is exact for this factor. */
export function isSplittable(x: number): boolean {
  const size = Math.abs(x);
  return size >= TINY_FACTOR && size <= HUGE_FACTOR;
}

/** `a * b - product` exactly (Dekker), where `product` is the rounded product of two splittable factors. */
export function productError(a: number, b: number, product: number): number {
  const aScaled = SPLITTER * a;
  const aHigh = aScaled - (aScaled - a);
  const aLow = a - aHigh;
  const bScaled = SPLITTER * b;
  const bHigh = bScaled - (bScaled - b);
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

function scaleFor(x: number): number {
  const size = Math.abs(x);
  return size < TINY_FACTOR ? SCALE_UP : size > HUGE_FACTOR ? SCALE_DOWN : 1;
}

/** A number with the sign of `a * b - c`. All are finite, and `a` and `b` are not 0. */
function compareProduct(a: number, b: number, c: number): number {
  const product = a * b;
  if (product !== c) return product - c;
  return isSplittable(a) && isSplittable(b) ? productError(a, b, product) : compareScaledProduct(a, b, c);
}

function compareScaledProduct(a: number, b: number, c: number): number {
  const aScale = scaleFor(a);
  const bScale = scaleFor(b);
  const scaled = aScale === bScale ? c * aScale * bScale : c * (aScale * bScale);
  const product = a * aScale * (b * bScale);
  return product !== scaled ? product - scaled : productError(a * aScale, b * bScale, product);
}

/** The upper bound for a result that came out infinite or NaN. */
function beyondRange(result: number, a: number, b: number): number {
  if (result !== -Infinity) return Infinity;
  return Number.isFinite(a) && Number.isFinite(b) ? -MAX_DOUBLE : result;
}

export function addUp(a: number, b: number): number {
  const sum = a + b;
  if (sum - sum !== 0) return beyondRange(sum, a, b);
  return sumError(a, b, sum) > 0 ? nextUp(sum) : sum;
}

export function addDown(a: number, b: number): number {
  return 0 - addUp(-a, -b);
}

export function subUp(a: number, b: number): number {
  return addUp(a, -b);
}

export function subDown(a: number, b: number): number {
  return 0 - addUp(-a, b);
}

export function mulUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (product - product !== 0) return beyondRange(product, a, b);
  return compareProduct(a, b, product) > 0 ? nextUp(product) : product + 0;
}

export function mulDown(a: number, b: number): number {
  return 0 - mulUp(-a, b);
}

/** A divisor of 0 counts as positive, and 0 / 0 is 0. */
export function divUp(a: number, b: number): number {
  if (a === 0) return 0;
  if (b === 0) return a < 0 ? -Infinity : Infinity;
  const quotient = a / b;
  if (quotient - quotient !== 0) return beyondRange(quotient, a, b);
  if (quotient === 0) return Number.isFinite(b) && a > 0 === b > 0 ? Number.MIN_VALUE : 0;
  const excess = compareProduct(quotient, b, a);
  return (b > 0 ? excess < 0 : excess > 0) ? nextUp(quotient) : quotient;
}

export function divDown(a: number, b: number): number {
  return 0 - divUp(-a, b);
}

/** A negative argument counts as 0. */
export function sqrtUp(x: number): number {
  if (x <= 0) return 0;
  const root = Math.sqrt(x);
  return root !== Infinity && compareProduct(root, root, x) < 0 ? nextUp(root) : root;
}

export function sqrtDown(x: number): number {
  if (x <= 0) return 0;
  const root = Math.sqrt(x);
  return root !== Infinity && compareProduct(root, root, x) > 0 ? nextDown(root) : root;
}

/** The least number of the format, infinities included, that is at least `x`. */
export function roundUpTo(format: FloatFormat, x: number): number {
  if (format !== 'single') return x;
  const nearest = Math.fround(x);
  if (nearest >= x) return nearest + 0;
  if (nearest === -Infinity) return -MAX_SINGLE;
  return Math.fround(nearest + Math.max(Math.abs(nearest) * SINGLE_STEP, MIN_SINGLE));
}

export function roundDownTo(format: FloatFormat, x: number): number {
  return 0 - roundUpTo(format, -x);
}

export function maxFinite(format: FloatFormat): number {
  return format === 'single' ? MAX_SINGLE : MAX_DOUBLE;
}

/** The least subnormal number, which also bounds the absolute error of a rounding that underflows. */
export function smallestPositive(format: FloatFormat): number {
  return format === 'single' ? MIN_SINGLE : Number.MIN_VALUE;
}

/** The relative error of one rounding to a normal number. */
export function unitRoundoff(format: FloatFormat, rounding: Rounding): number {
  if (format === 'real') return 0;
  const ulp = format === 'single' ? 1.1920928955078125e-7 : Number.EPSILON;
  return rounding === 'nearest' ? ulp / 2 : ulp;
}
