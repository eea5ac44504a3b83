/** A position in a list of tokens. */
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import { MAX_NESTING, SPARE_STEPS, STEPS_PER_TOKEN } from '../limits';
import type { Token } from '../tokens';

/** Past the last token that may be read. */
const END: Token = { kind: 'other', text: '', file: '', start: 0, end: 0 };

export function opens(text: string): boolean {
  return text === '(' || text === '[' || text === '{';
}

export function closes(text: string): boolean {
  return text === ')' || text === ']' || text === '}';
}

export class Cursor {
  index = 0;
  token = END;
  text = '';
  /** The index after the last token that may be read. */
  limit = 0;
  nesting = 0;
  steps = 0;

  constructor(readonly tokens: readonly Token[]) {
    this.seek(0, tokens.length);
  }

  seek(index: number, limit = this.limit): void {
    this.steps++;
    this.limit = limit;
    this.index = Math.min(index, limit);
    this.token = index < limit ? this.tokens[index] : END;
    this.text = this.token.text;
  }

  get atEnd(): boolean {
    return this.index >= this.limit;
  }

  get isExhausted(): boolean {
    return this.steps > SPARE_STEPS + STEPS_PER_TOKEN * this.tokens.length;
  }

  peek(ahead = 1): Token {
    this.steps++;
    return this.index + ahead < this.limit ? this.tokens[this.index + ahead] : END;
  }

  /** Unlike a comparison with `text`, this does not make the compiler think that the token cannot change. */
  is(text: string): boolean {
    return this.text === text;
  }

  take(): Token {
    const { token } = this;
    this.seek(this.index + 1);
    return token;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.seek(this.index + 1);
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`\`${text}\``);
  }

  identifier(what = 'a name'): string {
    if (this.token.kind !== 'identifier') throw this.expected(what);
    return this.take().text;
  }

  get here(): Range {
    const index = Math.max(0, Math.min(this.index, this.limit - 1));
    return { first: index, last: index };
  }

  /** From `first` to the last token taken. */
  since(first: number): Range {
    return { first, last: Math.max(first, this.index - 1) };
  }

  expected(what: string): Fault {
    if (this.token.kind === 'pragma') {
      return new Fault(this.here, 'This directive must be where a statement may stand.', 'directive');
    }
    if (this.atEnd) return new Fault(this.here, `Expected ${what} after this.`);
    // A missing semicolon belongs to the line that lacks it.
    const at = what === '`;`' && this.index > 0 ? this.since(this.index - 1) : this.here;
    return new Fault(at, `Expected ${what} before ${quoted(this.text)}.`);
  }

  /** Whoever catches a fault puts `nesting` back; otherwise it is undone by `ascend`. */
  descend(): void {
    if (this.isExhausted) throw this.exhaustion();
    if (++this.nesting > MAX_NESTING) {
      throw new Fault(this.here, `This is nested more than ${MAX_NESTING} deep.`, 'limit');
    }
  }

  exhaustion(): Fault {
    return new Fault(this.here, 'This file takes too many steps to read, so the rest was not read.', 'limit');
  }

  ascend(): void {
    this.nesting--;
  }

  /** The index after the bracket that closes the one at `open`, or the limit. */
  afterBrackets(open: number): number {
    for (let index = open, depth = 0; index < this.limit; index++) {
      const { text } = this.tokens[index];
      this.steps++;
      if (opens(text)) depth++;
      else if (closes(text) && --depth <= 0) return index + 1;
    }
    return this.limit;
  }

  /** Like `skipBrackets`, for text with a fault: a `(` or `[` that is left open ends at the next `;` outside braces. */
  skipGroup(): void {
    for (let [depth, braces] = [0, 0]; !this.atEnd;) {
      if (braces === 0 && (this.is(';') || this.is('}'))) return;
      const { text } = this.take();
      if (text === '{') braces++;
      else if (text === '}') braces--;
      else if (braces === 0) depth += opens(text) ? 1 : closes(text) ? -1 : 0;
      if (braces === 0 && depth <= 0) return;
    }
  }

  skipBrackets(): void {
    this.seek(this.afterBrackets(this.index));
  }
}
