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
import type { PackInvariant } from '../packs/pack-domain';
import type { Snapshot } from '../refinement';
import type { Case } from '../slice/case';
import type { Node } from '../slice/graph';
import { MOST_CASES, type Workbench } from '../workbench';
import { Search } from './search';

/** Enough for the index of most tables. Each mode costs a few cases at every turn. */
export const MOST_MODES = 66;
/** A state machine is long, but ranges alone follow it, which is cheap. */
const SLICE_SIZE = 120;
const STEPS_PER_TURN = 80_000;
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

/** Leaves out a value that is just that of `unchanged`, under the same mode. Null where rows cannot say it all. */
function measure(bench: Workbench, { terms, path }: Snapshot, unchanged: readonly Term[] = []): Rows | null {
  const slice = bench.slice({ path, targets: terms, doubted: [] }, SLICE_SIZE);
  const search = new Search({ domains: [], splits: bench.tools.splits }, bench.budget(STEPS_PER_TURN));
  const whole = search.start(slice);
  const rows = new Map<number, Value[]>();
  if (whole === null) return rows;
  const { targets } = slice;
  const { lo, hi, exact } = whole.valueOf(targets[0]);
  if (hi - lo >= MOST_MODES || exact !== null) return null;
  for (let mode = lo; mode <= hi; mode++) {
    const part = search.narrowed(whole, targets[0], makeValue(mode, mode));
    const cases = part === null ? [] : search.partition(part, MOST_CASES);
    const isKept = (state: Case, at: number): boolean => isCopyOf(state, targets[at], unchanged[at]);
    const row = targets.map((target, at) =>
      cases.reduce(
        (all, state) => (isKept(state, 0) && isKept(state, at) ? all : joinValues(all, state.valueOf(target))),
        EMPTY,
      ),
    );
    if (row.every(isEmpty)) continue;
    if (!row.every(isFinite)) return null;
    rows.set(mode, row);
  }
  return rows;
}

export class ModeInvariant implements PackInvariant {
  private changes = 0;

  private constructor(
    private readonly bench: Workbench,
    private readonly entry: Rows,
    private rows: Rows,
    /** What ranges alone say. */
    private readonly limits: readonly Value[],
  ) {}

  /** The first guess is what the turns that change something can reach from anywhere. It is often inductive. */
  static start(bench: Workbench, entry: Snapshot, heads: Snapshot, ends: Snapshot): PackInvariant | null {
    const [first, later] = [measure(bench, entry), measure(bench, ends, heads.terms)];
    if (first === null || later === null) return null;
    const invariant = new ModeInvariant(
      bench,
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
    const next = measure(this.bench, ends);
    if (next === null) return 'lost';
    if (includesRows(this.rows, next)) return 'held';
    const widen = (before: Value, after: Value, variable: number): Value =>
      includesValue(before, after) ? before : joinValues(joinValues(before, after), this.limits[variable]);
    this.rows = joinRows(this.rows, next, this.changes < JOINS ? undefined : widen);
    return ++this.changes <= MOST_CHANGES && this.isTelling ? 'weakened' : 'lost';
  }

  narrow(ends: Snapshot): boolean {
    const next = measure(this.bench, ends);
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
