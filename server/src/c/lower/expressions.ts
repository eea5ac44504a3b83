/**
 * Lowers expressions. Side effects become statements, in the order written; what is left has none, and is evaluated
 * after them, which is one of the orders that C allows.
 */
import type { Argument, Expression, Place } from '../../ir/code';
import { NO_SITE } from '../../ir/source';
import type { IntType, PointerType, ScalarType } from '../../ir/types';
import { Fault, type Range } from '../fault';
import { MAX_EXPRESSION_DEPTH } from '../limits';
import { evaluate, evaluateAddress, tooDeep } from '../meaning/constants';
import { compact, wrapped } from '../meaning/integers';
import type { LocalObject } from '../meaning/symbols';
import type { Initial, Node, NodeOf, Statement } from '../meaning/tree';
import { largestLayout, variableSize } from '../meaning/variable-arrays';
import type { Parser } from '../parse/parser';
import { spell } from '../parse/spelling';
import type { TypeSystem } from '../types/type-system';
import { type CType, isAggregate, isScalar, isVariable } from '../types/types';
import { folded } from './folding';
import { type Graph, STOP, Target } from './graph';

type LocalPlace = Extract<Place, { kind: 'local' }>;

function sameRepresentation(from: ScalarType, to: ScalarType): boolean {
  if (from.kind !== to.kind || from.bits !== to.bits) return false;
  return from.kind !== 'int' || to.kind !== 'int' || (from.signed === to.signed && from.isBool === to.isBool);
}

export abstract class ExpressionLowering {
  protected readonly types: TypeSystem;
  private readonly places = new Map<LocalObject, LocalPlace>();
  /** What the target of the compound assignment being lowered holds. */
  private previous: Expression | null = null;
  /** Counts the expressions made that may give another value when evaluated again. */
  private unsteady = 0;
  private depth = 0;
  /** The target of the assignment that was lowered last. */
  private assigned = NO_SITE;
  private notedLongDouble = false;

  constructor(
    protected readonly parser: Parser,
    protected readonly graph: Graph,
  ) {
    this.types = parser.types;
  }

  protected abstract statement(statement: Statement): void;

  protected local(symbol: LocalObject, pointee?: CType): LocalPlace {
    let place = this.places.get(symbol);
    if (!place) {
      const { name, token, type } = symbol;
      const site = name === '' ? NO_SITE : this.graph.site({ first: token, last: token });
      const local = isVariable(type)
        ? {
            name,
            layout: largestLayout(this.types, type),
            site,
            extent: this.graph.temporary(this.types.difference.ir),
          }
        : { name, layout: this.types.layoutOf(type), site };
      const index = this.graph.locals.push(pointee ? { ...local, pointee: this.types.layoutOf(pointee) } : local) - 1;
      this.places.set(symbol, (place = { kind: 'local', index }));
    }
    return place;
  }

  protected declare(symbol: LocalObject, initial: Initial | null): Place {
    const { graph } = this;
    const place = this.local(symbol);
    const { site, extent } = graph.locals[place.index];
    if (extent !== undefined) {
      const at = { first: symbol.token, last: symbol.token };
      this.store({ kind: 'local', index: extent }, variableSize(this.types, symbol.type, at), NO_SITE);
    }
    if (!initial || initial.zeroes) graph.emit({ kind: 'declare', local: place.index, zeroed: initial !== null, site });
    for (const prelude of initial?.preludes ?? []) this.discard(prelude);
    for (const { offset, value } of initial?.values ?? []) {
      const whole = !initial?.zeroes || isScalar(symbol.type);
      this.store(whole ? place : { kind: 'field', base: place, offset }, value, whole ? site : NO_SITE);
    }
    return place;
  }

