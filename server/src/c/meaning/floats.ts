/** Rounds written numbers to a float format, to nearest and only once. */
import type { FloatType } from '../../ir/types';

/** A literal's exponent beyond this gives zero or infinity, however many digits it has in practice. */
const MAX_EXPONENT = 20_000;

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

/** `numerator / denominator × 2^scale`, for a numerator that is not negative. */
function nearestRatio(numerator: bigint, denominator: bigint, scale: number, type: FloatType): number {
  if (numerator === 0n) return 0;
  const [precision, leastExponent] = type.bits === 32 ? [24, -149] : [53, -1074];
  const over = (exponent: number): [bigint, bigint] =>
    exponent > scale
      ? [numerator, denominator << BigInt(exponent - scale)]
      : [numerator << BigInt(scale - exponent), denominator];
  let exponent = Math.max(bitLength(numerator) - bitLength(denominator) + scale - precision, leastExponent);
  let [top, bottom] = over(exponent);
  if (bitLength(top / bottom) > precision) [top, bottom] = over(++exponent);
  const [quotient, twiceRest] = [top / bottom, 2n * (top % bottom)];
  const up = twiceRest > bottom || (twiceRest === bottom && quotient % 2n === 1n);
  // In two steps, since the power alone may be out of range.
  const half = Math.trunc(exponent / 2);
  return rounded(Number(up ? quotient + 1n : quotient) * 2 ** half * 2 ** (exponent - half), type);
}

export function rounded(value: number, type: FloatType): number {
  return type.bits === 32 ? Math.fround(value) : value;
}

export function integerToFloat(value: bigint, type: FloatType): number {
  if (Number.isSafeInteger(Number(value))) return rounded(Number(value), type);
  return value < 0n ? -nearestRatio(-value, 1n, 0, type) : nearestRatio(value, 1n, 0, type);
}

function split(text: string, marker: RegExp): { digits: string; places: number; exponent: number } {
  const [mantissa, exponent = '0'] = text.split(marker);
  const [whole, fraction = ''] = mantissa.split('.');
  const bounded = Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Number(exponent)));
  return { digits: whole + fraction, places: fraction.length, exponent: bounded };
}

/** `text` has no suffix. */
export function hexadecimalFloat(text: string, type: FloatType): number {
  const { digits, places, exponent } = split(text, /p/i);
  return nearestRatio(BigInt(digits), 1n, exponent - 4 * places, type);
}

export function decimalFloat(text: string, type: FloatType): number {
  const double = Number(text);
  if (type.bits === 64) return double;
  // Rounding twice can only go wrong where the double lies next to the midpoint of two floats.
  const single = Math.fround(double * (1 - Number.EPSILON));
  if (single === Math.fround(double * (1 + Number.EPSILON))) return single;
  const { digits, places, exponent } = split(text, /e/i);
  const power = 10n ** BigInt(Math.abs(exponent - places));
  return exponent < places
    ? nearestRatio(BigInt(digits), power, 0, type)
    : nearestRatio(BigInt(digits) * power, 1n, 0, type);
}
