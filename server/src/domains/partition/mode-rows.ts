/** The ranges of a pack's variables in each of its modes. The mode is the first variable. */
import { EMPTY, includesValue, isEmpty, joinValues, makeValue, type Value } from '../../numeric/value';
import { isFinite } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import type { Snapshot } from '../refinement';
import type { Case } from '../slice/case';
import { MOST_CASES, type Workbench } from '../workbench';
import { byAssignment, isCopyOf } from './assignments';
import { Search } from './search';

/** Enough for the index of most tables. Each mode costs a few cases at every turn. */
export const MOST_MODES = 66;
/** A state machine is long. */
const SLICE_SIZE = 120;

/** For each mode that occurs. */
export type Rows = ReadonlyMap<number, readonly Value[]>;

export function combineRows(
  a: Rows,
  b: Rows,
  combine: (x: Value, y: Value, mode: number, variable: number) => Value = joinValues,
): Rows {
  const rows = new Map(a);
  for (const [mode, row] of b)
    rows.set(mode, a.get(mode)?.map((value, at) => combine(value, row[at], mode, at)) ?? row);
  return rows;
}

export function includesRows(outer: Rows, inner: Rows): boolean {
  return [...inner].every(([mode, row]) => outer.get(mode)?.every((value, at) => includesValue(value, row[at])));
}

export interface Layout {
  /** The variables that come from before the loop, by their places. */
  readonly fixed: readonly boolean[];
  /** Some variable is a difference of cells, which ranges alone cannot follow. */
  readonly isRelational: boolean;
}

/** The cases at a point of the program, by mode. */
export class Survey {
  private constructor(private readonly cases: ReadonlyMap<number, readonly Case[]>) {}

  /** Null where the modes are too many, or a variable may not be finite. */
  static of(bench: Workbench, { terms, path }: Snapshot, { fixed, isRelational }: Layout): Survey | null {
    const slice = bench.slice({ path, targets: terms, doubted: [] }, SLICE_SIZE);
    const { targets } = slice;
    const budget = bench.budget();
    const [plain, full] = [new Search({ ...bench.tools, domains: [] }, budget), new Search(bench.tools, budget)];
    const [whole, cases] = [plain.start(slice), new Map<number, Case[]>()];
    if (whole === null) return new Survey(cases);
    const { lo, hi, exact } = whole.valueOf(targets[0]);
    if (hi - lo >= MOST_MODES || exact !== null) return null;
    const assigned = targets.filter((_, at) => !fixed[at]);
    for (let mode = lo; mode <= hi; mode++) {
      const part = plain.narrowed(whole, targets[0], makeValue(mode, mode));
      const ways = part === null ? [] : byAssignment(part, assigned, MOST_CASES, budget);
      cases.set(mode, isRelational ? ways.filter((way) => full.settle(way)) : ways);
    }
    const isBounded = (state: Case): boolean => targets.every((target) => isFinite(state.valueOf(target)));
    return [...cases.values()].flat().every(isBounded) ? new Survey(cases) : null;
  }

  get rows(): Rows {
    return this.rowsOf(() => true);
  }

  /** Only of the runs that have changed the mode from its head. */
  arrivals(heads: readonly Term[]): Rows {
    return this.rowsOf((state) => !isCopyOf(state, state.slice.targets[0], heads[0]));
  }

  /** For each variable, only of the runs that have changed it or the mode. */
  changes(heads: readonly Term[]): Rows {
    return this.rowsOf((state, variable) =>
      [0, variable].some((at) => !isCopyOf(state, state.slice.targets[at], heads[at])),
    );
  }

  private rowsOf(counts: (state: Case, variable: number) => boolean): Rows {
    const rows = new Map<number, Value[]>();
    for (const [mode, cases] of this.cases) {
      const row = (cases.at(0)?.slice.targets ?? []).map((target, at) =>
        cases.reduce((all, state) => (counts(state, at) ? joinValues(all, state.valueOf(target)) : all), EMPTY),
      );
      if (!row.every(isEmpty)) rows.set(mode, row);
    }
    return rows;
  }
}