  protected store(target: Place, node: Node, site: number): void {
    if (!isAggregate(node.type)) return this.graph.emit({ kind: 'assign', target, value: this.value(node), site });
    const copy = {
      kind: 'copy',
      target,
      source: this.place(node),
      layout: this.types.layoutOf(node.type),
      site,
    } as const;
    const isVolatile = this.types.holdsVolatile(node.type) && /^(variable|member|element|deref)$/.test(node.kind);
    this.graph.emit(isVolatile ? { ...copy, volatile: { name: this.nameOf(node) } } : copy);
  }

  /** An expression that gives the same value each time that it is used, as long as nothing is assigned. */
  protected steady(node: Node): Expression {
    const { unsteady } = this;
    const value = this.value(node);
    return this.unsteady === unsteady ? value : this.held(value);
  }

  protected held(value: Expression): Expression {
    if (value.kind === 'integer' || value.kind === 'float') return { ...value, site: NO_SITE };
    const place: Place = { kind: 'local', index: this.graph.temporary(value.type) };
    this.graph.emit({ kind: 'assign', target: place, value, site: NO_SITE });
    return { kind: 'load', type: value.type, site: NO_SITE, place };
  }

  protected discard(node: Node): void {
    const { graph } = this;
    this.descend(node);
    switch (node.kind) {
      case 'assign':
        this.assign(node, false);
        break;
      case 'call':
        this.call(node, false);
        break;
      case 'comma':
        this.discard(node.left);
        this.discard(node.right);
        break;
      case 'conditional':
        this.either(node.condition, (holds) => this.discard(holds ? node.ifTrue : node.ifFalse));
        break;
      case 'statements':
        for (const statement of node.body) this.statement(statement);
        if (node.result) this.discard(node.result);
        break;
      case 'unknown':
        for (const part of node.parts) this.discard(part);
        break;
      case 'assert':
      case 'restrict':
        this.check(node);
        break;
      case 'trust':
        graph.emit({ kind: 'trust', message: node.message, site: graph.site(node.at, true) });
        break;
      case 'tick':
      case 'opaque':
        graph.emit({ kind: node.kind, site: graph.site(node.at, true) });
        break;
      case 'integer':
      case 'function':
      case 'previous':
        break;
      default:
        if (isScalar(node.type)) graph.emit({ kind: 'evaluate', value: this.value(node) });
        else if (node.kind === 'convert') this.discard(node.operand);
        else if (node.kind === 'deref') this.discard(node.pointer);
        else this.place(node);
    }
    this.depth--;
  }

  /** `node` is an integer. */
  protected branch(node: Node, ifTrue: Target, ifFalse: Target): void {
    const { graph } = this;
    this.descend(node);
    if (node.kind === 'and' || node.kind === 'or') {
      const undecided = new Target();
      if (node.kind === 'and') this.branch(node.left, undecided, ifFalse);
      else this.branch(node.left, ifTrue, undecided);
      graph.join(undecided);
      this.branch(node.right, ifTrue, ifFalse);
    } else if (node.kind === 'not') {
      this.branch(node.operand, ifFalse, ifTrue);
    } else if (node.kind === 'comma') {
      this.discard(node.left);
      this.branch(node.right, ifTrue, ifFalse);
    } else if (node.kind === 'conditional') {
      this.either(node.condition, (holds) => this.branch(holds ? node.ifTrue : node.ifFalse, ifTrue, ifFalse));
    } else if (node.kind === 'convert' && isTruthValue(node.operand)) {
      this.branch(node.operand, ifTrue, ifFalse);
    } else if (node.kind === 'compare' && isTruthValue(node.left) && isTestAgainstZero(node)) {
      this.branch(node.left, node.operator === '!=' ? ifTrue : ifFalse, node.operator === '!=' ? ifFalse : ifTrue);
    } else {
      graph.branch(this.value(node), ifTrue, ifFalse);
    }
    this.depth--;
  }

  protected value(node: Node): Expression {
    this.descend(node);
    const value = this.compute(node, isScalar(node.type) ? node.type.ir : this.types.int.ir);
    this.depth--;
    return value;
  }

