/** Tokens as the preprocessor sees them. The same objects go on to the parser, so a token is allocated once. */
import type { Span } from '../../ir/source';
import type { Token, TokenKind } from '../tokens';

export const SPACE_BEFORE = 1;
export const LINE_START = 2;
/** The `#` that opens a preprocessor line. */
export const OPENS_DIRECTIVE = 4;
/** A macro's name that was met within its own expansion, and so is never expanded. */
export const PAINTED = 8;
/** Written as a digraph. `text` is the usual spelling. */
export const DIGRAPH = 16;
/** Holds the place of a `tick`, `assume` or `assert` comment, which must travel with a macro's argument. */
export const PLACEHOLDER = 32;

export interface PpToken extends Token {
  readonly flags: number;
}

export type Report = (span: Span, message: string) => void;

export function makeToken(
  kind: TokenKind,
  text: string,
  at: Span & { readonly macro?: string },
  flags: number,
): PpToken {
  const { file, start, end, macro } = at;
  return macro === undefined ? { kind, text, file, start, end, flags } : { kind, text, file, start, end, flags, macro };
}

export function withFlags(token: PpToken, flags: number): PpToken {
  return token.flags === flags ? token : makeToken(token.kind, token.text, token, flags);
}

/** Gives `token` the spacing of the token that it replaces. */
export function spacedLike(token: PpToken, replaced: PpToken): PpToken {
  return withFlags(token, (token.flags & ~SPACE_BEFORE) | (replaced.flags & SPACE_BEFORE));
}

export function spanOver(first: Span, last: Span): Span {
  const inOrder = last.file === first.file && last.end > first.end;
  return { file: first.file, start: first.start, end: inOrder ? last.end : first.end };
}

const DIGRAPH_OF: Readonly<Record<string, string>> = {
  '[': '<:',
  ']': ':>',
  '{': '<%',
  '}': '%>',
  '#': '%:',
  '##': '%:%:',
};

export function spelling(token: PpToken): string {
  return token.flags & DIGRAPH ? DIGRAPH_OF[token.text] : token.text;
}

/** The tokens as written, with each run of white space as one space. */
export function spell(tokens: readonly PpToken[], spellOne: (token: PpToken) => string = spelling): string {
  let text = '';
  for (const token of tokens) {
    if (token.flags & PLACEHOLDER) continue;
    text += (text !== '' && token.flags & SPACE_BEFORE ? ' ' : '') + spellOne(token);
  }
  return text;
}

export function escapeString(text: string): string {
  return text.replace(/["\\]/g, '\\$&');
}

/** Undoes `escapeString` on a string literal, as `_Pragma` and `#line` do. */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}
