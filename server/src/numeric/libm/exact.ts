/** The functions whose results IEEE 754 fixes, so that no allowance for the library is needed. */
import { absolute } from '../arithmetic';
import { convert } from '../conversion';
import { addFloats, mayBeInfinite } from '../float-arithmetic';
import type { FloatFormat } from '../formats';
import { magnitude, type Interval } from '../interval';
import { outcome, success, type Outcome } from '../outcome';
import { maxFinite, mulUp, nextUp, roundDownTo, roundUpTo, smallestPositive } from '../rounding';
import {
  distanceFromZero,
  EMPTY,
  fullRange,
  hasNumbers,
  joinValues,
  makeValue,
  mayBeZero,
  mirrored,
  withNan,
  type Value,
} from '../value';
import { bySign, checked, oddly, partOf, type Call, type Model, type Models } from './model';

/** A NaN gives way to the other argument. */
function greatest(x: Value, y: Value): Value {
  const gap = Math.min(distanceFromZero(x), distanceFromZero(y));
  let results =
    hasNumbers(x) && hasNumbers(y) ? makeValue(Math.max(x.lo, y.lo), Math.max(x.hi, y.hi), false, gap) : EMPTY;
  if (x.nan) results = joinValues(results, y);
  if (y.nan) results = joinValues(results, x);
  return withNan(results, x.nan && y.nan);
}

/** Zero and NaN may have either sign. */
function copySign([x, sign]: readonly Value[]): Outcome {
  const size = absolute(x);
  const negative = sign.nan || sign.lo <= 0 ? mirrored(size) : EMPTY;
  return success(joinValues(negative, sign.nan || sign.hi >= 0 ? size : EMPTY));
}

function positiveDifference([x, y]: readonly Value[], call: Call): Outcome {
  const { ideal } = addFloats(call.type.format, x, y, true, call.rounding);
  const zero = hasNumbers(x) && hasNumbers(y) && x.lo <= y.hi ? makeValue(0, 0) : EMPTY;
  return checked(call, joinValues(zero, partOf(ideal, 0, Infinity)), x.nan || y.nan);
}

function roundHalfAway(x: number): number {
  return Math.sign(x) * Math.round(Math.abs(x));
}

function roundHalfEven(x: number): number {
  const away = roundHalfAway(x);
  return Math.abs(away - x) === 0.5 && away % 2 !== 0 ? away - Math.sign(x) : away;
}

type Whole = (x: Value, call: Call) => Value;

function wholeBy(round: (x: number) => number): Whole {
  return (x) => bySign(x, ({ lo, hi }) => makeValue(round(lo), round(hi)));
}

const NEAREST_AWAY = wholeBy(roundHalfAway);
const NEAREST_EVEN = wholeBy(roundHalfEven);

const IN_CURRENT_MODE: Whole = (x, call) =>
  call.rounding === 'nearest'
    ? NEAREST_EVEN(x, call)
    : bySign(x, ({ lo, hi }) => makeValue(Math.floor(lo), Math.ceil(hi)));

function toWholeFloat(whole: Whole): Model {
  return { arity: 1, apply: ([x], call) => checked(call, whole(x, call), x.nan) };
}

function toInteger(whole: Whole): Model {
  return {
    arity: 1,
    apply: ([x], call) => convert(call.type, call.resultType, withNan(whole(x, call), x.nan), call.rounding),
  };
}

/** Among reals there is no next number, and `x` stands in. */
function successor(format: FloatFormat, x: number): number {
  return format === 'real' ? x : roundUpTo(format, nextUp(x));
}

function nextAfter([x, towards]: readonly Value[], call: Call): Outcome {
  if (!hasNumbers(x) || !hasNumbers(towards)) return checked(call, EMPTY, true);
  const { format } = call.type;
  const step = (from: number, to: number): number =>
    to > from ? successor(format, from) : to < from ? -successor(format, -from) : from;
  return checked(call, makeValue(step(x.lo, towards.lo), step(x.hi, towards.hi)), x.nan || towards.nan);
}

/** `reduce` gives the remainders of magnitudes. */
function remainderBy(reduce: (size: Interval, divisor: Interval, format: FloatFormat) => Value): Model {
  return {
    arity: 2,
    apply([x, y], call) {
      const { format } = call.type;
      const divisor = partOf(absolute(y), smallestPositive(format), Infinity);
      const finite = partOf(x, -maxFinite(format), maxFinite(format));
      const results = hasNumbers(divisor) ? oddly(finite, (size) => reduce(size, divisor, format)) : EMPTY;
      return checked(call, results, x.nan || y.nan || mayBeInfinite(x) || mayBeZero(y));
    },
  };
}

