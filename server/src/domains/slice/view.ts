/** A case as the relational domains read it: its distinct live values, their laws, and the orders among them. */
import { roundsToNearest } from '../../numeric/float-arithmetic';
import { leastMagnitude } from '../../numeric/interval';
import { nextUp, roundUpTo } from '../../numeric/rounding';
import { shareOneObject } from '../../terms/pointers';
import { isFinite } from '../../terms/ranges';
import type { Box } from '../pack-form';
import type { Case } from './case';
import type { ChoiceRule, ComparisonTest, Node, NodeForm } from './graph';
import { isLossless, type Law, lawOf, originalOf } from './law';

/** A norm this large is not changed by squares that underflow, in either format. */
const LEAST_SAFE_NORM = { single: 2 ** -62, double: 2 ** -510, real: 0 };

/** `sign * low + gap ≤ high`, exactly. */
export interface Order {
  readonly low: Node;
  readonly sign: 1 | -1;
  readonly gap: number;
  readonly high: Node;
}

export class View {
  /** The live nodes that are finite and equal no earlier one, inputs first. */
  readonly nodes: Node[] = [];
  /** A domain may add those that it has found. */
  readonly orders: Order[] = [];
  /** The pairs that are known to differ. */
  readonly unequal: (readonly [Node, Node])[] = [];
  /** Each is at most 0. Their atoms may be copies. */
  readonly inequalities: NodeForm[] = [];
  private readonly originals: Node[];
  private readonly laws: (Law | null)[] = [];

  constructor(readonly state: Case) {
    this.originals = state.slice.nodes.slice();
    for (const node of state.slice.nodes) {
      if (!this.isNumber(node)) continue;
      const original = originalOf(state, node);
      if (original !== node && this.isNumber(original)) this.originals[node.id] = original;
      else this.add(node);
    }
    for (const test of state.tests) {
      if (test.kind === 'comparison') this.compare(test);
      else if (test.kind === 'linear' && test.form.atoms.every((atom) => this.isNumber(atom))) {
        this.inequalities.push(test.form);
      }
    }
  }

  original(node: Node): Node {
    return this.originals[node.id];
  }

  /** Its operands are among `nodes`. */
  lawOf(node: Node): Law | null {
    return this.laws[node.id] ?? null;
  }

  isNumber(node: Node): boolean {
    return this.state.isLive(node) && isFinite(this.state.valueOf(node));
  }

  varies(node: Node): boolean {
    const { lo, hi } = this.state.valueOf(node);
    return lo < hi;
  }

  /** Whether it divides by, or takes the root of, something that varies. */
  get hasRatio(): boolean {
    return this.laws.some((law) => (law?.kind === 'root' || law?.kind === 'quotient') && this.varies(law.b));
  }

  boxOf(nodes: readonly Node[]): Box {
    const box: number[] = [];
    for (const node of nodes) box.push(this.state.valueOf(node).lo, this.state.valueOf(node).hi);
    return box;
  }

  private add(node: Node): void {
    this.nodes.push(node);
    const own = lawOf(this.state, node);
    if (own !== null && this.isNumber(own.a) && this.isNumber(own.b)) {
      const law = { ...own, a: this.original(own.a), b: this.original(own.b) };
      this.laws[node.id] = law;
      if (law.kind === 'root') this.boundByNorm(node, law.a);
    }
    const { rule } = node;
    if (rule.kind === 'choice') this.boundExtreme(node, rule);
    if (rule.kind !== 'operation' || rule.operation.kind !== 'arithmetic' || node.type.kind !== 'int') return;
    const [a, b] = rule.operands;
    const isNatural = (operand: Node): boolean => this.state.valueOf(operand).lo >= 0;
    const { operator } = rule.operation;
    if (operator === '%' && isNatural(b)) this.order(node, b, 1);
    if (['%', '&', '>>'].includes(operator) && isNatural(a)) this.order(node, a, 0);
    if (operator === '&' && isNatural(b)) this.order(node, b, 0);
  }

