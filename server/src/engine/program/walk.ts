/** Visits every expression and place of a block. */
import type { Block, Expression, Place, Statement } from '../../ir/code';

export interface Visitor {
  expression(expression: Expression): void;
  place(place: Place): void;
}

export function walkBlock({ statements, end }: Block, visitor: Visitor): void {
  for (const statement of statements) walkStatement(statement, visitor);
  if (end.kind === 'branch') walkExpression(end.condition, visitor);
}

export function walkStatement(statement: Statement, visitor: Visitor): void {
  if (statement.kind === 'assign' || statement.kind === 'copy') walkPlace(statement.target, visitor);
  if (statement.kind === 'assign' || statement.kind === 'evaluate') walkExpression(statement.value, visitor);
  if (statement.kind === 'copy') walkPlace(statement.source, visitor);
  if (statement.kind !== 'call') return;
  // A function that is only called has not had its address taken.
  if (statement.callee.kind !== 'function') walkExpression(statement.callee, visitor);
  for (const argument of statement.arguments) {
    if (argument.kind === 'scalar') walkExpression(argument.value, visitor);
    else walkPlace(argument.place, visitor);
  }
}

export function walkExpression(expression: Expression, visitor: Visitor): void {
  visitor.expression(expression);
  switch (expression.kind) {
    case 'load':
    case 'address':
      walkPlace(expression.place, visitor);
      break;
    case 'negate':
    case 'complement':
    case 'classify':
    case 'convert':
      walkExpression(expression.operand, visitor);
      break;
    case 'arithmetic':
    case 'compare':
    case 'distance':
      walkExpression(expression.left, visitor);
      walkExpression(expression.right, visitor);
      break;
    case 'advance':
      walkExpression(expression.pointer, visitor);
      walkExpression(expression.index, visitor);
      break;
    default:
  }
}

function walkPlace(place: Place, visitor: Visitor): void {
  visitor.place(place);
  if (place.kind === 'deref') walkExpression(place.pointer, visitor);
  if (place.kind === 'field' || place.kind === 'element') walkPlace(place.base, visitor);
  if (place.kind === 'element') walkExpression(place.index, visitor);
}

/** The variable, or the pointer's target, that a place is part of. */
export function rootOf(place: Place): Place {
  return place.kind === 'field' || place.kind === 'element' ? rootOf(place.base) : place;
}

export function withoutConversions(expression: Expression): Expression {
  return expression.kind === 'convert' ? withoutConversions(expression.operand) : expression;
}
