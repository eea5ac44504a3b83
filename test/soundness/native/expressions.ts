/** Rewrites expressions into the macros of hooks.h. Types are left to gcc. */
import type { Extent, Probes } from './probes';
import { isName, MATH_FUNCTION, spell, type Tokens } from './tokens';

export interface Signature {
  readonly result: string;
  /** Null for a pointer or an array. */
  readonly parameters: readonly (string | null)[];
  defined: boolean;
}

export interface Scope {
  readonly functions: Map<string, Signature>;
  /** The types of the volatile variables, which are inputs. */
  readonly volatiles: Map<string, string>;
  /** Spells a fresh value of the input called `name`. */
  input(name: string, type: string): string;
}

export interface Rewritten {
  /** Without enclosing parentheses. */
  readonly extent: Extent;
  /** With no hooks, for asking gcc about its type. */
  readonly plain: string;
  readonly code: string;
  /** As a target of `=`; `address` is the same under `&`, where one past the end is legal. */
  readonly place?: string;
  readonly address?: string;
  /** The probe of a product, perhaps negated. */
  readonly product?: number;
}

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
const MAY_FAIL = ['+', '-', '*', '/', '%', '<<', '>>'];

export function objectOfType(type: string): string {
  return `*(__typeof__(${type}) *)0`;
}

export class Expressions {
  constructor(
    private readonly tokens: Tokens,
    private readonly probes: Probes,
    private readonly scope: Scope,
  ) {}

  full(): Rewritten {
    const first = this.tokens.position;
    let left = this.assignment();
    while (this.tokens.accept(',')) {
      const right = this.assignment();
      left = this.since(first, `${left.code}, ${right.code}`);
    }
    return left;
  }

  assignment(): Rewritten {
    const first = this.tokens.position;
    const left = this.conditional();
    if (!/^([-+*/%&|^]|<<|>>)?=$/.test(this.tokens.peek())) return left;
    const operator = this.tokens.next().written.slice(0, -1);
    const right = this.assignment();
    return this.since(first, this.store(left, operator ? this.operation(first, operator, left, right) : right));
  }

  initialiser(): string {
    const { tokens } = this;
    if (!tokens.accept('{')) return `(${this.assignment().code})`;
    const parts = [];
    while (!tokens.accept('}')) {
      const designator = ['.', '['].includes(tokens.peek()) ? `${spell(tokens.until('='))} ${tokens.next().text} ` : '';
      parts.push(designator + this.initialiser());
      tokens.accept(',');
    }
    return `{ ${parts.join(', ')} }`;
  }

  /** Checks the conversion of `value` to the type of the object `target`. */
  convert(target: string, value: Rewritten): string {
    return `CONVERT(${this.probes.add('conversion', value.extent).word}, (${target}), (${value.code}))`;
  }

  private store(target: Rewritten, value: Rewritten): string {
    return this.probes.see('stored', target.extent, `${target.place} = ${this.convert(target.plain, value)}`);
  }

  /** What has been read from token `first` on. */
  private since(first: number, code: string): Rewritten {
    const read = this.tokens.all.slice(first, this.tokens.position);
    return { extent: this.extent(first), plain: spell(read), code: `(${code})` };
  }

  private extent(first: number): Extent {
    const { start, line } = this.tokens.all[first];
    return { start, end: this.tokens.previous.end, line };
  }

  private conditional(): Rewritten {
    const first = this.tokens.position;
    const condition = this.binary(0);
    if (!this.tokens.accept('?')) return condition;
    const ifTrue = this.full();
    this.tokens.expect(':');
    const ifFalse = this.conditional();
    return this.since(first, `${condition.code} ? ${ifTrue.code} : ${ifFalse.code}`);
  }

  private binary(level: number): Rewritten {
    if (level === LEVELS.length) return this.unary();
    const first = this.tokens.position;
    let left = this.binary(level + 1);
    while (LEVELS[level].includes(this.tokens.peek())) {
      const operator = this.tokens.next().written;
      left = this.operation(first, operator, left, this.binary(level + 1));
    }
    return left;
  }

  private operation(first: number, operator: string, left: Rewritten, right: Rewritten): Rewritten {
    const { probes } = this;
    const extent = this.extent(first);
    if (operator === '&&' || operator === '||') return this.since(first, `${left.code} ${operator} ${right.code}`);
    if (!MAY_FAIL.includes(operator)) {
      return this.since(first, probes.see('operation', extent, `IN_ORDER(${left.code}, ${operator}, ${right.code})`));
    }
    const { id, word } = probes.add('operation', extent, [left.product ?? 0, right.product ?? 0]);
    const code = `OPERATE(${word}, '${operator[0]}', ${left.code}, ${operator}, ${right.code})`;
    return { ...this.since(first, probes.relate('operation', extent, code)), product: operator === '*' ? id : 0 };
  }

  private increment(first: number, operator: string, target: Rewritten, old: string): string {
    const one = { ...target, code: '1' };
    return this.store(target, this.operation(first, operator[0], { ...target, code: old }, one));
  }

