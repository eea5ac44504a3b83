/** C's operators on sets of values, with the faults that they may raise. */
import { bitwise } from './bitwise';
import { addFloats, divideFloats, fuseFloats, multiplyFloats, squareFloat } from './float-arithmetic';
import type { FloatType, IntType, NumberType, Rounding } from './formats';
import {
  absoluteIntegers,
  addIntegers,
  divideIntegers,
  fitsType,
  multiplyIntegers,
  powerOfTwo,
  remainderOfIntegers,
  shiftIntegersRight,
  wrapIntegers,
} from './integer-ranges';
import { magnitude } from './interval';
import { outcome, success, UNREACHED, type Fault, type Outcome } from './outcome';
import {
  distanceFromZero,
  EMPTY,
  fullRange,
  hasNumbers,
  hasOneNumber,
  includesValue,
  integerRange,
  joinValues,
  lowerBound,
  makeValue,
  mayBeZero,
  meetValues,
  mirrored,
  restrictValue,
  upperBound,
  type Value,
} from './value';

export { convert, convertibleRange } from './conversion';
export type { Fault, Outcome };

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';

const MINUS_ONE = makeValue(-1, -1);

/** Brings a mathematical result into its type: signed overflow is the fault `overflow`, and unsigned wraps. */
function fitted(type: IntType, ideal: Value, overflow: Fault = 'int-overflow'): Outcome {
  if (fitsType(type, ideal)) return success(ideal);
  if (type.signed) return outcome(meetValues(ideal, fullRange(type)), overflow, ideal);
  return outcome(wrapIntegers(type, ideal), null, ideal, true);
}

function failing(result: Outcome, fault: Fault): Outcome {
  return outcome(result.value, fault, result.ideal, result.wraps);
}

function remainder(type: IntType, left: Value, right: Value): Outcome {
  const ideal = remainderOfIntegers(left, right);
  if (!type.signed || left.lo >= 0 || !includesValue(right, MINUS_ONE)) return success(ideal);
  if (lowerBound(left) > lowerBound(fullRange(type))) return success(ideal);
  // The remainder is undefined where the quotient is.
  const value = hasOneNumber(left) && hasOneNumber(right) ? EMPTY : ideal;
  return outcome(value, 'int-overflow', joinValues(ideal, divideIntegers(left, right)));
}

function shiftLeft(type: IntType, left: Value, count: Value): Outcome {
  const operand = restrictValue(left, 0, Infinity);
  if (!hasNumbers(operand)) return outcome(EMPTY, 'invalid-shift', left);
  const further = integerRange(1, 2 ** (count.hi - count.lo));
  const ideal = multiplyIntegers(multiplyIntegers(operand, further), powerOfTwo(count.lo));
  const result = fitted(type, ideal, 'invalid-shift');
  return operand === left ? result : failing(result, 'invalid-shift');
}

function shift(operator: '<<' | '>>', type: IntType, left: Value, right: Value): Outcome {
  const count = restrictValue(right, 0, type.bits - 1);
  if (!hasNumbers(count)) return outcome(EMPTY, 'invalid-shift', EMPTY);
  const result =
    operator === '<<' ? shiftLeft(type, left, count) : success(shiftIntegersRight(left, count.lo, count.hi));
  return count === right ? result : failing(result, 'invalid-shift');
}

function integerArithmetic(operator: ArithmeticOperator, type: IntType, left: Value, right: Value): Outcome {
  if (!hasNumbers(left) || !hasNumbers(right)) return UNREACHED;
  switch (operator) {
    case '+':
    case '-':
      return fitted(type, addIntegers(left, right, operator === '-'));
    case '*':
      return fitted(type, multiplyIntegers(left, right));
    case '/':
    case '%': {
      const result = operator === '/' ? fitted(type, divideIntegers(left, right)) : remainder(type, left, right);
      return mayBeZero(right) ? failing(result, 'division-by-zero') : result;
    }
    case '<<':
    case '>>':
      return shift(operator, type, left, right);
    default:
      return success(bitwise(operator, type, left, right));
  }
}

/** Both operands have the result's type, except a shift's count. A float's `value` is finite, and never NaN. */
export function arithmetic(
  operator: ArithmeticOperator,
  type: NumberType,
  left: Value,
  right: Value,
  rounding: Rounding,
): Outcome {
  if (type.kind === 'int') return integerArithmetic(operator, type, left, right);
  switch (operator) {
    case '+':
    case '-':
      return addFloats(type.format, left, right, operator === '-', rounding);
    case '*':
      return multiplyFloats(type.format, left, right, rounding);
    case '/':
      return divideFloats(type.format, left, right, rounding);
    default:
      throw new Error(`The operator ${operator} does not apply to ${type.name}.`);
  }
}

/** `x * x`, for one and the same `x`. */
export function squareOf(type: NumberType, v: Value, rounding: Rounding): Outcome {
  if (type.kind === 'float') return squareFloat(type.format, v, rounding);
  if (!hasNumbers(v)) return UNREACHED;
  const size = absoluteIntegers(v);
  return fitted(type, multiplyIntegers(size, size));
}

/** `a * b + c`, rounded once. */
export function fusedMultiplyAdd(type: FloatType, a: Value, b: Value, c: Value, rounding: Rounding): Outcome {
  return fuseFloats(type.format, a, b, c, rounding);
}

export function negate(type: NumberType, v: Value): Outcome {
  return type.kind === 'float' ? success(mirrored(v)) : fitted(type, mirrored(v));
}

/** `~x`. */
export function complement(type: IntType, v: Value): Value {
  if (!hasNumbers(v)) return EMPTY;
  const greatest = upperBound(fullRange(type));
  return addIntegers(type.signed ? MINUS_ONE : integerRange(greatest, greatest), v, true);
}

/** `fabs(x)`. Keeps NaN. */
export function absolute(v: Value): Value {
  if (v.lo >= 0) return v;
  return makeValue(distanceFromZero(v), magnitude(v), v.nan);
}

/** `abs(x)`, which overflows at the least integer. */
export function integerAbsolute(type: IntType, v: Value): Outcome {
  return fitted(type, absoluteIntegers(v));
}
