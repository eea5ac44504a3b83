/** Text to preprocessing tokens (C11 5.1.1.2, phases 2 and 3), and the comments that are directives. */
import { looksLikeDirective } from '../../ir/directives';
import type { Problem, Span } from '../../ir/source';
import type { TokenKind } from '../tokens';
import { countInWords, MAX_TOKENS } from './limits';
import { DIGRAPH, LINE_START, OPENS_DIRECTIVE, type PpToken, SPACE_BEFORE } from './pp-token';
import { punctuatorAt } from './punctuators';
import { detached, Spellings } from './spellings';

export interface DirectiveComment extends Span {
  /** From the word `driftbound` on. */
  readonly text: string;
  /** The index of the first token after it. */
  readonly position: number;
  /** It stands within a `#` line. */
  readonly inPreprocessorLine: boolean;
}

export interface Lexed {
  readonly tokens: readonly PpToken[];
  readonly comments: readonly DirectiveComment[];
  /** What ended the text early. */
  readonly problem: Problem | null;
}

const LINE_FEED = 10,
  RETURN = 13,
  SPACE = 32,
  QUOTE = 34,
  APOSTROPHE = 39,
  STAR = 42,
  PLUS = 43,
  MINUS = 45;
const DOT = 46,
  SLASH = 47,
  LESS = 60,
  BACKSLASH = 92,
  LOWER_E = 101,
  LOWER_P = 112,
  LOWER_CASE_BIT = 32;

/** Like GCC, allows blanks between the backslash and the end of the line. */
const SPLICE = /\\[ \t]*(?:\r\n?|\n)/g;
const LINE_END = /[\r\n]/g;
const HEADER_NAME = /<[^>\r\n]*>/y;
const UNIVERSAL_CHARACTER = /\\u[\da-fA-F]{4}|\\U000[\da-fA-F]{5}/y;
/** A line of a comment whose first word could be `driftbound`. A second `//` comments a directive out. */
const DIRECTIVE_LINE = /(?<=^|[\r\n])(?:[/!<]{1,3}|[ \t]*\*+)?[ \t]*(d[a-z-]{7,11}[ \t:][^\r\n]*)/gi;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** A byte-order mark, and the spaces that come with text pasted from a document. */
function isWideSpace(code: number): boolean {
  return code === 0xfeff || code === 0xa0 || code === 0x3000 || code === 0x202f || (code >= 0x2000 && code <= 0x200b);
}

function isWordCharacter(code: number): boolean {
  if (code >= 97) return code <= 122 || (code >= 128 && !isWideSpace(code));
  return code >= 65 ? code <= 90 || code === 95 : isDigit(code) || code === 36;
}

class Lexer {
  private readonly tokens: PpToken[] = [];
  private readonly comments: DirectiveComment[] = [];
  private problem: Problem | null = null;
  /** The source with its splices removed. */
  private readonly text: string;
  /** For each splice, its offset in `text` and its length in the source. */
  private readonly splices: { readonly offset: number; readonly length: number }[] = [];
  private splicesPassed = 0;
  private readonly spellings: Spellings;
  private flags = LINE_START | SPACE_BEFORE;
  private inPreprocessorLine = false;

  /** `shift` is what to add to an offset in `text` to get the offset in the file. It grows with each splice passed. */
  constructor(
    source: string,
    private readonly file: string,
    private shift: number,
  ) {
    let removed = 0;
    this.text = source.replace(SPLICE, (splice: string, offset: number) => {
      this.splices.push({ offset: offset - removed, length: splice.length });
      removed += splice.length;
      return '';
    });
    this.spellings = new Spellings(this.text);
  }

