/** The set of values that one scalar may hold: the interval domain, with a few cheap extras. */
import type { IntType, NumberType } from './formats';
import { maxFinite, nextDown, nextUp, roundDownTo, roundUpTo } from './rounding';

export interface Value {
  /** Inclusive bounds, possibly infinite; `lo > hi` when it holds no number. Rounded outward where `exact` is set. */
  readonly lo: number;
  readonly hi: number;
  /** A float may be NaN; a pointer may be null. */
  readonly nan: boolean;
  /** A hole at zero: every number here has a magnitude of at least `gap`. 0 unless `lo < 0 < hi`. */
  readonly gap: number;
  /**
   * Every number here is the integer `lo` plus a multiple of `stride`. 1 says nothing; so it is for
   * constants, `exact`, and floats other than a join of whole constants.
   */
  readonly stride: number;
  /** The true bounds of an integer, only where one of them is not a safe integer. */
  readonly exact: { readonly lo: bigint; readonly hi: bigint } | null;
  /** For a pointer, the sorted names of the objects into which the numbers are byte offsets. */
  readonly bases: readonly string[] | null;
}

/** The two kinds compare with each other exactly. */
export type Bound = number | bigint;

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
/** Stands for an infinite bound among integers: beyond any product of two 64-bit numbers. */
const BEYOND_INTEGERS = 2 ** 130;

/** The only place that builds a value, so that all have one shape. Adding 0 turns -0 into 0. */
function create(
  lo: number,
  hi: number,
  nan: boolean,
  gap: number,
  stride: number,
  exact: Value['exact'],
  bases: Value['bases'],
): Value {
  return { lo: lo + 0, hi: hi + 0, nan, gap, stride, exact, bases };
}

export const EMPTY = create(Infinity, -Infinity, false, 0, 1, null, null);
const ONLY_NAN = create(Infinity, -Infinity, true, 0, 1, null, null);
const ANY_FLOAT = create(-Infinity, Infinity, true, 0, 1, null, null);

/** Whether arithmetic on the integers between these bounds is exact in doubles. */
function isSafeSpan(lo: number, hi: number): boolean {
  return lo >= -MAX_SAFE && hi <= MAX_SAFE && hi - lo <= MAX_SAFE;
}

/** The remainder that is not negative. */
export function modulo(x: number, divisor: number): number {
  const rest = x % divisor;
  return rest < 0 ? rest + divisor : rest + 0;
}

export function gcd(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return Math.abs(a);
}

/** `stride` counts from `lo`. Bounds are moved out of the gap and onto the stride. */
export function makeValue(
  lo: number,
  hi: number,
  nan = false,
  gap = 0,
  stride = 1,
  bases: Value['bases'] = null,
): Value {
  if (stride > 1) return stridedValue(lo, hi, nan, gap, stride, lo, bases);
  if (gap > 0) {
    if (lo > -gap && lo < gap) lo = gap;
    if (hi < gap && hi > -gap) hi = -gap;
  }
  if (lo > hi || (bases !== null && bases.length === 0)) return nan ? ONLY_NAN : EMPTY;
  // A bound that could not be computed says nothing.
  if (lo !== lo) lo = -Infinity;
  if (hi !== hi) hi = Infinity;
  return create(lo, hi, nan, gap > 0 && lo < 0 && hi > 0 ? gap : 0, 1, null, bases);
}

/** The numbers within the bounds that differ from `anchor` by a multiple of `stride`. */
export function stridedValue(
  lo: number,
  hi: number,
  nan: boolean,
  gap: number,
  stride: number,
  anchor: number,
  bases: Value['bases'],
): Value {
  const plain = makeValue(lo, hi, nan, gap, 1, bases);
  if (!(stride > 1 && stride <= MAX_SAFE) || !Number.isSafeInteger(anchor) || !hasNumbers(plain)) return plain;
  if (!isSafeSpan(plain.lo, plain.hi)) return plain;
  const residue = modulo(anchor, stride);
  const first = Math.ceil(plain.lo);
  const last = Math.floor(plain.hi);
  lo = first + modulo(residue - modulo(first, stride), stride);
  hi = last - modulo(modulo(last, stride) - residue, stride);
  if (lo >= hi) return makeValue(lo, hi, nan, gap, 1, bases);
  if (lo < 0 && hi > 0) return create(lo, hi, nan, plain.gap, stride, null, bases);
  if (plain.gap > 0) return stridedValue(lo, hi, nan, gap, stride, anchor, bases);
  return create(lo, hi, nan, 0, stride, null, bases);
}

