/** What the C front end is given. It does no I/O of its own. */

export type ReadResult =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'missing' }
  /** A device, a pipe, a binary or oversized file; `reason` completes "cannot be read: …". */
  | { readonly kind: 'unreadable'; readonly reason: string };

export interface SourceHost {
  /** Paths are absolute and normalised. An unsaved buffer wins over the disk. */
  read(path: string): ReadResult;
  /** The last resort for an `#include`: the best match for `name` in the workspace. */
  findHeader(name: string, includedFrom: string): string | null;
}

export interface SourceUnit {
  readonly file: string;
  readonly includePaths: readonly string[];
  /** As after `-D`: `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`. */
  readonly defines: readonly string[];
  readonly forcedIncludes: readonly string[];
  /** Searched for `#include "…"` only, ahead of `includePaths`. */
  readonly quoteIncludePaths?: readonly string[];
  /** Predefined macros to remove, before `defines` apply. */
  readonly undefines?: readonly string[];
  readonly insertedDirectives?: readonly InsertedDirective[];
}

/** A `tick`, `assume` or `assert` of the configuration, read as if it were written just above `line` of `file`. */
export interface InsertedDirective {
  /** What would follow `driftbound:`. */
  readonly text: string;
  readonly file: string;
  /** Starts at 1. */
  readonly line: number;
}

export type TargetName = 'arm32' | 'avr' | 'msp430' | 'riscv32' | 'x86_64';

export interface CompileRequest {
  readonly units: readonly SourceUnit[];
  readonly host: SourceHost;
  /** From a flag: it overrides a `target` directive. */
  readonly forcedTarget: TargetName | null;
  /** From the configuration: a `target` directive overrides it. */
  readonly defaultTarget: TargetName;
  /** The configuration's `input` lines. Each `text` is what follows the word `input`; a directive overrides it. */
  readonly inputs: readonly {
    readonly text: string;
    readonly file: string;
    readonly start: number;
    readonly end: number;
  }[];
  /** Called often; it throws to cancel, which leaves every cache valid. */
  readonly checkpoint: () => void;
}
