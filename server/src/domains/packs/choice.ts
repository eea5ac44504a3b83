/** Chooses the packs of a loop from what one turn does: the cells that feed each other, or are tested together. */
import { commonAncestor, type Condition } from '../../terms/path';
import { isFinite } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { MOST_MODES } from '../partition/mode-invariant';
import type { Snapshot } from '../refinement';
import { conditionsOfSide, termsOf } from '../slice/selection';
import { ancestorsOf } from './ancestry';

/** A cell, by its place in the snapshots, or a term from before the loop. */
export type Member = number | Term;

/** The first tests of a turn, and its last, are those that end the loop. */
const LOOP_TESTS = 3;
/** Each pack costs a slice and its cases at every turn. */
const MOST_PACKS = 4;
/** A loop with no doubts of its own gets packs, for the sake of the code after it, if it has no more cells than this. */
const FEW_CELLS = 6;
/** Of the cells with few values, so many are looked at. */
const MOST_MODE_CANDIDATES = 48;
const MOST_VARIABLES_BY_MODE = 3;
/** A cell with more values is a counter or an index, not a state. */
const MOST_STATES = 16;

function distinct(packs: readonly Member[][]): Member[][] {
  const covers = (outer: Member[], inner: Member[]): boolean => inner.every((member) => outer.includes(member));
  return packs.filter((pack, at) => !packs.slice(0, at).some((earlier) => covers(earlier, pack))).slice(0, MOST_PACKS);
}

export class PackChooser {
  private readonly cellByHead: Map<Term, number>;

  /** For each doubt, the changing cells behind it. */
  private readonly doubted: number[][];
  private readonly tests: Condition[];
  /** The loop has no doubts of its own. */
  private readonly isSpeculative: boolean;

  constructor(
    private readonly heads: Snapshot,
    private readonly ends: Snapshot,
    doubts: readonly Term[],
    /** Older terms were made before the loop was entered. */
    private readonly firstId: number,
  ) {
    this.cellByHead = new Map(heads.terms.map((head, cell) => [head, cell]));

    this.isSpeculative = doubts.length === 0;
    const isSmall = this.isSpeculative && heads.terms.length <= FEW_CELLS;
    this.doubted = (isSmall ? [heads.terms] : [...new Set(doubts)].map((doubt) => [doubt]))
      .map((terms) => this.cellsAmong(this.behind(terms)))
      .filter((cells) => cells.some((cell) => heads.terms[cell] !== ends.terms[cell]));
    this.tests = ends.path
      .conditionsSince(commonAncestor(heads.path, ends.path))
      .filter(({ kind }) => kind === 'comparison' || kind === 'within');
  }

  /** For octagons and polyhedra, each with the members that matter most first. */
  shapePacks(): Member[][] {
    const exits = this.behind([...this.tests.slice(0, LOOP_TESTS), ...this.tests.slice(-1)].flatMap(termsOf));
    const counters = [...this.cellsAmong(exits), ...this.outerAmong(exits)].filter((member) => this.isInteger(member));
    const packs = this.doubted.flatMap((seeds) => {
      const sources = this.behind(seeds.map((cell) => this.ends.terms[cell]));
      const pack = [...new Set([...seeds, ...this.cellsAmong(sources), ...counters])];
      // Floats that are only added and scaled are the filters' business.
      const isTested = sources.some(
        ({ definition, isAtom }) => isAtom && definition.kind !== 'head' && definition.kind !== 'opaque',
      );
      const integers = pack.filter((member) => this.isInteger(member)).length;
      return pack.length > 1 && (this.isSpeculative ? integers > 1 : isTested || integers > 0) ? [pack] : [];
    });
    return distinct(packs);
  }

  /** Each starts with its mode. */
  modePacks(): Member[][] {
    if (this.doubted.length === 0) return [];
    const modes = this.heads.terms
      .flatMap(({ type, value }, cell) =>
        type.kind === 'int' && value.lo < value.hi && value.hi - value.lo < MOST_MODES ? [cell] : [],
      )
      .slice(0, MOST_MODE_CANDIDATES);
    const turns = new Map(
      [...new Set(this.doubted.flat())].map((cell) => [cell, new Set(this.behind([this.ends.terms[cell]]))]),
    );
    const packs = modes.flatMap((mode) => {
      const own = [this.heads.terms[mode], ...this.behind([this.ends.terms[mode]])];
      const tied = [...turns].flatMap(([cell, sources]) =>
        cell !== mode && own.some((term) => sources.has(term)) ? [cell] : [],
      );
      const { lo, hi } = this.heads.terms[mode].value;
      const keys = turns.has(mode) ? this.keysOf(own) : [];
      const members = (keys.length > 0 || hi - lo >= MOST_STATES ? keys : tied).slice(0, MOST_VARIABLES_BY_MODE);
      return members.length > 0 ? [[mode, ...members]] : [];
    });
    return packs.slice(0, MOST_PACKS);
  }

  /** The values from before the loop that are compared with an entry of a table. */
  private keysOf(sources: readonly Term[]): Term[] {
    const inForks = sources.flatMap(({ definition }) =>
      definition.kind === 'merge' ? conditionsOfSide(definition.fork, definition.fork.left) : [],
    );
    const keys = [...this.tests.slice(0, LOOP_TESTS), ...inForks].flatMap((test) => {
      const sides = test.kind === 'comparison' ? [this.behind([test.left]), this.behind([test.right])] : [];
      const table = sides.findIndex((side) => side.some(({ definition }) => definition.kind === 'select'));
      return table < 0 ? [] : this.outerAmong(sides[1 - table]);
    });
    return [...new Set(keys)];
  }

  private behind(terms: readonly Term[]): Term[] {
    return ancestorsOf(terms, this.firstId).filter(({ value }) => isFinite(value));
  }

  private cellsAmong(terms: readonly Term[]): number[] {
    return terms.flatMap((term) => this.cellByHead.get(term) ?? []);
  }

  private outerAmong(terms: readonly Term[]): Term[] {
    return terms.filter(({ id, type }) => id < this.firstId && type.kind !== 'pointer');
  }

  private isInteger(member: Member): boolean {
    return (typeof member === 'number' ? this.heads.terms[member] : member).type.kind === 'int';
  }
}
