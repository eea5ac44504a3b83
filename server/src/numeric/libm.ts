/** The pure functions of math.h, and the integer `abs` family, on sets of values. */
import { fusedMultiplyAdd, integerAbsolute } from './arithmetic';
import type { NumberType, Rounding } from './formats';
import type { Interval } from './interval';
import { EXACT_FUNCTIONS } from './libm/exact';
import { GAMMA_AND_ERROR_FUNCTIONS } from './libm/gamma-and-error';
import type { Model } from './libm/model';
import { MONOTONE_FUNCTIONS } from './libm/monotone';
import { POWER_FUNCTIONS } from './libm/powers';
import { TRIGONOMETRIC_FUNCTIONS } from './libm/trigonometry';
import { UNREACHED, type Outcome } from './outcome';
import { isEmpty, type Value } from './value';

export interface LibmFunction {
  /** `sqrt` for sqrt, sqrtf and sqrtl; `abs` for abs, labs and llabs. */
  readonly base: string;
  readonly arity: number;
  /**
   * `argumentType` is that of the first argument. As with the operators, a result that is NaN or infinite is a
   * fault, except from fabs, fmin, fmax and copysign, which only pass an argument on. A pole, as in log(0), is invalid.
   */
  apply(args: readonly Value[], argumentType: NumberType, resultType: NumberType, rounding: Rounding): Outcome;
  /** The closed range of an argument outside which the call is invalid, where that alone decides it. */
  domain(index: number): Interval | null;
}

const MODELS: Readonly<Record<string, Model>> = {
  ...EXACT_FUNCTIONS,
  ...MONOTONE_FUNCTIONS,
  ...TRIGONOMETRIC_FUNCTIONS,
  ...POWER_FUNCTIONS,
  ...GAMMA_AND_ERROR_FUNCTIONS,
  fma: { arity: 3, apply: ([a, b, c], { type, rounding }) => fusedMultiplyAdd(type, a, b, c, rounding) },
};

function floatFunction(base: string, model: Model): LibmFunction {
  return {
    base,
    arity: model.arity,
    apply(args, type, resultType, rounding) {
      if (type.kind !== 'float') throw new Error(`The function ${base} does not apply to ${type.name}.`);
      return args.some(isEmpty) ? UNREACHED : model.apply(args, { type, resultType, rounding });
    },
    domain: (index) => (index === 0 ? (model.domain ?? null) : null),
  };
}

const INTEGER_ABS: LibmFunction = {
  base: 'abs',
  arity: 1,
  apply([x], _, type) {
    if (type.kind !== 'int') throw new Error(`The function abs does not give ${type.name}.`);
    return isEmpty(x) ? UNREACHED : integerAbsolute(type, x);
  },
  domain: () => null,
};

const FUNCTIONS: ReadonlyMap<string, LibmFunction> = new Map([
  ...['abs', 'labs', 'llabs', 'imaxabs'].map((name) => [name, INTEGER_ABS] as const),
  ...Object.entries(MODELS).flatMap(([base, model]) => {
    const shared = floatFunction(base, model);
    return ['', 'f', 'l'].map((suffix) => [base + suffix, shared] as const);
  }),
]);

/** The same object for the same name. */
export function libmFunction(name: string): LibmFunction | null {
  return FUNCTIONS.get(name) ?? null;
}
