/** Finds where to go on after a fault, and what the skipped text might have done. */
import { Fault } from '../fault';
import type { Statement } from '../meaning/tree';
import type { Token } from '../tokens';

import { opens } from './cursor';
import { KEYWORDS } from './keywords';
import type { Parser } from './parser';
import { labelNamed, perhaps } from './statements';
import { unreadEffects } from './unread-effects';

const STATEMENT_WORDS = new Set([
  'if',
  'while',
  'do',
  'for',
  'switch',
  'case',
  'default',
  'break',
  'continue',
  'return',
  'goto',
]);

function skipTokens(parser: Parser, first: number): void {
  parser.seek(first);
  const { kind, text } = parser.token;
  if (kind === 'pragma') return parser.seek(parser.afterBrackets(first + 1));
  if (text === 'for' && parser.peek().text === '(') parser.seek(parser.afterBrackets(first + 1));
  while (!parser.atEnd && !parser.is('}') && !parser.accept(';')) {
    if (parser.index > first && STATEMENT_WORDS.has(parser.text) && text !== 'for') return;
    const endsBlock = parser.is('{');
    if (opens(parser.text)) parser.skipGroup();
    else parser.take();
    if (endsBlock && !parser.is(';') && !parser.is(',')) return;
  }
}

/** Skips the statement at `first`, which may write what it names and take any of the jumps written in it. */
export function skipStatement(parser: Parser, first: number, error: unknown): Statement {
  const lacksSemicolon = error instanceof Fault && error.message.startsWith('Expected `;`');
  if (!lacksSemicolon || parser.token.kind !== 'identifier') skipTokens(parser, first);
  const at = parser.since(first);
  const body: Statement[] = [{ kind: 'expression', at, value: unreadEffects(parser, at) }];
  const { tokens, enclosing } = parser;
  for (let index = first; index < parser.index; index++) {
    const { text } = tokens[index];
    let jump: Statement | null = null;
    if (text === 'return') jump = { kind: text, at, value: null, written: true };
    else if (text === 'continue' && enclosing?.loops) jump = { kind: text, at };
    else if (text === 'break' && (enclosing?.loops || enclosing?.selection)) jump = { kind: text, at };
    else if (text === 'goto' && index + 1 < parser.index)
      jump = { kind: text, at, label: labelNamed(parser, tokens[index + 1].text) };
    if (jump) body.push(index === first && text !== 'goto' ? jump : perhaps(parser, jump));
  }
  return { kind: 'block', at, body };
}

/** Whether the `{` at `brace` follows `type name(…)`. */
function opensFunction(tokens: readonly Token[], brace: number, floor: number): boolean {
  let index = brace - 1;
  if (tokens[index].text !== ')') return false;
  while (index > floor && tokens[index].text !== '(' && tokens[index].text !== '{') index--;
  const [before, name] = [tokens[index - 2], tokens[index - 1]];
  if (index <= floor + 2 || name.kind !== 'identifier' || KEYWORDS.has(name.text)) return false;
  return before.text === '*' || (before.kind === 'identifier' && KEYWORDS.get(before.text) !== 'reserved');
}

/**
 * The index after the body that opens at `open`. While a `}` is missing, the body is taken to end at the last `}`
 * before the next function, so that the rest of the file keeps its meaning.
 */
export function endOfBody(tokens: readonly Token[], open: number): { end: number; closed: boolean } {
  let [afterLastBrace, afterLastStatement] = [0, open + 1];
  for (let index = open, depth = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === '}') {
      if (--depth === 0) return { end: index + 1, closed: true };
      afterLastBrace = index + 1;
    } else if (text === ';') {
      afterLastStatement = index + 1;
    } else if (text === '{' && depth++ > 0 && opensFunction(tokens, index, Math.max(afterLastBrace - 1, open))) {
      return { end: afterLastBrace || afterLastStatement, closed: false };
    }
  }
  return { end: tokens.length, closed: false };
}
