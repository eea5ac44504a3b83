/** Inexact functions of one argument that only rise, or only fall. */
import { absolute } from '../arithmetic';
import { EVERYTHING, includes, interval, type Interval } from '../interval';
import { nextDown, nextUp, roundDownTo, roundUpTo } from '../rounding';
import { makeValue, type Value } from '../value';
import { angleLimit, approximately, bySign, checked, partOf, type Call, type Model, type Models } from './model';

interface Shape {
  readonly domain?: Interval;
  /** A point that every library gets exactly right, and that the function does not cross. */
  readonly through: readonly [x: number, y: number];
  readonly falls?: true;
  /** The limits of the function. */
  readonly range?: (call: Call) => Interval;
}

function monotone(f: (x: number) => number, { domain, through: [x0, y0], falls, range }: Shape): Model {
  const results = ({ lo, hi }: Interval, call: Call): Value => {
    const limits = range?.(call) ?? EVERYTHING;
    const least = (falls ? hi <= x0 : lo >= x0) ? y0 : limits.lo;
    const most = (falls ? lo >= x0 : hi <= x0) ? y0 : limits.hi;
    return least === most
      ? makeValue(y0, y0)
      : approximately(call, f(falls ? hi : lo), f(falls ? lo : hi), least, most);
  };
  return {
    arity: 1,
    domain,
    apply([x], call) {
      const { format } = call.type;
      const valid = domain ? partOf(x, roundUpTo(format, domain.lo), roundDownTo(format, domain.hi)) : x;
      const invalid = x.nan || !includes(domain ?? EVERYTHING, x);
      return checked(
        call,
        bySign(valid, (part) => results(part, call)),
        invalid,
      );
    },
  };
}

const ORIGIN = [0, 0] as const;
const UNIT = interval(-1, 1);
const EXPONENTIAL: Shape = { through: [0, 1], range: () => interval(0, Infinity) };
const LOGARITHM: Shape = { through: [1, 0], domain: interval(Number.MIN_VALUE, Infinity) };

function rightAngles(call: Call): Interval {
  const limit = angleLimit(call, Math.PI / 2);
  return interval(-limit, limit);
}

const RISING_COSH = monotone(Math.cosh, { through: [0, 1] });

export const MONOTONE_FUNCTIONS: Models = {
  exp: monotone(Math.exp, EXPONENTIAL),
  exp2: monotone((x) => 2 ** x, EXPONENTIAL),
  exp10: monotone((x) => 10 ** x, EXPONENTIAL),
  expm1: monotone(Math.expm1, { through: ORIGIN, range: () => interval(-1, Infinity) }),
  log: monotone(Math.log, LOGARITHM),
  log2: monotone(Math.log2, LOGARITHM),
  log10: monotone(Math.log10, LOGARITHM),
  log1p: monotone(Math.log1p, { through: ORIGIN, domain: interval(nextUp(-1), Infinity) }),
  cbrt: monotone(Math.cbrt, { through: ORIGIN }),
  asin: monotone(Math.asin, { through: ORIGIN, domain: UNIT, range: rightAngles }),
  acos: monotone(Math.acos, {
    through: [1, 0],
    domain: UNIT,
    falls: true,
    range: (call) => interval(0, angleLimit(call, Math.PI)),
  }),
  atan: monotone(Math.atan, { through: ORIGIN, range: rightAngles }),
  sinh: monotone(Math.sinh, { through: ORIGIN }),
  cosh: { arity: 1, apply: ([x], call) => RISING_COSH.apply([absolute(x)], call) },
  tanh: monotone(Math.tanh, { through: ORIGIN, range: () => UNIT }),
  asinh: monotone(Math.asinh, { through: ORIGIN }),
  acosh: monotone(Math.acosh, { through: [1, 0], domain: interval(1, Infinity) }),
  atanh: monotone(Math.atanh, { through: ORIGIN, domain: interval(nextUp(-1), nextDown(1)) }),
};
