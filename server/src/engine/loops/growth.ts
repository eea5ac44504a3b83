/**
 * Runs the arithmetic-geometric domain over what a turn does to some cells (Feret, 2005). It needs no cases:
 * a join of values is a join of tuples. What lies outside the cells is reduced to its range.
 */
import {
  affine,
  boundAt,
  fromMagnitude,
  includesProgression,
  joinProgressions,
  tickProgression,
  UNBOUNDED,
  type Progression,
} from '../../domains/progression/progression';
import { narrowProgression, widenProgression } from '../../domains/progression/widening';
import { magnitude } from '../../numeric/interval';
import { coefficientOf, evaluateForm } from '../../numeric/linear-form';
import { isFinite } from '../../terms/ranges';
import { hasOrigin } from '../../terms/origins';
import type { Term } from '../../terms/term';
import { onceEach, type Walk } from '../../terms/walk';
import type { Head } from './head';
import type { Component, Turn } from './turn';

/** By then each tuple is stable, or has been given up. */
const MOST_ROUNDS = 40;
const MOST_HEADS = 256;
/** How many joins and conversions a known tuple is followed through. */
const DEEPEST = 6;

/** The terms that an atom's magnitude is no greater than one of; null if there are none such. */
function boundingSources(atom: Term): readonly Term[] | null {
  const { definition } = atom;
  if (definition.kind === 'merge' || definition.kind === 'select' || (definition.kind === 'opaque' && definition.oneOf))
    return definition.sources;
  if (definition.kind !== 'operation' || definition.operation.kind !== 'libm') return null;
  return ['fabs', 'abs', 'fmin', 'fmax'].includes(definition.operation.function.base) ? definition.sources : null;
}

/** A tuple for a term from those of its atoms. An atom with none counts by its range. */
function combine(
  term: Term,
  tupleOf: (atom: Term) => Progression | null,
  rangeOf: (atom: Term) => { lo: number; hi: number },
): Progression | null {
  // A wrap only takes an unsigned value that has not gone below zero nearer to it.
  const { unwrapped } = term;
  const form = unwrapped !== null && evaluateForm(unwrapped, (atom) => atom.value).lo >= 0 ? unwrapped : term.form;
  const tuples = form.atoms.map(tupleOf);
  const parts = form.atoms.flatMap((atom, index) => {
    const progression = tuples[index];
    return progression === null ? [] : [{ coefficient: magnitude(coefficientOf(form, atom)), progression }];
  });
  if (parts.length === 0) return null;
  return affine(
    parts,
    magnitude(
      evaluateForm(form, (atom) => (tuples[form.atoms.indexOf(atom)] === null ? rangeOf(atom) : { lo: 0, hi: 0 })),
    ),
  );
}

function joined(sources: readonly Term[], tupleOf: (source: Term) => Progression | null): Progression | null {
  const tuples = sources.map(tupleOf);
  if (tuples.every((tuple) => tuple === null)) return null;
  return tuples.map((tuple, index) => tuple ?? fromMagnitude(magnitude(sources[index].value))).reduce(joinProgressions);
}

/** The tuple of a term that is computed from terms with known ones. */
export function progressionOf(term: Term, known: ReadonlyMap<Term, Progression>): Progression | null {
  if (known.size === 0) return null;
  const tupleAt: Walk<Progression | null> = onceEach((whole, depth) => {
    if (!isFinite(whole.value)) return null;
    const tupleOf = (atom: Term): Progression | null => {
      const own = known.get(atom);
      if (own !== undefined || depth === 0 || !hasOrigin(atom.origins, 'growing')) return own ?? null;
      if (atom !== whole && atom.unwrapped !== null) return tupleAt(atom, depth - 1);
      const sources = boundingSources(atom);
      return sources === null || sources.length > 8 ? null : joined(sources, (source) => tupleAt(source, depth - 1));
    };
    const tuple = known.get(whole) ?? combine(whole, tupleOf, (atom) => atom.value);
    return tuple === UNBOUNDED ? null : tuple;
  });
  return tupleAt(term, DEEPEST);
}

