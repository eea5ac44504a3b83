/** What a domain provides to relate a few chosen terms: for hover, and for the invariants of loops. */
import type { Budget } from '../budget';
import type { Inequality } from '../pack-form';
import type { TermConstraint } from '../refinement';
import type { View } from '../slice/view';

/** Cases that hold every run between them. Variable i of a pack is target i of their slice, and is finite. */
export type Cases = readonly View[];

/** A relation among the variables of a pack that holds at the head of a loop, as far as is known yet. */
export interface PackInvariant {
  /** With the bounds of single variables. */
  readonly inequalities: readonly Inequality[];
  /** Null when it holds in all these cases. Otherwise a weaker one: by a join, or by a widening. */
  advance(cases: Cases, widens: boolean, budget: Budget): PackInvariant | null;
  /** For one that is inductive, with these cases at the end of a turn: a tighter one, if any. */
  narrow(cases: Cases, budget: Budget): PackInvariant | null;
}

export interface PackDomain {
  readonly name: TermConstraint['domain'];
  readonly mostVariables: number;
  /** The constraints on several variables that say more than their ranges do. There must be a case. */
  relate(cases: Cases, budget: Budget): readonly Inequality[];
  /** The invariant of a loop that is entered in these cases. There must be one. */
  start(cases: Cases, budget: Budget): PackInvariant;
}

/** Each variable's range, in turn. */
export function boxOf(cases: Cases): number[] {
  return cases[0].state.slice.targets.flatMap((target) => [
    Math.min(...cases.map(({ state }) => state.valueOf(target).lo)),
    Math.max(...cases.map(({ state }) => state.valueOf(target).hi)),
  ]);
}
