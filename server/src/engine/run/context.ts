/** What stays the same throughout the analysis of one thread of control: the main program, or one handler. */
import type { Rounding } from '../../numeric/formats';
import type { Value } from '../../numeric/value';
import type { DomainName } from '../contract';
import type { Cell } from '../memory/objects';
import type { Catalogue } from '../program/catalogue';
import type { UnitCache } from '../units/cache';

/** What other threads of control may store at any moment. */
export interface Interference {
  /** Null where it may be any value. */
  readonly cells: ReadonlyMap<Cell, Value | null>;
  readonly exposure: number;
}

/** The functions that a probe of the safe-clock search is about. */
export interface Focus {
  readonly functions: ReadonlySet<string>;
  readonly baseClock: number;
  readonly key: string;
}

export interface Context {
  readonly catalogue: Catalogue;
  readonly cache: UnitCache;
  readonly effort: Effort;
  readonly maxClock: number;
  readonly rounding: Rounding;
  readonly disabled: ReadonlySet<DomainName>;
  readonly interference: Interference | null;
  readonly focus: Focus | null;
  /** The program took too long, so every function gets a coarse answer. */
  readonly hurried: boolean;
  /** Stands for all of the above that bears on the result of a function that does not tick. */
  readonly key: string;
  readonly onAnalyse: ((key: string) => void) | undefined;
}

export class EffortExceeded extends Error {}

/** About a millisecond of work. */
const STEPS_BETWEEN_CHECKPOINTS = 1000;

/** Counts the work that is really done. */
export class Effort {
  private spent = 0;
  private nextCheckpoint = 0;

  constructor(
    private readonly limit: number,
    private readonly checkpoint: () => void,
  ) {}

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent < this.nextCheckpoint) return;
    if (this.spent > this.limit) throw new EffortExceeded();
    this.nextCheckpoint = this.spent + STEPS_BETWEEN_CHECKPOINTS;
    this.checkpoint();
  }
}
