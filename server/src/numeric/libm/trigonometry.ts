/** The periodic functions, and atan2. */
import { mayBeInfinite } from '../float-arithmetic';
import type { FloatFormat } from '../formats';
import { interval, type Interval } from '../interval';
import { maxFinite } from '../rounding';
import { EMPTY, hasNumbers, joinValues, makeValue, mirrored, type Value } from '../value';
import { angleLimit, approximately, bySign, checked, oddly, partOf, type Call, type Model, type Models } from './model';

const FINITE = interval(-Number.MAX_VALUE, Number.MAX_VALUE);
/** Covers the error of dividing by pi in doubles. */
const PHASE_ERROR = 4 * Number.EPSILON;
/** No single is within 2^-30 of an odd multiple of pi/2, and no double within 2^-62. */
const GREATEST_TANGENT: Readonly<Record<FloatFormat, number>> = { single: 2 ** 30, double: 2 ** 62, real: Infinity };

/** Whether the range may hold `(phase + k * period) * pi` for a whole k. */
function mayPass({ lo, hi }: Interval, phase: number, period: number): boolean {
  if (lo === hi) return false;
  const turns = (x: number): number => (x / Math.PI - phase) / period;
  const slack = PHASE_ERROR * (1 + Math.max(-lo, hi));
  return Math.ceil(turns(lo) - slack) <= turns(hi) + slack;
}

/** `peak` is where the wave is 1, in multiples of pi. */
function wave(f: (x: number) => number, peak: number, x: Interval, call: Call): Value {
  if (x.lo === 0 && x.hi === 0) return makeValue(f(0), f(0));
  const lo = mayPass(x, peak + 1, 2) ? -1 : Math.min(f(x.lo), f(x.hi));
  const hi = mayPass(x, peak, 2) ? 1 : Math.max(f(x.lo), f(x.hi));
  return approximately(call, lo, hi, lo >= 0 ? 0 : -1, hi <= 0 ? 0 : 1);
}

function tangent(x: Interval, call: Call): Value {
  const greatest = GREATEST_TANGENT[call.type.format];
  if (mayPass(x, 0.5, 1)) return makeValue(-greatest, greatest);
  const [lo, hi] = [Math.tan(x.lo), Math.tan(x.hi)];
  return approximately(call, lo, hi, lo >= 0 ? 0 : -greatest, hi <= 0 ? 0 : greatest);
}

function periodic(results: (x: Value, call: Call) => Value): Model {
  return {
    arity: 1,
    domain: FINITE,
    apply([x], call) {
      const limit = maxFinite(call.type.format);
      return checked(call, results(partOf(x, -limit, limit), call), x.nan || mayBeInfinite(x));
    },
  };
}

/** The angles of the points with a height that is not negative. They are extreme at the corners. */
function upperAngles(y: Value, x: Value, call: Call): Value {
  if (!hasNumbers(y) || !hasNumbers(x)) return EMPTY;
  const lo = Math.min(Math.atan2(y.lo, x.hi), Math.atan2(y.hi, x.hi));
  // A zero may be -0, which lies to the left.
  const left = x.lo === 0 ? -0 : x.lo;
  const hi = Math.max(Math.atan2(y.lo, left), Math.atan2(y.hi, left));
  return approximately(call, lo, hi, 0, angleLimit(call, x.lo > 0 ? Math.PI / 2 : Math.PI));
}

export const TRIGONOMETRIC_FUNCTIONS: Models = {
  sin: periodic((x, call) => bySign(x, (part) => wave(Math.sin, 0.5, part, call))),
  cos: periodic((x, call) => bySign(x, (part) => wave(Math.cos, 0, part, call))),
  tan: periodic((x, call) => oddly(x, (size) => tangent(size, call))),
  atan2: {
    arity: 2,
    apply([y, x], call) {
      const below = mirrored(upperAngles(mirrored(partOf(y, -Infinity, 0)), x, call));
      return checked(call, joinValues(below, upperAngles(partOf(y, 0, Infinity), x, call)), y.nan || x.nan);
    },
  },
};