function toBigInt(bound: Bound, round: (x: number) => number): bigint {
  if (typeof bound === 'bigint') return bound;
  return BigInt(round(Math.min(Math.max(bound, -BEYOND_INTEGERS), BEYOND_INTEGERS)));
}

function doubleBelow(bound: Bound): number {
  const nearest = Number(bound);
  return nearest > bound ? nextDown(nearest) : nearest;
}

function doubleAbove(bound: Bound): number {
  const nearest = Number(bound);
  return nearest < bound ? nextUp(nearest) : nearest;
}

/** The integers within the bounds, of any size. */
export function integerValue(low: Bound, high: Bound, nan: boolean, gap: number, bases: Value['bases']): Value {
  gap = Math.ceil(gap);
  if (low > -gap && low < gap) low = gap;
  if (high < gap && high > -gap) high = -gap;
  if (low > high || bases?.length === 0) return nan ? ONLY_NAN : EMPTY;
  if (low >= -MAX_SAFE && high <= MAX_SAFE) {
    return makeValue(Math.ceil(Number(low)), Math.floor(Number(high)), nan, gap, 1, bases);
  }
  const lo = toBigInt(low, Math.ceil);
  const hi = toBigInt(high, Math.floor);
  return create(doubleBelow(lo), doubleAbove(hi), nan, lo < 0 && hi > 0 ? gap : 0, 1, { lo, hi }, bases);
}

export function integerRange(lo: Bound, hi: Bound): Value {
  return integerValue(lo, hi, false, 0, null);
}

export function floatConstant(x: number): Value {
  return x !== x ? ONLY_NAN : create(x, x, false, 0, 1, null, null);
}

/** How many integers there are of each width that fits a double. */
const NARROW_WIDTHS = Array.from({ length: 54 }, (_, bits) => 2 ** bits);
const UNSIGNED_RANGES = NARROW_WIDTHS.map((count) => makeValue(0, count - 1));
const SIGNED_RANGES = NARROW_WIDTHS.map((count) => makeValue(-count / 2, count / 2 - 1));
const UNSIGNED_64 = wideRange(64, false);
const SIGNED_64 = wideRange(64, true);
const FINITE_SINGLES = makeValue(-maxFinite('single'), maxFinite('single'));
const FINITE_DOUBLES = makeValue(-maxFinite('double'), maxFinite('double'));

function wideRange(bits: number, signed: boolean): Value {
  const count = 1n << BigInt(bits);
  return signed ? integerRange(-count / 2n, count / 2n - 1n) : integerRange(0, count - 1n);
}

function rangeOfInt(type: IntType): Value {
  if (type.isBool) return UNSIGNED_RANGES[1];
  if (type.bits < NARROW_WIDTHS.length) return (type.signed ? SIGNED_RANGES : UNSIGNED_RANGES)[type.bits];
  if (type.bits === 64) return type.signed ? SIGNED_64 : UNSIGNED_64;
  return wideRange(type.bits, type.signed);
}

/** For a float, with the infinities and NaN. */
export function fullRange(type: NumberType): Value {
  return type.kind === 'int' ? rangeOfInt(type) : ANY_FLOAT;
}

export function finiteRange(type: NumberType): Value {
  if (type.kind === 'int') return rangeOfInt(type);
  return type.format === 'single' ? FINITE_SINGLES : FINITE_DOUBLES;
}

/** The range of an input. A float's bounds go outward, so that `[0, 0.1]` holds `0.1f`. */
export function boundedRange(type: NumberType, low: Bound, high: Bound): Value {
  if (low > high) return EMPTY;
  if (type.kind === 'int') return meetValues(rangeOfInt(type), integerRange(low, high));
  const limit = maxFinite(type.format);
  const lo = Math.max(roundDownTo(type.format, doubleBelow(low)), -limit);
  return makeValue(lo, Math.min(roundUpTo(type.format, doubleAbove(high)), limit));
}

export function hasNumbers(v: Value): boolean {
  return v.lo <= v.hi;
}

export function isEmpty(v: Value): boolean {
  return v.lo > v.hi && !v.nan;
}

