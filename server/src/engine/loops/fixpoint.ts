/**
 * Finds an invariant for a loop. A first pass shows which cells a turn writes. From then on each of them starts as
 * a head with a range, and the ranges are moved until a pass stays within them. Only that pass's findings are kept.
 */
import type { LoopPacks, Snapshot } from '../../domains/refinement';
import type { Interval } from '../../numeric/interval';
import { joinValues } from '../../numeric/value';
import { forEachDifference } from '../../terms/int-map';
import { joinOrigins } from '../../terms/origins';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { Log } from '../findings/log';
import { noteGrowth } from '../findings/notes';
import type { Watch } from '../memory/cells';
import type { Cell } from '../memory/objects';
import { Carried, type State } from '../memory/state';
import type { Summary } from '../memory/summary';
import type { Loop } from '../program/order';
import type { Pending } from '../run/flow';
import type { Frame } from '../run/frame';
import { advanceHeads } from './advance';
import { relate } from './filters';
import { Head } from './head';
import type { Horizon } from './horizon';
import { offerLoan, settleLoan } from './loans';
import { assumeLockstep, confirms, findLockstep, relateLockstep, type Lockstep } from './lockstep';
import { doubtsToRelate, headsToRefine, isLinear, isRelatable, isSetByFirstTurn } from './relevance';
import { Scope } from './scope';
import { firstOrderFilter } from './solve';
import { Turn } from './turn';
import { assumeWindow, findWindows, keeps, type Window } from './windows';

export interface TurnResult {
  /** Null if no run comes round again. */
  readonly end: State | null;
  readonly exits: Pending;
}

export interface LoopProblem {
  readonly entry: State;
  readonly horizon: Horizon;
  /** Null for the repeated calls of one function, where only the state at the end of a turn is wanted. */
  readonly loop: Loop | null;
  run(state: State): TurnResult;
}

export interface Invariant extends TurnResult {
  readonly log: Log;
  /** Null where the first pass covered every turn. */
  readonly turn: Turn | null;
}

/** Relational invariants that have not settled by then are dropped. */
const MOST_PASSES_WITH_PACKS = 40;
const MOST_PASSES_IN_LOCKSTEP = 30;
const MOST_PACK_NARROWINGS = 2;

export function solveLoop(frame: Frame, problem: LoopProblem): Invariant {
  for (;;) {
    const invariant = new Iteration(frame, problem).solve();
    if (invariant !== null) return invariant;
  }
}

class Iteration {
  private readonly scope: Scope;
  private readonly start: State;
  private readonly carried = new Map<Cell, Carried>();
  private readonly heads: Head[] = [];
  /** Older terms are the same in every turn. Those of a function that is called again and again never are. */
  private readonly firstId: number;
  private lockstep: Lockstep = new Map();
  private windows: readonly Window[] = [];
  private packs: LoopPacks | null = null;
  /** The heads that the packs were chosen for. */
  private packed: readonly Head[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly problem: LoopProblem,
  ) {
    this.scope = new Scope(frame, problem.entry, problem.horizon);
    this.start = problem.entry.along();
    this.firstId = problem.loop === null ? 0 : frame.builder.nextId;
  }

  /** Null if some function turned out to share its state, so that all must start again. */
  solve(): Invariant | null {
    const { frame } = this;
    const { entry, horizon, loop } = this.problem;
    const remembered = frame.hurried && loop !== null ? frame.lastWrites.get(loop) : undefined;
    if (remembered === undefined) {
      const watch: Watch = { entry: entry.cells, read: new Set(), written: new Set() };
      const first = this.pass(entry.along(), watch);
      if (first === null) return null;
      if (first.end === null || (loop === null && horizon.steps === 0)) return { ...first, turn: null };
      const reread = [...watch.read].filter((cell) => watch.written.has(cell) && this.outlivesTurn(cell, first.end));
      if (loop === null && reread.length === 0) return { ...first, turn: null };
      this.takeWrites(first.end);
      // A delay line that starts as zeros is written, though the first turn changes nothing in it.
      for (const cell of reread) if (!this.carried.has(cell)) this.carry(cell);
    } else for (const [cell, written] of remembered) this.carry(cell).written = written;

    frame.solvedLoops++;
    let invariant = this.iterate();
    if (invariant?.turn && frame.mayRefineLoops) invariant = this.withWindows(invariant, invariant.turn);
    if (invariant?.turn && frame.mayRefineLoops) invariant = this.withRefinedEnds(invariant, invariant.turn);
    if (invariant?.turn && frame.mayRefineLoops) invariant = this.withPacks(invariant, invariant.turn);
    if (invariant !== null) this.finish(invariant);
    return invariant;
  }

