/** A block reads `u`, `v`, the integer `n` and the flag `reset`, and leaves its result in `y`. */
import type { Random } from '../../support/random';
import type { Real } from './literals';

export interface BlockContext {
  readonly random: Random;
  readonly type: Real;
  /** Declares a cell that lasts from call to call, of the block's type by default, and spells it. */
  readonly state: (type?: string, initial?: string) => string;
  /** Declares an array at file scope, and names it. */
  readonly array: (type: string, length: number, values?: readonly string[]) => string;
  /** Adds statements that run once, before the main loop. In a module, they may run at any time. */
  readonly startUp: (lines: readonly string[]) => void;
  /** Spells a constant of the block's type. */
  readonly k: (value: number) => string;
  /** Spells a function of math.h for the block's type. */
  readonly math: (name: string) => string;
  /** Spells a call of one of the shared helpers, which it adds to the program. */
  readonly helper: (name: 'clamp' | 'approach' | 'swap' | 'sum' | 'exchange' | 'previous' | 'halve') => string;
}

/** One statement a line, so that the reducer can take any of them away. */
export type Template = (context: BlockContext) => string[];

/** Stands for the limit of an assertion until a run has shown how far its value goes. */
export const UNCALIBRATED = 1e300;

export function bounded(random: Random, value: string): string {
  return random.chance(0.5) ? `assert(${value} <= ${UNCALIBRATED});` : `assert(${value} >= ${-UNCALIBRATED});`;
}