/** Whether it has exactly one number, whatever else it may be. */
export function hasOneNumber(v: Value): boolean {
  return v.exact === null ? v.lo === v.hi : v.exact.lo === v.exact.hi;
}

export function isConstant(v: Value): boolean {
  return hasOneNumber(v) && !v.nan && (v.bases === null || v.bases.length <= 1);
}

export function mayBeZero(v: Value): boolean {
  return v.lo <= 0 && v.hi >= 0 && v.gap === 0 && (v.stride === 1 || v.lo % v.stride === 0);
}

export function lowerBound(v: Value): Bound {
  return v.exact === null ? v.lo : v.exact.lo;
}

export function upperBound(v: Value): Bound {
  return v.exact === null ? v.hi : v.exact.hi;
}

/** The bounds of an integer. */
export function exactBounds(v: Value): { readonly lo: bigint; readonly hi: bigint } {
  return v.exact ?? { lo: toBigInt(v.lo, Math.ceil), hi: toBigInt(v.hi, Math.floor) };
}

/** A lower bound of the absolute value that counts the gap; Infinity when there is no number. */
export function distanceFromZero(v: Value): number {
  return Math.max(v.lo, -v.hi, v.gap);
}

/** The stride as a modulus: 0 for a single number, which fits every stride. */
export function modulusOf(v: Value): number {
  return v.lo === v.hi ? 0 : v.stride;
}

export function withNan(v: Value, nan: boolean): Value {
  if (v.nan === nan) return v;
  if (!hasNumbers(v)) return nan ? ONLY_NAN : EMPTY;
  return create(v.lo, v.hi, nan, v.gap, v.stride, v.exact, v.bases);
}

export function withoutNan(v: Value): Value {
  return withNan(v, false);
}

/** The same numbers as offsets into other objects, or with `null` as plain numbers. */
export function withBases(v: Value, bases: Value['bases']): Value {
  if (v.bases === bases || !hasNumbers(v)) return v;
  if (bases?.length === 0) return v.nan ? ONLY_NAN : EMPTY;
  return create(v.lo, v.hi, v.nan, v.gap, v.stride, v.exact, bases);
}

function includesBases(outer: Value['bases'], inner: Value['bases']): boolean {
  if (outer === inner || inner === null) return true;
  if (outer === null || outer.length < inner.length) return false;
  let found = 0;
  for (let i = 0; i < outer.length && found < inner.length; i++) if (outer[i] === inner[found]) found++;
  return found === inner.length;
}

function joinBases(a: Value['bases'], b: Value['bases']): Value['bases'] {
  if (b === null || includesBases(a, b)) return a;
  if (a === null || includesBases(b, a)) return b;
  return [...new Set([...a, ...b])].sort();
}

/** Plain numbers put no limit on the objects. */
function meetBases(a: Value['bases'], b: Value['bases']): Value['bases'] {
  if (a === null) return b;
  if (b === null || includesBases(b, a)) return a;
  return includesBases(a, b) ? b : a.filter((base) => b.includes(base));
}

/** Whether every number of `inner` is on the stride of `outer`. */
function followsStride(outer: Value, inner: Value): boolean {
  if (outer.stride === 1) return true;
  return (
    modulusOf(inner) % outer.stride === 0 && Number.isInteger(inner.lo) && (inner.lo - outer.lo) % outer.stride === 0
  );
}

export function includesValue(outer: Value, inner: Value): boolean {
  if (outer === inner) return true;
  if (inner.nan && !outer.nan) return false;
  if (inner.lo > inner.hi) return true;
  if (inner.lo < outer.lo || inner.hi > outer.hi) return false;
  if (outer.exact !== null && (lowerBound(inner) < outer.exact.lo || upperBound(inner) > outer.exact.hi)) return false;
  if (outer.gap > 0 && distanceFromZero(inner) < outer.gap) return false;
  return followsStride(outer, inner) && includesBases(outer.bases, inner.bases);
}

export function equalValues(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a.lo !== b.lo || a.hi !== b.hi || a.nan !== b.nan || a.gap !== b.gap || a.stride !== b.stride) return false;
  if (a.exact !== b.exact && (a.exact?.lo !== b.exact?.lo || a.exact?.hi !== b.exact?.hi)) return false;
  return a.bases === b.bases || (a.bases?.length === b.bases?.length && includesBases(a.bases, b.bases));
}

export function lesser(a: Bound, b: Bound): Bound {
  return a <= b ? a : b;
}

