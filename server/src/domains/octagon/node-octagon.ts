/** An octagon over a pack of a case's nodes. Each node is a variable, so an order between two of them loses nothing. */
import { type Interval, intersect, add, mul, point } from '../../numeric/interval';
import type { Budget } from '../budget';
import { negateForm } from '../pack-form';
import { type Node, type NodeForm, packForm } from '../slice/graph';
import type { View } from '../slice/view';
import { type BinaryConstraint, Octagon } from './octagon';

/** Closure is cubic, and the nodes further than these from the question seldom matter. */
const MOST_VARIABLES = 18;
/** Entries of the matrix that a closure visits in about one step of a budget. */
const ENTRIES_PER_STEP = 250;

/** The varying nodes nearest to the question, by way of laws, orders and inequalities. */
function packOf(view: View): Node[] {
  const links: (readonly Node[])[] = [
    ...view.orders.map(({ low, high }) => [low, high]),
    ...view.unequal,
    ...view.inequalities.map(({ atoms }) => atoms.map((atom) => view.original(atom))),
  ];
  for (const node of view.nodes.toReversed()) {
    const law = view.lawOf(node);
    if (law !== null) links.push([node, law.a, law.b]);
  }
  const pack: Node[] = [];
  const reached = new Set(view.state.slice.focus.map((node) => view.original(node)));
  for (const node of reached) {
    if (!view.isNumber(node) || (!view.varies(node) && view.lawOf(node) === null)) continue;
    if (pack.push(node) === MOST_VARIABLES) break;
    for (const link of links) if (link.includes(node)) for (const other of link) reached.add(other);
  }
  return pack;
}

export class NodeOctagon {
  readonly pack: readonly Node[];
  private octagon: Octagon;
  private pending: BinaryConstraint[] = [];

  constructor(private readonly view: View) {
    this.pack = packOf(view);
    this.octagon = Octagon.fromBox(view.boxOf(this.pack));
  }

  /** Notes that `a + sign * b` is within the range; `close` draws the consequences. */
  require(a: Node, sign: number, b: Node, { lo, hi }: Interval): void {
    const [first, second] = this.positions(a, sign, b);
    if (first < 0 || second < 0) return;
    if (hi < this.octagon.maximumOfSum(first, second)) this.pending.push({ first, second, bound: hi });
    if (-lo < this.octagon.maximumOfSum(first ^ 1, second ^ 1)) {
      this.pending.push({ first: first ^ 1, second: second ^ 1, bound: -lo });
    }
  }

  /** False when the octagon is empty. */
  close(budget: Budget): boolean {
    if (this.pending.length === 0) return true;
    budget.spend((2 * this.pack.length) ** 3 / ENTRIES_PER_STEP + this.pending.length);
    const closed = this.octagon.constrain(this.pending);
    this.pending = [];
    this.octagon = closed ?? this.octagon;
    return closed !== null;
  }

  /** Adds `form` ≤ 0, if all its atoms are in the pack. False when the octagon is empty. */
  assume(form: NodeForm, budget: Budget): boolean {
    if (!form.atoms.every((atom) => this.pack.includes(atom))) return true;
    budget.spend((2 * this.pack.length) ** 3 / ENTRIES_PER_STEP + 8 * form.atoms.length ** 2);
    const narrowed = this.octagon.assume(negateForm(packForm(form, this.pack)));
    this.octagon = narrowed ?? this.octagon;
    return narrowed !== null;
  }

  rangeOf(node: Node): Interval {
    const [variable, { box }] = [this.pack.indexOf(node), this.octagon];
    return variable < 0 ? this.view.state.valueOf(node) : { lo: box[2 * variable], hi: box[2 * variable + 1] };
  }

  /** The range of `a + sign * b`. */
  rangeOfSum(a: Node, sign: number, b: Node): Interval {
    if (a === b && sign < 0) return point(0);
    const plain = add(this.view.state.valueOf(a), mul(point(sign), this.view.state.valueOf(b)));
    const [first, second] = this.positions(a, sign, b);
    if (first < 0 || second < 0) return plain;
    const { octagon } = this;
    return intersect(plain, {
      lo: -octagon.maximumOfSum(first ^ 1, second ^ 1),
      hi: octagon.maximumOfSum(first, second),
    });
  }

  isAtMost(low: Node, high: Node): boolean {
    return this.rangeOfSum(low, -1, high).hi <= 0;
  }

  private positions(a: Node, sign: number, b: Node): [number, number] {
    return [2 * this.pack.indexOf(a), 2 * this.pack.indexOf(b) + (sign < 0 ? 1 : 0)];
  }
}
