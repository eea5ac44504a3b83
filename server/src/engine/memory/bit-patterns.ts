/** Values seen through another type: unions, casts of pointers and copies of bytes. Memory is little-endian. */
import type { ScalarType } from '../../ir/types';
import { fromBits, toBits } from '../../numeric/bits';
import { exactBounds, integerRange, isConstant, hasNumbers, type Value } from '../../numeric/value';
import { ANYWHERE, anyValue, integerFromPointer, NULL_POINTER, pointerFromInteger } from '../../terms/pointers';

/** A value and where it lies. */
export interface Placed {
  readonly type: ScalarType;
  readonly offset: number;
  readonly value: Value;
}

function patternsOf(type: ScalarType, value: Value): Value {
  return type.kind === 'pointer'
    ? integerFromPointer(value, { kind: 'int', bits: type.bits, signed: false, name: '' })
    : toBits(type, value);
}

function valueFrom(type: ScalarType, patterns: Value): Value {
  return type.kind === 'pointer' ? pointerFromInteger(patterns) : fromBits(type, patterns);
}

export function zeroOf(type: ScalarType): Value {
  return type.kind === 'pointer' ? NULL_POINTER : integerRange(0, 0);
}

/** The value of `type` at `offset`. Where parts overlap, the later one wins. */
export function assemble(type: ScalarType, offset: number, parts: readonly Placed[]): Value {
  const top = parts.at(-1);
  if (top?.offset === offset && top.type.bits === type.bits) return valueFrom(type, patternsOf(top.type, top.value));
  const ones = (bits: number): bigint => (1n << BigInt(bits)) - 1n;
  let [known, pattern] = [0n, 0n];
  for (const part of parts) {
    const moved = (bits: bigint): bigint => (bits << BigInt(part.offset - offset)) & ones(type.bits);
    const patterns = patternsOf(part.type, part.value);
    const covered = moved(ones(part.type.bits));
    // The leading bits that the least and the greatest pattern share are those of every pattern.
    const { lo, hi } = hasNumbers(patterns) ? exactBounds(patterns) : { lo: 0n, hi: ones(part.type.bits) };
    const fixed = isConstant(patterns) ? covered : covered & ~moved(ones((lo ^ hi).toString(2).length));
    known = (known & ~covered) | fixed;
    pattern = (pattern & ~covered) | (moved(lo) & fixed);
  }
  if (known === 0n) return anyValue(type, ANYWHERE);
  return valueFrom(type, integerRange(pattern, pattern | (ones(type.bits) & ~known)));
}

/** What `memset` leaves in a scalar that lies at `offset`. */
export function repeatedByte(type: ScalarType, offset: number, byte: Value): Value {
  const parts: Placed[] = [];
  for (let at = offset - (offset % 8); at < offset + type.bits; at += 8) {
    parts.push({ type: { kind: 'int', bits: 8, signed: false, name: '' }, offset: at, value: byte });
  }
  return assemble(type, offset, parts);
}
