/** What the engine asks of the costly domains. "Don't know" is always a legal answer. */
import type { Value } from '../numeric/value';
import type { Path } from '../terms/path';
import type { Term } from '../terms/term';

export type CostlyDomain = 'octagons' | 'polyhedra' | 'slopes' | 'partitioning';

export interface Bound {
  readonly value: Value;
  /** The domains that made it tighter than the cheap ones did. */
  readonly by: readonly CostlyDomain[];
}

/** Σ coefficient·term ≤ bound. */
export interface TermConstraint {
  readonly domain: 'octagons' | 'polyhedra';
  readonly terms: readonly { readonly term: Term; readonly coefficient: number }[];
  readonly bound: number;
}

/** The terms that the cells of a loop hold at some point, always in the same order, and the path there. */
export interface Snapshot {
  readonly terms: readonly Term[];
  readonly path: Path;
}

/** Relational invariants on small packs of a loop's cells, iterated along with the ranges. */
export interface LoopPacks {
  /** Adds the present invariants, as conditions on these heads, to the path. */
  assume(heads: Snapshot): Path;
  /** Takes in a turn from `heads`, as last assumed, to `ends`. True if the invariants held; else they are widened. */
  advance(heads: Snapshot, ends: Snapshot): boolean;
  /** Once everything is inductive: tightens the invariants by such a turn. True if that is worth another turn. */
  narrow(heads: Snapshot, ends: Snapshot): boolean;
}

export interface Refiner {
  /** True only if no run takes `path`. The conditions added since `before` are the ones in doubt. */
  refutes(path: Path, before: Path): boolean;
  bound(term: Term, path: Path): Bound;
  /** Constraints between `term` and some of `others` that say more than their ranges do. */
  relate(term: Term, others: readonly Term[], path: Path): TermConstraint[];
  /**
   * Chooses packs from what one turn does. `entry` is the state in which the loop is entered; `doubts` are the
   * terms that unproved checks of that turn depend on. Terms with ids below `firstId` were made before the loop
   * was entered, and may be members too. Null when no pack is worth keeping.
   */
  packs(entry: Snapshot, heads: Snapshot, ends: Snapshot, doubts: readonly Term[], firstId?: number): LoopPacks | null;
}
