/** The range of a node from those of its inputs. */
import { arithmetic } from '../../numeric/arithmetic';
import { refineComparison } from '../../numeric/comparison';
import { add, intersect, type Interval, mul, neg, square } from '../../numeric/interval';
import { evaluateForm } from '../../numeric/linear-form';
import {
  EMPTY,
  finiteRange,
  hasNumbers,
  includesValue,
  isEmpty,
  joinValues,
  makeValue,
  meetValues,
  type Value,
} from '../../numeric/value';
import { evaluateOperation } from '../../terms/evaluate';
import { emptyPath } from '../../terms/path';
import { refinePointers } from '../../terms/pointers';
import { isFinite } from '../../terms/ranges';
import type { Case } from './case';
import type { ChoiceRule, ComparisonTest, Node, OperationRule, Side, Test } from './graph';
import { afterRounding, beforeRounding } from './law';

const NO_FACTS = emptyPath();

/** The ranges of both operands in the runs that pass the test. */
export function passing(state: Case, { operator, left, right, holds }: ComparisonTest): [Value, Value] {
  const [a, b] = [state.valueOf(left), state.valueOf(right)];
  if (isEmpty(a) || isEmpty(b)) return [EMPTY, EMPTY];
  return left.isPointer ? refinePointers(operator, holds, a, b) : refineComparison(operator, holds, left.type, a, b);
}

function mayPass(state: Case, test: Test): boolean {
  switch (test.kind) {
    case 'comparison':
      return !passing(state, test).some(isEmpty);
    case 'within':
      return !isEmpty(meetValues(state.valueOf(test.node), test.value));
    case 'linear':
      return (
        !test.form.atoms.every((atom) => isFinite(state.valueOf(atom)) && hasNumbers(state.valueOf(atom))) ||
        evaluateForm(test.form, (atom) => state.valueOf(atom)).lo <= 0
      );
  }
}

function valueOnSide(state: Case, node: Node, { tests, path }: Side): Value {
  let value = state.valueOf(node);
  const fact = node.term && path?.factOn(node.term);
  if (fact) value = meetValues(value, fact);
  for (const test of tests) {
    if (test.kind !== 'comparison' || (test.left !== node && test.right !== node)) continue;
    value = meetValues(value, passing(state, test)[test.left === node ? 0 : 1]);
  }
  return value;
}

/** The range of the choice in the runs that take this arm; empty where none does. */
export function valueByArm(state: Case, { selector, first, step, arms }: ChoiceRule, index: number): Value {
  const wanted = first + index * step;
  const position = state.valueOf(selector);
  if (wanted < position.lo || wanted > position.hi || (wanted - position.lo) % position.stride !== 0) return EMPTY;
  const { rule } = selector;
  return rule.kind === 'fork' ? valueOnSide(state, arms[index], rule.sides[index]) : state.valueOf(arms[index]);
}

/** A product, perhaps negated, before it is rounded. */
export function unrounded(state: Case, node: Node): Interval {
  const near = beforeRounding(node, state.valueOf(node));
  const { rule } = node;
  if (rule.kind !== 'operation') return near;
  const [a, b] = rule.operands;
  if (rule.operation.kind === 'negate') return intersect(near, neg(unrounded(state, a)));
  if (rule.operation.kind !== 'arithmetic' || rule.operation.operator !== '*') return near;
  const [left, right] = [state.valueOf(a), state.valueOf(b)];
  return intersect(near, a.twins === b.twins ? square(left) : mul(left, right));
}

/** An operand as a sum may see it. */
export function summand(state: Case, node: Node, isFused: boolean): Interval {
  const value = state.valueOf(node);
  if (!isFused) return value;
  const { lo, hi } = unrounded(state, node);
  return { lo: Math.min(lo, value.lo), hi: Math.max(hi, value.hi) };
}

/** A check for overflow asks about results beyond the doubles, so a `real` one is kept at their limit. */
function saturated({ lo, hi }: Interval): Value {
  const clamp = (bound: number): number => Math.max(-Number.MAX_VALUE, Math.min(bound, Number.MAX_VALUE));
  return lo > hi ? EMPTY : makeValue(clamp(lo), clamp(hi));
}

function operationValue(state: Case, node: Node, { operation, operands }: OperationRule): Value {
  const { term, type } = node;
  const { rounding } = state.slice;
  const values = operands.map((operand) => state.valueOf(operand));
  if (term === null || values.some(isEmpty)) return EMPTY;
  const isReal = type.kind === 'float' && type.format === 'real';
  if (operation.kind === 'arithmetic' && operation.fused !== 0) {
    if (!values.every((value) => isFinite(value))) return finiteRange(type);
    const [a, b] = operands.map((operand, side) => summand(state, operand, (operation.fused & (1 << side)) !== 0));
    const sum = afterRounding(state, node, add(a, operation.operator === '-' ? neg(b) : b));
    return isReal ? saturated(sum) : meetValues(makeValue(sum.lo, sum.hi), finiteRange(type));
  }
  const { value, ideal } =
    operation.kind === 'arithmetic' && operation.operator !== '*'
      ? arithmetic(operation.operator, type, values[0], values[1], rounding)
      : evaluateOperation(operation, term.type, term.definition.sources, values, NO_FACTS, rounding);
  return isReal && !includesValue(value, ideal) ? joinValues(value, saturated(ideal)) : value;
}

export function forwardValue(state: Case, node: Node): Value {
  const { rule } = node;
  switch (rule.kind) {
    case 'leaf':
      return node.known;
    case 'operation':
      return operationValue(state, node, rule);
    case 'choice': {
      const [from, to] = state.openArms(rule);
      let value = EMPTY;
      for (let index = from; index <= to; index++) value = joinValues(value, valueByArm(state, rule, index));
      return value;
    }
    case 'fork': {
      const [left, right] = rule.sides.map(({ tests }) => tests.every((test) => mayPass(state, test)));
      return makeValue(left ? 0 : 1, right ? 1 : 0);
    }
  }
}
