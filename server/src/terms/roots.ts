/**
 * Approximate roots, such as the fast inverse square root. Their ranges span every scale, so products with them are
 * followed as a factor times a power of the argument, until the powers cancel.
 */
import { add, mul, type Interval } from '../numeric/interval';
import { holdsSquareOf } from './idioms';
import { isNarrow } from './linearise';
import type { Path } from './path';
import { resolve, valueOf } from './ranges';
import { operandsOf, sameValue, type Term } from './term';

/** `factor` × max(`base`, the least normal float) ^ `exponent`. */
export interface Power {
  readonly base: Term;
  readonly exponent: number;
  readonly factor: Interval;
}

export const LEAST_NORMAL = 2 ** -126;
/** Three steps of Newton's method. */
const DEEPEST = 6;
/** With an exponent within ±1, these cover what two roundings in single precision do to the factor, underflow included. */
const RELATIVE: Interval = { lo: 1 - 2 ** -21, hi: 1 + 2 ** -21 };
const ABSOLUTE: Interval = { lo: -(2 ** -19), hi: 2 ** -19 };

/** The product of two terms as a power, if one of them is made from a known root. */
export function powerOfProduct(
  operands: readonly Term[],
  roots: ReadonlyMap<Term, Power>,
  path: Path,
  depth = DEEPEST,
): Power | null {
  const powers = operands.map((operand) => {
    const term = resolve(operand, path);
    const factors = depth > 0 ? operandsOf(term, '*') : null;
    const power = roots.get(term) ?? (factors && powerOfProduct(factors, roots, path, depth - 1));
    // Once the powers have cancelled, the range says all.
    return power?.exponent === 0 ? null : power;
  });
  const side = powers.findIndex((power) => power !== null);
  const own = powers.at(side);
  if (!own) return null;
  const known = powers[1 - side];
  const other = known && sameValue(known.base, own.base) ? known : asPowerOf(own.base, operands[1 - side], path);
  const exponent = own.exponent + other.exponent;
  return Math.abs(exponent) > 1
    ? null
    : { base: own.base, exponent, factor: add(mul(mul(own.factor, other.factor), RELATIVE), ABSOLUTE) };
}

function asPowerOf(base: Term, term: Term, path: Path): Omit<Power, 'base'> {
  const share = { lo: valueOf(base, path).lo < LEAST_NORMAL ? 0 : 1, hi: 1 };
  if (sameValue(term, base)) return { exponent: 1, factor: share };
  const factors = operandsOf(term, '*') ?? [];
  const scale = factors.find((factor, side) => isNarrow(valueOf(factor, path)) && sameValue(factors[1 - side], base));
  if (scale !== undefined)
    return { exponent: 1, factor: add(mul(mul(share, valueOf(scale, path)), RELATIVE), ABSOLUTE) };
  if (holdsSquareOf(base, term, (each) => resolve(each, path), path))
    return { exponent: 0.5, factor: { lo: -RELATIVE.hi, hi: RELATIVE.hi } };
  return { exponent: 0, factor: valueOf(term, path) };
}

export function rangeOfPower({ base, exponent, factor }: Power, path: Path): Interval {
  const { lo, hi } = valueOf(base, path);
  const ends = [lo, hi].map((end) => Math.max(end, LEAST_NORMAL) ** exponent);
  return mul(factor, mul({ lo: Math.min(...ends), hi: Math.max(...ends) }, RELATIVE));
}
