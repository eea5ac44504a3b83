/** Reads, writes and joins the cells of states, within the analysis of one function. */
import type { TermBuilder } from '../../terms/builder';
import { forEachDifference, insert, lookup, remove, type IntMap } from '../../terms/int-map';
import { joinOrigins } from '../../terms/origins';
import { pathAfter, type Fork, type Path } from '../../terms/path';
import { valueOf } from '../../terms/ranges';
import { Term } from '../../terms/term';
import { joinValues } from '../../numeric/value';
import { EXTERNAL, type Cell, type MemoryObject } from './objects';
import { Carried, Joined, State, type Slot } from './state';
import { joinSummaries, type Summary } from './summary';

/** Deferred joins are resolved by recursion, so a longer chain of them is resolved at once. */
const DEEPEST_JOIN = 400;

export interface CellSource {
  steps: number;
  /** The cell as the caller left it. */
  fromCaller(cell: Cell): Term;
  unknown(cell: Cell, cause: 'uninitialised' | 'clobbered', exposure: number): Term;
  summarise(term: Term, path: Path): Summary;
}

/** Collects the cells that are written, and those that are read while they may still be as in `entry`. */
export interface Watch {
  readonly entry: IntMap<Slot>;
  readonly read: Set<Cell>;
  readonly written: Set<Cell>;
}

export class Cells {
  readonly watches: Watch[] = [];
  /** The locals of the functions that run within this analysis. */
  readonly own = new Set<MemoryObject>();
  /** Numbered in order of use, so that nothing outside the function bears on its result. */
  private readonly indices = new Map<Cell, number>();
  private readonly all: Cell[] = [];
  private readonly external: Cell[] = [];
  private readonly byObject = new Map<MemoryObject, number[]>();
  private readonly pristine = new Map<Cell, Term>();

  constructor(
    private readonly builder: TermBuilder,
    private readonly source: CellSource,
  ) {}

  indexOf(cell: Cell): number {
    let index = this.indices.get(cell);
    if (index !== undefined) return index;
    index = this.all.push(cell) - 1;
    this.indices.set(cell, index);
    const { object } = cell;
    if (object.exposure & EXTERNAL) this.external.push(cell);
    if (object.only === null && this.byObject.get(object)?.push(index) === undefined)
      this.byObject.set(object, [index]);
    return index;
  }

  cellAt(index: number): Cell {
    return this.all[index];
  }

  /** Those that this analysis has touched. */
  get known(): readonly Cell[] {
    return this.all;
  }

  load(state: State, cell: Cell): Term {
    const index = this.indexOf(cell);
    const slot = lookup(state.cells, index);
    for (const watch of this.watches) {
      if (!(slot instanceof Term) || slot === lookup(watch.entry, index)) watch.read.add(cell);
    }
    if (slot !== undefined) return this.resolve(slot, cell);
    const term = this.resolve(this.settled(state, cell, undefined), cell);
    // Two reads of one unknown value must agree.
    if (term !== this.pristine.get(cell)) state.cells = insert(state.cells, index, term);
    return term;
  }

  /** The term that a cell holds, where it takes no work to tell. */
  peek(state: State, cell: Cell): Term | null {
    const slot = lookup(state.cells, this.indexOf(cell));
    if (slot !== undefined) return slot instanceof Term ? slot : slot.term;
    return state.clobbered & cell.object.exposure ? null : (this.pristine.get(cell) ?? null);
  }

  store(state: State, cell: Cell, slot: Slot): void {
    state.cells = insert(state.cells, this.indexOf(cell), slot);
    for (const watch of this.watches) watch.written.add(cell);
  }

  /** Stores `term` in some runs and leaves the cell as it is in others. */
  mayStore(state: State, cell: Cell, term: Term, fork = this.builder.fork(state.path, state.path)): void {
    this.store(state, cell, this.joined(fork, cell, this.slotOf(state, cell), term));
  }

  /** Ends the lifetime of a local, or begins it anew. */
  forget(state: State, object: MemoryObject): void {
    if (object.only === null)
      for (const index of this.byObject.get(object) ?? []) state.cells = remove(state.cells, index);
    else {
      const index = this.indices.get(object.only);
      if (index !== undefined) state.cells = remove(state.cells, index);
    }
  }