export function greater(a: Bound, b: Bound): Bound {
  return a >= b ? a : b;
}

export function joinValues(a: Value, b: Value): Value {
  if (includesValue(a, b)) return a;
  if (includesValue(b, a)) return b;
  if (!hasNumbers(a)) return withNan(b, true);
  if (!hasNumbers(b)) return withNan(a, true);
  const nan = a.nan || b.nan;
  const gap = Math.min(distanceFromZero(a), distanceFromZero(b));
  const bases = joinBases(a.bases, b.bases);
  if (a.exact !== null || b.exact !== null) {
    return integerValue(lesser(lowerBound(a), lowerBound(b)), greater(upperBound(a), upperBound(b)), nan, gap, bases);
  }
  const lo = Math.min(a.lo, b.lo);
  const hi = Math.max(a.hi, b.hi);
  const strided = modulusOf(a) !== 1 && modulusOf(b) !== 1 && Number.isInteger(a.lo) && Number.isInteger(b.lo);
  const stride = strided && isSafeSpan(lo, hi) ? gcd(gcd(modulusOf(a), modulusOf(b)), a.lo - b.lo) : 1;
  return makeValue(lo, hi, nan, gap, stride, bases);
}

export function meetValues(a: Value, b: Value): Value {
  if (a.bases === b.bases) {
    if (includesValue(b, a)) return a;
    if (includesValue(a, b)) return b;
  }
  const met = intersection(a, b);
  return equalValues(met, a) ? a : equalValues(met, b) ? b : met;
}

function intersection(a: Value, b: Value): Value {
  const nan = a.nan && b.nan;
  const gap = Math.max(a.gap, b.gap);
  const bases = meetBases(a.bases, b.bases);
  const coarser = a.stride >= b.stride ? a : b;
  if (a.exact !== null || b.exact !== null) {
    const met = integerValue(
      greater(lowerBound(a), lowerBound(b)),
      lesser(upperBound(a), upperBound(b)),
      nan,
      gap,
      bases,
    );
    return coarser.stride === 1 ? met : stridedValue(met.lo, met.hi, nan, gap, coarser.stride, coarser.lo, bases);
  }
  if (a.stride > 1 && b.stride > 1) {
    const common = gcd(a.stride, b.stride);
    if (modulo(a.lo, common) !== modulo(b.lo, common)) return nan ? ONLY_NAN : EMPTY;
  }
  return stridedValue(Math.max(a.lo, b.lo), Math.min(a.hi, b.hi), nan, gap, coarser.stride, coarser.lo, bases);
}

/** The part of `v` within bounds that are already numbers of its type. Keeps NaN and the bases. */
export function restrictValue(v: Value, low: Bound, high: Bound): Value {
  const raisesLow = low > lowerBound(v);
  const lowersHigh = high < upperBound(v);
  if (!raisesLow && !lowersHigh) return v;
  const lo = raisesLow ? low : lowerBound(v);
  const hi = lowersHigh ? high : upperBound(v);
  if (v.exact !== null) return integerValue(lo, hi, v.nan, v.gap, v.bases);
  return stridedValue(doubleBelow(lo), doubleAbove(hi), v.nan, v.gap, v.stride, v.lo, v.bases);
}

/** The part of `v` within an interval of reals. Keeps NaN and the bases. */
export function clampValue(v: Value, type: NumberType, lo: number, hi: number): Value {
  if (v.exact === null && lo <= v.lo && hi >= v.hi) return v;
  if (type.kind === 'int') return restrictValue(v, Math.ceil(lo), Math.floor(hi));
  return restrictValue(v, roundUpTo(type.format, lo), roundDownTo(type.format, hi));
}

/** The part of `v` whose magnitude is at least `gap`, a number of its type. */
export function withGap(v: Value, gap: number): Value {
  if (distanceFromZero(v) >= gap) return v;
  if (v.exact !== null) return integerValue(v.exact.lo, v.exact.hi, v.nan, gap, v.bases);
  return makeValue(v.lo, v.hi, v.nan, gap, v.stride, v.bases);
}

/** The opposites of the numbers. Keeps NaN. */
export function mirrored(v: Value): Value {
  if (v.exact !== null) return integerValue(-v.exact.hi, -v.exact.lo, v.nan, v.gap, null);
  return makeValue(-v.hi, -v.lo, v.nan, v.gap, v.stride);
}
