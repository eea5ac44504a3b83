/**
 * An invariant of a loop that is partitioned by its mode: a cell with few values, such as a state, a flag or the
 * index of a search. For each mode it keeps a range of each other variable of the pack. So a timer is bounded in the
 * states that count, a divisor is not 0 while its flag is set, and a key lies beyond the entry that the index names.
 */
import { EMPTY, includesValue, isEmpty, joinValues, makeValue, meetValues, type Value } from '../../numeric/value';
import { assumeComparison, assumeWithin } from '../../terms/assume';
import type { Path } from '../../terms/path';
import { isFinite } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import type { Budget } from '../budget';
import type { PackInvariant } from '../packs/pack-domain';
import type { Snapshot } from '../refinement';
import { Case } from '../slice/case';
import type { Node } from '../slice/graph';
import { propagate } from '../slice/propagation';
import { MOST_CASES, type Workbench } from '../workbench';
import { partsOf } from './splitting';

/** Enough for the index of most tables. Each mode costs a few cases at every turn. */
export const MOST_MODES = 66;
/** A state machine is long, but ranges alone follow it, which is cheap. */
const SLICE_SIZE = 120;

/** After these, a range that still grows is given up. */
const JOINS = 3;
const MOST_CHANGES = 10;

/** For each mode that occurs, the ranges of the pack's terms. The mode is the first of them. */
type Rows = ReadonlyMap<number, readonly Value[]>;

function joinRows(a: Rows, b: Rows, join = (x: Value, y: Value, _variable: number): Value => joinValues(x, y)): Rows {
  const rows = new Map(a);
  for (const [mode, row] of b) rows.set(mode, a.get(mode)?.map((value, at) => join(value, row[at], at)) ?? row);
  return rows;
}

function includesRows(outer: Rows, inner: Rows): boolean {
  return [...inner].every(([mode, row]) => outer.get(mode)?.every((value, at) => includesValue(value, row[at])));
}

function isCopyOf(state: Case, node: Node, term: Term | undefined): boolean {
  const arm = node.rule.kind === 'choice' ? state.chosenArm(node.rule) : null;
  return node.term === term || (arm !== null && isCopyOf(state, arm, term));
}

/** The fork that is still to say which value the node has. */
function openFork(state: Case, { rule }: Node): Node | null {
  if (rule.kind !== 'choice') return null;
  const arm = state.chosenArm(rule);
  if (arm !== null) return openFork(state, arm);
  return rule.selector.rule.kind === 'fork' ? rule.selector : null;
}

/** One case for each way in which the nodes may have been assigned, as far as there is room. */
function byAssignment(whole: Case, nodes: readonly Node[], budget: Budget): Case[] {
  const [open, done]: Case[][] = [[whole], []];
  for (let state = open.shift(); state !== undefined; state = open.shift()) {
    const here = state;
    const hasRoom = open.length + done.length < MOST_CASES && !budget.isSpent;
    const fork = hasRoom ? nodes.map((node) => openFork(here, node)).find((each) => each !== null) : undefined;
    if (fork === undefined) done.push(state);
    else open.push(...partsOf(state, { node: fork, at: 0 }).filter((part) => propagate(part, budget)));
  }
  return done;
}

/**
 * Null where rows cannot say it all. The terms in `fixed` come from before the loop. A value that is just that of
 * `unchanged`, under the same mode, is left out.
 */
