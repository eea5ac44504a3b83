/** Random calls of math.h, and the check of a result against its model. */
import type { FloatType, NumberType } from '../../server/src/numeric/formats';
import { libmFunction } from '../../server/src/numeric/libm';
import type { RoundingMode } from '../support/exact';
import type { Random } from '../support/random';
import { checkFloat, type Scalar } from './machine';
import {
  anyFloat,
  anySample,
  check,
  checkOutcome,
  checkShape,
  holds,
  int,
  neighbour,
  roundingOf,
  sampleAround,
  toType,
  type Sample,
} from './samples';

export const LIBM_NAMES =
  `fabs fmin fmax copysign fdim floor ceil trunc round rint nearbyint lround llround lrint llrint nextafter
  fmod remainder ldexp scalbn logb ilogb fma sqrt hypot pow exp exp2 exp10 expm1 log log2 log10 log1p cbrt asin acos atan
  sinh cosh tanh asinh acosh atanh sin cos tan atan2 erf erfc lgamma tgamma`.split(/\s+/);

const PASSES_ANYTHING_ON = ['fabs', 'fmin', 'fmax', 'copysign'];

export const takesExponent = (name: string) => name === 'ldexp' || name === 'scalbn';

export function resultTypeOf(name: string, type: FloatType): NumberType {
  return name === 'ilogb' ? int(32) : /^ll?r/.test(name) ? int(64) : type;
}

export interface LibmCall {
  name: string;
  type: FloatType;
  rounding: 'nearest' | 'any';
  mode: RoundingMode;
  samples: Sample[];
  /** One member of each sample. */
  args: Scalar[];
}

/** Where functions turn, cross zero, overflow or underflow. */
function landmark(random: Random, type: FloatType): number {
  const size = random.pick([
    () => (random.integer(0, random.pick([8, 1e6])) * Math.PI) / 2,
    () => random.pick([0, 0.5, 1, 1, 1.4616321449683622, 2, 2.5]),
    () =>
      random.pick([
        10.05, 27.2, 35.04, 38.53, 88.722839, 89.41598, 103.97, 171.62, 709.782712893384, 710.4758600739439, 745.13,
      ]),
    () => random.between(0, random.pick([1, 4, 40, 800])),
    () => Math.abs(anyFloat(random, type)),
  ])();
  return neighbour(type, toType(type, size), random.pick([0, 0, 1, -1, 3])) * random.pick([1, 1, -1]);
}

export function anyCall(random: Random, name: string, type: FloatType): LibmCall {
  const [rounding, mode] = roundingOf(random);
  const samples = Array.from({ length: libmFunction(name)!.arity }, (_, index) => {
    if (index === 1 && takesExponent(name)) return anySample(random, int(random.pick([5, 9, 12, 32])));
    if (random.chance(0.3)) return anySample(random, type);
    const first = landmark(random, type);
    return sampleAround(random, type, [
      first,
      random.pick([first, toType(type, first + random.between(-2, 2)), landmark(random, type)]),
    ]);
  });
  // A value does not tell the sign of a zero.
  const args = samples.map(({ members }) => random.pick(members)).map((x) => (x === 0 && random.chance(0.5) ? -x : x));
  return { name, type, rounding, mode, samples, args };
}

export function checkCall({ name, type, rounding, mode, samples, args }: LibmCall, result: Scalar): void {
  const model = libmFunction(name)!;
  const values = samples.map(({ value }) => value);
  const resultType = resultTypeOf(name, type);
  const outcome = model.apply(values, type, resultType, rounding);
  const details = { name, type: type.name, mode, values, args };
  checkShape(resultType, outcome.value, details);
  const domain = model.domain(0);
  const outside = domain !== null && (args[0] < domain.lo || args[0] > domain.hi);
  check(!outside || !Number.isFinite(result), 'a call outside the domain succeeds', { ...details, result });
  if (typeof result === 'bigint') {
    const fits = name === 'ilogb' || Math.abs(Number(args[0])) < 2 ** 63 || args[0] === -(2 ** 63);
    checkOutcome(outcome, fits ? result : 'conversion-overflow', details);
  } else if (PASSES_ANYTHING_ON.includes(name)) {
    check(outcome.fault === null && holds(outcome.value, result), 'the outcome misses a run', {
      ...details,
      result,
      outcome,
    });
  } else if (outcome.fault !== 'float-invalid' || args.every((x) => typeof x === 'bigint' || Number.isFinite(x))) {
    checkOutcome(outcome, checkFloat(result), details);
  }
}
