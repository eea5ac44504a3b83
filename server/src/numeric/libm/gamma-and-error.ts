/** erf, erfc, lgamma and tgamma. JavaScript has none of them, so they are computed here to about twelve digits. */
import { EVERYTHING, interval, type Interval } from '../interval';
import { smallestPositive } from '../rounding';
import { EMPTY, hasNumbers, joinValues, makeValue, mayBeZero, type Value } from '../value';
import {
  checked,
  oddly,
  partOf,
  resultAbove,
  resultBelow,
  SPECIAL_FUNCTION_ULPS,
  withinLimits,
  type Call,
  type Model,
  type Models,
} from './model';

/** Several hundred times the error of the formulas below. */
const FORMULA_ERROR = 1e-10;
/** The series serves below this, and the continued fraction above. With this many terms both have converged. */
const SERIES_LIMIT = 2;
const TERMS = 100;
/** From here on, the terms of Stirling's series that are left out are below 1e-16. */
const STIRLING_FROM = 30;
/** Where the gamma function is least among positive numbers. */
const GAMMA_TROUGH = 1.4616321449683622;

/** For x ≥ 0. No term is negative, so nothing cancels. */
function erf(x: number): number {
  if (x >= SERIES_LIMIT) return 1 - erfc(x);
  let sum = 1;
  for (let k = TERMS; k > 0; k--) sum = 1 + (sum * 2 * x * x) / (2 * k + 1);
  return x * ((2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum);
}

function erfc(x: number): number {
  if (x < SERIES_LIMIT) return x < 0 ? 1 + erf(-x) : 1 - erf(x);
  let fraction = x;
  for (let k = TERMS; k > 0; k--) fraction = x + k / 2 / fraction;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}

/** For x > 0. */
function logGamma(x: number): number {
  if (x === Infinity) return x;
  if (x < STIRLING_FROM) return logGamma(x + 1) - Math.log(x);
  const square = x * x;
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / square) / square) / square) / x;
  return (x - 0.5) * (Math.log(x) - 1) - 0.5 + Math.log(2 * Math.PI) / 2 + series;
}

function loosely(call: Call, lo: number, hi: number, limits: Interval): Value {
  const raised = (y: number): number => y * (1 + Math.sign(y) * FORMULA_ERROR);
  const below = resultBelow(call, -raised(-lo), SPECIAL_FUNCTION_ULPS);
  const above = resultAbove(call, raised(hi), SPECIAL_FUNCTION_ULPS);
  return withinLimits(call, interval(below, above), limits.lo, limits.hi);
}

/** The logarithm is convex, and has zeros, near which only its absolute error is small. */
function logGammaRange({ lo, hi }: Interval): Interval {
  const least = logGamma(Math.min(Math.max(GAMMA_TROUGH, lo), hi));
  return interval(least - FORMULA_ERROR, Math.max(logGamma(lo), logGamma(hi)) + FORMULA_ERROR);
}

/** Below 0, where poles and zeros alternate, any result is allowed for. */
function gammaFunction(fromLogarithm: (y: number) => number, limits: Interval): Model {
  return {
    arity: 1,
    apply([x], call) {
      const positive = partOf(x, smallestPositive(call.type.format), Infinity);
      let results = x.lo < 0 ? makeValue(-Infinity, Infinity) : EMPTY;
      if (hasNumbers(positive)) {
        const { lo, hi } = logGammaRange(positive);
        results = joinValues(results, loosely(call, fromLogarithm(lo), fromLogarithm(hi), limits));
      }
      return checked(call, results, x.nan || mayBeZero(x) || (x.lo < 0 && Math.ceil(x.lo) <= Math.min(x.hi, -1)));
    },
  };
}

export const GAMMA_AND_ERROR_FUNCTIONS: Models = {
  erf: {
    arity: 1,
    apply: ([x], call) =>
      checked(
        call,
        oddly(x, ({ lo, hi }) => loosely(call, erf(lo), erf(hi), interval(0, 1))),
        x.nan,
      ),
  },
  erfc: {
    arity: 1,
    apply: ([x], call) =>
      checked(call, hasNumbers(x) ? loosely(call, erfc(x.hi), erfc(x.lo), interval(0, 2)) : EMPTY, x.nan),
  },
  lgamma: gammaFunction((y) => y, EVERYTHING),
  tgamma: gammaFunction(Math.exp, interval(0, Infinity)),
};