  private order(low: Node, high: Node, gap: number, sign: 1 | -1 = 1): void {
    if (!this.isNumber(low) || !this.isNumber(high) || !this.varies(low) || !this.varies(high)) return;
    this.orders.push({ low: this.original(low), sign, gap, high: this.original(high) });
  }

  /** The least difference between two distinct numbers of these nodes. */
  private spacing(left: Node, right: Node): number {
    const { type } = left;
    if (type.kind === 'int') return 1;
    if (type.format === 'real') return 0;
    const least = Math.min(leastMagnitude(this.state.valueOf(left)), leastMagnitude(this.state.valueOf(right)));
    const step = roundUpTo(type.format, nextUp(least)) - least;
    return step < Infinity ? step : 0;
  }

  private areOrdered(left: Node, right: Node): boolean {
    if (!this.isNumber(left) || !this.isNumber(right)) return false;
    return !left.isPointer || shareOneObject(this.state.valueOf(left), this.state.valueOf(right));
  }

  private compare({ operator, left, right, holds }: ComparisonTest): void {
    if (!this.areOrdered(left, right)) return;
    if (operator === '==' || operator === '!=') {
      if ((operator === '==') !== holds) {
        this.unequal.push([this.original(left), this.original(right)]);
        return;
      }
      this.order(left, right, 0);
      this.order(right, left, 0);
      return;
    }
    const gap = (operator === '<' || operator === '>') === holds ? this.spacing(left, right) : 0;
    if ((operator === '<' || operator === '<=') === holds) this.order(left, right, gap);
    else this.order(right, left, gap);
  }

  /** A choice of the greater of two values is at least each of them, whichever it is; and so for the lesser. */
  private boundExtreme(node: Node, { selector, arms }: ChoiceRule): void {
    if (selector.rule.kind !== 'fork') return;
    const [first, second] = selector.rule.sides.map(({ tests }) => tests.at(0));
    if (first?.kind !== 'comparison' || second?.kind !== 'comparison') return;
    const { operator, left, right, holds } = first;
    const isOpposite =
      second.left === left && second.right === right && second.operator === operator && second.holds !== holds;
    if (!isOpposite || operator === '==' || operator === '!=' || !this.areOrdered(left, right)) return;
    const leftComesFirst = arms[0].twins === left.twins && arms[1].twins === right.twins;
    if (!leftComesFirst && (arms[0].twins !== right.twins || arms[1].twins !== left.twins)) return;
    const isLesser = ((operator === '<' || operator === '<=') === holds) === leftComesFirst;
    for (const operand of [left, right]) {
      if (isLesser) this.order(node, operand, 0);
      else this.order(operand, node, 0);
    }
  }

  /**
   * In binary, rounding to nearest, sqrt(x * x) is exactly |x| (Boldo, "Stupid is as stupid does", 2015). Adding what
   * is not negative cannot lower a rounded sum, fused or not, so a computed norm is at least each of its components.
   */
  private boundByNorm(norm: Node, sum: Node): void {
    const { state } = this;
    const { type } = norm;
    if (type.kind !== 'float' || state.valueOf(norm).lo < LEAST_SAFE_NORM[type.format]) return;
    if (type.format !== 'real' && !roundsToNearest(type.format, state.slice.rounding)) return;
    const law = this.lawOf(sum);
    if (law === null || !isLossless(law) || sum.type.kind !== 'float' || sum.type.format !== type.format) return;
    if (law.kind === 'product' && law.a === law.b) {
      this.order(law.a, norm, 0);
      this.order(law.a, norm, 0, -1);
    } else if (law.kind === 'sum' && law.factor === 1) {
      if (this.isNotNegative(law.b)) this.boundByNorm(norm, law.a);
      if (this.isNotNegative(law.a)) this.boundByNorm(norm, law.b);
    }
  }

  /** Before rounding too: a negative product may round to 0. */
  private isNotNegative(node: Node): boolean {
    const law = this.lawOf(node);
    if (this.state.valueOf(node).lo !== 0) return this.state.valueOf(node).lo > 0;
    return node.rule.kind === 'operation' && (law?.kind === 'sum' || (law?.kind === 'product' && law.a === law.b));
  }
}
