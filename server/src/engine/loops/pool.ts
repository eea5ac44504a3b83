/**
 * The elements of an array that feed each other through a varying index: a bank of lags, or the delay line of a comb.
 * If every value that is stored draws on them with a total weight below 1, one range holds them all.
 */
import { add, hull, magnitude, point, type Interval } from '../../numeric/interval';
import { coefficientOf, evaluateForm } from '../../numeric/linear-form';
import { addUp, divUp, subDown, subUp } from '../../numeric/rounding';
import type { Term } from '../../terms/term';
import type { Solution } from './head';
import type { Component, Turn } from './turn';

/** The same solution serves every head. */
export function solvePool(turn: Turn, component: Component): Solution | null {
  const { heads, terms } = component;
  const isInside = (term: Term): boolean => turn.componentOf(term) === component;
  const isElement = ({ definition }: Term): boolean =>
    (definition.kind === 'select' || (definition.kind === 'opaque' && definition.oneOf === true)) &&
    definition.sources.some(isInside);
  if (!terms.some(isElement) || heads.some(({ cell }) => cell.type.kind === 'pointer')) return null;
  const isChoice = (term: Term): boolean => isInside(term) && (isElement(term) || term.definition.kind === 'merge');
  const isPooled = (term: Term): boolean => isChoice(term) || (isInside(term) && turn.headOf(term) !== undefined);

  let bound = heads.map((head): Interval => head.entryValue).reduce(hull);
  let [flips, feeds] = [false, false];
  const members = new Set(heads.map((head) => head.end));
  for (const term of members) {
    if (isChoice(term)) for (const source of term.definition.sources) members.add(source);
    if (isPooled(term)) continue;
    const { form } = term;
    const pooled = form.atoms.filter(isPooled);
    for (const atom of pooled) members.add(atom);
    const weights = pooled.map((atom) => coefficientOf(form, atom));
    const total = weights.reduce((sum, weight) => addUp(sum, magnitude(weight)), 0);
    if (!(total < 1)) return null;
    const rest = evaluateForm(form, (atom) => (isPooled(atom) ? point(0) : turn.rangeOf(atom, turn.path)));
    const least = Math.max(0, weights.reduce(add, point(0)).lo);
    const level = (offset: number): number => divUp(offset, offset >= 0 ? subDown(1, total) : subUp(1, least));
    bound = hull(bound, { lo: -level(-rest.lo), hi: level(rest.hi) });
    flips ||= weights.some(({ lo }) => lo < 0);
    feeds ||= pooled.length > 0;
  }
  turn.frame.steps += members.size;
  if (flips) bound = { lo: -magnitude(bound), hi: magnitude(bound) };
  return feeds ? { bound, guess: bound, tentative: false, grows: false } : null;
}