  /** Makes unknown whatever has one of these exposures. */
  clobber(state: State, exposure: number): void {
    state.clobbered |= exposure;
    for (const cell of exposure === EXTERNAL ? this.external : this.all) {
      if (cell.object.exposure & exposure) state.cells = remove(state.cells, this.indexOf(cell));
    }
  }

  join(left: State, right: State): State {
    const fork = this.builder.fork(left.path, right.path);
    let { cells } = left;
    this.source.steps += 2 + ((left.path.depth + right.path.depth - 2 * fork.base.depth) >> 4);
    forEachDifference(left.cells, right.cells, (index, inLeft, inRight) => {
      const cell = this.all[index];
      this.source.steps++;
      cells = insert(
        cells,
        index,
        this.joined(fork, cell, this.settled(left, cell, inLeft), this.settled(right, cell, inRight)),
      );
    });
    return new State(cells, pathAfter(fork), left.clobbered | right.clobbered);
  }

  /** The cell's slot in a form that no longer depends on the state. */
  slotOf(state: State, cell: Cell): Slot | undefined {
    return this.settled(state, cell, lookup(state.cells, this.indexOf(cell)));
  }

  resolve(slot: Slot | undefined, cell: Cell): Term {
    if (slot instanceof Term) return slot;
    if (slot === undefined)
      return this.own.has(cell.object) ? this.source.unknown(cell, 'uninitialised', 0) : this.fromCaller(cell);
    if (slot.term !== null) return slot.term;
    if (slot instanceof Carried) return (slot.term = slot.open?.(slot) ?? this.afterLoop(slot, cell));
    this.source.steps += 2;
    const [left, right] = [this.resolve(slot.left, cell), this.resolve(slot.right, cell)];
    return (slot.term = left === right ? left : this.builder.merge(slot.fork, left, right));
  }

  /** What has been stored in a cell since it held `since`, without reading that; and whether it may hold that still. */
  writtenSince(
    since: Slot | undefined,
    slot: Slot | undefined,
    cell: Cell,
    path: Path,
  ): { summary: Summary | null; partly: boolean } {
    const found: { summary: Summary | null; partly: boolean } = { summary: null, partly: false };
    const seen = new Set<Slot>();
    const visit = (part: Slot | undefined, at: Path): void => {
      if (part === since || (since === undefined && part === this.pristine.get(cell))) found.partly = true;
      else if (part instanceof Term || part?.term !== null) {
        found.summary = joinSummaries(found.summary, this.source.summarise(this.resolve(part, cell), at));
      } else if (!seen.has(part)) {
        seen.add(part);
        if (part instanceof Joined) {
          visit(part.left, part.fork.left);
          visit(part.right, part.fork.right);
        } else if (part.open !== null) visit(this.resolve(part, cell), at);
        else {
          visit(part.before, part.beforePath);
          if (part.written !== null) found.summary = joinSummaries(found.summary, part.written);
        }
      }
    };
    visit(slot, path);
    return found;
  }

  private settled(state: State, cell: Cell, slot: Slot | undefined): Slot | undefined {
    const exposure = state.clobbered & cell.object.exposure;
    return slot ?? (exposure === 0 ? undefined : this.source.unknown(cell, 'clobbered', exposure));
  }

  private joined(fork: Fork, cell: Cell, left: Slot | undefined, right: Slot | undefined): Slot {
    const slot = new Joined(fork, left, right);
    return slot.depth > DEEPEST_JOIN ? this.resolve(slot, cell) : slot;
  }

  private fromCaller(cell: Cell): Term {
    let term = this.pristine.get(cell);
    if (term === undefined) this.pristine.set(cell, (term = this.source.fromCaller(cell)));
    return term;
  }

  private afterLoop({ before, beforePath, written }: Carried, cell: Cell): Term {
    const first = this.resolve(before, cell);
    if (written === null) return first;
    const value = joinValues(valueOf(first, beforePath), written.value);
    return this.builder.opaque(
      cell.type,
      value,
      joinOrigins(first.origins, written.origins),
      { kind: 'opaque', sources: [first] },
      first.carried,
    );
  }
}
