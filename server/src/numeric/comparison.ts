/** Comparisons of numbers, and what their outcome says about the operands. */
import type { NumberType } from './formats';
import { nextUp, roundUpTo, smallestPositive } from './rounding';
import {
  EMPTY,
  hasNumbers,
  hasOneNumber,
  isEmpty,
  lowerBound,
  makeValue,
  meetValues,
  restrictValue,
  upperBound,
  withBases,
  withGap,
  withNan,
  withoutNan,
  type Bound,
  type Value,
} from './value';

export type ComparisonOperator = '<' | '<=' | '>' | '>=' | '==' | '!=';

const FALSE = makeValue(0, 0);
const TRUE = makeValue(1, 1);
const EITHER = makeValue(0, 1);

function truth(mayHold: boolean, mayFail: boolean): Value {
  if (mayHold) return mayFail ? EITHER : TRUE;
  return mayFail ? FALSE : EMPTY;
}

function mayBeLess(left: Value, right: Value, strict: boolean): boolean {
  if (!hasNumbers(left) || !hasNumbers(right)) return false;
  return strict ? lowerBound(left) < upperBound(right) : lowerBound(left) <= upperBound(right);
}

function mayBeEqual(left: Value, right: Value): boolean {
  if (left.lo > right.hi || right.lo > left.hi) return false;
  return hasNumbers(meetValues(withBases(left, null), withBases(right, null)));
}

/** 0, 1 or either. Only the numbers count: the objects that pointers point into are the caller's concern. */
export function compare(operator: ComparisonOperator, left: Value, right: Value): Value {
  if (isEmpty(left) || isEmpty(right)) return EMPTY;
  const unordered = left.nan || right.nan;
  switch (operator) {
    case '<':
    case '<=':
      return truth(mayBeLess(left, right, operator === '<'), unordered || mayBeLess(right, left, operator !== '<'));
    case '>':
      return compare('<', right, left);
    case '>=':
      return compare('<=', right, left);
    default: {
      const mayDiffer = unordered || mayBeLess(left, right, true) || mayBeLess(right, left, true);
      return operator === '==' ? truth(mayBeEqual(left, right), mayDiffer) : truth(mayDiffer, mayBeEqual(left, right));
    }
  }
}

/** The least number of the type above `x`. Among reals there is none, and `x` stands in. */
function successor(type: NumberType, x: Bound): Bound {
  if (type.kind === 'float') return type.format === 'real' ? x : roundUpTo(type.format, nextUp(Number(x)));
  if (typeof x === 'bigint') return x + 1n;
  return Number.isSafeInteger(x) || !Number.isFinite(x) ? x + 1 : BigInt(x) + 1n;
}

function predecessor(type: NumberType, x: Bound): Bound {
  return -successor(type, -x);
}

/** The part of `v` that may be below some number of `other`. Keeps NaN. */
function below(type: NumberType, v: Value, other: Value, strict: boolean): Value {
  if (!mayBeLess(v, other, strict)) return withNan(EMPTY, v.nan);
  return restrictValue(v, -Infinity, strict ? predecessor(type, upperBound(other)) : upperBound(other));
}

function above(type: NumberType, v: Value, other: Value, strict: boolean): Value {
  if (!mayBeLess(other, v, strict)) return withNan(EMPTY, v.nan);
  return restrictValue(v, strict ? successor(type, lowerBound(other)) : lowerBound(other), Infinity);
}

/** The part of `v` that may differ from `other`. Keeps NaN. */
function apartFrom(type: NumberType, v: Value, other: Value): Value {
  if (other.nan || !hasOneNumber(other) || !hasNumbers(v)) return v;
  const x = lowerBound(other);
  if (x <= lowerBound(v)) return above(type, v, other, true);
  if (x >= upperBound(v)) return below(type, v, other, true);
  if (other.lo !== 0 || (type.kind === 'float' && type.format === 'real')) return v;
  return withGap(v, type.kind === 'int' ? 1 : smallestPositive(type.format));
}

function both(left: Value, right: Value): [Value, Value] {
  return isEmpty(left) || isEmpty(right) ? [EMPTY, EMPTY] : [left, right];
}

/** Given that `lesser < greater` (or `<=`) holds, or that it fails. */
function refineOrder(type: NumberType, lesser: Value, greater: Value, strict: boolean, holds: boolean): [Value, Value] {
  if (holds) {
    return both(withoutNan(below(type, lesser, greater, strict)), withoutNan(above(type, greater, lesser, strict)));
  }
  // A NaN on the other side makes the comparison fail whatever this side is.
  return both(
    greater.nan ? lesser : above(type, lesser, greater, !strict),
    lesser.nan ? greater : below(type, greater, lesser, !strict),
  );
}

/** The operands, given the comparison's outcome. Both are empty when it is impossible. */
export function refineComparison(
  operator: ComparisonOperator,
  holds: boolean,
  type: NumberType,
  left: Value,
  right: Value,
): [Value, Value] {
  if (operator === '<' || operator === '<=') return refineOrder(type, left, right, operator === '<', holds);
  if (operator === '>' || operator === '>=') {
    const refined = refineOrder(type, right, left, operator === '>', holds);
    return [refined[1], refined[0]];
  }
  if ((operator === '==') !== holds) return both(apartFrom(type, left, right), apartFrom(type, right, left));
  const common = withoutNan(meetValues(withBases(left, null), withBases(right, null)));
  return both(withBases(common, left.bases), withBases(common, right.bases));
}
