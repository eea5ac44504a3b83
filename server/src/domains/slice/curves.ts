/** The smooth functions of math.h, each with its derivative. */
import type { FloatType } from '../../numeric/formats';
import {
  add,
  div,
  EVERYTHING,
  type Interval,
  magnitude,
  mul,
  neg,
  point,
  sqrt,
  square,
  sub,
} from '../../numeric/interval';
import { libmFunction } from '../../numeric/libm';
import { LIBRARY_ULPS } from '../../numeric/libm/model';
import { addUp, mulUp, smallestPositive, unitRoundoff } from '../../numeric/rounding';
import { makeValue } from '../../numeric/value';

/** A real function of one variable, by enclosures on an interval. They say nothing where it is not smooth. */
export interface Curve {
  value(range: Interval): Interval;
  derivative(range: Interval): Interval;
}

const DOUBLE: FloatType = { kind: 'float', format: 'double', bits: 64, name: 'double' };
const ONE = point(1);

/** What the library may return in double precision includes the true value. */
function enclose(name: string, ...ranges: Interval[]): Interval {
  const values = ranges.map(({ lo, hi }) => makeValue(lo, hi));
  const outcome = libmFunction(name)?.apply(values, DOUBLE, DOUBLE, 'any');
  return outcome?.fault === null ? outcome.value : EVERYTHING;
}

const DERIVATIVES: Readonly<Record<string, (x: Interval) => Interval>> = {
  sin: (x) => enclose('cos', x),
  cos: (x) => neg(enclose('sin', x)),
  tan: (x) => div(ONE, square(enclose('cos', x))),
  asin: (x) => div(ONE, sqrt(sub(ONE, square(x)))),
  acos: (x) => div(neg(ONE), sqrt(sub(ONE, square(x)))),
  atan: (x) => div(ONE, add(ONE, square(x))),
  sinh: (x) => enclose('cosh', x),
  cosh: (x) => enclose('sinh', x),
  tanh: (x) => div(ONE, square(enclose('cosh', x))),
  exp: (x) => enclose('exp', x),
  expm1: (x) => enclose('exp', x),
  log: (x) => div(ONE, x),
  log1p: (x) => div(ONE, add(ONE, x)),
  log2: (x) => div(ONE, mul(x, enclose('log', point(2)))),
  log10: (x) => div(ONE, mul(x, enclose('log', point(10)))),
};

export function libraryCurve(name: string): Curve | null {
  return Object.hasOwn(DERIVATIVES, name) ? { value: (x) => enclose(name, x), derivative: DERIVATIVES[name] } : null;
}

export function powerCurve(exponent: number): Curve {
  const power = point(exponent);
  return { value: (x) => enclose('pow', x, power), derivative: (x) => mul(power, enclose('pow', x, sub(power, ONE))) };
}

/** How far the library's result may be from the true one, as a share of the result, and at underflow. */
export function libraryError({ format }: FloatType): { relative: number; absolute: number } {
  // The model counts from the true value, and allows for the host's error too.
  const ulps = 2 * LIBRARY_ULPS + 1;
  return {
    relative: ulps * Math.max(unitRoundoff(format, 'any'), Number.EPSILON),
    absolute: ulps * smallestPositive(format),
  };
}

export function libraryErrorOn(type: FloatType, results: Interval): Interval {
  const { relative, absolute } = libraryError(type);
  const most = addUp(mulUp(relative, magnitude(results)), absolute);
  return { lo: -most, hi: most };
}
