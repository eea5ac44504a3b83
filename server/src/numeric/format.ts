/** Bounds and values as text: short, and rounded outward so that what is printed is still true. */
import type { NumberType } from './formats';
import { hasNumbers, hasOneNumber, lowerBound, upperBound, type Value } from './value';

/** Enough to tell a bound from a nearby limit, and few enough to read at a glance. */
const BOUND_DIGITS = 6;
/** This many digits tell any two doubles apart. */
const MAX_DIGITS = 17;
/** Whole numbers below this are shown in full. */
const FULL_INTEGER_LIMIT = 1e10;
/** Outside these magnitudes, an exponent is shorter than the zeros. */
const LEAST_PLAIN = 1e-4;
const GREATEST_PLAIN = 1e10;

function decimal(x: number): string {
  if (!Number.isFinite(x)) return x > 0 ? 'inf' : '-inf';
  const size = Math.abs(x);
  return x === 0 || (size >= LEAST_PLAIN && size < GREATEST_PLAIN) ? String(x) : x.toExponential().replace('e+', 'e');
}

/** A decimal that, read as a double, is on the given side of `x` or equal to it. */
export function formatBound(x: number, direction: 'down' | 'up', digits = BOUND_DIGITS): string {
  if (!Number.isFinite(x) || (Number.isInteger(x) && Math.abs(x) < FULL_INTEGER_LIMIT)) return decimal(x);
  const [significand, exponent] = Math.abs(x).toExponential().split('e');
  const all = significand.replace('.', '');
  if (all.length <= digits) return decimal(x);
  const awayFromZero = x > 0 === (direction === 'up');
  const kept = BigInt(all.slice(0, digits)) + (awayFromZero ? 1n : 0n);
  const size = Number(`${kept}e${Number(exponent) - digits + 1}`);
  // Just above the greatest double there is still a decimal to show.
  if (size === Infinity) return `${x < 0 ? '-' : ''}${Number(kept) / 10 ** (digits - 1)}e${Number(exponent)}`;
  return decimal(x < 0 ? -size : size);
}

/** The shortest decimal that reads back as `x` in its type, as the user would have written it. */
function formatConstant(x: number, single: boolean): string {
  if (!single || (Number.isInteger(x) && Math.abs(x) < FULL_INTEGER_LIMIT)) return decimal(x);
  for (let digits = 1; digits < MAX_DIGITS; digits++) {
    const short = Number(x.toPrecision(digits));
    if (Math.fround(short) === x) return decimal(short);
  }
  return decimal(x);
}

function formatNumbers(v: Value, type: NumberType): string {
  if (type.kind === 'int') {
    if (hasOneNumber(v)) return String(lowerBound(v));
    const range = `[${lowerBound(v)}, ${upperBound(v)}]`;
    return v.stride > 1 && v.hi - v.lo > v.stride ? `${range} in steps of ${v.stride}` : range;
  }
  const single = type.format === 'single';
  if (hasOneNumber(v)) return formatConstant(v.lo, single);
  const bound = (x: number, direction: 'down' | 'up'): string => {
    // A single such as 0.1f is a little above 0.1, but is best known by that name.
    const written = Number(x.toPrecision(BOUND_DIGITS));
    const isWritten = single && Math.fround(written) === x && !Number.isInteger(x);
    return isWritten ? decimal(written) : formatBound(x, direction);
  };
  return `[${bound(v.lo, 'down')}, ${bound(v.hi, 'up')}]`;
}

/** A smaller hole says only that the value is not 0. */
const LEAST_SHOWN_GAP = 1e-37;

function formatHole(v: Value, type: NumberType): string {
  if (v.gap === 0) return '';
  const onlyZero = type.kind === 'int' ? v.gap <= 1 : v.gap < LEAST_SHOWN_GAP;
  return onlyZero ? ', never 0' : `, at least ${formatBound(v.gap, 'down')} in magnitude`;
}

/** Such as `3`, `[-1.5, 2]`, `[-8, 8], never 0` or `[0, inf] or NaN`. */
export function formatValue(v: Value, type: NumberType): string {
  if (!hasNumbers(v)) return v.nan ? 'NaN' : 'no value';
  const hole = formatHole(v, type);
  return `${formatNumbers(v, type)}${hole}${v.nan ? `${hole ? ',' : ''} or NaN` : ''}`;
}
