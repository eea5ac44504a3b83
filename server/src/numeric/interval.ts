/** Intervals of real numbers, rounded outward. A bound may be infinite, and is never NaN. */
import { addDown, addUp, divUp, mulDown, mulUp, sqrtDown, sqrtUp, subDown, subUp } from './rounding';

export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

export function interval(lo: number, hi: number): Interval {
  return { lo, hi };
}

export const EVERYTHING = interval(-Infinity, Infinity);

export function point(x: number): Interval {
  return interval(x, x);
}

export function add(a: Interval, b: Interval): Interval {
  return interval(addDown(a.lo, b.lo), addUp(a.hi, b.hi));
}

export function sub(a: Interval, b: Interval): Interval {
  return interval(subDown(a.lo, b.hi), subUp(a.hi, b.lo));
}

export function neg(a: Interval): Interval {
  return interval(0 - a.hi, 0 - a.lo);
}

/** The upper bound of [aLo, aHi] * [bLo, bHi], with no allocation. */
export function productUp(aLo: number, aHi: number, bLo: number, bHi: number): number {
  if (aLo >= 0) return mulUp(bHi >= 0 ? aHi : aLo, bHi);
  if (aHi <= 0) return mulUp(bLo <= 0 ? aLo : aHi, bLo);
  if (bLo >= 0) return mulUp(aHi, bHi);
  if (bHi <= 0) return mulUp(aLo, bLo);
  return Math.max(mulUp(aLo, bLo), mulUp(aHi, bHi));
}

export function productDown(aLo: number, aHi: number, bLo: number, bHi: number): number {
  return 0 - productUp(-aHi, -aLo, bLo, bHi);
}

/** The upper bound of [aLo, aHi] / [bLo, bHi], where the divisor does not hold 0. */
export function quotientUp(aLo: number, aHi: number, bLo: number, bHi: number): number {
  return bLo > 0 ? divUp(aHi, aHi >= 0 ? bLo : bHi) : divUp(aLo, aLo <= 0 ? bHi : bLo);
}

export function quotientDown(aLo: number, aHi: number, bLo: number, bHi: number): number {
  return 0 - quotientUp(-aHi, -aLo, bLo, bHi);
}

export function mul(a: Interval, b: Interval): Interval {
  return interval(productDown(a.lo, a.hi, b.lo, b.hi), productUp(a.lo, a.hi, b.lo, b.hi));
}

export function div(a: Interval, b: Interval): Interval {
  if (b.lo <= 0 && b.hi >= 0) return EVERYTHING;
  return interval(quotientDown(a.lo, a.hi, b.lo, b.hi), quotientUp(a.lo, a.hi, b.lo, b.hi));
}

/** The roots of the part that is not negative. */
export function sqrt(a: Interval): Interval {
  return interval(sqrtDown(a.lo), sqrtUp(a.hi));
}

export function square(a: Interval): Interval {
  const least = leastMagnitude(a);
  const most = magnitude(a);
  return interval(mulDown(least, least), mulUp(most, most));
}

export function hull(a: Interval, b: Interval): Interval {
  return interval(Math.min(a.lo, b.lo), Math.max(a.hi, b.hi));
}

/** `lo > hi` when they have nothing in common. */
export function intersect(a: Interval, b: Interval): Interval {
  return interval(Math.max(a.lo, b.lo), Math.min(a.hi, b.hi));
}

/** The greatest absolute value; 0 when empty. */
export function magnitude(a: Interval): number {
  return Math.max(-a.lo, a.hi, 0);
}

export function leastMagnitude(a: Interval): number {
  return Math.max(a.lo, -a.hi, 0);
}

/** A finite number near the middle, within the interval if any is. */
export function midpoint(a: Interval): number {
  const lo = Math.max(a.lo, -Number.MAX_VALUE);
  const hi = Math.min(a.hi, Number.MAX_VALUE);
  const middle = Math.min(Math.max(lo / 2 + hi / 2, lo), hi);
  return Number.isFinite(middle) ? middle : 0;
}

/** How far the interval reaches from `centre`, rounded up. */
export function radiusAbout(a: Interval, centre: number): number {
  return Math.max(subUp(a.hi, centre), subUp(centre, a.lo));
}

export function includes(outer: Interval, inner: Interval): boolean {
  return inner.lo > inner.hi || (outer.lo <= inner.lo && inner.hi <= outer.hi);
}