/** A tuple for each head of the component, at the start of a turn, with the turns as the clock. */
export function solveGrowth(turn: Turn, component: Component, steps: number): Progression[] | null {
  const { heads } = component;
  if (heads.length > MOST_HEADS || !heads.every((head) => head.cell.type.kind !== 'pointer' && isFinite(head.range)))
    return null;
  const buffers = buffersOf(turn, component);
  const attempts = [
    iterate(turn, component, new Set()),
    buffers.size > 0 ? iterate(turn, component, buffers) : null,
  ].filter((each) => each !== null);
  const size = (tuples: Progression[]): number =>
    Math.max(...tuples.map((tuple) => boundAt(tuple, Math.min(steps, 2 ** 20))));
  return attempts.sort((a, b) => Number(size(a) > size(b)) - Number(size(a) < size(b))).at(0) ?? null;
}

function iterate(turn: Turn, component: Component, buffers: ReadonlySet<Head>): Progression[] | null {
  const { heads } = component;
  const ordered = component.terms.filter((term) => turn.headOf(term) === undefined).sort((a, b) => a.id - b.id);
  const starts = heads.map((head) => fromMagnitude(magnitude(head.entryValue)));
  const rangeOf = (atom: Term): { lo: number; hi: number } => turn.rangeOf(atom, turn.path);

  const afterTurn = (tuples: readonly Progression[]): Progression[] => {
    turn.frame.steps += ordered.length;
    const known = new Map<Term, Progression | null>(heads.map((head, index) => [head.term, tuples[index]]));
    const tupleOf = (term: Term): Progression | null => known.get(term) ?? null;
    for (const term of ordered) {
      const sources = term.isAtom && term.unwrapped === null ? boundingSources(term) : null;
      known.set(
        term,
        sources === null
          ? combine(term, tupleOf, (atom) => (atom.canonical.guarded ? atom.value : rangeOf(atom)))
          : joined(sources, tupleOf),
      );
    }
    return heads.map((head, index) => {
      const end = tupleOf(head.end) ?? fromMagnitude(magnitude(head.end.value));
      return joinProgressions(starts[index], tickProgression(end, buffers.has(head)));
    });
  };

  let tuples = starts;
  const counts = heads.map(() => -heads.length);
  for (let round = 0; round < MOST_ROUNDS + heads.length; round++) {
    const next = afterTurn(tuples);
    if (next.includes(UNBOUNDED)) return null;
    if (tuples.every((tuple, index) => includesProgression(tuple, next[index])))
      return tuples.map((tuple, index) => narrowProgression(tuple, next[index]));
    tuples = tuples.map((tuple, index) =>
      includesProgression(tuple, next[index]) ? tuple : widenProgression(tuple, next[index], counts[index]++),
    );
  }
  return null;
}

/** Cells that only hold a value for another, which keep their gain across the tick (§6.2). Each cycle has one that does not. */
function buffersOf(turn: Turn, { heads, terms }: Component): Set<Head> {
  const feeding = new Map<Term, Set<Head>>(heads.map((head) => [head.term, new Set([head])]));
  for (const term of terms.filter((each) => !feeding.has(each)).sort((a, b) => a.id - b.id)) {
    feeding.set(term, new Set(turn.sourcesOf(term).flatMap((source) => [...(feeding.get(source) ?? [])])));
  }
  const buffers = new Set<Head>();
  const reaches = (from: Head, goal: Head, seen: Set<Head>): boolean =>
    [...(feeding.get(from.end) ?? [])].some(
      (next) => next === goal || (buffers.has(next) && !seen.has(next) && reaches(next, goal, seen.add(next))),
    );
  for (const head of [...heads].reverse()) if (!reaches(head, head, new Set())) buffers.add(head);
  return buffers;
}

/** The tuple of a cell that only holds a copy of what grows. */
export function progressionOfCopy(head: Head, known: ReadonlyMap<Term, Progression>): Progression | null {
  const end = progressionOf(head.end, known);
  return end && joinProgressions(end, fromMagnitude(magnitude(head.entryValue)));
}
