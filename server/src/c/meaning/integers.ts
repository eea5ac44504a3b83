/** Exact integer arithmetic on constants. */
import type { ArithmeticOperator, ComparisonOperator } from '../../ir/code';
import type { IntType } from '../../ir/types';

export function wrapped(value: bigint, type: IntType): bigint {
  if (type.isBool) return value === 0n ? 0n : 1n;
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

export function fits(value: bigint, type: IntType): boolean {
  return wrapped(value, type) === value;
}

export function limitsOf(type: IntType): [bigint, bigint] {
  if (type.isBool) return [0n, 1n];
  const half = 1n << BigInt(type.bits - 1);
  return type.signed ? [-half, half - 1n] : [0n, 2n * half - 1n];
}

/** The IR's form of an integer. */
export function compact(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** The result before it is fitted to `type`; null for a division by zero or a count out of range. */
export function exactResult(operator: ArithmeticOperator, left: bigint, right: bigint, type: IntType): bigint | null {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? null : left / right;
    case '%':
      return right === 0n ? null : left % right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    default:
      if (right < 0n || right >= type.bits) return null;
      return operator === '<<' ? left << right : left >> right;
  }
}

/** Null where C leaves the result undefined. */
export function definedResult(operator: ArithmeticOperator, left: bigint, right: bigint, type: IntType): bigint | null {
  const exact = exactResult(operator, left, right, type);
  if (exact === null) return null;
  if (!type.signed) return wrapped(exact, type);
  if ((operator === '<<' && left < 0n) || (operator === '%' && !fits(left / right, type))) return null;
  return fits(exact, type) ? exact : null;
}

export function holds<Value extends number | bigint>(operator: ComparisonOperator, left: Value, right: Value): boolean {
  switch (operator) {
    case '<':
      return left < right;
    case '<=':
      return left <= right;
    case '>':
      return left > right;
    case '>=':
      return left >= right;
    case '==':
      return left === right;
    case '!=':
      return left !== right;
  }
}