  private unary(): Rewritten {
    const { tokens, probes } = this;
    const first = tokens.position;
    if (tokens.peek() === '(' && tokens.atType(1)) return this.cast();
    if (!['-', '+', '!', '~', '*', '&', '++', '--', 'sizeof'].includes(tokens.peek()))
      return this.postfix(first, this.primary());
    const operator = tokens.next().written;
    if (operator === 'sizeof' && tokens.peek() === '(' && tokens.atType(1)) {
      return this.since(first, `sizeof (${this.typeName()})`);
    }
    const operand = this.unary();
    const extent = this.extent(first);
    if (operator === 'sizeof') return this.since(first, `sizeof ${operand.plain}`);
    if (operator === '&') return this.since(first, `&${operand.address ?? operand.place ?? operand.code}`);
    if (operator === '*') return this.place(first, `*${this.valid(first, operand.code)}`, `*${operand.code}`);
    if (operator.length === 2) return this.since(first, this.increment(first, operator, operand, operand.code));
    if (operator === '+' || /^[\d.]\S*$/.test(operand.plain)) return this.since(first, `${operator} ${operand.code}`);
    if (operator !== '-') return this.since(first, probes.see('operation', extent, `${operator} ${operand.code}`));
    const { id, word } = probes.add('operation', extent, [operand.product ?? 0, 0]);
    return { ...this.since(first, `NEGATE(${word}, ${operand.code})`), product: operand.product ? id : 0 };
  }

  private typeName(): string {
    this.tokens.expect('(');
    const type = spell(this.tokens.until(')'));
    this.tokens.next();
    return type;
  }

  private cast(): Rewritten {
    const first = this.tokens.position;
    const type = this.typeName();
    if (this.tokens.peek() === '{') return this.postfix(first, this.since(first, `(${type})${this.initialiser()}`));
    const operand = this.unary();
    if (type === 'void' || type.endsWith('*')) return this.since(first, `(${type})${operand.code}`);
    const code = `(${type})${this.convert(objectOfType(type), operand)}`;
    return this.since(first, this.probes.see('cast', this.extent(first), code));
  }

  private primary(): Rewritten {
    const { tokens, scope } = this;
    const first = tokens.position;
    const { text, written, line } = tokens.next();
    if (written === '(') {
      const inner = this.full();
      tokens.expect(')');
      return { ...inner, plain: `(${inner.plain})` };
    }
    if (!/^[\w."']/.test(written)) throw new Error(`Line ${line + 1}: the harness did not expect ${written}.`);
    if (!isName(written) || tokens.peek() === '(') return { ...this.since(first, text), code: text };
    const type = scope.volatiles.get(written);
    return type ? { ...this.place(first, scope.input(written, type)), place: text } : this.place(first, text);
  }

  private place(first: number, place: string, address = place): Rewritten {
    const code = this.probes.see('load', this.extent(first), place);
    return { ...this.since(first, code), place: `(${place})`, address: `(${address})` };
  }

  private valid(first: number, pointer: string): string {
    return `VALID(${this.probes.add('access', this.extent(first)).word}, ${pointer})`;
  }

  private postfix(first: number, base: Rewritten): Rewritten {
    const { tokens } = this;
    if (!['[', '(', '.', '->', '++', '--'].includes(tokens.peek())) return base;
    const operator = tokens.next().written;
    if (operator === '(') return this.postfix(first, this.call(first, base));
    if (operator === '.')
      return this.postfix(first, this.place(first, `${base.place ?? base.code}.${tokens.next().text}`));
    if (operator === '->') {
      const field = tokens.next().text;
      return this.postfix(first, this.place(first, `${this.valid(first, base.code)}->${field}`));
    }
    if (operator !== '[') {
      const code = `({ LET(old, ${base.code}); ${this.increment(first, operator, base, 'old')}; old; })`;
      return this.postfix(first, this.since(first, code));
    }
    const index = this.full();
    tokens.expect(']');
    const { word } = this.probes.add('access', this.extent(first));
    const element = (beyond: number) => `*ELEMENT(${word}, (${base.plain}), ${base.code}, ${index.code}, ${beyond})`;
    return this.postfix(first, this.place(first, element(0), element(1)));
  }

  private call(first: number, callee: Rewritten): Rewritten {
    const { tokens, probes, scope } = this;
    const name = tokens.position === first + 2 ? tokens.all[first].written : '';
    const signature = scope.functions.get(name);
    const isMath = MATH_FUNCTION.test(name);
    const given = [];
    while (!tokens.accept(')')) {
      const value = this.assignment();
      const type = isMath ? (name.endsWith('f') ? 'float' : 'double') : signature?.parameters[given.length];
      given.push(type ? this.convert(objectOfType(type), value) : value.code);
      tokens.accept(',');
    }
    const extent = this.extent(first);
    if (name === 'assert')
      return this.since(first, `${given[0]} ? 0 : fail(${probes.add('assertion', extent).word}, "assertion")`);
    let code = `${callee.code}(${given.join(', ')})`;
    if (name === 'abs') code = `ABSOLUTE(${probes.add('operation', extent).word}, ${given[0]})`;
    if (signature?.defined === false) code = [...given, scope.input(`${name}()`, signature.result)].join(', ');
    if (isMath && !/^(fabs|fmin|fmax|copysign)/.test(name))
      code = `FINITE(${probes.add('operation', extent).word}, ${Number(/^(exp|pow|sinh|cosh|hypot)/.test(name))}, ${code})`;
    return this.since(first, probes.see('call', extent, code));
  }
}
