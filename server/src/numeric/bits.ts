/** Values as bit patterns, for unions, `memcpy` and casts of pointers. Among floats of one sign, order is that of the patterns. */
import type { FloatType, IntType, NumberType } from './formats';
import { addIntegers, fitsType, powerOfTwo, wrapIntegers } from './integer-ranges';
import {
  EMPTY,
  hasNumbers,
  integerRange,
  joinValues,
  lowerBound,
  makeValue,
  mirrored,
  restrictValue,
  upperBound,
  withNan,
  type Bound,
  type Value,
} from './value';

function patternOf(type: FloatType, x: number): Bound {
  if (type.bits === 32) return new Uint32Array(Float32Array.of(x).buffer)[0];
  return new BigUint64Array(Float64Array.of(x).buffer)[0];
}

function floatOf(type: FloatType, pattern: Bound): number {
  if (type.bits === 32) return new Float32Array(Uint32Array.of(Number(pattern)).buffer)[0];
  return new Float64Array(BigUint64Array.of(BigInt(pattern)).buffer)[0];
}

function reinterpreted(bits: number, signed: boolean, v: Value): Value {
  const type: IntType = { kind: 'int', bits, signed, name: '' };
  return fitsType(type, v) ? v : wrapIntegers(type, v);
}

/** The patterns with no sign bit of the numbers of `v` that are not negative, and of its NaNs. */
function unsignedPatterns(type: FloatType, v: Value): Value {
  const part = restrictValue(v, 0, Infinity);
  const numbers = hasNumbers(part) ? integerRange(patternOf(type, part.lo), patternOf(type, part.hi)) : EMPTY;
  if (!v.nan) return numbers;
  return joinValues(numbers, integerRange(BigInt(patternOf(type, Infinity)) + 1n, (1n << BigInt(type.bits - 1)) - 1n));
}

/** An unsigned integer of the type's width. Zero and NaN have patterns of both signs. */
export function toBits(type: NumberType, v: Value): Value {
  if (type.kind === 'int') return reinterpreted(type.bits, false, v);
  const negative = unsignedPatterns(type, mirrored(v));
  const positive = unsignedPatterns(type, v);
  return hasNumbers(negative) ? joinValues(positive, addIntegers(negative, powerOfTwo(type.bits - 1))) : positive;
}

function fromUnsignedPatterns(type: FloatType, patterns: Value): Value {
  const numbers = restrictValue(patterns, 0, patternOf(type, Infinity));
  const nan = hasNumbers(patterns) && upperBound(patterns) > patternOf(type, Infinity);
  if (!hasNumbers(numbers)) return withNan(EMPTY, nan);
  return makeValue(floatOf(type, lowerBound(numbers)), floatOf(type, upperBound(numbers)), nan);
}

export function fromBits(type: NumberType, bits: Value): Value {
  if (type.kind === 'int') return reinterpreted(type.bits, type.signed, bits);
  const signBit = 1n << BigInt(type.bits - 1);
  const positive = fromUnsignedPatterns(type, restrictValue(bits, 0, signBit - 1n));
  const negative = restrictValue(bits, signBit, Infinity);
  if (!hasNumbers(negative)) return positive;
  return joinValues(
    positive,
    mirrored(fromUnsignedPatterns(type, addIntegers(negative, powerOfTwo(type.bits - 1), true))),
  );
}
