/** Pointers as values: the objects they may point into, a byte offset, and whether they may be null. */
import type { ComparisonOperator } from '../ir/code';
import type { IntType, ScalarType } from '../ir/types';
import { arithmetic, convert } from '../numeric/arithmetic';
import { compare, refineComparison } from '../numeric/comparison';
import type { NumberType } from '../numeric/formats';
import {
  EMPTY,
  fullRange,
  hasNumbers,
  integerRange,
  joinValues,
  makeValue,
  mayBeZero,
  type Value,
} from '../numeric/value';

/** A memory-mapped address: the offset is the address itself. */
export const ABSOLUTE = '#absolute';
/** Memory that code outside the program owns, taken on trust to be valid and separate. */
export const OUTSIDE = '#outside';
/** Anywhere, or nowhere. */
export const ANYWHERE = '#anywhere';
/** A local whose function has returned. */
export const DANGLING = '#dangling';

/** Wider than any object, and exact in a double. */
export const OFFSET_TYPE: IntType = { kind: 'int', bits: 52, signed: true, name: 'offset' };
const OFFSET_LIMIT = 2 ** 51;
/** An integer that ranges wider than a block of peripherals is not taken for a register's address. */
const WIDEST_REGISTER_BLOCK = 2 ** 24;

export const NULL_POINTER: Value = makeValue(Infinity, -Infinity, true, 0, 1, []);

export function numberTypeOf(type: ScalarType): NumberType {
  return type.kind === 'pointer' ? OFFSET_TYPE : type;
}

export function pointerTo(base: string, offset = 0): Value {
  return makeValue(offset, offset, false, 0, 1, [base]);
}

export function vaguePointer(base: typeof OUTSIDE | typeof ANYWHERE): Value {
  return makeValue(-OFFSET_LIMIT, OFFSET_LIMIT - 1, true, 0, 1, [base]);
}

export function basesOf(pointer: Value): readonly string[] {
  return hasNumbers(pointer) ? (pointer.bases ?? []) : [];
}

function offsetsOf(pointer: Value): Value {
  return makeValue(pointer.lo, pointer.hi, false, 0, pointer.stride);
}

export function withOffsets(pointer: Value, offsets: Value, mayBeNull = pointer.nan): Value {
  return makeValue(offsets.lo, offsets.hi, mayBeNull, 0, offsets.stride, pointer.bases);
}

export function advancePointer(pointer: Value, index: Value, scale: number): Value {
  if (!hasNumbers(pointer)) return pointer;
  const reach = Math.max(-index.lo, index.hi) * Math.max(1, Math.abs(scale)) + Math.max(-pointer.lo, pointer.hi);
  if (reach >= OFFSET_LIMIT) return withOffsets(pointer, fullRange(OFFSET_TYPE));
  const bytes = arithmetic('*', OFFSET_TYPE, index, integerRange(scale, scale), 'nearest').value;
  return withOffsets(pointer, arithmetic('+', OFFSET_TYPE, offsetsOf(pointer), bytes, 'nearest').value);
}

const isVague = (base: string): boolean => base === OUTSIDE || base === ANYWHERE || base === DANGLING;

/** Both point into one known object, so that their offsets can be compared. */
export function shareOneObject(a: Value, b: Value): boolean {
  const [left, right] = [basesOf(a), basesOf(b)];
  return !a.nan && !b.nan && left.length === 1 && right.length === 1 && left[0] === right[0] && !isVague(left[0]);
}

export function pointerDistance(type: IntType, a: Value, b: Value, scale: number): Value {
  if (!shareOneObject(a, b) || scale === 0) return fullRange(type);
  const bytes = makeValue(a.lo - b.hi, a.hi - b.lo);
  return convert(OFFSET_TYPE, type, makeValue(Math.trunc(bytes.lo / scale), Math.trunc(bytes.hi / scale)), 'nearest')
    .value;
}

export function comparePointers(operator: ComparisonOperator, a: Value, b: Value): Value {
  if (shareOneObject(a, b)) return compare(operator, offsetsOf(a), offsetsOf(b));
  if (operator !== '==' && operator !== '!=') return makeValue(0, 1);
  const [left, right] = [basesOf(a), basesOf(b)];
  const unplaced = (base: string): boolean => isVague(base) || base === ABSOLUTE;
  const mayMeet = left.some((x) => right.some((y) => x === y || unplaced(x) || unplaced(y)));
  const mayEqual = mayMeet || (a.nan && b.nan);
  const mayDiffer = left.length > 0 || right.length > 0;
  const [mayHold, mayFail] = operator === '==' ? [mayEqual, mayDiffer] : [mayDiffer, mayEqual];
  return makeValue(mayFail ? 0 : 1, mayHold ? 1 : 0);
}

export function refinePointers(operator: ComparisonOperator, holds: boolean, a: Value, b: Value): [Value, Value] {
  if (shareOneObject(a, b)) {
    const [left, right] = refineComparison(operator, holds, OFFSET_TYPE, offsetsOf(a), offsetsOf(b));
    return [withOffsets(a, left), withOffsets(b, right)];
  }
  const outcome = comparePointers(operator, a, b);
  if (holds ? outcome.hi === 0 : outcome.lo === 1) return [EMPTY, EMPTY];
  if (operator !== '==' && operator !== '!=') return [a, b];
  const against = (self: Value, other: Value): Value => {
    if (hasNumbers(other)) return self;
    return (operator === '==') === holds ? NULL_POINTER : withOffsets(self, self, false);
  };
  return [against(a, b), against(b, a)];
}

export function pointerFromInteger(value: Value): Value {
  if (value.lo === 0 && value.hi === 0) return NULL_POINTER;
  if (value.hi - value.lo >= WIDEST_REGISTER_BLOCK || Math.max(-value.lo, value.hi) >= OFFSET_LIMIT)
    return vaguePointer(ANYWHERE);
  return makeValue(value.lo, value.hi, mayBeZero(value), 0, value.stride, [ABSOLUTE]);
}

export function integerFromPointer(pointer: Value, type: IntType): Value {
  const bases = basesOf(pointer);
  if (bases.some((base) => base !== ABSOLUTE) || (bases.length > 0 && pointer.lo < 0)) return fullRange(type);
  const address = bases.length > 0 ? convert(OFFSET_TYPE, type, offsetsOf(pointer), 'nearest').value : EMPTY;
  return pointer.nan ? joinValues(address, makeValue(0, 0)) : address;
}

/** Any value of the type; a pointer is as `base` says. */
export function anyValue(type: ScalarType, base: typeof OUTSIDE | typeof ANYWHERE): Value {
  return type.kind === 'pointer' ? vaguePointer(base) : fullRange(type);
}
