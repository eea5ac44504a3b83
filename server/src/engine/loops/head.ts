/** A cell that a loop carries from one turn to the next, and the search for its invariant. */
import type { Progression } from '../../domains/progression/progression';
import type { Interval } from '../../numeric/interval';
import type { Value } from '../../numeric/value';
import { joinOrigins, NO_ORIGINS, type Origins } from '../../terms/origins';
import type { Term } from '../../terms/term';
import type { Cell } from '../memory/objects';
import type { Carried } from '../memory/state';
import type { Filter } from './filters';

/** What a solver finds of one cell, from a turn that starts within the present ranges. */
export interface Solution {
  /** Holds for as long as every earlier turn started within the present ranges. */
  readonly bound: Interval;
  /** What `bound` would be if the turn were the same from wider ranges. It is only tried. */
  readonly guess: Interval;
  /** The guess takes for granted that no test will stop the growth. */
  readonly tentative: boolean;
  /** Only the length of the run bounds it. */
  readonly grows: boolean;
  /** The bound after fewer steps. */
  readonly after?: (steps: number) => Interval;
  /** For a cell that is only ever added to. */
  readonly increment?: Interval;
  /** The same over all turns, rounding included, where it never wraps. */
  readonly perTurn?: Interval;
  readonly wraps?: boolean;
  /** Some case multiplies it by more than rounding could. */
  readonly amplifies?: boolean;
  readonly unstablePole?: { readonly real: number; readonly imaginary: number };
}

export class Head {
  /** At the start and at the end of the present pass. */
  term!: Term;
  end!: Term;
  /** The origins that reach it from elsewhere, and those that its own growth adds. */
  inherited: Origins;
  own: Origins = NO_ORIGINS;
  /** The range has been pushed beyond what was seen, so it may come down again. */
  accelerated = false;
  /** The turn compares it, as it would a counter. */
  tested = false;
  /** The costly domains bound its end. */
  refined = false;
  /** Whether inner loops may start from where this one did; null until that is worth asking. */
  lends: boolean | null = null;
  misses = 0;
  guesses = 0;
  shrinks = 0;
  /** How often its filter, and the marks of its growth, have changed. */
  filterChanges = 0;
  remarks = 0;
  solution: Solution | null = null;
  progression: Progression | null = null;
  /** The filter that it is part of, on the first head of its component. */
  filter: Filter | null = null;

  constructor(
    readonly cell: Cell,
    readonly slot: Carried,
    /** Before the first turn. */
    readonly entry: Term,
    readonly entryValue: Value,
    public range: Value,
    origins: Origins,
  ) {
    this.inherited = origins;
  }

  restart(): void {
    this.range = this.entryValue;
    this.misses = this.guesses = this.shrinks = this.remarks = this.filterChanges = 0;
  }

  get origins(): Origins {
    return joinOrigins(this.inherited, this.own);
  }
}
