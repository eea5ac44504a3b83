/** Lowers statements to blocks. */
import type { Body, ComparisonOperator, Expression, Place } from '../../ir/code';
import { NO_SITE } from '../../ir/source';
import type { Range } from '../fault';
import { evaluate } from '../meaning/constants';
import { converted } from '../meaning/conversions';
import { compact } from '../meaning/integers';
import type { LocalObject } from '../meaning/symbols';
import type { Label, Statement } from '../meaning/tree';
import { compatible, type CType } from '../types/types';
import { ExpressionLowering } from './expressions';
import { folded } from './folding';
import { RETURN, Target } from './graph';
import type { SiteTable } from './sites';

type StatementOf<Kind> = Statement & { readonly kind: Kind };

export interface Formal {
  readonly symbol: LocalObject;
  /** What callers pass. It differs from the symbol's type in an old-style definition. */
  readonly passed: CType;
  readonly pointee: CType | undefined;
}

export class BodyLowering extends ExpressionLowering {
  private readonly labels = new Map<Label, Target>();
  private onBreak = new Target();
  private onContinue = new Target();
  private result: Place | null = null;

  lower(formals: readonly Formal[], returns: CType, body: readonly Statement[]): { body: Body; sites: SiteTable } {
    const { graph, types } = this;
    const received = formals.map(({ symbol, passed, pointee }) => {
      const parameter = compatible(passed, symbol.type) ? symbol : { ...symbol, type: passed };
      this.local(parameter, pointee);
      return parameter;
    });
    const result = returns.kind === 'void' ? null : graph.temporary(types.layoutOf(returns));
    this.result = result === null ? null : { kind: 'local', index: result };
    received.forEach((parameter, index) => {
      const { symbol } = formals[index];
      if (parameter === symbol) return;
      const at = { first: symbol.token, last: symbol.token };
      const value = converted(types, { kind: 'variable', type: parameter.type, at, symbol: parameter }, symbol.type);
      this.declare(symbol, { values: [{ offset: 0, value }], zeroes: false });
    });
    for (const statement of body) this.statement(statement);
    graph.end(RETURN);
    // Jumps to labels that were never placed have been reported.
    for (const target of this.labels.values()) if (target.block < 0) graph.start(target);
    const { blocks, sites } = graph.finish();
    return { body: { locals: graph.locals.slice(), parameterCount: formals.length, result, blocks }, sites };
  }

  protected statement(statement: Statement): void {
    const { graph } = this;
    switch (statement.kind) {
      case 'block':
        for (const inner of statement.body) this.statement(inner);
        return;
      case 'label':
        return graph.start(this.targetOf(statement.label));
      case 'if':
        return this.choice(statement);
      case 'loop':
        return this.loop(statement);
      case 'declare':
        if (statement.initial) this.cover(statement.at);
        this.declare(statement.symbol, statement.initial);
        return;
      case 'return':
        if (statement.written) this.cover(statement.at);
        if (statement.value && this.result) this.store(this.result, statement.value, NO_SITE);
        else if (statement.value) this.discard(statement.value);
        return graph.end(RETURN);
    }
    this.cover(statement.at);
    if (statement.kind === 'expression') this.discard(statement.value);
    else if (statement.kind === 'switch') this.selection(statement);
    else if (statement.kind === 'goto') graph.jump(this.targetOf(statement.label));
    else graph.jump(statement.kind === 'break' ? this.onBreak : this.onContinue);
  }

  /** A statement within a macro's body is left out: its span is the whole use, of which other parts may run. */
  private cover(at: Range): void {
    const { tokens } = this.parser;
    const [before, first] = [tokens[at.first - 1], tokens[at.first]];
    if (first.macro === undefined || before.file !== first.file || before.end <= first.start) this.graph.cover(at);
  }

  private targetOf(label: Label): Target {
    const target = this.labels.get(label) ?? new Target();
    this.labels.set(label, target);
    return target;
  }

  private choice({ arms, otherwise }: StatementOf<'if'>): void {
    const { graph } = this;
    const after = new Target();
    arms.forEach(({ condition, body, at }, index) => {
      const isLast = index === arms.length - 1 && !otherwise;
      const [taken, passed] = [new Target(), isLast ? after : new Target()];
      this.cover(at);
      this.branch(condition, taken, passed);
      graph.join(taken);
      this.statement(body);
      if (isLast) return;
      graph.jump(after);
      graph.join(passed);
    });
    if (otherwise) this.statement(otherwise);
    graph.join(after);
  }

  private loop({ at, testsFirst, condition, step, body }: StatementOf<'loop'>): void {
    const { graph, onBreak, onContinue } = this;
    const [head, inside, after] = [new Target(), new Target(), new Target()];
    const constant = condition ? evaluate(this.types, condition) : 1n;
    // `do … while (0)` is no loop.
    const repeats = testsFirst || constant !== 0n;
    const next = testsFirst && !step ? head : new Target();
    if (repeats) graph.start(head, { site: graph.site(at, true), endless: constant !== null && constant !== 0n });
    this.cover(at);
    if (testsFirst && condition) {
      this.branch(condition, inside, after);
      graph.join(inside);
    }
    [this.onBreak, this.onContinue] = [after, next];
    this.statement(body);
    [this.onBreak, this.onContinue] = [onBreak, onContinue];
    if (next !== head) graph.join(next);
    if (step) this.discard(step);
    if (testsFirst || !condition) graph.jump(head);
    else if (repeats) this.branch(condition, head, after);
    else this.discard(condition);
    graph.join(after);
  }

  private selection({ value: written, cases, body }: StatementOf<'switch'>): void {
    const { graph, onBreak } = this;
    const after = new Target();
    // Testing the variable itself, and not a copy, lets each case narrow it.
    const plain = written.kind === 'variable' || (written.kind === 'convert' && written.operand.kind === 'variable');
    const value = plain ? this.steady(written) : this.held(this.value(written));
    const test = (condition: Expression, ifTrue: Target) => {
      const ifFalse = new Target();
      graph.branch(condition, ifTrue, ifFalse);
      graph.join(ifFalse);
    };
    for (const { low, high, label } of cases.list) {
      const below = new Target();
      if (low !== high) test(this.compared(value, '<', low), below);
      test(this.compared(value, low === high ? '==' : '<=', high), this.targetOf(label));
      graph.join(below);
    }
    for (const label of cases.unknown) {
      test({ kind: 'unknown', type: this.types.int.ir, site: NO_SITE, name: '' }, this.targetOf(label));
    }
    graph.jump(cases.otherwise ? this.targetOf(cases.otherwise) : after);
    this.onBreak = after;
    this.statement(body);
    this.onBreak = onBreak;
    graph.join(after);
  }

  private compared(left: Expression, operator: ComparisonOperator, value: bigint): Expression {
    const { ir } = this.types.int;
    const right: Expression = {
      kind: 'integer',
      type: left.type.kind === 'int' ? left.type : ir,
      site: NO_SITE,
      value: compact(value),
    };
    return folded({ kind: 'compare', type: ir, site: NO_SITE, operator, left, right });
  }
}
