/** Chooses which terms to relate: those that are computed from each other, or tested together. */
import { isConstant } from '../../numeric/value';
import { commonAncestor } from '../../terms/path';
import { isFinite } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import type { Snapshot } from '../refinement';
import { conditionsOfSide, termsOf } from '../slice/selection';

/** What is further behind a term than this has seldom a simple relation to it. */
const MOST_VISITED = 120;
/** The first tests of a turn are those that end the loop. */
const LOOP_TESTS = 3;
/** Each pack costs a few slices at every turn. */
const MOST_PACKS = 6;

/** The terms behind these, themselves included, nearest first. */
export function ancestorsOf(terms: readonly Term[]): Set<Term> {
  const found = new Set(terms);
  for (const { definition, value } of found) {
    if (found.size > MOST_VISITED + terms.length) break;
    if (definition.kind === 'head' || isConstant(value)) continue;
    for (const source of definition.sources) found.add(source);
    if (definition.kind === 'select') found.add(definition.offset);
    if (definition.kind !== 'merge') continue;
    const { fork } = definition;
    for (const side of [fork.left, fork.right]) {
      for (const term of conditionsOfSide(fork, side).flatMap(termsOf)) found.add(term);
    }
  }
  return found;
}

/** Lists of cells, by their places in the snapshots, each with the cells that matter most first. */
export function choosePacks(heads: Snapshot, ends: Snapshot, doubts: readonly Term[]): number[][] {
  const cellByHead = new Map(heads.terms.map((head, cell) => [head, cell]));
  const cellsBehind = (terms: readonly Term[]): number[] =>
    [...ancestorsOf(terms)].flatMap((term) => (isFinite(term.value) ? (cellByHead.get(term) ?? []) : []));
  const tests = ends.path
    .conditionsSince(commonAncestor(heads.path, ends.path))
    .filter(({ kind }) => kind === 'comparison' || kind === 'within');
  const counters = cellsBehind([...tests.slice(0, LOOP_TESTS), ...tests.slice(-1)].flatMap(termsOf));
  const packs: number[][] = [];
  for (const doubt of doubts) {
    const seeds = cellsBehind([doubt]);
    if (seeds.every((cell) => heads.terms[cell] === ends.terms[cell])) continue;
    const pack = [...new Set([...seeds, ...cellsBehind(seeds.map((cell) => ends.terms[cell])), ...counters])];
    const isCovered = packs.some((other) => pack.length <= other.length && pack.every((cell) => other.includes(cell)));
    if (pack.length > 1 && !isCovered && packs.push(pack) === MOST_PACKS) break;
  }
  return packs;
}

/** Those of `others` that share a source with `term`, the nearest first. */
export function relativesOf(term: Term, others: readonly Term[], tested: readonly (readonly Term[])[]): Term[] {
  const varying = (terms: readonly Term[]): Term[] => [...ancestorsOf(terms)].filter(({ value }) => !isConstant(value));
  const own = varying([term]);
  const near = [
    ...own,
    ...tested.filter((group) => varying(group).some((each) => own.includes(each))).flatMap(varying),
  ];
  return [...new Set(others)]
    .filter((other) => other !== term && other.type.kind !== 'pointer' && !isConstant(other.value))
    .map((other) => {
      const behind = ancestorsOf([other]);
      return {
        other,
        distance: behind.size + near.findIndex((each) => behind.has(each)),
        isRelated: near.some((each) => behind.has(each)),
      };
    })
    .filter(({ isRelated }) => isRelated)
    .sort((a, b) => a.distance - b.distance)
    .map(({ other }) => other);
}
