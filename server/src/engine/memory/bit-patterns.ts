/** Values seen through another type: unions, casts of pointers and copies of bytes. Memory is little-endian. */
import type { ScalarType } from '../../ir/types';
import { fromBits, toBits } from '../../numeric/bits';
import {
  exactBounds,
  fullRange,
  includesValue,
  integerRange,
  isConstant,
  hasNumbers,
  restrictValue,
  type Value,
} from '../../numeric/value';
import type { Path } from '../../terms/path';
import { valueOf } from '../../terms/ranges';
import { operationOf, sameValue, type Term } from '../../terms/term';
import {
  ABSOLUTE,
  ANYWHERE,
  anyValue,
  basesOf,
  integerFromPointer,
  NULL_POINTER,
  pointerFromInteger,
} from '../../terms/pointers';

const DEEPEST_SUM = 8;

/** A value and where it lies. */
export interface Placed {
  readonly type: ScalarType;
  readonly offset: number;
  readonly value: Value;
  /** A float's sign bit is clear, even where it is zero. */
  readonly unsigned?: boolean;
}

function patternsOf({ type, value, unsigned }: Placed): Value {
  if (type.kind === 'float' && unsigned === true)
    return restrictValue(toBits(type, value), 0, (1n << BigInt(type.bits - 1)) - 1n);
  return type.kind === 'pointer'
    ? integerFromPointer(value, { kind: 'int', bits: type.bits, signed: false, name: '' })
    : toBits(type, value);
}

function isUnknown({ type, value }: Placed): boolean {
  return type.kind === 'pointer'
    ? basesOf(value).some((base) => base !== ABSOLUTE)
    : includesValue(value, fullRange(type));
}

function valueFrom(type: ScalarType, patterns: Value): Value {
  return type.kind === 'pointer' ? pointerFromInteger(patterns) : fromBits(type, patterns);
}

/** A range cannot tell the two zeros apart, but a sum of squares is never the negative one. */
export function placed(term: Term, offset: number, path: Path): Placed {
  const value = valueOf(term, path);
  return {
    type: term.type,
    offset,
    value,
    unsigned: !value.nan && value.lo === 0 && hasClearSign(term, path, DEEPEST_SUM),
  };
}

function hasClearSign(term: Term, path: Path, depth: number): boolean {
  const operation = operationOf(term);
  const { sources } = term.definition;
  if (valueOf(term, path).lo > 0) return true;
  if (operation?.kind === 'libm') return operation.function.base === 'fabs';
  if (operation?.kind !== 'arithmetic' || depth === 0) return false;
  if (operation.operator === '*' && sameValue(sources[0], sources[1])) return true;
  return operation.operator !== '-' && sources.every((source) => hasClearSign(source, path, depth - 1));
}

export function zeroOf(type: ScalarType): Value {
  return type.kind === 'pointer' ? NULL_POINTER : integerRange(0, 0);
}

/** The value of `type` at `offset`. Where parts overlap, the later one wins. */
export function assemble(type: ScalarType, offset: number, parts: readonly Placed[]): Value {
  if (parts.every(isUnknown)) return anyValue(type, ANYWHERE);
  const top = parts.at(-1);
  if (top?.offset === offset && top.type.bits === type.bits) return valueFrom(type, patternsOf(top));
  const ones = (bits: number): bigint => (1n << BigInt(bits)) - 1n;
  let [known, pattern] = [0n, 0n];
  for (const part of parts) {
    const moved = (bits: bigint): bigint => (bits << BigInt(part.offset - offset)) & ones(type.bits);
    const patterns = patternsOf(part);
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
