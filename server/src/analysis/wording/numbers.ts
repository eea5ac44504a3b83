/** Ranges, limits and poles inside a sentence. */
import type { Finding, Pole } from '../../engine/contract';
import type { ScalarType } from '../../ir/types';
import { formatBound, formatValue } from '../../numeric/format';
import type { NumberType } from '../../numeric/formats';
import { magnitude } from '../../numeric/interval';
import { finiteRange, hasNumbers, hasOneNumber, lowerBound, upperBound, type Value } from '../../numeric/value';

const OFFSET: NumberType = { kind: 'int', bits: 64, signed: true, name: 'offset' };
const REAL: NumberType = { kind: 'float', format: 'real', bits: 64, name: 'real' };

/** A pole is an estimate, and says all that it has to in this many digits, unless it is nearly on the unit circle. */
const POLE_DIGITS = 4;
const MOST_POLE_DIGITS = 12;

/** A finding's type is that of its result, which need not suit the operand that offends. */
function notationFor(value: Value, type: ScalarType | null): NumberType {
  if (type?.kind === 'float') return type;
  const whole = !value.nan && Number.isInteger(value.lo) && Number.isInteger(value.hi);
  return value.exact !== null || (whole && magnitude(value) <= Number.MAX_SAFE_INTEGER) ? OFFSET : REAL;
}

/** `3`, `[-1.5, 2]` or `[0, inf] or NaN`. */
export function rangeText(value: Value, type: ScalarType | null): string {
  return formatValue(value, notationFor(value, type));
}

/** `is 3` or `is in [-1.5, 2]`. */
export function valueText(value: Value, type: ScalarType | null): string {
  const largest = type?.kind === 'float' ? largestOf(type) : Infinity;
  if (value.lo === -value.hi && (value.hi === largest || value.hi === Infinity)) return 'may be of any size';
  return `is ${hasNumbers(value) && !hasOneNumber(value) ? 'in ' : ''}${rangeText(value, type)}`;
}

export function upperText(bound: number): string {
  return formatBound(bound, 'up');
}

/** The largest magnitude of a type. */
export function largestOf(type: ScalarType): number {
  return finiteRange(type.kind === 'pointer' ? OFFSET : type).hi;
}

/** The ends of a limit, rounded inward. A double cannot hold those of a 64-bit type, so they come from the type. */
export function limitEnds({ lo, hi }: NonNullable<Finding['limit']>, type: ScalarType | null): [string, string] {
  const whole = type?.kind === 'int' ? finiteRange(type) : null;
  const near = (a: number, b: number) => Math.abs(a - b) <= Math.abs(b) * 2 * Number.EPSILON;
  return [
    whole && near(lo, whole.lo) ? String(lowerBound(whole)) : formatBound(lo, 'up'),
    whole && near(hi, whole.hi) ? String(upperBound(whole)) : formatBound(hi, 'down'),
  ];
}

/** Names only the side that `found` goes beyond, where there is one such. */
export function limitText(limit: NonNullable<Finding['limit']>, found: Value, type: ScalarType | null): string {
  const [low, high] = limitEnds(limit, type);
  if (low === high) return low;
  const whole = found.exact !== null && type?.kind === 'int' ? finiteRange(type) : null;
  const below = found.lo < limit.lo || (whole !== null && lowerBound(found) < lowerBound(whole));
  const above = found.hi > limit.hi || (whole !== null && upperBound(found) > upperBound(whole));
  if (limit.lo === -Infinity || (above && !below)) return `at most ${high}`;
  if (limit.hi === Infinity || (below && !above)) return `at least ${low}`;
  return low === `-${high}` ? `within ±${high}` : `in [${low}, ${high}]`;
}

/** `0.9` or `0.5 ± 0.25i`, with enough digits to tell on which side of the unit circle it lies. */
export function poleText({ real, imaginary }: Pole): string {
  const margin = Math.abs(1 - Math.hypot(real, imaginary));
  const digits = Math.max(POLE_DIGITS, Math.min(MOST_POLE_DIGITS, 2 - Math.floor(Math.log10(margin))));
  const [across, up] = [real, Math.abs(imaginary)].map((part) =>
    Number(Number(part.toFixed(digits + 2)).toPrecision(digits)),
  );
  return up === 0 ? String(across) : `${across} ± ${up}i`;
}
