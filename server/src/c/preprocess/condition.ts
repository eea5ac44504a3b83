/** The integer expression of `#if` (C11 6.10.1), after macro expansion. All arithmetic has 64 bits. */
import { quoted } from '../../ir/directives';
import type { Target } from '../targets';
import { MAX_NESTING } from './limits';
import type { PpToken } from './pp-token';

export class ConditionError extends Error {}

interface Integer {
  readonly value: bigint;
  readonly unsigned: boolean;
}

// prettier-ignore
const PRECEDENCE = new Map([
  ['*', 10], ['/', 10], ['%', 10], ['+', 9], ['-', 9], ['<<', 8], ['>>', 8], ['<', 7], ['>', 7], ['<=', 7], ['>=', 7],
  ['==', 6], ['!=', 6], ['&', 5], ['^', 4], ['|', 3], ['&&', 2], ['||', 1],
]);
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const BITS = 64;

function integer(value: bigint, unsigned: boolean): Integer {
  return { value: unsigned ? BigInt.asUintN(BITS, value) : BigInt.asIntN(BITS, value), unsigned };
}

function truth(holds: boolean): Integer {
  return { value: holds ? 1n : 0n, unsigned: false };
}

function numberValue(text: string): Integer {
  const match = /^(0x[\da-f]{1,64}|0b[01]{1,128}|0[0-7]{0,64}|[1-9]\d{0,64})(u?l{0,2}|l{1,2}u)$/i.exec(text);
  if (!match) throw new ConditionError(`${quoted(text)} is not an integer`);
  const value = BigInt(match[1].replace(/^0(?=\d)/, '0o'));
  if (value !== BigInt.asUintN(BITS, value)) throw new ConditionError(`${quoted(text)} does not fit ${BITS} bits`);
  return integer(value, /u/i.test(match[2]) || value !== BigInt.asIntN(BITS, value));
}

function characterValue(text: string, target: Target): Integer {
  const opening = text.indexOf("'");
  const pieces = text.slice(opening + 1, -1).matchAll(/\\([0-7]{1,3})|\\[xuU]([\da-fA-F]+)|\\(.)|[^]/gu);
  const codes = Array.from(pieces, ([whole, octal, hexadecimal, escaped]) => {
    if (octal || hexadecimal) return BigInt(octal ? `0o${octal}` : `0x${hexadecimal.slice(-8)}`);
    return BigInt(ESCAPES[escaped] ?? (escaped || whole).codePointAt(0));
  });
  if (codes.length === 0) throw new ConditionError('a character constant is empty');
  if (opening > 0) return integer(codes[codes.length - 1], text[0] !== 'L');
  if (codes.length === 1) return integer(target.charSigned ? BigInt.asIntN(8, codes[0]) : codes[0] & 255n, false);
  return integer(
    codes.reduce((all, code) => BigInt.asIntN(target.intBits, (all << 8n) | (code & 255n)), 0n),
    false,
  );
}

function shift({ value, unsigned }: Integer, leftBy: bigint): Integer {
  return integer(value << BigInt(Math.max(-BITS, Math.min(BITS, Number(leftBy)))), unsigned);
}

/** An operand that is not `live` is skipped by `&&`, `||` or `?:`, and may divide by zero. */
function apply(operator: string, left: Integer, right: Integer, live: boolean): Integer {
  const unsigned = left.unsigned || right.unsigned;
  const [a, b] = [integer(left.value, unsigned).value, integer(right.value, unsigned).value];
  if ((operator === '/' || operator === '%') && b === 0n) {
    if (live) throw new ConditionError('it divides by zero');
    return integer(0n, unsigned);
  }
  // prettier-ignore
  switch (operator) {
    case '*': return integer(a * b, unsigned);
    case '/': return integer(a / b, unsigned);
    case '%': return integer(a % b, unsigned);
    case '+': return integer(a + b, unsigned);
    case '-': return integer(a - b, unsigned);
    case '&': return integer(a & b, unsigned);
    case '^': return integer(a ^ b, unsigned);
    case '|': return integer(a | b, unsigned);
    case '<<': return shift(left, right.value);
    case '>>': return shift(left, -right.value);
    case '<': return truth(a < b);
    case '>': return truth(a > b);
    case '<=': return truth(a <= b);
    case '>=': return truth(a >= b);
    case '==': return truth(a === b);
    case '!=': return truth(a !== b);
    case '&&': return truth(a !== 0n && b !== 0n);
    default: return truth(a !== 0n || b !== 0n);
  }
}

class ConditionParser {
  private index = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly PpToken[],
    private readonly target: Target,
  ) {}

  whole(): boolean {
    const { value } = this.list(true);
    if (this.index < this.tokens.length) throw this.unexpected('an operator');
    return value !== 0n;
  }

  /** list: conditional { `,` conditional } */
  private list(live: boolean): Integer {
    let result = this.conditional(live);
    while (this.accept(',')) result = this.conditional(live);
    return result;
  }

  /** conditional: binary [ `?` list `:` conditional ] */
  private conditional(live: boolean): Integer {
    const test = this.binary(1, live);
    if (!this.accept('?')) return test;
    const holds = test.value !== 0n;
    const ifTrue = this.nested(() => this.list(live && holds));
    if (!this.accept(':')) throw this.unexpected('`:`');
    const ifFalse = this.nested(() => this.conditional(live && !holds));
    return integer((holds ? ifTrue : ifFalse).value, ifTrue.unsigned || ifFalse.unsigned);
  }

  /** binary: unary { operator unary }, by precedence climbing */
  private binary(lowest: number, live: boolean): Integer {
    let left = this.unary(live);
    for (;;) {
      const operator = this.tokens.at(this.index)?.text ?? '';
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) return left;
      this.index++;
      const decided = operator === (left.value === 0n ? '&&' : '||');
      left = apply(operator, left, this.binary(precedence + 1, live && !decided), live);
    }
  }

  /** unary: ( `+` | `-` | `~` | `!` ) unary | `(` list `)` | number | character | identifier */
  private unary(live: boolean): Integer {
    const token = this.tokens.at(this.index);
    if (!token || !(/^[-+~!(]$/.test(token.text) || /^(number|character|identifier)$/.test(token.kind))) {
      throw this.unexpected('a value');
    }
    this.index++;
    if (token.kind === 'number') return numberValue(token.text);
    if (token.kind === 'character') return characterValue(token.text, this.target);
    if (token.kind === 'identifier') {
      if (this.accept('(')) throw new ConditionError(`${quoted(token.text)} is not defined as a macro with arguments`);
      return truth(false);
    }
    const { value, unsigned } = this.nested(() => (token.text === '(' ? this.list(live) : this.unary(live)));
    if (token.text === '(' && !this.accept(')')) throw this.unexpected('`)`');
    if (token.text === '!') return truth(value === 0n);
    return integer(token.text === '-' ? -value : token.text === '~' ? ~value : value, unsigned);
  }

  private nested(parse: () => Integer): Integer {
    if (++this.depth > MAX_NESTING) throw new ConditionError(`it is nested more than ${MAX_NESTING} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  private accept(text: string): boolean {
    const found = this.tokens.at(this.index)?.text === text;
    if (found) this.index++;
    return found;
  }

  private unexpected(wanted: string): ConditionError {
    const token = this.tokens.at(this.index);
    return new ConditionError(
      `expected ${wanted} ${token ? `before ${quoted(token.text)}` : 'at the end of the line'}`,
    );
  }
}

/** Throws `ConditionError`. */
export function evaluateCondition(tokens: readonly PpToken[], target: Target): boolean {
  return new ConditionParser(tokens, target).whole();
}
