/** A file's tokens, with what can be worked out from them once and used by every unit that includes it. */
import { type DirectiveComment, lex, type Lexed } from './lexer';
import type { Macro } from './macro';
import { LINE_START, OPENS_DIRECTIVE } from './pp-token';
import { firstFrom, relex } from './relex';

export class LexedFile {
  readonly lexed: Lexed;
  /** The macros that it defines, by the index of their `#`. */
  readonly macros = new Map<number, Macro>();
  /** A later version of the file has taken over its tokens. */
  superseded = false;
  private lineStarts: readonly number[] | undefined;
  private guardName: string | null | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    earlier?: LexedFile,
  ) {
    this.lexed = earlier ? relex(earlier.lexed, earlier.text, text, path) : lex(text, path);
    if (earlier) earlier.superseded = true;
  }

  /** The index after the last token of the logical line that holds token `index`. */
  endOfLine(index: number): number {
    const { tokens } = this.lexed;
    let end = index + 1;
    while (end < tokens.length && !(tokens[end].flags & LINE_START)) end++;
    return end;
  }

  /** The name of the `#` line that starts at token `index`; empty if none does. */
  directiveAt(index: number): string {
    const { tokens } = this.lexed;
    const named =
      tokens[index].flags & OPENS_DIRECTIVE && index + 1 < tokens.length && !(tokens[index + 1].flags & LINE_START);
    return named ? tokens[index + 1].text : '';
  }

  /** From within a conditional group, the index of the `#elif`, `#else` or `#endif` that ends it, or of the file's end. */
  endOfGroup(from: number): number {
    const { tokens } = this.lexed;
    let depth = 0;
    for (let index = from; index < tokens.length; index++) {
      if (!(tokens[index].flags & OPENS_DIRECTIVE)) continue;
      const name = this.directiveAt(index);
      if (name === 'if' || name === 'ifdef' || name === 'ifndef') depth++;
      else if (name === 'endif' ? depth-- === 0 : depth === 0 && /^el(se|if|ifn?def)$/.test(name)) return index;
    }
    return tokens.length;
  }

  /** The macro that, while defined, leaves nothing of the file. */
  get guard(): string | null {
    if (this.guardName === undefined) this.guardName = this.findGuard();
    return this.guardName;
  }

  private findGuard(): string | null {
    const { tokens } = this.lexed;
    if (tokens.length === 0 || !this.directiveAt(0).startsWith('if')) return null;
    const opening = tokens.slice(1, this.endOfLine(0)).map((token) => token.text);
    const match = /^(?:ifndef (\w+)|if ! defined (\w+)|if ! defined \( (\w+) \))$/.exec(opening.join(' '));
    const end = this.endOfGroup(1);
    if (!match || end === tokens.length || this.directiveAt(end) !== 'endif') return null;
    return this.endOfLine(end) === tokens.length ? (match[1] ?? match[2] ?? match[3]) : null;
  }

  /** Lines start at 1. */
  lineOf(offset: number): number {
    return firstFrom(this.lines(), offset + 1, (start) => start);
  }

  /** A directive as if written just above `line`, with the place of the first token from there on. */
  commentAbove(line: number, text: string): DirectiveComment | null {
    const { tokens } = this.lexed;
    const position = firstFrom(tokens, this.lines().at(line - 1) ?? Infinity, (token) => token.start);
    if (position === tokens.length) return null;
    const { file, start, end } = tokens[position];
    return { file, start, end, text, position, inPreprocessorLine: false };
  }

  private lines(): readonly number[] {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    return this.lineStarts;
  }
}
