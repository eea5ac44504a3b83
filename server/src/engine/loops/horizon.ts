/** How long a loop runs, and what its turns mean. */

export interface Horizon {
  /** The most turns that can come before the start of a turn; may be Infinity. */
  readonly steps: number;
  /** What `steps` would be under the limit from which a safe-clock search started. */
  readonly baseSteps: number;
  /** A loop that ticks, the counted loop that stands in for the clock, or any other. */
  readonly role: 'clock' | 'count' | 'inner';
  /** Every turn ticks, or is counted, so a bound in turns is a bound in the clock. */
  readonly paced: boolean;
  /** No turn has been taken apart before these. */
  readonly fromStart: boolean;
}

export function horizonKey(horizon: Horizon | null): string {
  return horizon === null ? '' : `${horizon.steps} ${horizon.role} ${horizon.paced}`;
}
