/** What one operation does to one set of operands, by exact arithmetic. Integers are bigints. */
import type { ArithmeticOperator, Fault } from '../../server/src/numeric/arithmetic';
import type { ComparisonOperator } from '../../server/src/numeric/comparison';
import type { FloatType, IntType, NumberType } from '../../server/src/numeric/formats';
import { exact, type Rational, type RoundingMode } from '../support/exact';

export type Scalar = number | bigint;
/** A run stops at a fault, so it has no value then. */
export type Result = Scalar | Fault;

export function limitsOf({ bits, signed, isBool }: IntType): [bigint, bigint] {
  if (isBool) return [0n, 1n];
  return signed ? [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n] : [0n, 2n ** BigInt(bits) - 1n];
}

export function wrap(type: IntType, x: bigint): bigint {
  return type.signed ? BigInt.asIntN(type.bits, x) : BigInt.asUintN(type.bits, x);
}

export function fit(type: IntType, x: bigint, fault: Fault = 'int-overflow'): Result {
  return type.signed && wrap(type, x) !== x ? fault : wrap(type, x);
}

export function checkFloat(x: number): Result {
  return Number.isNaN(x) ? 'float-invalid' : Number.isFinite(x) ? x : 'float-overflow';
}

function integerOperation(operator: ArithmeticOperator, type: IntType, a: bigint, b: bigint): Result {
  if ((operator === '/' || operator === '%') && b === 0n) return 'division-by-zero';
  if ((operator === '<<' || operator === '>>') && (b < 0 || b >= type.bits)) return 'invalid-shift';
  switch (operator) {
    case '+':
      return fit(type, a + b);
    case '-':
      return fit(type, a - b);
    case '*':
      return fit(type, a * b);
    case '/':
      return fit(type, a / b);
    case '%':
      return fit(type, a / b) === 'int-overflow' ? 'int-overflow' : a % b;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '<<':
      return a < 0 ? 'invalid-shift' : fit(type, a << b, 'invalid-shift');
    case '>>':
      return a >> b;
  }
}

const FLOAT_OPERATIONS: Record<string, [(a: number, b: number) => number, (a: Rational, b: number) => Rational]> = {
  '+': [(a, b) => a + b, (a, b) => a.add(b)],
  '-': [(a, b) => a - b, (a, b) => a.sub(b)],
  '*': [(a, b) => a * b, (a, b) => a.mul(b)],
  '/': [(a, b) => a / b, (a, b) => a.div(b)],
};

export function operate(
  operator: ArithmeticOperator,
  type: NumberType,
  a: Scalar,
  b: Scalar,
  mode: RoundingMode,
): Result {
  if (type.kind === 'int') return integerOperation(operator, type, BigInt(a), BigInt(b));
  if (operator === '/' && b === 0) return 'division-by-zero';
  const [special, exactly] = FLOAT_OPERATIONS[operator];
  if (!Number.isFinite(a) || !Number.isFinite(b)) return checkFloat(special(Number(a), Number(b)));
  return checkFloat(exactly(exact(a), Number(b)).round(type.format, mode));
}

export function fuse(type: FloatType, a: number, b: number, c: number, mode: RoundingMode): Result {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return checkFloat(a * b + c);
  return checkFloat(Number.isFinite(c) ? exact(a).mul(b).add(c).round(type.format, mode) : c);
}

export function cast(from: NumberType, to: NumberType, x: Scalar, mode: RoundingMode): Result {
  if (to.kind === 'int') {
    if (to.isBool) return Number(x) === 0 ? 0n : 1n;
    if (typeof x === 'bigint') return wrap(to, x);
    if (!Number.isFinite(x)) return 'conversion-overflow';
    const whole = BigInt(Math.trunc(x));
    return wrap(to, whole) === whole ? whole : 'conversion-overflow';
  }
  if (from.kind === 'float' && (from.bits <= to.bits || Number.isNaN(x))) return x;
  return checkFloat(typeof x === 'bigint' || Number.isFinite(x) ? exact(x).round(to.format, mode) : x);
}

export const COMPARISONS: Record<ComparisonOperator, (a: Scalar, b: Scalar) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};
export const COMPARISON_OPERATORS = Object.keys(COMPARISONS) as ComparisonOperator[];
export const FLOAT_OPERATORS: ArithmeticOperator[] = ['+', '-', '*', '/'];
export const INTEGER_OPERATORS: ArithmeticOperator[] = [...FLOAT_OPERATORS, '%', '&', '|', '^', '<<', '>>'];
