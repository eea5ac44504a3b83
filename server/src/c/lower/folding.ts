/** Folds constants in function bodies, only where the result is defined and needs no rounding. */
import type { Expression } from '../../ir/code';
import { integerToFloat, rounded } from '../meaning/floats';
import { compact, definedResult, holds, wrapped } from '../meaning/integers';

function integerOf(expression: Expression): bigint | null {
  return expression.kind === 'integer' ? BigInt(expression.value) : null;
}

function integerResult(expression: Expression): bigint | null {
  const { type } = expression;
  if (type.kind !== 'int') return null;
  if (expression.kind === 'arithmetic' || expression.kind === 'compare') {
    const right = expression.left.kind === 'integer' ? integerOf(expression.right) : null;
    const left = right === null ? null : integerOf(expression.left);
    if (left === null || right === null) return null;
    if (expression.kind === 'compare') return BigInt(holds(expression.operator, left, right));
    return definedResult(expression.operator, left, right, type);
  }
  const operand = 'operand' in expression ? integerOf(expression.operand) : null;
  if (operand === null) return null;
  if (expression.kind === 'negate') return definedResult('-', 0n, operand, type);
  return wrapped(expression.kind === 'complement' ? ~operand : operand, type);
}

function floatResult(expression: Expression): number | null {
  const { type } = expression;
  if (type.kind !== 'float' || (expression.kind !== 'convert' && expression.kind !== 'negate')) return null;
  const { operand } = expression;
  if (operand.kind === 'float') {
    if (expression.kind === 'negate') return -operand.value;
    return Object.is(rounded(operand.value, type), operand.value) ? operand.value : null;
  }
  if (operand.kind !== 'integer') return null;
  const value = integerToFloat(BigInt(operand.value), type);
  return BigInt(value) === BigInt(operand.value) ? value : null;
}

export function folded(expression: Expression): Expression {
  const { type, site } = expression;
  if (type.kind === 'int') {
    const value = integerResult(expression);
    return value === null ? expression : { kind: 'integer', type, site, value: compact(value) };
  }
  const value = floatResult(expression);
  return value === null || type.kind !== 'float' ? expression : { kind: 'float', type, site, value };
}
