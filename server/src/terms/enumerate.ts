/** Splits a path by the few values that an index or a pointer can have. */
import { hasNumbers, makeValue, type Value } from '../numeric/value';
import { assumeWithin } from './assume';
import type { TermSettings } from './builder';
import type { Path } from './path';
import { ANYWHERE, basesOf, DANGLING, OUTSIDE, pointerTo } from './pointers';
import { valueOf } from './ranges';
import type { Term } from './term';

/**
 * Null unless there are from two to `most` values. Every run on `path` must have computed the term: its range says
 * nothing of the others, and they would be lost.
 */
export function pathsByValue(term: Term, path: Path, settings: TermSettings, most: number): Path[] | null {
  const value = valueOf(term, path);
  if (term.type.kind === 'float' || value.nan || value.exact !== null || !hasNumbers(value)) return null;
  const bases = basesOf(value);
  if (bases.some((base) => base === OUTSIDE || base === ANYWHERE || base === DANGLING)) return null;
  const length = (value.hi - value.lo) / value.stride + 1;
  const count = length * Math.max(1, bases.length);
  if (count < 2 || count > most) return null;
  const numbers = Array.from({ length }, (_, index) => value.lo + index * value.stride);
  const values: Value[] =
    term.type.kind === 'pointer'
      ? bases.flatMap((base) => numbers.map((offset) => pointerTo(base, offset)))
      : numbers.map((number) => makeValue(number, number));
  return values.length === count ? values.flatMap((each) => assumeWithin(term, each, path, settings) ?? []) : null;
}
