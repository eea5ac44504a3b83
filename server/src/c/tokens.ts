/** What the preprocessor hands to the parser. */
import type { ClockLimit } from '../ir/program';
import type { Problem, Span } from '../ir/source';
import type { Rounding } from '../numeric/formats';

export type TokenKind = 'identifier' | 'number' | 'character' | 'string' | 'punctuator' | 'other' | 'pragma';

/**
 * A token from a macro's body has the span of the outermost macro's use, and its name in `macro`. A token
 * from a macro's argument keeps its own span. Keywords are identifiers. A `pragma` token's text is what
 * follows the word `pragma`. Its offsets change when its file is edited and read again, so copy what must last.
 */
export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  readonly macro?: string;
}

/** Expressions are given as macro-expanded tokens, for the parser to read in the scope where they stand. */
export type DirectiveContent =
  | { readonly kind: 'max-clock'; readonly limit: ClockLimit }
  | { readonly kind: 'tick-rate'; readonly hertz: number }
  | { readonly kind: 'rounding'; readonly rounding: Rounding }
  | { readonly kind: 'target'; readonly name: string }
  | { readonly kind: 'tick' }
  | { readonly kind: 'assume' | 'assert'; readonly condition: readonly Token[] }
  | {
      readonly kind: 'input';
      readonly subject: readonly Token[];
      readonly low: readonly Token[];
      readonly high: readonly Token[];
    }
  | { readonly kind: 'ignore'; readonly kinds: readonly string[]; readonly reason: string };

export type Directive = DirectiveContent & {
  /** From the word `driftbound` to the end of the directive's text. */
  readonly span: Span;
  /** The index of the first token after it. */
  readonly position: number;
};

const UNDERSCORE = 95;

export function isAstreeWord(text: string): boolean {
  return text.charCodeAt(0) === UNDERSCORE && text.startsWith('__ASTREE_');
}

export interface PreprocessedUnit {
  readonly tokens: readonly Token[];
  readonly directives: readonly Directive[];
  readonly problems: readonly Problem[];
  /** A token is a pragma, or one of Astrée's words. Most units have none, and need not be searched. */
  readonly hasSettingTokens: boolean;
}