  run(): Lexed {
    const { text } = this;
    let at = 0;
    while (at < text.length && this.problem === null) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED || code === RETURN) {
        this.flags = LINE_START | SPACE_BEFORE;
        this.inPreprocessorLine = false;
        at++;
      } else if (code <= SPACE || (code >= 128 && isWideSpace(code))) {
        // Control characters, among them the Ctrl-Z that ends a DOS file, count as white space.
        this.flags |= SPACE_BEFORE;
        at++;
      } else {
        at = this.token(at, code);
      }
    }
    return { tokens: this.tokens, comments: this.comments, problem: this.problem };
  }

  /** Like the methods that it calls, returns the offset after what it has read. */
  private token(start: number, code: number): number {
    const { text } = this;
    if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(start + 1)))) return this.number(start);
    if (isWordCharacter(code)) return this.identifier(start);
    if (code === QUOTE || code === APOSTROPHE) return this.literal(start, start);
    if (code === SLASH) {
      const next = text.charCodeAt(start + 1);
      if (next === SLASH || next === STAR) return this.comment(start, next === STAR);
    }
    if (code === LESS && this.expectsHeaderName()) {
      const name = this.match(HEADER_NAME, start);
      if (name) return this.add('string', detached(name), start, start + name.length);
    }
    const punctuator = punctuatorAt(text, start, code);
    if (!punctuator) {
      if (this.match(UNIVERSAL_CHARACTER, start)) return this.identifierWithEscapes(start);
      return this.add('other', text[start], start, start + 1);
    }
    if (punctuator.text !== punctuator.written) this.flags |= DIGRAPH;
    if (this.flags & LINE_START && punctuator.text === '#') {
      this.flags |= OPENS_DIRECTIVE;
      this.inPreprocessorLine = true;
    }
    return this.add('punctuator', punctuator.text, start, start + punctuator.written.length);
  }

  private identifier(start: number): number {
    const { text } = this;
    let end = start,
      hash = 0,
      code = 0;
    for (; end < text.length && isWordCharacter((code = text.charCodeAt(end))); end++)
      hash = (Math.imul(hash, 31) + code) | 0;
    if (code === BACKSLASH) return this.identifierWithEscapes(start);
    const word = this.spellings.get(start, end, hash);
    if ((code === QUOTE || code === APOSTROPHE) && /^(L|u|U|u8)$/.test(word)) return this.literal(start, end);
    return this.add('identifier', word, start, end);
  }

  private identifierWithEscapes(start: number): number {
    let word = '',
      end = start;
    for (;;) {
      const escape = this.match(UNIVERSAL_CHARACTER, end);
      if (!escape && !isWordCharacter(this.text.charCodeAt(end)))
        return this.add('identifier', detached(word), start, end);
      word += escape ? String.fromCodePoint(parseInt(escape.slice(2), 16)) : this.text[end];
      end += escape?.length ?? 1;
    }
  }

  private number(start: number): number {
    const { text } = this;
    let end = start,
      hash = 0;
    for (let previous = 0; end < text.length; end++) {
      const code = text.charCodeAt(end);
      const exponentSign = (code === PLUS || code === MINUS) && (previous === LOWER_E || previous === LOWER_P);
      if (!isWordCharacter(code) && code !== DOT && !exponentSign) break;
      hash = (Math.imul(hash, 31) + code) | 0;
      previous = code | LOWER_CASE_BIT;
    }
    return this.add('number', this.spellings.get(start, end, hash), start, end);
  }

  /** An unclosed literal takes the rest of its line, and is only an error if it reaches the parser. */
  private literal(start: number, opening: number): number {
    const { text } = this;
    const quote = text.charCodeAt(opening);
    let end = opening + 1;
    for (let escaped = false; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === LINE_FEED || code === RETURN) break;
      if (code === quote && !escaped) {
        return this.add(quote === QUOTE ? 'string' : 'character', detached(text.slice(start, end + 1)), start, end + 1);
      }
      escaped = code === BACKSLASH && !escaped;
    }
    return this.add('other', detached(text.slice(start, end)), start, end);
  }

  private comment(start: number, isBlock: boolean): number {
    const { text } = this;
    LINE_END.lastIndex = start;
    const end = isBlock ? text.indexOf('*/', start + 2) : (LINE_END.exec(text)?.index ?? text.length);
    if (end < 0) {
      this.problem = {
        span: this.span(start, start + 2),
        message: 'This comment is never closed with `*/`.',
        code: 'syntax',
      };
      return text.length;
    }
    const body = text.slice(start + 2, end);
    DIRECTIVE_LINE.lastIndex = 0;
    for (let match; (match = DIRECTIVE_LINE.exec(body));) {
      if (looksLikeDirective(match[1]))
        this.addDirective(match[1], start + 2 + DIRECTIVE_LINE.lastIndex - match[1].length);
    }
    this.flags |= SPACE_BEFORE;
    return isBlock ? end + 2 : end;
  }

  private addDirective(line: string, start: number): void {
    let length = line.length;
    while (line.charCodeAt(length - 1) <= SPACE || line.charCodeAt(length - 1) === STAR) length--;
    const { inPreprocessorLine } = this;
    const text = detached(line.slice(0, length));
    this.comments.push({ ...this.span(start, start + length), text, position: this.tokens.length, inPreprocessorLine });
  }

  private expectsHeaderName(): boolean {
    const { tokens } = this;
    if (!this.inPreprocessorLine || tokens.length < 2) return false;
    return (
      (tokens[tokens.length - 2].flags & OPENS_DIRECTIVE) !== 0 && tokens[tokens.length - 1].text.startsWith('include')
    );
  }

  private match(sticky: RegExp, start: number): string | undefined {
    sticky.lastIndex = start;
    return sticky.exec(this.text)?.[0];
  }

  private add(kind: TokenKind, text: string, from: number, to: number): number {
    const start = this.sourceOffset(from);
    const end = this.sourceOffset(to - 1) + 1;
    const token = { kind, text, file: this.file, start, end, flags: this.flags };
    this.flags = 0;
    if (this.tokens.push(token) > MAX_TOKENS) {
      const message = `The file has more than ${countInWords(MAX_TOKENS)} tokens, so the rest was not read.`;
      this.problem = { span: { file: this.file, start, end }, message, code: 'limit' };
    }
    return to;
  }

  private span(from: number, to: number): Span {
    return { file: this.file, start: this.sourceOffset(from), end: this.sourceOffset(to - 1) + 1 };
  }

  /** Offsets must be asked for in rising order. */
  private sourceOffset(offset: number): number {
    const { splices } = this;
    while (this.splicesPassed < splices.length && splices[this.splicesPassed].offset <= offset) {
      this.shift += splices[this.splicesPassed++].length;
    }
    return offset + this.shift;
  }
}

/** `text` starts a line, at `offset` in `file`. */
export function lex(text: string, file: string, offset = 0): Lexed {
  return new Lexer(text, file, offset).run();
}
