/** `&`, `|` and `^` on ranges, a 32-bit word at a time. The bounds follow Warren, Hacker's Delight, 4-3. */
import type { IntType } from './formats';
import { addIntegers, multiplyIntegers, powerOfTwo, shiftIntegersRight, wrapIntegers } from './integer-ranges';
import { EMPTY, hasNumbers, joinValues, restrictValue, stridedValue, type Value } from './value';

export type BitOperator = '&' | '|' | '^';

const WORD_BITS = 32;
const LOW_WORD: IntType = { kind: 'int', bits: WORD_BITS, signed: false, name: 'uint32_t' };

/** The highest bit in which either range varies. */
function topVaryingBit(aLo: number, aHi: number, bLo: number, bHi: number): number {
  const varying = (aLo ^ aHi) | (bLo ^ bHi);
  return varying === 0 ? 0 : 0x80000000 >>> Math.clz32(varying);
}

/** Here and below, words are compared as unsigned. */
function atMost(a: number, b: number): boolean {
  return a >>> 0 <= b >>> 0;
}

function leastOr(aLo: number, aHi: number, bLo: number, bHi: number): number {
  for (let bit = topVaryingBit(aLo, aHi, bLo, bHi); bit !== 0; bit >>>= 1) {
    // Raising one operand to a bit that the other sets anyway clears all its lower bits.
    if (~aLo & bLo & bit && atMost((aLo | bit) & -bit, aHi)) return (aLo & -bit) | bLo;
    if (aLo & ~bLo & bit && atMost((bLo | bit) & -bit, bHi)) return aLo | (bLo & -bit);
  }
  return aLo | bLo;
}

function greatestOr(aLo: number, aHi: number, bLo: number, bHi: number): number {
  for (let bit = topVaryingBit(aLo, aHi, bLo, bHi); bit !== 0; bit >>>= 1) {
    // Where both set a bit, one may give it up for all the lower ones.
    if (aHi & bHi & bit && (atMost(aLo, (aHi ^ bit) | (bit - 1)) || atMost(bLo, (bHi ^ bit) | (bit - 1)))) {
      return aHi | bHi | (bit - 1);
    }
  }
  return aHi | bHi;
}

function leastOf(operator: BitOperator, aLo: number, aHi: number, bLo: number, bHi: number): number {
  if (operator === '|') return leastOr(aLo, aHi, bLo, bHi);
  if (operator === '&') return ~greatestOr(~aHi, ~aLo, ~bHi, ~bLo);
  return leastOf('&', aLo, aHi, ~bHi, ~bLo) | leastOf('&', ~aHi, ~aLo, bLo, bHi);
}

function greatestOf(operator: BitOperator, aLo: number, aHi: number, bLo: number, bHi: number): number {
  if (operator === '|') return greatestOr(aLo, aHi, bLo, bHi);
  if (operator === '&') return ~leastOr(~aHi, ~aLo, ~bHi, ~bLo);
  return ~leastOf('^', aLo, aHi, ~bHi, ~bLo);
}

/** The low bits that are the same in every number of `v`. */
function fixedBits(v: Value): number {
  return v.lo === v.hi ? -1 : (v.stride & -v.stride) - 1;
}

/** Each operand has one sign, so its bit patterns are a range too. */
function onOneSign(operator: BitOperator, signed: boolean, a: Value, b: Value): Value {
  if (!hasNumbers(a) || !hasNumbers(b)) return EMPTY;
  const lo = leastOf(operator, a.lo, a.hi, b.lo, b.hi);
  const hi = greatestOf(operator, a.lo, a.hi, b.lo, b.hi);
  let fixed = fixedBits(a) & fixedBits(b);
  if (operator === '&') fixed |= (fixedBits(a) & ~a.lo) | (fixedBits(b) & ~b.lo);
  if (operator === '|') fixed |= (fixedBits(a) & a.lo) | (fixedBits(b) & b.lo);
  const stride = (~fixed & (fixed + 1)) >>> 0;
  const sample = operator === '&' ? a.lo & b.lo : operator === '|' ? a.lo | b.lo : a.lo ^ b.lo;
  return stridedValue(signed ? lo : lo >>> 0, signed ? hi : hi >>> 0, false, 0, stride, sample, null);
}

function onWords(operator: BitOperator, signed: boolean, a: Value, b: Value): Value {
  if (a.lo < 0 && a.hi >= 0) {
    const negative = onWords(operator, signed, b, restrictValue(a, -Infinity, -1));
    return joinValues(negative, onWords(operator, signed, b, restrictValue(a, 0, Infinity)));
  }
  return b.lo < 0 && b.hi >= 0 ? onWords(operator, signed, b, a) : onOneSign(operator, signed, a, b);
}

export function bitwise(operator: BitOperator, type: IntType, a: Value, b: Value): Value {
  if (type.bits <= WORD_BITS) return onWords(operator, type.signed, a, b);
  const highWord = (v: Value): Value => shiftIntegersRight(v, WORD_BITS, WORD_BITS);
  const high = onWords(operator, type.signed, highWord(a), highWord(b));
  const low = onWords(operator, false, wrapIntegers(LOW_WORD, a), wrapIntegers(LOW_WORD, b));
  return addIntegers(multiplyIntegers(high, powerOfTwo(WORD_BITS)), low);
}