  private iterate(): Invariant | null {
    const { frame } = this;
    let narrowings = 0;
    for (let pass = 0; ; pass++) {
      const firstId = frame.builder.nextId;
      for (const head of this.heads) this.renew(head);
      for (const { filter } of this.heads) if (filter !== null) relate(filter);
      relateLockstep(this.lockstep, this.problem.horizon.steps);
      if (pass > MOST_PASSES_WITH_PACKS || !frame.mayRefineLoops) this.packs = null;
      const starts = this.snapshot('term');
      const path = this.windows.reduce(
        (before, window) => assumeWindow(frame, window, before),
        this.packs?.assume(starts) ?? starts.path,
      );
      const result = this.pass(
        this.start.along(this.problem.loop === null ? path : assumeLockstep(this.lockstep, path)),
        null,
      );
      if (result === null) return null;
      const { end } = result;
      if (end === null) return { ...result, turn: null };

      const complete = this.takeWrites(end);
      for (const head of this.heads) head.end = frame.cells.resolve(frame.cells.slotOf(end, head.cell), head.cell);
      const turn = new Turn(frame, [...this.heads], this.problem.horizon, this.problem.entry, end.path, firstId);
      const ends = this.snapshot('end', end.path);
      const related = this.packs?.advance(starts, ends) ?? true;
      const repaid = this.heads.filter((head) => !settleLoan(frame, head)).length === 0;
      const settled = related && repaid && advanceHeads(turn, pass);
      const assumed = this.lockstep;
      const found = pass < MOST_PASSES_IN_LOCKSTEP ? findLockstep(turn) : new Map<Head, Interval>();
      if (!confirms(assumed, found)) this.lockstep = found;
      frame.report();
      if (!complete || !settled || assumed !== this.lockstep || !this.keepsWindows(turn)) continue;
      if (this.packs === null || narrowings++ >= MOST_PACK_NARROWINGS || !this.packs.narrow(starts, ends))
        return { ...result, turn };
    }
  }

  /** Goes on with the totals of moving sums tied to their buffers. */
  private withWindows(invariant: Invariant, turn: Turn): Invariant | null {
    this.windows = this.frame.context.disabled.has('polyhedra') ? [] : findWindows(turn);
    if (this.windows.length === 0) return invariant;
    for (const head of turn.heads) if (head.accelerated) head.shrinks = 0;
    return this.iterate();
  }

  /** Drops those that the pass has not kept to. */
  private keepsWindows(turn: Turn): boolean {
    const assumed = this.windows;
    const found = assumed.length === 0 ? [] : findWindows(turn);
    this.windows = assumed.filter((window) => keeps(found, window));
    return this.windows.length === assumed.length;
  }

  /** Starts again with the heads that the doubts depend on, now with the costly domains bounding their ends. */
  private withRefinedEnds(invariant: Invariant, turn: Turn): Invariant | null {
    const heads = headsToRefine(invariant, turn);
    for (const head of heads) head.refined = true;
    if (!heads.some((head) => head.accelerated && !isLinear(head.end))) return invariant;
    for (const head of heads) if (head.accelerated) head.restart();
    return this.iterate();
  }

  /** Goes on from an invariant of ranges, with relations among the cells that the remaining doubts depend on. */
  private withPacks(invariant: Invariant, turn: Turn): Invariant | null {
    const doubts = doubtsToRelate(invariant, turn);
    if (doubts === null) return invariant;
    this.packed = turn.heads.filter(isRelatable);
    const [entry, starts] = [this.snapshot('entry'), this.snapshot('term')];
    this.packs = this.frame.refiner.packs(entry, starts, this.snapshot('end', turn.path), doubts, this.firstId);
    if (this.packs === null) return invariant;
    for (const head of turn.heads) head.shrinks = 0;
    return this.iterate();
  }

