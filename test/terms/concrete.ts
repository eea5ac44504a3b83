/** Runs the operations of terms on numbers. */
import type { NumberType } from '../../server/src/numeric/formats';
import { operationOf, type Form, type Operation, type Term } from '../../server/src/terms/term';
import { cast, checkFloat, COMPARISONS, fit, fuse, operate, wrap, type Result, type Scalar } from '../numeric/machine';
import { exact, type RoundingMode } from '../support/exact';

export interface Run {
  mode: RoundingMode;
  /** Which products the compiler fuses into a sum, in order of preference. */
  fuses: number[];
  values: Map<Term, Scalar>;
}

const sign = (x: number) => (x < 0 ? -1 : 1);

/** The functions that terms treat in a way of their own, all of them exact. */
export const LIBM: Record<string, (...args: number[]) => number> = {
  fabs: Math.abs,
  fmin: (x, y) => (x < y || Number.isNaN(y) ? x : y),
  fmax: (x, y) => (x > y || Number.isNaN(y) ? x : y),
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: (x) => sign(x) * Math.round(Math.abs(x)),
  sqrt: Math.sqrt,
};

function squareRoot(type: NumberType, x: number, mode: RoundingMode): Result {
  const root = Math.sqrt(x);
  if (!Number.isFinite(root) || root === 0 || type.kind !== 'float') return checkFloat(root);
  if (mode === 'nearest' && type.format !== 'real') return exact(root).round(type.format);
  // One step of Newton's method lands on the right side of the double.
  return exact(root).add(exact(x).div(root)).div(2).round(type.format, mode);
}

function fusedSum(subtracts: boolean, side: number, operands: readonly Term[], run: Run): Result {
  const product = operands[side];
  const negated = operationOf(product)?.kind === 'negate';
  const [a, b] = (negated ? product.definition.sources[0] : product).definition.sources.map((factor) =>
    Number(run.values.get(factor)),
  );
  const other = Number(run.values.get(operands[1 - side]));
  if (product.type.kind !== 'float') throw new Error('only floats are fused');
  return fuse(
    product.type,
    negated !== (subtracts && side === 1) ? -a : a,
    b,
    subtracts && side === 0 ? -other : other,
    run.mode,
  );
}

export function execute(operation: Operation, type: NumberType, operands: readonly Term[], run: Run): Result {
  const args = operands.map((operand) => run.values.get(operand)!);
  const [x, y] = args;
  switch (operation.kind) {
    case 'arithmetic': {
      const side = run.fuses.find((each) => operation.fused & (1 << each));
      return side === undefined
        ? operate(operation.operator, type, x, y, run.mode)
        : fusedSum(operation.operator === '-', side, operands, run);
    }
    case 'compare':
      return BigInt(COMPARISONS[operation.operator](x, y));
    case 'classify':
      return BigInt(
        { nan: Number.isNaN(x), finite: Number.isFinite(x), infinite: Math.abs(Number(x)) === Infinity }[
          operation.test
        ],
      );
    case 'negate':
      return type.kind === 'int' ? fit(type, -BigInt(x)) : -x;
    case 'complement':
      return type.kind === 'int' ? wrap(type, ~BigInt(x)) : x;
    case 'convert':
      return cast(operands[0].type as NumberType, type, x, run.mode);
    case 'libm': {
      const { base } = operation.function;
      if (type.kind === 'int') return fit(type, BigInt(x < 0 ? -x : x));
      if (base === 'sqrt') return squareRoot(type, Number(x), run.mode);
      const result = LIBM[base](...args.map(Number));
      return base.startsWith('f') && base !== 'floor' ? result : checkFloat(result);
    }
    default:
      throw new Error(`${operation.kind} is not an operation on numbers`);
  }
}

const isNumber = (x: Scalar | undefined) => typeof x === 'bigint' || Number.isFinite(x);

/** Whether some choice of coefficients gives `x`. A form says nothing where it or an atom is not finite. */
export function formAllows(form: Form, x: Scalar, run: Run): boolean {
  const values = form.atoms.map((atom) => run.values.get(atom)!);
  if (values.includes(undefined!)) return false;
  if (![x, ...values].every(isNumber)) return true;
  return [0, 1].every((side) => {
    const ends = values.map((value, i) =>
      Number(value) === 0 ? 0 : form.coefficients[2 * i + (value > 0 ? side : 1 - side)],
    );
    const constant = side === 0 ? form.lo : form.hi;
    if (![constant, ...ends].every(Number.isFinite)) return ![constant, ...ends].some(Number.isNaN);
    const bound = ends.reduce((sum, end, i) => sum.add(exact(end).mul(values[i])), exact(constant));
    return bound.compare(x) !== (side === 0 ? 1 : -1);
  });
}
