/** Lowers a model to one function of the IR, with a local of the type `real` for each variable. */
import type { Block, Body, Expression, Local, Statement, Terminator } from '../ir/code';
import { nearest, quoted } from '../ir/directives';
import type { Problem, SiteId, Span } from '../ir/source';
import type { FloatType, IntType } from '../ir/types';
import { point } from '../numeric/interval';
import { Constants } from './constants';
import { Fault, type Command, type Name, type Term } from './syntax';

const REAL: FloatType = { kind: 'float', format: 'real', bits: 64, name: 'real' };
const TRUTH: IntType = { kind: 'int', bits: 32, signed: true, name: 'int' };

interface OpenBlock {
  readonly statements: Statement[];
  end: Terminator;
  loop?: Block['loop'];
  extent?: SiteId;
}

export interface Lowered {
  readonly body: Body;
  readonly sites: readonly Span[];
  readonly problems: readonly Problem[];
}

function everyCommand(commands: readonly Command[]): Command[] {
  return commands.flatMap((command) => {
    if (command.kind === 'if') return [command, ...everyCommand(command.then), ...everyCommand(command.otherwise)];
    return command.kind === 'while' ? [command, ...everyCommand(command.body)] : [command];
  });
}

class Lowering {
  private readonly sites: Span[] = [];
  private readonly problems: Problem[] = [];
  private readonly locals: Local[] = [];
  private readonly blocks: OpenBlock[] = [];
  private readonly variables = new Map<string, number>();
  private readonly constants = new Constants();
  private current = this.newBlock();

  constructor(private readonly text: string) {}