  private snapshot(moment: 'entry' | 'term' | 'end', path = this.start.path): Snapshot {
    return { terms: this.packed.map((head) => head[moment]), path };
  }

  private pass(state: State, watch: Watch | null): (TurnResult & { log: Log }) | null {
    const { frame, scope } = this;
    const outer = frame.log;
    const log = (frame.log = new Log());
    scope.beginPass();
    scope.watch = watch;
    frame.scopes.push(scope);
    if (watch !== null) frame.cells.watches.push(watch);
    const result = this.problem.run(state);
    if (watch !== null) frame.cells.watches.pop();
    frame.scopes.pop();
    frame.log = outer;
    const conflicts = scope.conflicts();
    for (const key of conflicts) frame.transparent.add(key);
    return conflicts.length > 0 ? null : { ...result, log };
  }

  private outlivesTurn(cell: Cell, end: State | null): boolean {
    return end !== null && this.frame.cells.slotOf(end, cell) !== undefined;
  }

  /** True if the turn wrote no cell that was taken to be unchanged. */
  private takeWrites(end: State): boolean {
    const { cells } = this.frame;
    let complete = true;
    const written = new Map<Carried, Summary | null>();
    forEachDifference(this.start.cells, end.cells, (index, before) => {
      const cell = cells.cellAt(index);
      const known = this.carried.get(cell);
      if (known?.term) return;
      const { summary } = cells.writtenSince(before, cells.slotOf(end, cell), cell, end.path);
      if (known === undefined && summary === null) return;
      complete &&= known !== undefined;
      written.set(known ?? this.carry(cell), summary);
    });
    for (const slot of this.carried.values()) if (slot.term === null) slot.written = written.get(slot) ?? null;
    this.frame.steps += written.size;
    // A function's caller sees to what is clobbered between its calls.
    if (this.problem.loop === null || (end.clobbered & ~this.start.clobbered) === 0) return complete;
    this.start.clobbered |= end.clobbered;
    return false;
  }

  private carry(cell: Cell): Carried {
    const { cells } = this.frame;
    const slot = new Carried(cells.slotOf(this.start, cell), this.start.path);
    slot.open = () => this.open(cell, slot);
    cells.store(this.start, cell, slot);
    this.carried.set(cell, slot);
    return slot;
  }

  private open(cell: Cell, slot: Carried): Term {
    const entry = this.frame.cells.resolve(slot.before, cell);
    const entryValue = valueOf(entry, slot.beforePath);
    const { value = entryValue, origins = entry.origins } = slot.written ?? {};
    const head = new Head(
      cell,
      slot,
      entry,
      entryValue,
      joinValues(entryValue, value),
      joinOrigins(entry.origins, origins),
    );
    this.heads.push(head);
    return this.renew(head);
  }

  private renew(head: Head): Term {
    const { builder, progressions } = this.frame;
    const earlier = head.slot.term?.definition;
    head.tested ||= earlier?.kind === 'head' && earlier.thresholds.length > 0;
    const term = builder.head(head.cell.type, head.range, head.origins, head.entry);
    if (head.progression !== null) progressions.set(term, head.progression);
    head.slot.term = head.term = term;
    offerLoan(this.frame, head);
    return term;
  }

  private finish({ turn, log }: Invariant): void {
    const { frame } = this;
    const { loop, horizon } = this.problem;
    for (const slot of this.carried.values()) slot.open = null;
    if (loop !== null) {
      const writes = new Map(
        [...this.carried].flatMap(([cell, { written }]) => (written === null ? [] : [[cell, written] as const])),
      );
      for (const { cell, range, origins } of this.heads) writes.set(cell, { value: range, origins, progression: null });
      frame.lastWrites.set(loop, writes);
    }
    if (turn === null) return;
    const outer = frame.log;
    frame.log = log;
    for (const head of this.heads) {
      const filter = frame.observed === null ? null : firstOrderFilter(turn, head);
      if (filter?.heads.length === 1) relate(filter);
      noteGrowth(frame, head, horizon);
      frame.wantsPeeling ||= loop !== null && isSetByFirstTurn(head, turn);
    }
    frame.log = outer;
  }
}