  private compute(node: Node, type: ScalarType): Expression {
    const { graph } = this;
    switch (node.kind) {
      case 'integer':
        return { kind: 'integer', type: type as IntType, site: graph.site(node.at), value: compact(node.value) };
      case 'float':
        if (type.kind !== 'float') break;
        return { kind: 'float', type, site: graph.site(node.at), value: node.value };
      case 'variable':
      case 'deref':
      case 'member':
      case 'element':
      case 'literal':
        return this.load(node, this.place(node), false);
      case 'previous':
        if (this.previous) return this.previous;
        break;
      case 'address':
        return this.address(node.operand, type as PointerType, node.at);
      case 'convert': {
        const operand = this.value(node.operand);
        if (node.implicit && sameRepresentation(operand.type, type)) return operand;
        this.noteLongDouble(node);
        return folded({ kind: 'convert', type, site: graph.site(node.at, node.implicit), operand });
      }
      case 'negate':
      case 'complement':
        return folded({ kind: node.kind, type, site: graph.site(node.at), operand: this.value(node.operand) });
      case 'classify': {
        const operand = this.value(node.operand);
        return { kind: 'classify', type: type as IntType, site: graph.site(node.at), test: node.test, operand };
      }
      case 'not': {
        const left = this.value(node.operand);
        const right: Expression = { kind: 'integer', type: left.type as IntType, site: NO_SITE, value: 0 };
        return folded({
          kind: 'compare',
          type: type as IntType,
          site: graph.site(node.at),
          operator: '==',
          left,
          right,
        });
      }
      case 'arithmetic':
      case 'compare':
      case 'advance':
      case 'distance': {
        const first = graph.nextSite;
        const [left, right] = [this.value(node.left), this.value(node.right)];
        this.inAnyOrder(first);
        return this.binary(node, type, left, right);
      }
      case 'comma':
        this.discard(node.left);
        return this.value(node.right);
      case 'assign':
        return this.assign(node, true);
      case 'unknown':
        this.discard(node);
        this.unsteady++;
        return { kind: 'unknown', type, site: graph.site(node.at), name: node.name };
      case 'and':
      case 'or':
      case 'conditional':
      case 'statements':
      case 'call':
        return { kind: 'load', type, site: graph.site(node.at), place: this.computed(node) };
    }
    throw new Fault(node.at, 'This has no value.');
  }

  private binary(
    node: NodeOf<'arithmetic' | 'compare' | 'advance' | 'distance'>,
    type: ScalarType,
    left: Expression,
    right: Expression,
  ): Expression {
    const site = this.graph.site(node.at);
    switch (node.kind) {
      case 'arithmetic':
        this.noteLongDouble(node);
        return folded({ kind: 'arithmetic', type, site, operator: node.operator, left, right });
      case 'compare':
        return folded({ kind: 'compare', type: type as IntType, site, operator: node.operator, left, right });
      case 'advance':
        return { kind: 'advance', type: type as PointerType, site, pointer: left, index: right, scale: node.scale };
      case 'distance':
        return { kind: 'distance', type: type as IntType, site, left, right, scale: node.scale };
    }
  }

  private load(node: Node, place: Place, implicit: boolean): Expression {
    const type = isScalar(node.type) ? node.type.ir : this.types.int.ir;
    const site = this.graph.site(node.at, implicit);
    if (!node.type.volatile) return { kind: 'load', type, site, place };
    this.unsteady++;
    return { kind: 'load', type, site, place, volatile: { name: this.nameOf(node) } };
  }

  private nameOf(node: Node): string {
    return node.kind === 'variable' ? node.symbol.name : spell(this.parser.tokens, node.at);
  }

