/** The one entry point: sources and options in, plain data out. */
import type { TargetName } from '../c/sources';
import type { DomainName } from '../engine/contract';
import type { ClockLimit } from '../ir/program';
import type { Rounding } from '../numeric/formats';
import type { LoadedProject } from '../project/project';
import type { Fix, Hover, InlayHint, Lens, Plot, Position, Range, Report } from './report';

export type * from './report';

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
  /** Keep what hover and inlay hints need. */
  readonly observe?: boolean;
}

/** A finished run. It keeps the text it was made from, and stays valid through later runs. Files are absolute paths. */
export interface Analysis {
  /** Replaced when `searchSafeClocks` returns. */
  readonly report: Report;
  /** Adds the confirmed safe clocks to the report, the lenses and the fixes. If cancelled, it may be called again. */
  searchSafeClocks(control?: Control): Report;
  /** The text that positions refer to; null for a file that cannot be read. */
  text(file: string): string | null;
  hover(file: string, position: Position): Hover | null;
  lenses(file: string): Lens[];
  plot(id: string): Plot | null;
  inlayHints(file: string, range: Range): InlayHint[];
  /** Code to dim. */
  unreachable(file: string): Range[];
  /** For the diagnostics that touch `range`. */
  fixes(file: string, range: Range): Fix[];
}

/** Holds the caches, so keep one for each program for as long as it is edited. It reads C and `.drift` files. */
export declare class Analyser {
  analyse(loaded: LoadedProject, options?: AnalysisOptions): Analysis;
}
