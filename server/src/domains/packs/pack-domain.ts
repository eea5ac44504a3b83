/** What a domain provides to relate a few chosen terms: for hover, and for the invariants of loops. */
import type { Path } from '../../terms/path';
import type { Budget } from '../budget';
import type { Inequality } from '../pack-form';
import type { Snapshot, TermConstraint } from '../refinement';
import type { View } from '../slice/view';

/** Cases that hold every run between them. Variable i of a pack is target i of their slice, and is finite. */
export type Cases = readonly View[];

/** A convex set of values of a pack's variables. */
export interface Shape {
  /** With the bounds of single variables. */
  readonly inequalities: readonly Inequality[];
  /** Null when it holds in all these cases. Otherwise a larger one: by a join, or by a widening. */
  advance(cases: Cases, widens: boolean, budget: Budget): Shape | null;
  /** For one that is inductive, with these cases at the end of a turn: a tighter one, if any. */
  narrow(cases: Cases, budget: Budget): Shape | null;
}

export interface PackDomain {
  readonly name: TermConstraint['domain'];
  readonly mostVariables: number;
  /** Whether a loop's pack is only worth its cost with an integer in it. */
  readonly needsCounter: boolean;
  /** The constraints on several variables that say more than their ranges do. There must be a case. */
  relate(cases: Cases, budget: Budget): readonly Inequality[];
  /** The shape in which a loop is entered in these cases. There must be one. */
  start(cases: Cases, budget: Budget): Shape;
}

/** The state in which a loop is entered, and one turn of it. */
export type Turn = Readonly<Record<'entry' | 'heads' | 'ends', Snapshot>>;

/** What is taken to hold of one pack at the head of a loop. Its snapshots have the pack's terms only. */
export interface PackInvariant {
  assume(heads: Snapshot): Path;
  /** Unless it has held at the end of the turn, it is weakened or given up. */
  advance(ends: Snapshot, heads: Snapshot): 'held' | 'weakened' | 'lost';
  /** Only for one that has held. True if it is now tighter. */
  narrow(ends: Snapshot): boolean;
}

/** Each variable's range, in turn. */
export function boxOf(cases: Cases): number[] {
  return cases[0].state.slice.targets.flatMap((target) => [
    Math.min(...cases.map(({ state }) => state.valueOf(target).lo)),
    Math.max(...cases.map(({ state }) => state.valueOf(target).hi)),
  ]);
}