function truncatedRemainders({ lo, hi }: Interval, divisor: Interval, format: FloatFormat): Value {
  if (hi < divisor.lo) return makeValue(lo, hi);
  const onePeriod = divisor.lo === divisor.hi && hi - lo < divisor.lo && lo % divisor.lo <= hi % divisor.lo;
  if (onePeriod) return makeValue(lo % divisor.lo, hi % divisor.lo);
  return makeValue(0, Math.min(hi, -successor(format, -divisor.hi)));
}

function nearestRemainders({ lo, hi }: Interval, divisor: Interval, format: FloatFormat): Value {
  if (2 * hi < divisor.lo) return makeValue(lo, hi);
  const most = Math.min(hi, roundDownTo(format, mulUp(divisor.hi, 0.5)));
  return makeValue(-most, most);
}

/** Scales every double but 0 out of range. */
const GREATEST_SCALING = 2200;

/** `x * 2^exponent` rounded up, in three steps since the power itself may be no double. */
function scaledUp(format: FloatFormat, x: number, exponent: number): number {
  const whole = Math.min(Math.max(exponent, -GREATEST_SCALING), GREATEST_SCALING);
  const third = Math.trunc(whole / 3);
  return roundUpTo(format, mulUp(mulUp(mulUp(x, 2 ** third), 2 ** third), 2 ** (whole - 2 * third)));
}

const SCALING: Model = {
  arity: 2,
  apply([x, exponent], call) {
    const { format } = call.type;
    const scale = ({ lo, hi }: Interval): Value =>
      makeValue(-scaledUp(format, -lo, exponent.lo), scaledUp(format, hi, exponent.hi));
    return checked(call, oddly(x, scale), x.nan);
  },
};

function exponentOf(size: number): number {
  const guess = Math.round(Math.log2(size));
  return scaledUp('double', size, -guess) < 1 ? guess - 1 : guess;
}

/** Of the numbers other than 0. */
function exponents(x: Value, format: FloatFormat): Value {
  if (magnitude(x) === 0) return EMPTY;
  return makeValue(exponentOf(Math.max(distanceFromZero(x), smallestPositive(format))), exponentOf(magnitude(x)));
}

function integerExponent([x]: readonly Value[], { type, resultType }: Call): Outcome {
  // What these give depends on the library.
  const special = x.nan || mayBeZero(x) || mayBeInfinite(x);
  const results = special ? fullRange(resultType) : exponents(x, type.format);
  return outcome(results, special ? 'float-invalid' : null, results);
}

export const EXACT_FUNCTIONS: Models = {
  fabs: { arity: 1, apply: ([x]) => success(absolute(x)) },
  fmax: { arity: 2, apply: ([x, y]) => success(greatest(x, y)) },
  fmin: { arity: 2, apply: ([x, y]) => success(mirrored(greatest(mirrored(x), mirrored(y)))) },
  copysign: { arity: 2, apply: copySign },
  fdim: { arity: 2, apply: positiveDifference },
  floor: toWholeFloat(wholeBy(Math.floor)),
  ceil: toWholeFloat(wholeBy(Math.ceil)),
  trunc: toWholeFloat(wholeBy(Math.trunc)),
  round: toWholeFloat(NEAREST_AWAY),
  rint: toWholeFloat(IN_CURRENT_MODE),
  nearbyint: toWholeFloat(IN_CURRENT_MODE),
  lround: toInteger(NEAREST_AWAY),
  llround: toInteger(NEAREST_AWAY),
  lrint: toInteger(IN_CURRENT_MODE),
  llrint: toInteger(IN_CURRENT_MODE),
  nextafter: { arity: 2, apply: nextAfter },
  nexttoward: { arity: 2, apply: nextAfter },
  fmod: remainderBy(truncatedRemainders),
  remainder: remainderBy(nearestRemainders),
  ldexp: SCALING,
  scalbn: SCALING,
  scalbln: SCALING,
  logb: { arity: 1, apply: ([x], call) => checked(call, exponents(x, call.type.format), x.nan || mayBeZero(x)) },
  ilogb: { arity: 1, apply: integerExponent },
};