  private address(node: Node, type: PointerType, at: Range): Expression {
    const site = this.graph.site(at);
    let root = node;
    while (root.kind === 'member' || root.kind === 'element') root = root.base;
    // The traditional `offsetof` takes an address from a null pointer, and reads nothing.
    const offset =
      root.kind === 'deref' && evaluate(this.types, root.pointer) === 0n ? evaluateAddress(this.types, node) : null;
    if (typeof offset === 'bigint' && offset >= 0n) {
      const value = compact(wrapped(offset, this.types.size.ir));
      return {
        kind: 'convert',
        type,
        site,
        operand: { kind: 'integer', type: this.types.size.ir, site: NO_SITE, value },
      };
    }
    if (node.kind !== 'function') return { kind: 'address', type, site, place: this.place(node) };
    this.parser.findings.use(node.symbol, node.at.first);
    return { kind: 'function', type, site, key: node.symbol.key };
  }

  /** Where an lvalue is, or where the value of anything else has been put. A `steady` place may be used twice. */
  private place(node: Node, steady = false): Place {
    const { graph } = this;
    let place: Place;
    this.descend(node);
    if (node.kind === 'variable') {
      const { symbol } = node;
      if (symbol.kind === 'object') this.parser.findings.use(symbol, node.at.first);
      place = symbol.kind === 'object' ? symbol.place : this.local(symbol);
    } else if (node.kind === 'member') {
      place = { kind: 'field', base: this.place(node.base, steady), offset: node.offset };
    } else if (node.kind === 'deref') {
      const pointer = steady ? this.steady(node.pointer) : this.value(node.pointer);
      place = { kind: 'deref', pointer, site: graph.site(node.at, true) };
    } else if (node.kind === 'element') {
      const first = graph.nextSite;
      const base = this.place(node.base, steady);
      const index = steady ? this.steady(node.index) : this.value(node.index);
      this.inAnyOrder(first);
      const length = node.base.type.kind === 'array' ? node.base.type.length || null : null;
      const elementBits = this.types.bitsOf(node.type);
      place = { kind: 'element', base, index, elementBits, length, site: graph.site(node.at, true) };
    } else {
      place = node.kind === 'literal' ? this.declare(node.symbol, node.initial) : this.computed(node);
    }
    this.depth--;
    return place;
  }

  /** Puts a value that needs statements into a temporary. */
  private computed(node: Node): Place {
    const { graph, types } = this;
    if (node.kind === 'call') return { kind: 'local', index: this.call(node, true) ?? -1 };
    const index = graph.temporary(types.layoutOf(node.type));
    const place: Place = { kind: 'local', index };
    if (node.kind === 'conditional') {
      this.either(node.condition, (holds) => this.store(place, holds ? node.ifTrue : node.ifFalse, NO_SITE));
    } else if (node.kind === 'and' || node.kind === 'or') {
      this.either(node, (holds) => {
        const value: Expression = { kind: 'integer', type: types.int.ir, site: NO_SITE, value: Number(holds) };
        graph.emit({ kind: 'assign', target: place, value, site: NO_SITE });
      });
    } else if (node.kind === 'statements' && node.result) {
      for (const statement of node.body) this.statement(statement);
      this.store(place, node.result, NO_SITE);
    } else if (node.kind === 'comma') {
      this.discard(node.left);
      this.store(place, node.right, NO_SITE);
    } else if (node.kind === 'assign') {
      const target = this.place(node.target);
      const layout = types.layoutOf(node.type);
      this.store(place, node.value, NO_SITE);
      graph.emit({ kind: 'copy', target, source: place, layout, site: graph.site(node.target.at) });
    } else if (node.kind === 'unknown') {
      this.discard(node);
      graph.emit({ kind: 'declare', local: index, zeroed: false, site: graph.site(node.at) });
    } else {
      throw new Fault(node.at, 'This has no value.');
    }
    return place;
  }

  private either(condition: Node, lower: (holds: boolean) => void): void {
    const { graph } = this;
    const [ifTrue, ifFalse, after] = [new Target(), new Target(), new Target()];
    this.branch(condition, ifTrue, ifFalse);
    graph.join(ifTrue);
    lower(true);
    graph.jump(after);
    graph.join(ifFalse);
    lower(false);
    graph.join(after);
  }

