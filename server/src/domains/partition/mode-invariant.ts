/**
 * An invariant of a loop that is partitioned by its mode: a cell with few values, such as a state, a flag or the
 * index of a search. For each mode it keeps a range of each other variable of the pack. So a timer is bounded in the
 * states that count, a divisor is not 0 while its flag is set, and a key lies beyond the entry that the index names.
 */
import {
  EMPTY,
  finiteRange,
  includesValue,
  joinValues,
  makeValue,
  restrictValue,
  type Value,
} from '../../numeric/value';
import { assumeComparison, assumeWithin } from '../../terms/assume';
import type { Comparison, Path } from '../../terms/path';
import { numberTypeOf } from '../../terms/pointers';
import type { Term } from '../../terms/term';
import type { PackInvariant, Turn } from '../packs/pack-domain';
import type { Snapshot } from '../refinement';
import type { Workbench } from '../workbench';
import { combineRows, includesRows, type Layout, MOST_MODES, type Rows, Survey } from './mode-rows';

/** A range has few stops, but a change takes a turn to pass from one mode to the next. */
const MOST_CHANGES = 12;

/** Where a counter that is tested may end: at the limit, or next to it. A difference, at 0. */
function stopsOf({ type, definition }: Term): number[] {
  if (type.kind !== 'int') return [];
  const tested = definition.kind === 'head' ? [...definition.equalities, ...definition.thresholds] : [0];
  // It may have been compared as a float.
  return tested.map(Math.round).flatMap((each) => [each - 1, each, each + 1]);
}

/** An arrival at the limit of a type only echoes that the head was not bounded, and is left for the turns to find. */
function withoutEchoes(arrivals: Rows, heads: readonly Term[]): Rows {
  const isEcho = ({ lo, hi }: Value, at: number): boolean => {
    const limits = finiteRange(numberTypeOf(heads[at].type));
    return at > 0 && heads[at].type.bits > 16 && (hi >= limits.hi || (limits.lo < 0 && lo <= limits.lo));
  };
  return new Map(
    [...arrivals].map(([mode, row]) => [mode, row.map((value, at) => (isEcho(value, at) ? EMPTY : value))]),
  );
}

export class ModeInvariant implements PackInvariant {
  private changes = 0;

  private constructor(
    private readonly bench: Workbench,
    private readonly layout: Layout,
    /** As they were before the invariant was assumed. */
    private readonly heads: readonly Term[],
    /** What a turn that changes something can reach from anywhere: the bounds that its tests impose. */
    private readonly reach: Rows,
    private rows: Rows,
  ) {}

  /** Starts from what holds when each mode is entered, at first or from another one. */
  static start(bench: Workbench, { entry, heads, ends }: Turn): PackInvariant | null {
    const fixed = heads.terms.map((term, at) => term === entry.terms[at]);
    const isRelational = heads.terms.some(({ definition }, at) => !fixed[at] && definition.kind !== 'head');
    const layout = { fixed, isRelational };
    const [first, later] = [Survey.of(bench, entry, layout), Survey.of(bench, ends, layout)];
    if (first === null || later === null) return null;
    const rows = combineRows(first.rows, withoutEchoes(later.arrivals(heads.terms), heads.terms));
    const invariant = new ModeInvariant(bench, layout, heads.terms, later.changes(heads.terms), rows);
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
      const equality: Comparison = { kind: 'comparison', operator: '==', left, right, holds: true };
      assumed = assumeComparison(equality, assumed, builder.settings) ?? assumed;
    });
    return assumed;
  }

  advance(ends: Snapshot): 'held' | 'weakened' | 'lost' {
    const next = Survey.of(this.bench, ends, this.layout)?.rows;
    if (next === undefined) return 'lost';
    if (includesRows(this.rows, next)) return 'held';
    this.rows = combineRows(this.rows, next, (before, after, mode, variable) =>
      this.widen(before, after, mode, variable),
    );
    return ++this.changes <= MOST_CHANGES && this.isTelling ? 'weakened' : 'lost';
  }

  /** The stops come from the tests themselves, so there is nothing to take back. */
  narrow(): boolean {
    return false;
  }

  private widen(before: Value, after: Value, mode: number, variable: number): Value {
    const joined = joinValues(before, after);
    if (includesValue(before, after)) return before;
    const head = this.heads[variable];
    const guarded = joinValues(before, this.reach.get(mode)?.[variable] ?? EMPTY);
    const far = includesValue(guarded, after) ? guarded : joinValues(joined, head.value);
    const stops = stopsOf(head);
    const lo = joined.lo < before.lo ? Math.max(...stops.filter((stop) => stop <= joined.lo)) : joined.lo;
    const hi = joined.hi > before.hi ? Math.min(...stops.filter((stop) => stop >= joined.hi)) : joined.hi;
    return joinValues(joined, restrictValue(far, lo, hi));
  }

  /** Whether the mode makes any difference. */
  private get isTelling(): boolean {
    const [modes, rows] = [[...this.rows.keys()], [...this.rows.values()]];
    if (Math.max(...modes) - Math.min(...modes) >= MOST_MODES) return false;
    return rows.some((row) =>
      row.some((value, at) => at > 0 && rows.some((other) => !includesValue(value, other[at]))),
    );
  }
}
