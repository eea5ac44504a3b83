/** What the models of math.h share, and what they assume of the library's accuracy. */
import { checkedFloat, roundsToNearest } from '../float-arithmetic';
import type { FloatType, NumberType, Rounding } from '../formats';
import { interval, type Interval } from '../interval';
import type { Outcome } from '../outcome';
import { addUp, maxFinite, mulUp, nextUp, roundDownTo, roundUpTo, smallestPositive, unitRoundoff } from '../rounding';
import { EMPTY, hasNumbers, joinValues, makeValue, mirrored, withNan, type Value } from '../value';

export interface Call {
  /** Of the first argument. */
  readonly type: FloatType;
  readonly resultType: NumberType;
  readonly rounding: Rounding;
}

export interface Model {
  readonly arity: number;
  /** Of the first argument. */
  readonly domain?: Interval;
  /** No argument is empty. */
  apply(args: readonly Value[], call: Call): Outcome;
}

export type Models = Readonly<Record<string, Model>>;

/** How far the target's library may be from the true result, in units in the last place, in any rounding mode. */
export const LIBRARY_ULPS = 4;
/** The same for erf, erfc, lgamma and tgamma, which libraries compute less well. */
export const SPECIAL_FUNCTION_ULPS = 16;
/** The relative error of JavaScript's own functions, which stand in for the true result. */
const HOST_ERROR = 4 * Number.EPSILON;

/** The greatest result that the library may give where the host gives `y`. It keeps the sign of `y`. */
export function resultAbove({ type: { format }, rounding }: Call, y: number, ulps = LIBRARY_ULPS): number {
  const limit = maxFinite(format);
  const nearest = roundsToNearest(format, rounding);
  if (y === -Infinity && nearest) return y;
  const finite = Math.max(y, -Number.MAX_VALUE);
  const relative = ulps * unitRoundoff(format, 'any') + HOST_ERROR;
  const above = addUp(finite, addUp(mulUp(Math.abs(finite), relative), ulps * smallestPositive(format)));
  if (above > limit) return Infinity;
  if (above < -limit && !nearest) return -limit;
  return roundDownTo(format, y < 0 ? Math.min(above, 0) : above);
}

export function resultBelow(call: Call, y: number, ulps = LIBRARY_ULPS): number {
  return 0 - resultAbove(call, -y, ulps);
}

/**
 * The part of `results` within the function's own limits. When rounding is directed only a limit of 0 holds: glibc
 * then gives a sine below -1, and an exponential above 1 for a negative argument.
 */
export function withinLimits(call: Call, results: Interval, least: number, most: number): Value {
  const directed = call.rounding === 'any' && call.type.format !== 'real';
  return makeValue(
    Math.max(results.lo, !directed ? least : least >= 0 ? 0 : -Infinity),
    Math.min(results.hi, !directed ? most : most <= 0 ? 0 : Infinity),
  );
}

/** The results where the host's are within [lo, hi], of a function that stays within [least, most]. */
export function approximately(call: Call, lo: number, hi: number, least: number, most: number): Value {
  return withinLimits(call, interval(resultBelow(call, lo), resultAbove(call, hi)), least, most);
}

/** The limit of a function that stays within pi or its half. Their nearest doubles are below them, and singles above. */
export function angleLimit({ type: { format } }: Call, angle: number): number {
  return format === 'real' ? nextUp(angle) : roundUpTo(format, angle);
}

/** The numbers of `v` within bounds that are numbers of its type. */
export function partOf(v: Value, lo: number, hi: number): Value {
  return makeValue(Math.max(v.lo, lo), Math.min(v.hi, hi), false, v.gap);
}

/** Applies `f` to the numbers of each sign apart, so that a hole at zero carries over. */
export function bySign(v: Value, f: (part: Interval) => Value): Value {
  if (!hasNumbers(v)) return EMPTY;
  if (v.gap === 0) return f(v);
  return joinValues(f(partOf(v, -Infinity, 0)), f(partOf(v, 0, Infinity)));
}

/** An odd function, from what it gives for numbers that are not negative. */
export function oddly(v: Value, f: (size: Interval) => Value): Value {
  const positive = partOf(v, 0, Infinity);
  const above = hasNumbers(positive) ? f(positive) : EMPTY;
  return v.lo < 0 ? joinValues(mirrored(f(mirrored(partOf(v, -Infinity, 0)))), above) : above;
}

export function checked({ type }: Call, results: Value, invalid: boolean): Outcome {
  return checkedFloat(type.format, withNan(results, invalid));
}