function measure(
  bench: Workbench,
  { terms, path }: Snapshot,
  fixed: readonly Term[],
  unchanged: readonly Term[] = [],
): Rows | null {
  const slice = bench.slice({ path, targets: terms, doubted: [] }, SLICE_SIZE);
  const { targets } = slice;
  const [budget, whole, rows] = [bench.budget(), Case.of(slice), new Map<number, Value[]>()];
  if (targets.some(({ known }) => isEmpty(known)) || !propagate(whole, budget)) return rows;
  const { lo, hi, exact } = whole.valueOf(targets[0]);
  if (hi - lo >= MOST_MODES || exact !== null) return null;
  const assigned = targets.filter((_, at) => !fixed.includes(terms[at]));
  const isKept = (state: Case, at: number): boolean => isCopyOf(state, targets[at], unchanged[at]);
  for (let mode = lo; mode <= hi; mode++) {
    const part = whole.copy();
    if (!part.narrow(targets[0], makeValue(mode, mode)) || !propagate(part, budget)) continue;
    const cases = byAssignment(part, assigned, budget);
    const row = targets.map((target, at) =>
      cases.reduce(
        (all, state) => (isKept(state, 0) && isKept(state, at) ? all : joinValues(all, state.valueOf(target))),
        EMPTY,
      ),
    );
    if (!row.every(isFinite)) return null;
    if (!row.every(isEmpty)) rows.set(mode, row);
  }
  return rows;
}

export class ModeInvariant implements PackInvariant {
  private changes = 0;

  private constructor(
    private readonly bench: Workbench,
    private readonly fixed: readonly Term[],
    private readonly entry: Rows,
    private rows: Rows,
    /** What ranges alone say. */
    private readonly limits: readonly Value[],
  ) {}

  /** The first guess is what the turns that change something can reach from anywhere. It is often inductive. */
  static start(bench: Workbench, entry: Snapshot, heads: Snapshot, ends: Snapshot): PackInvariant | null {
    const fixed = heads.terms.filter((term, at) => term === entry.terms[at]);
    const [first, later] = [measure(bench, entry, fixed), measure(bench, ends, fixed, heads.terms)];
    if (first === null || later === null) return null;
    const invariant = new ModeInvariant(
      bench,
      fixed,
      first,
      joinRows(first, later),
      heads.terms.map(({ value }) => value),
    );
    return invariant.isTelling ? invariant : null;
  }

  /** Says that each variable equals an entry, picked by the mode, of a table of unknowns with the rows' ranges. */
  assume({ terms: [mode, ...variables], path }: Snapshot): Path {
    const { builder } = this.bench;
    const [first, last] = [Math.min(...this.rows.keys()), Math.max(...this.rows.keys())];
    let assumed = assumeWithin(mode, makeValue(first, last), path, builder.settings) ?? path;
    variables.forEach((left, at) => {
      const entry = (_: unknown, index: number): Term =>
        builder.opaque(left.type, this.rows.get(first + index)?.[at + 1] ?? EMPTY);
      const sources = Array.from({ length: last - first + 1 }, entry);
      const right = builder.oneOf(left.type, { kind: 'select', offset: mode, first, step: 1, sources }, assumed);
      assumed =
        assumeComparison({ kind: 'comparison', operator: '==', left, right, holds: true }, assumed, builder.settings) ??
        assumed;
    });
    return assumed;
  }

  advance(ends: Snapshot): 'held' | 'weakened' | 'lost' {
    const next = measure(this.bench, ends, this.fixed);
    if (next === null) return 'lost';
    if (includesRows(this.rows, next)) return 'held';
    const widen = (before: Value, after: Value, variable: number): Value =>
      includesValue(before, after) ? before : joinValues(joinValues(before, after), this.limits[variable]);
    this.rows = joinRows(this.rows, next, this.changes < JOINS ? undefined : widen);
    return ++this.changes <= MOST_CHANGES && this.isTelling ? 'weakened' : 'lost';
  }

  narrow(ends: Snapshot): boolean {
    if (this.changes <= JOINS) return false;
    const next = measure(this.bench, ends, this.fixed);
    const rows = next && joinRows(this.entry, next);

    if (rows === null || includesRows(rows, this.rows)) return false;
    this.rows = rows;
    return true;
  }

  /** Whether the mode makes any difference. */
  private get isTelling(): boolean {
    const rows = [...this.rows.values()];
    const modes = [...this.rows.keys()];
    if (rows.length < 2 || Math.max(...modes) - Math.min(...modes) >= MOST_MODES) return false;
    return rows.some((row) =>
      row.some(
        (value, at) => at > 0 && rows.some((other) => !includesValue(value, meetValues(other[at], this.limits[at]))),
      ),
    );
  }
}
