/** Chooses the packs of a loop from what one turn does: the cells that feed each other, or are tested together. */
import { commonAncestor, type Condition } from '../../terms/path';
import { isFinite } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { MOST_MODES } from '../partition/mode-rows';
import type { Snapshot } from '../refinement';
import { conditionsOfSide, termsOf } from '../slice/selection';
import { ancestorsOf } from './ancestry';

/** A cell, by its place in the snapshots; a term from before the loop; or one cell less another. */
export type Member = number | Term | { readonly cells: readonly [number, number] };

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

/** How many turns back the cells that feed a cell are followed. */
const FEEDING_TURNS = 2;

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

  /** For octagons and polyhedra, each with the members that matter most first. The cells in `served` need none. */
  shapePacks(served: readonly Member[]): Member[][] {
    const exits = this.behind([...this.tests.slice(0, LOOP_TESTS), ...this.tests.slice(-1)].flatMap(termsOf));
    const counters = [...this.cellsAmong(exits), ...this.outerAmong(exits)].filter((member) => this.isInteger(member));
    const packs = this.doubted.flatMap((seeds) => {
      if (seeds.some((cell) => served.includes(cell))) return [];
      let cells = seeds;
      for (let turn = 0; turn < FEEDING_TURNS; turn++)
        cells = [...new Set([...cells, ...this.cellsAmong(this.sourcesOf(cells))])];
      const pack = [...new Set([...cells, ...counters])];
      // Floats that are only added and scaled are the filters' business.
      const isTested = this.sourcesOf(seeds).some(
        ({ definition, isAtom }) => isAtom && definition.kind !== 'head' && definition.kind !== 'opaque',
      );
      const integers = pack.filter((member) => this.isInteger(member)).length;
      return pack.length > 1 && (this.isSpeculative ? integers > 1 : isTested || integers > 0) ? [pack] : [];
    });
    return distinct(packs);
  }

  /** Each starts with its mode. */
  modePacks(): Member[][] {
    const doubted = [...new Set(this.doubted.flat())];
    const sources = new Map(doubted.map((cell) => [cell, new Set(this.sourcesOf([cell]))]));
    const valuesOf = ({ type, value }: Term): number => (type.kind === 'int' ? value.hi - value.lo + 1 : Infinity);
    const modes = this.heads.terms.flatMap((head, cell) =>
      valuesOf(head) > 1 && valuesOf(head) <= MOST_MODES ? [cell] : [],
    );
    const packs = modes.slice(0, doubted.length > 0 ? MOST_MODE_CANDIDATES : 0).flatMap((mode) => {
      const own = [this.heads.terms[mode], ...this.sourcesOf([mode])];
      const keys = sources.has(mode) ? this.keysOf(own) : [];
      if (keys.length > 0) return [[mode, ...keys.slice(0, MOST_VARIABLES_BY_MODE)]];
      const tied = doubted.filter((cell) => cell !== mode && own.some((term) => sources.get(cell)?.has(term)));
      if (tied.length === 0 || valuesOf(this.heads.terms[mode]) > MOST_STATES) return [];
      return [[mode, ...tied.slice(0, MOST_VARIABLES_BY_MODE), ...this.differencesOf(own, tied).slice(0, 1)]];
    });
    return packs.slice(0, MOST_PACKS);
  }

  /** Whether a pack of `modePacks` is an index and its key. The table's own order then orders the indices. */
  isSearch([, key]: readonly Member[]): boolean {
    return this.isSpeculative && typeof key !== 'number';
  }

  isInteger(member: Member): boolean {
    if (typeof member === 'number') return this.heads.terms[member].type.kind === 'int';
    return 'cells' in member || member.type.kind === 'int';
  }

  /** For each comparison that ends the loop or chooses among these terms, what lies behind each operand. */
  private comparedIn(sources: readonly Term[]): Term[][][] {
    const inForks = sources.flatMap(({ definition }) =>
      definition.kind === 'merge' ? conditionsOfSide(definition.fork, definition.fork.left) : [],
    );
    return [...this.tests.slice(0, LOOP_TESTS), ...inForks].flatMap((test) =>
      test.kind === 'comparison' ? [[this.behind([test.left]), this.behind([test.right])]] : [],
    );
  }

  /** The values from before the loop that are compared with an entry of a table. */
  private keysOf(sources: readonly Term[]): Term[] {
    const keys = this.comparedIn(sources).flatMap((sides) => {
      const table = sides.findIndex((side) => side.some(({ definition }) => definition.kind === 'select'));
      return table < 0 ? [] : this.outerAmong(sides[1 - table]);
    });
    return [...new Set(keys)];
  }

  /** One of the cells less another that it is compared with, such as a position and a length. */
  private differencesOf(sources: readonly Term[], cells: readonly number[]): Member[] {
    const isCount = (cell: number): boolean => this.isInteger(cell) && this.heads.terms[cell].type.bits <= 32;
    return this.comparedIn(sources).flatMap((sides) => {
      const [left, right] = sides.map((side) => this.cellsAmong(side).find(isCount));
      if (left === undefined || right === undefined || left === right) return [];
      return cells.includes(left) || cells.includes(right) ? [{ cells: [left, right] as const }] : [];
    });
  }

  private sourcesOf(cells: readonly number[]): Term[] {
    return this.behind(cells.map((cell) => this.ends.terms[cell]));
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
}
