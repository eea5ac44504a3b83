/** Tokens of the model language. A directive that is a statement becomes the tokens of that statement. */
import { looksLikeDirective, parseDirective, quoted, type ParsedDirective } from '../ir/directives';
import type { Problem, Span } from '../ir/source';

export interface Token extends Span {
  /** A `symbol` is a keyword or punctuation, in its ASCII spelling. */
  readonly kind: 'name' | 'number' | 'symbol' | 'end';
  readonly text: string;
  /** A line ends before it, which may stand for a semicolon. */
  readonly startsLine: boolean;
}

/** A directive that concerns the whole file, wherever it stands. */
export type FileDirective = Extract<
  ParsedDirective,
  { kind: 'max-clock' | 'tick-rate' | 'rounding' | 'target' | 'ignore' }
> & {
  readonly span: Span;
};

export interface Lexed {
  readonly tokens: Token[];
  readonly directives: FileDirective[];
  readonly problems: Problem[];
}

const KEYWORDS = new Set(['const', 'if', 'else', 'while', 'tick', 'skip', 'assert', 'assume', 'true', 'false', 'real']);

/** The paper's signs, so that its examples can be copied. */
const SPELLINGS = new Map([
  ['ℝ', 'real'],
  ['×', '*'],
  ['−', '-'],
  ['≤', '<='],
  ['≥', '>='],
  ['≠', '!='],
]);

const PATTERN = [
  /(?<space>\s+)/,
  /(?<comment>\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$))/,
  /(?<number>(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]?\d+)?)/,
  /(?<name>[\p{L}_][\p{L}\p{N}_′]*)/u,
  /(?<symbol>[<>=!]=|&&|\|\||[-+*/()[\]{}<>=!,;×−≤≥≠])/,
  /[^]/,
]
  .map((part) => part.source)
  .join('|');

function readComment(lexed: Lexed, comment: string, { file, start }: Span): void {
  const isBlock = comment.startsWith('/*');
  if (isBlock && !comment.slice(2).endsWith('*/')) {
    lexed.problems.push({
      span: { file, start, end: start + 2 },
      code: 'syntax',
      message: 'This comment is never closed.',
    });
    return;
  }
  const opening = /^\/[/*][/*!\s]*/.exec(isBlock ? comment.slice(0, -2) : comment)?.[0].length ?? 2;
  const text = comment.slice(opening, isBlock ? -2 : undefined).trimEnd();
  if (!looksLikeDirective(text)) return;
  const span = { file, start: start + opening, end: start + opening + text.length };
  const directive = parseDirective(text);
  switch (directive.kind) {
    case 'mistake':
      lexed.problems.push({ span, code: 'directive', message: directive.message });
      break;
    case 'tick':
    case 'input':
    case 'assume':
    case 'assert':
      lexed.tokens.push({ ...span, kind: 'symbol', text: directive.kind, startsLine: true });
      if (directive.kind !== 'tick') scan(lexed, directive.text, file, span.start + directive.offset);
      lexed.tokens.push({ ...span, start: span.end, kind: 'symbol', text: ';', startsLine: false });
      break;
    default:
      lexed.directives.push({ ...directive, span });
  }
}

function scan(lexed: Lexed, text: string, file: string, offset: number): void {
  let startsLine = false;
  for (const { 0: written, index, groups = {} } of text.matchAll(new RegExp(PATTERN, 'gu'))) {
    const span = { file, start: offset + index, end: offset + index + written.length };
    if (groups.space) startsLine ||= /[\r\n]/.test(written);
    else if (groups.comment) readComment(lexed, written, span);
    else if (groups.number ?? groups.name ?? groups.symbol) {
      const spelled = SPELLINGS.get(written) ?? written;
      const kind = groups.number ? 'number' : groups.name && !KEYWORDS.has(spelled) ? 'name' : 'symbol';
      lexed.tokens.push({ ...span, kind, text: spelled, startsLine });
      startsLine = false;
    } else lexed.problems.push({ span, code: 'syntax', message: `Unexpected character ${quoted(written)}.` });
  }
}

export function lex(file: string, text: string): Lexed {
  const lexed: Lexed = { tokens: [], directives: [], problems: [] };
  scan(lexed, text, file, 0);
  lexed.tokens.push({ file, start: text.length, end: text.length, kind: 'end', text: '', startsLine: true });
  return lexed;
}
