/** A walk down from a term, to a limited depth. Forms share their atoms, so the routes to one multiply at every level. */
import type { Term } from './term';

export type Walk<Found> = (term: Term, depth: number) => Found;

/** Has `visit` called once for each term at each depth, however many routes lead there. */
export function onceEach<Found>(visit: Walk<Found>): Walk<Found> {
  const levels: (Map<Term, Found> | undefined)[] = [];
  return (term, depth) => {
    const known = (levels[depth] ??= new Map<Term, Found>());
    if (!known.has(term)) known.set(term, visit(term, depth));
    return known.get(term) as Found;
  };
}
