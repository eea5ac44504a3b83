/** What a caller may ask of an analysis, and how it follows or stops one. */
import type { TargetName } from '../c/sources';
import type { DomainName } from '../engine/contract';
import type { ClockLimit } from '../ir/program';
import type { Rounding } from '../numeric/formats';

/** From the command line. Each overrides a directive, which overrides the configuration. */
export interface Flags {
  readonly entry?: string;
  readonly maxClock?: ClockLimit;
  readonly tickRate?: number;
  readonly target?: TargetName;
  readonly rounding?: Rounding;
  readonly disabled?: readonly DomainName[];
}

export interface Progress {
  readonly stage: 'reading' | 'analysing' | 'searching';
  /** Functions analysed, or probes of the clock made. */
  readonly done: number;
  /** An estimate that is never below `done`; 0 when there is none. */
  readonly total: number;
}

/** The one exception that passes through an analysis. Any other becomes an error in the report. */
export class Cancelled extends Error {}

export interface Control {
  /** Called every millisecond or so. It may throw `Cancelled`, and may query any finished analysis. */
  readonly checkpoint?: (progress: Progress) => void;
  /** Called with a function's key each time it is really analysed, not taken from the cache. */
  readonly onAnalyse?: (key: string) => void;
}

export interface AnalysisOptions extends Control {
  readonly flags?: Flags;
}