  program(commands: readonly Command[]): Lowered {
    const all = everyCommand(commands);
    for (const kind of ['const', 'input', 'assign']) {
      for (const command of all) {
        if (command.kind === kind && 'target' in command) this.guarded(() => this.declare(command));
      }
    }
    this.commands(commands);
    const body = { locals: this.locals, parameterCount: 0, result: null, blocks: this.blocks };
    return { body, sites: this.sites, problems: this.problems };
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      this.problems.push({ span: fault.span, code: 'syntax', message: fault.message });
    }
  }

  private site(span: Span): SiteId {
    return this.sites.push(span) - 1;
  }

  private newBlock(): number {
    return this.blocks.push({ statements: [], end: { kind: 'return' } }) - 1;
  }

  private emit(statement: Statement): void {
    this.blocks[this.current].statements.push(statement);
  }

  private finish(end: Terminator, next: number): void {
    this.blocks[this.current].end = end;
    this.current = next;
  }

  private declare({ kind, target: { name, span }, value }: Extract<Command, { target: Name }>): void {
    if (name === 'clock') throw new Fault(span, 'Only `tick` changes the clock. Choose another name.');
    if (this.constants.named.has(name)) throw new Fault(span, `${quoted(name)} is already a constant or an input.`);
    if (kind !== 'assign') {
      const bounds = this.constants.valueOf(value);
      this.constants.named.set(name, bounds ?? point(0));
      if (!bounds)
        throw new Fault(value.span, 'This must be made of numbers and earlier constants, and not divide by zero.');
    } else if (!this.variables.has(name)) {
      const site = this.site(span);
      this.variables.set(name, this.locals.length);
      this.emit({ kind: 'declare', local: this.locals.push({ name, layout: REAL, site }) - 1, zeroed: false, site });
    }
  }

  private commands(commands: readonly Command[]): void {
    for (const command of commands) {
      if (command.kind === 'const' || command.kind === 'input') continue;
      const block = this.blocks[this.current];
      block.extent ??= this.site(command.span);
      this.sites[block.extent] = { ...this.sites[block.extent], end: command.span.end };
      this.guarded(() => this.command(command));
    }
  }

  private command(command: Command): void {
    switch (command.kind) {
      case 'assign': {
        const index = this.variables.get(command.target.name);
        const value = this.number(command.value);
        if (index !== undefined)
          this.emit({ kind: 'assign', target: { kind: 'local', index }, value, site: this.site(command.target.span) });
        break;
      }
      case 'tick':
        this.emit({ kind: 'tick', site: this.site(command.span) });
        break;
      case 'assert':
      case 'assume':
        this.require(command.kind, command.condition);
        break;
      case 'if': {
        const [then, otherwise, after] = [this.newBlock(), this.newBlock(), this.newBlock()];
        this.branch(command.condition, then, otherwise, then);
        this.commands(command.then);
        this.finish({ kind: 'jump', target: after }, otherwise);
        this.commands(command.otherwise);
        this.finish({ kind: 'jump', target: after }, after);
        break;
      }
      case 'while': {
        const [head, body, after] = [this.newBlock(), this.newBlock(), this.newBlock()];
        const { condition } = command;
        this.blocks[head].loop = {
          site: this.site(command.span),
          endless: condition.kind === 'truth' && condition.value,
        };
        this.finish({ kind: 'jump', target: head }, head);
        this.branch(condition, body, after, body);
        this.commands(command.body);
        this.finish({ kind: 'jump', target: head }, after);
        break;
      }
      default:
    }
  }

  private require(kind: 'assert' | 'assume', condition: Term): void {
    const site = this.site(condition.span);
    const [holds, fails] = [this.newBlock(), this.newBlock()];
    const written = quoted(this.text.slice(condition.span.start, condition.span.end));
    if (kind === 'assume') this.emit({ kind: 'trust', message: `${written} is assumed.`, site });
    this.branch(condition, holds, fails, fails);
    this.finish(kind === 'assert' ? { kind: 'fail', site } : { kind: 'stop' }, holds);
  }

  /** Ends the current block with a test, and goes on in `next`. */
  private branch(condition: Term, ifTrue: number, ifFalse: number, next: number): void {
    switch (condition.kind) {
      case 'truth':
        return this.finish({ kind: 'jump', target: condition.value ? ifTrue : ifFalse }, next);
      case 'not':
        return this.branch(condition.operand, ifFalse, ifTrue, next);
      case 'and':
      case 'or': {
        const second = this.newBlock();
        const isAnd = condition.kind === 'and';
        this.branch(condition.left, isAnd ? second : ifTrue, isAnd ? ifFalse : second, second);
        return this.branch(condition.right, ifTrue, ifFalse, next);
      }
      case 'compare': {
        const [left, right] = [this.number(condition.left), this.number(condition.right)];
        const test: Expression = {
          kind: 'compare',
          operator: condition.operator,
          left,
          right,
          type: TRUTH,
          site: this.site(condition.span),
        };
        return this.finish({ kind: 'branch', condition: test, ifTrue, ifFalse }, next);
      }
      default:
        throw new Fault(condition.span, 'Expected a condition, such as `V >= 0` or `true`, but this is a number.');
    }
  }

  private number(term: Term): Expression {
    const typed = { type: REAL, site: this.site(term.span) };
    const bounds = this.constants.valueOf(term);
    if (bounds)
      return bounds.lo === bounds.hi
        ? { ...typed, kind: 'float', value: bounds.lo }
        : { ...typed, kind: 'choice', low: bounds.lo, high: bounds.hi };
    switch (term.kind) {
      case 'name':
        return { ...typed, kind: 'load', place: { kind: 'local', index: this.variable(term) } };
      case 'negate':
        return { ...typed, kind: 'negate', operand: this.number(term.operand) };
      case 'arithmetic':
        return {
          ...typed,
          kind: 'arithmetic',
          operator: term.operator,
          left: this.number(term.left),
          right: this.number(term.right),
        };
      case 'interval':
        throw new Fault(term.span, 'The bounds of an interval must be made of numbers and constants.');
      default:
        throw new Fault(term.span, 'Expected a number, but this is a condition.');
    }
  }

  private variable({ name, span }: Name): number {
    const index = this.variables.get(name);
    if (index !== undefined) return index;
    const known = [...this.variables.keys(), ...this.constants.named.keys()];
    const hint = known.length > 0 ? ` Did you mean ${quoted(nearest(name, known))}?` : '';
    throw new Fault(span, `${quoted(name)} is never given a value.${hint}`);
  }
}

export function lower(commands: readonly Command[], text: string): Lowered {
  return new Lowering(text).program(commands);
}
