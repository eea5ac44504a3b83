/** sqrt, hypot and pow. */
import { roundedHigh, roundedLow, roundsToNearest } from '../float-arithmetic';
import { interval, magnitude, type Interval } from '../interval';
import type { Outcome } from '../outcome';
import { smallestPositive, sqrtDown, sqrtUp } from '../rounding';
import { distanceFromZero, EMPTY, hasNumbers, joinValues, makeValue, mayBeZero, mirrored, type Value } from '../value';
import { approximately, checked, partOf, type Call, type Models } from './model';

const ZERO = makeValue(0, 0);
const ONE = makeValue(1, 1);

/** Correctly rounded, as IEEE 754 demands. */
function squareRoot([x]: readonly Value[], call: Call): Outcome {
  const { format } = call.type;
  const nearest = roundsToNearest(format, call.rounding);
  const valid = partOf(x, 0, Infinity);
  if (!hasNumbers(valid)) return checked(call, EMPTY, true);
  const lo = roundedLow(format, nearest, nearest ? Math.sqrt(valid.lo) : sqrtDown(valid.lo));
  const hi = roundedHigh(format, nearest, nearest ? Math.sqrt(valid.hi) : sqrtUp(valid.hi));
  return checked(call, makeValue(lo, hi), x.nan || x.lo < 0);
}

function hypotenuse([x, y]: readonly Value[], call: Call): Outcome {
  if (!hasNumbers(x) || !hasNumbers(y)) return checked(call, EMPTY, true);
  const [nearX, nearY] = [distanceFromZero(x), distanceFromZero(y)];
  const hi = Math.hypot(magnitude(x), magnitude(y));
  const results = approximately(call, Math.hypot(nearX, nearY), hi, Math.max(nearX, nearY), hi === 0 ? 0 : Infinity);
  return checked(call, results, x.nan || y.nan);
}

/** For a base above 0. The logarithm of the result is a product, so it is extreme at the corners. */
function positivePowers(base: Interval, exponent: Interval, call: Call): Value {
  const power = (x: number, y: number): number => (x === 1 ? 1 : x ** y);
  const corners = [base.lo, base.hi].flatMap((x) => [power(x, exponent.lo), power(x, exponent.hi)]);
  const mayGrow = (base.hi > 1 && exponent.hi > 0) || (base.lo < 1 && exponent.lo < 0);
  const mayShrink = (base.hi > 1 && exponent.lo < 0) || (base.lo < 1 && exponent.hi > 0);
  return approximately(call, Math.min(...corners), Math.max(...corners), mayShrink ? 0 : 1, mayGrow ? Infinity : 1);
}

/** For a base below 0, given by its magnitude. Only whole exponents give a result. */
function negativePowers(size: Interval, y: Value, call: Call): Value {
  const whole = interval(Math.ceil(y.lo), Math.floor(y.hi));
  // An infinite base is the exception: it takes any exponent.
  const ofInfinity = size.hi === Infinity && y.lo < 0 ? ZERO : EMPTY;
  if (whole.lo > whole.hi) return ofInfinity;
  const sizes = positivePowers(size, whole, call);
  const sameParity = whole.lo === whole.hi || y.stride % 2 === 0;
  const signed = Math.abs(whole.lo % 2) === 1 ? mirrored(sizes) : sizes;
  return joinValues(ofInfinity, sameParity ? signed : joinValues(mirrored(sizes), sizes));
}

function power([x, y]: readonly Value[], call: Call): Outcome {
  const least = smallestPositive(call.type.format);
  // These give 1 whatever the other argument is, even NaN.
  let results = mayBeZero(y) || hasNumbers(partOf(x, 1, 1)) ? ONE : EMPTY;
  if (hasNumbers(y)) {
    if (x.hi > 0) results = joinValues(results, positivePowers(partOf(x, least, Infinity), y, call));
    if (x.lo < 0) results = joinValues(results, negativePowers(mirrored(partOf(x, -Infinity, -least)), y, call));
    if (mayBeZero(x) && y.hi > 0) results = joinValues(results, ZERO);
  }
  const whole = y.stride > 1 || (y.lo === y.hi && Math.floor(y.lo) === y.lo);
  return checked(call, results, x.nan || y.nan || (x.lo < 0 && !whole) || (mayBeZero(x) && y.lo < 0));
}

export const POWER_FUNCTIONS: Models = {
  sqrt: { arity: 1, domain: interval(0, Infinity), apply: squareRoot },
  hypot: { arity: 2, apply: hypotenuse },
  pow: { arity: 2, apply: power },
};
