/** Where things are written. */

/** Offsets count UTF-16 code units in the decoded text of `file`; `end` is exclusive. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** An index into its function's table of sites, so that moving a function leaves its body unchanged. */
export type SiteId = number;

/** Marks what the user did not write. Never put on an operation that can fail. */
export const NO_SITE: SiteId = -1;

export interface Site {
  /** The whole operation. Inside a macro's body, the use of the outermost macro. */
  readonly span: Span;
  readonly macro?: string;
  /** An implicit conversion shares its operand's span; hover prefers the operand. */
  readonly implicit?: true;
  /** An assignment in the same expression may come before or after it, so it has no one state to be related to. */
  readonly unordered?: true;
}

export interface Problem {
  readonly span: Span;
  readonly message: string;
  readonly code: 'syntax' | 'missing-header' | 'directive' | 'unsupported' | 'limit' | 'link' | 'internal';
}
