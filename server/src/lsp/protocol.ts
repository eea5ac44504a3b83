/** What Driftbound adds to LSP. A client asks for it with the capability `experimental.driftbound`. */
import type { Plot, Report } from '../analysis/report';

/** A notification with a `Status`, for each open document whenever it changes. */
export const STATUS = 'driftbound/status';

export interface Status {
  readonly uri: string;
  readonly state: Report['verdict'] | 'analysing' | 'off';
  /** "all 214 checks proved". */
  readonly headline: string;
  /** How long the program can run, or why there is no result. */
  readonly detail: string | null;
  readonly assumptions: number;
}

/** A request with a `PlotTarget`, answered with a `LabelledPlot` of the current text, or null if nothing grows. */
export const PLOT = 'driftbound/plot';

export interface PlotTarget {
  readonly uri: string;
  readonly id: string;
}

export interface LabelledPlot extends Plot {
  /** "2,147,483,646 ticks (248 days at 100 Hz)". */
  readonly safeClockText: string | null;
  readonly maxClockText: string | null;
}

/** A request with a document's `uri`, answered with what the proof takes on trust: `{ location, message }[]`. */
export const ASSUMPTIONS = 'driftbound/assumptions';

/** The command of a lens. Its argument is a `PlotTarget`. */
export const SHOW_PLOT = 'driftbound.showPlot';

/** The command after a quick fix. Its argument is the `Location` of the text that the user should overwrite. */
export const SELECT = 'driftbound.select';
