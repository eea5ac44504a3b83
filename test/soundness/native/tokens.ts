/** The harness reads C by itself, so that a fault of the front end cannot hide in the instrumented program too. */

export interface Token {
  /** As it is compiled: a program's own names carry its suffix, so that many programs share one compilation. */
  readonly text: string;
  readonly written: string;
  readonly start: number;
  readonly end: number;
  /** Starts at 0. */
  readonly line: number;
}

export const TICK = '// driftbound: tick';

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|#.*|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\.?\d(?:[eEpP][+-]|[\w.])*|\w+|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|\S|\n/g;

export const TYPE_WORD =
  /^(void|char|short|int|long|float|double|signed|unsigned|_Bool|bool|size_t|u?int(\d+|ptr)_t|struct|union|enum|const|volatile|static|extern|inline|register|typedef)$/;
export const MATH_FUNCTION =
  /^(fabs|a?(sin|cos|tan)h?|atan2|floor|ceil|l?round|trunc|rint|sqrt|cbrt|exp|exp2|log|log2|log10|fmin|fmax|copysign|hypot|fmod|pow)f?$/;
const OTHER_WORD =
  /^(if|else|for|while|do|switch|case|default|break|continue|goto|return|sizeof|true|false|NULL|assert|abs|mem(cpy|set|move)|is(nan|inf|finite)|INFINITY|NAN|M_PI|(FLT|DBL|U?INT\d*)_[A-Z_]+|define|pragma)$/;

export function isName(written: string): boolean {
  return /^[A-Za-z_]\w*$/.test(written) && ![TYPE_WORD, MATH_FUNCTION, OTHER_WORD].some((words) => words.test(written));
}

export function rename(text: string, suffix: string): string {
  return text.replace(/(?<![\w]|\d\.)[A-Za-z_]\w*|(?<=[A-Za-z_]\w*\.)[A-Za-z_]\w*/g, (word) =>
    isName(word) ? word + suffix : word,
  );
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token) => token.text).join(' ');
}

function compiled(written: string, suffix: string): string {
  if (written.startsWith('#')) return `\n${written.startsWith('#define') ? rename(written, suffix) : written}\n`;
  return isName(written) ? written + suffix : written;
}

export class Tokens {
  readonly all: Token[] = [];
  position = 0;
  readonly typeNames = new Set<string>();

  constructor(source: string, suffix: string) {
    let line = 0;
    for (const { 0: written, index: start } of source.matchAll(TOKEN)) {
      const skipped = /^(\n|\/[/*]|#include)/.test(written) && written.trim() !== TICK;
      if (!skipped)
        this.all.push({ text: compiled(written, suffix), written, start, end: start + written.length, line });
      line += written.split('\n').length - 1;
    }
  }

  get done(): boolean {
    return this.position >= this.all.length;
  }

  get previous(): Token {
    return this.all[this.position - 1];
  }

  peek(ahead = 0): string {
    return this.all[this.position + ahead]?.written ?? '';
  }

  next(): Token {
    if (this.done) throw new Error('The program ends too soon.');
    return this.all[this.position++];
  }

  accept(written: string): boolean {
    if (this.peek() !== written) return false;
    this.position++;
    return true;
  }

  expect(written: string): void {
    if (!this.accept(written)) throw new Error(`Line ${this.next().line + 1}: the harness expected ${written}.`);
  }

  atType(ahead = 0): boolean {
    return TYPE_WORD.test(this.peek(ahead)) || this.typeNames.has(this.peek(ahead));
  }

  /** Takes everything before the first of `stops` that is outside brackets. */
  until(...stops: string[]): Token[] {
    const first = this.position;
    for (let depth = 0; depth > 0 || !stops.includes(this.peek());) {
      const { written } = this.next();
      if ('([{'.includes(written)) depth++;
      if (')]}'.includes(written)) depth--;
    }
    return this.all.slice(first, this.position);
  }
}
