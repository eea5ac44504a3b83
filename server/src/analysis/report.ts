/** What an analysis answers. All of it is plain data, ready to show and safe to post between threads. */
import type { AlarmKind, NoteKind } from '../engine/contract';
import type { Problem } from '../ir/source';

/** Both start at 0; `character` counts UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

export interface FileRange extends Range {
  /** Absolute, except for a built-in header, which is not on the disk. */
  readonly file: string;
}

/** Messages are plain text, in which source text stands between backquotes. */
export interface Message {
  readonly where: FileRange;
  readonly message: string;
}

export type FindingKind = AlarmKind | NoteKind;

export interface ReportedFinding extends Message {
  readonly kind: FindingKind;
  readonly certain: boolean;
  /** As messages quote it. */
  readonly operation: string;
  /** `information` for a note, and for a failure more than a century away. */
  readonly severity: 'error' | 'warning' | 'information';
  /** Null where no clock limit helps, and until the search has run. */
  readonly safeClock: number | null;
  readonly unboundedInputs: readonly string[];
  /** From the input or the growing variable, through the calls, to the operation. */
  readonly related: readonly Message[];
  /** Survives edits that move the operation without changing it. Unique in its file. */
  readonly identity: string;
}

export interface AnalysisError extends Message {
  readonly code: Problem['code'];
}

/** One thing to show to a person. */
export interface Diagnostic extends Message {
  readonly category: 'error' | 'alarm' | 'note' | 'unbounded-input' | 'unused-ignore';
  /** A finding's kind, an error's code, or else the category. Each has this heading in docs/alarms.md. */
  readonly code: string;
  readonly severity: ReportedFinding['severity'];
  readonly related: readonly Message[];
}

export interface Checks {
  /** `proved` + `unreachable` + `ignored` + the alarms. */
  readonly total: number;
  readonly proved: number;
  readonly unreachable: number;
  readonly ignored: number;
}

/** The answer to "how long can this run?". */
export interface ClockSummary {
  /** The limit in force, if any. */
  readonly maxClock: number | null;
  readonly tickRate: number | null;
  /** The largest confirmed limit that removes every finding that a limit can remove. Null if there is none such. */
  readonly safeClock: number | null;
  readonly firstFailure: ReportedFinding | null;
  /** The alarms that `safeClock` leaves, since no limit removes them. */
  readonly alarmsAtAnyClock: number;
  /** One sentence; null for a program that never ticks. */
  readonly text: string | null;
}

export interface Report {
  /** `incomplete` when some code could not be analysed, whatever else was found. */
  readonly verdict: 'proved' | 'alarms' | 'incomplete';
  /** For a status bar: "all 214 checks proved", "3 alarms", "1 error, 2 alarms". */
  readonly headline: string;
  /** Errors, alarms (folded by unbounded input), notes and unused ignores, by file and position. */
  readonly diagnostics: readonly Diagnostic[];
  /** Every alarm that is not ignored, folded or not. */
  readonly alarms: readonly ReportedFinding[];
  readonly notes: readonly ReportedFinding[];
  readonly errors: readonly AnalysisError[];
  readonly assumptions: readonly Message[];
  readonly unusedIgnores: readonly Message[];
  readonly checks: Checks;
  readonly ignoredNotes: number;
  readonly clock: ClockSummary;
  /** True while `searchSafeClocks` has something to add. */
  readonly searchPending: boolean;
}

export interface Hover {
  readonly range: Range;
  /** Source text in it is escaped. */
  readonly markdown: string;
}

export interface Lens {
  readonly range: Range;
  /** Plain text. */
  readonly title: string;
  /** What to pass to `plot`; it stays the same when the code moves. Null where nothing grows. */
  readonly plot: string | null;
}

export interface Plot {
  /** The variable, as plain text. */
  readonly title: string;
  /** The bound in words: `|x| ≤ 2 + 0.5·clock`. */
  readonly formula: string;
  /** Bounds on the magnitude, by increasing clock from 0. All are finite. */
  readonly points: readonly { readonly clock: number; readonly bound: number }[];
  /** Whether a log scale suits each axis. The first point may still hold a 0. */
  readonly logClock: boolean;
  readonly logBound: boolean;
  readonly limit: { readonly value: number; readonly label: string };
  readonly maxClock: number | null;
  readonly safeClock: number | null;
  readonly tickRate: number | null;
}

export interface Completion {
  readonly label: string;
  /** In the snippet syntax of LSP. It replaces `range`. */
  readonly insertText: string;
  readonly range: Range;
  /** An example of its use. */
  readonly detail: string;
  /** Plain text. */
  readonly documentation: string;
}

export interface InlayHint {
  readonly position: Position;
  readonly label: string;
}

export interface Edit {
  readonly where: FileRange;
  readonly text: string;
}

export interface Fix {
  readonly kind: 'max-clock' | 'input' | 'ignore';
  readonly title: string;
  readonly preferred: boolean;
  /** They may be in another file, such as `driftbound.json`. */
  readonly edits: readonly Edit[];
  /** Where, after the edits, the text stands that the user is to overwrite. */
  readonly placeholder?: FileRange;
  /** The diagnostic that it answers. */
  readonly diagnostic: Diagnostic;
}
