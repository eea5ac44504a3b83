/** Recursive descent over the model language. */
import type { ComparisonOperator } from '../ir/code';
import { quoted } from '../ir/directives';
import type { Problem, Span } from '../ir/source';
import type { Token } from './lexer';
import { Fault, type Command, type Name, type Operator, type Term } from './syntax';

/** Far beyond any sketch, and well within the stack. */
const DEEPEST_NESTING = 200;

/** A chain of operators is a tree as deep as it is long. */
const LONGEST_CHAIN = 1000;

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

/** Binary operators, from the loosest to the tightest. */
const LEVELS = [['||'], ['&&'], COMPARISONS, ['+', '-'], ['*', '/']];

function binary(operator: string, left: Term, right: Term, span: Span): Term {
  if (operator === '&&' || operator === '||') return { kind: operator === '&&' ? 'and' : 'or', left, right, span };
  if (COMPARISONS.includes(operator))
    return { kind: 'compare', operator: operator as ComparisonOperator, left, right, span };
  return { kind: 'arithmetic', operator: operator as Operator, left, right, span };
}

class Parser {
  readonly problems: Problem[] = [];
  private index = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  // program = commands
  program(): Command[] {
    const commands = this.commands();
    while (this.next.kind !== 'end') {
      this.problems.push({
        span: this.from(this.tokens[this.index++]),
        code: 'syntax',
        message: 'This `}` closes nothing.',
      });
      this.commands();
    }
    return commands;
  }

  private get next(): Token {
    return this.tokens[this.index];
  }

  private from({ file, start }: Span): Span {
    return { file, start, end: this.tokens[this.index - 1].end };
  }

  private at(symbol: string): boolean {
    return this.next.kind === 'symbol' && this.next.text === symbol;
  }

  private accept(symbol: string): boolean {
    if (!this.at(symbol)) return false;
    this.index++;
    return true;
  }

  private expected(what: string): Fault {
    const { file, start, end, kind, text } = this.next;
    return new Fault(
      { file, start, end },
      `Expected ${what}, but found ${kind === 'end' ? 'the end of the file' : quoted(text)}.`,
    );
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.expected(quoted(symbol));
  }

  private nested<Result>(parse: () => Result): Result {
    if (this.depth >= DEEPEST_NESTING) throw new Fault(this.next, `This is nested more than ${DEEPEST_NESTING} deep.`);
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  // commands = { command | ";" }
  private commands(): Command[] {
    const commands: Command[] = [];
    while (this.next.kind !== 'end' && !this.at('}')) {
      const start = this.index;
      try {
        if (!this.accept(';')) commands.push(this.command());
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        this.problems.push({ span: fault.span, code: 'syntax', message: fault.message });
        this.skipCommand(start);
      }
    }
    return commands;
  }

  /** Goes to the end of the line or of the enclosing block, past any block that opens on the way. */
  private skipCommand(start: number): void {
    for (let open = 0; this.next.kind !== 'end'; this.index++) {
      if (open === 0 && (this.at('}') || (this.index > start && this.next.startsLine && !this.at('else')))) return;
      open += Number(this.at('{')) - Number(this.at('}'));
    }
  }

  // block = "{" commands "}"
  private block(): Command[] {
    this.expect('{');
    const commands = this.nested(() => this.commands());
    this.expect('}');
    return commands;
  }

  // command = "if" guard block ["else" (block | if)] | "while" guard block | simple (";" | end of line)
  private command(): Command {
    const first = this.next;
    if (this.accept('if')) {
      const [condition, span, then] = [this.guard(), this.from(first), this.block()];
      if (!this.accept('else')) return { kind: 'if', condition, then, otherwise: [], span };
      return {
        kind: 'if',
        condition,
        then,
        otherwise: this.at('if') ? [this.nested(() => this.command())] : this.block(),
        span,
      };
    }
    if (this.accept('while'))
      return { kind: 'while', condition: this.guard(), span: this.from(first), body: this.block() };
    const command = this.simple();
    if (!this.next.startsLine && !this.at('}')) this.expect(';');
    return command;
  }

  // guard = "(" term ")"
  private guard(): Term {
    this.expect('(');
    const condition = this.term();
    this.expect(')');
    return condition;
  }

  // simple = "skip" | "tick" | ("assert" | "assume") term | "input" name "in" term | ["const"] name "=" term
  private simple(): Command {
    const first = this.next;
    for (const kind of ['skip', 'tick'] as const) if (this.accept(kind)) return { kind, span: this.from(first) };
    for (const kind of ['assert', 'assume'] as const) {
      if (this.accept(kind)) return { kind, condition: this.term(), span: this.from(first) };
    }
    const kind = this.accept('const') ? 'const' : this.accept('input') ? 'input' : 'assign';
    const target = this.name(kind === 'assign' ? 'a statement' : 'a name');
    if (kind !== 'input') this.expect('=');
    else if (this.next.text === 'in') this.index++;
    else throw this.expected('`in` and a range');
    return { kind, target, value: this.term(), span: this.from(first) };
  }

  private name(what: string): Name {
    if (this.next.kind !== 'name') throw this.expected(what);
    const token = this.tokens[this.index++];
    return { kind: 'name', name: token.text, span: this.from(token) };
  }

  // term = factor { operator factor }, grouped by LEVELS
  private term(level = 0): Term {
    if (level === LEVELS.length) return this.nested(() => this.factor());
    const first = this.next;
    let left = this.term(level + 1);
    for (let operator, count = 1; (operator = LEVELS[level].find((each) => this.accept(each))); count++) {
      if (count > LONGEST_CHAIN)
        throw new Fault(this.from(first), `This has more than ${LONGEST_CHAIN} operators in a row.`);
      left = binary(operator, left, this.term(level + 1), this.from(first));
    }
    return left;
  }

  // factor = ("-" | "+" | "!") factor | "(" term ")" | "[" term ("," | ";") term "]" | "real" | "true" | "false" | number | name
  private factor(): Term {
    const first = this.next;
    if (this.accept('+')) return this.term(LEVELS.length);
    if (this.accept('-') || this.accept('!')) {
      return { kind: first.text === '-' ? 'negate' : 'not', operand: this.term(LEVELS.length), span: this.from(first) };
    }
    if (this.at('(')) return this.guard();
    if (this.accept('[')) {
      const low = this.term();
      if (!this.accept(';')) this.expect(',');
      const high = this.term();
      this.expect(']');
      return { kind: 'interval', low, high, span: this.from(first) };
    }
    if (this.accept('real')) return { kind: 'real', span: this.from(first) };
    if (this.accept('true') || this.accept('false'))
      return { kind: 'truth', value: first.text === 'true', span: this.from(first) };
    if (first.kind !== 'number') return this.name('a number, a name or an interval');
    this.index++;
    return { kind: 'number', text: first.text, span: this.from(first) };
  }
}

export function parse(tokens: readonly Token[]): { commands: Command[]; problems: Problem[] } {
  const parser = new Parser(tokens);
  return { commands: parser.program(), problems: parser.problems };
}