  private check(node: NodeOf<'assert' | 'restrict'>): void {
    const { graph } = this;
    const [holds, fails] = [new Target(), new Target()];
    this.branch(node.condition, holds, fails);
    // The failure has its block even when nothing leads there, so that the assertion counts as a check.
    graph.start(fails);
    graph.end(node.kind === 'assert' ? { kind: 'fail', site: graph.site(node.at, true) } : STOP);
    graph.join(holds);
  }

  /** The result means something only if it is `wanted`. */
  private assign(node: NodeOf<'assign'>, wanted: boolean): Expression {
    const { graph, previous } = this;
    const first = graph.nextSite;
    const target = this.place(node.target, node.form !== 'plain');
    const site = graph.site(node.target.at);
    if (isAggregate(node.type)) {
      this.store(target, node.value, site);
      this.inAnyOrder(first, site);
      this.assigned = site;
      return { kind: 'integer', type: this.types.int.ir, site: NO_SITE, value: 0 };
    }
    let before = node.form === 'plain' ? null : this.load(node.target, target, true);
    if (before && wanted && node.form === 'postfix') before = this.held(before);
    this.previous = before;
    let value = this.value(node.value);
    this.previous = previous;
    this.inAnyOrder(first, site);
    this.assigned = site;
    if (wanted && node.form !== 'postfix') value = this.held(value);
    graph.emit({ kind: 'assign', target, value, site });
    return before && node.form === 'postfix' ? before : value;
  }

  private call(node: NodeOf<'call'>, wanted: boolean): number | null {
    const { graph, types } = this;
    const { callee: written, signature } = node;
    const direct = written.kind === 'address' && written.operand.kind === 'function' ? written.operand.symbol : null;
    if (direct) this.parser.findings.use(direct, written.at.first, true);
    const first = graph.nextSite;
    const callee = this.value(written);
    const actuals = node.actuals.map((actual, index): Argument => {
      if (actual.type.kind === 'record') {
        const layout = types.layoutOf(actual.type);
        return {
          kind: 'record',
          place: types.holdsVolatile(actual.type) ? this.copied(actual) : this.place(actual),
          layout,
        };
      }
      const parameter = signature.parameters?.at(index) ?? actual.type;
      const value = this.value(actual);
      return parameter.kind === 'pointer' && parameter.to.const
        ? { kind: 'scalar', value, readOnly: true }
        : { kind: 'scalar', value };
    });
    this.inAnyOrder(first);
    const result = wanted ? graph.temporary(types.layoutOf(node.type)) : null;
    graph.emit({ kind: 'call', callee, arguments: actuals, result, site: graph.site(node.at, wanted) });
    if (direct?.noReturn) graph.end(STOP);
    return result;
  }

  /** Follows the lowering of operands whose order C leaves open. `after` is a site that comes after them all. */
  private inAnyOrder(first: number, after = NO_SITE): void {
    if (this.assigned >= first) this.graph.markUnordered(first, after);
  }

  private copied(record: Node): Place {
    const place: Place = { kind: 'local', index: this.graph.temporary(this.types.layoutOf(record.type)) };
    this.store(place, record, NO_SITE);
    return place;
  }

  private noteLongDouble({ type, at }: Node): void {
    if (this.notedLongDouble || type.kind !== 'float' || type.storedBits === type.ir.bits) return;
    this.notedLongDouble = true;
    const message = '`long double` is analysed as if it were `double`.';
    this.graph.emit({ kind: 'trust', message, site: this.graph.site(at, true) });
  }

  private descend(node: Node): void {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw tooDeep(node);
  }
}

/** Whether it is 0 or 1 by its form, so that no conversion to an integer changes whether it is zero. */
function isTruthValue(node: Node): boolean {
  while (node.kind === 'convert' && node.type.kind === 'int') node = node.operand;
  return node.kind === 'compare' || node.kind === 'not' || node.kind === 'and' || node.kind === 'or';
}

function isTestAgainstZero({ operator, right }: NodeOf<'compare'>): boolean {
  return (operator === '!=' || operator === '==') && right.kind === 'integer' && right.value === 0n;
}
