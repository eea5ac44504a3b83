/** Narrows a case by an octagon over its nodes: the tests between them, and how far each result is from an operand. */
import { add, div, type Interval, magnitude, mul, point, sub } from '../../numeric/interval';
import { constantForm } from '../../numeric/linear-form';
import { smallestPositive } from '../../numeric/rounding';
import { withGap } from '../../numeric/value';
import type { Budget } from '../budget';
import type { CaseDomain } from '../case-domain';
import { summand } from '../slice/forward';
import type { Node, NodeForm } from '../slice/graph';
import { afterRounding, exactRange, isLossless, type Law, unroundForm } from '../slice/law';
import type { View } from '../slice/view';
import { requireMonotony } from './monotony';
import { NodeOctagon } from './node-octagon';

/** Each round carries an order through one more operation. */
const MOST_ROUNDS = 3;
/** Each costs a closure of its own. */
const MOST_GENERAL_TESTS = 2;
const ONE = point(1);

/** Notes how far the node is from `sign * operand`, given how far its exact result is. */
function requireDistance(
  view: View,
  octagon: NodeOctagon,
  node: Node,
  law: Law,
  sign: number,
  operand: Node,
  exact: Interval,
): void {
  let { lo, hi } = exact;
  if (law.rounds) {
    const size = magnitude(view.state.valueOf(node));
    const error = sub(unroundForm(view.state, node, constantForm(size, size)), point(size)).hi;
    ({ lo, hi } = add(exact, { lo: -error, hi: error }));
    // Rounding cannot carry a result past an operand of its own format.
    const converts = node.rule.kind === 'operation' && node.rule.operation.kind === 'convert';
    if (!converts && exact.lo >= 0) lo = Math.max(lo, 0);
    if (!converts && exact.hi <= 0) hi = Math.min(hi, 0);
  }
  octagon.require(node, -sign, operand, add({ lo, hi }, law.lost));
}

function requireLaw(view: View, octagon: NodeOctagon, node: Node, law: Law): void {
  const { state } = view;
  const { a, b, factor, fused } = law;
  const [left, right] = [summand(state, a, (fused & 1) !== 0), summand(state, b, (fused & 2) !== 0)];
  const scales = (operand: Node, range: Interval, by: Interval): void => {
    const sign = by.hi <= 0 ? -1 : 1;
    requireDistance(view, octagon, node, law, sign, operand, mul(range, sub(by, point(sign))));
  };
  switch (law.kind) {
    case 'scale':
      scales(a, left, point(factor));
      break;
    case 'sum':
      if (!(fused & 1)) requireDistance(view, octagon, node, law, 1, a, mul(right, point(factor)));
      if (Math.abs(factor) !== 1) break;
      if (!(fused & 2)) requireDistance(view, octagon, node, law, factor, b, left);
      if (fused === 0) octagon.require(a, factor, b, exactRange(state, node, law));
      break;
    case 'product':
      scales(a, left, right);
      scales(b, right, left);
      break;
    case 'quotient':
      scales(a, left, div(ONE, right));
      break;
    case 'magnitude':
      for (const sign of [1, -1]) octagon.require(node, sign, a, { lo: 0, hi: Infinity });
      break;
    default:
  }
}

/** Returns the inequalities that are not of an octagon's own shape. */
function requireTests(view: View, octagon: NodeOctagon): NodeForm[] {
  for (const { low, sign, gap, high } of view.orders) octagon.require(high, -sign, low, { lo: gap, hi: Infinity });
  return view.inequalities.filter(({ atoms, coefficients, lo }) => {
    const [first, firstHigh, second, secondHigh] = coefficients;
    const isBinary =
      atoms.length === 2 && first === firstHigh && second === secondHigh && Math.abs(first) === Math.abs(second);
    if (!isBinary) return atoms.length > 1;
    const range = div({ lo: -Infinity, hi: -lo }, point(first));
    octagon.require(view.original(atoms[0]), second / first, view.original(atoms[1]), range);
    return false;
  });
}

/** Of two integers that are in order and differ, one is at least 1 below the other. */
function requireStrictness(view: View, octagon: NodeOctagon): void {
  for (const pair of view.unequal) {
    for (const [low, high] of [pair, pair.toReversed()]) {
      if (low.type.kind === 'int' && octagon.isAtMost(low, high))
        octagon.require(low, -1, high, { lo: -Infinity, hi: -1 });
    }
  }
}

/** What the relation between its operands says of the exact result of a law. */
function rangeByOperands(view: View, octagon: NodeOctagon, { kind, a, b, factor, fused }: Law): Interval | null {
  if (kind === 'sum') return fused === 0 && Math.abs(factor) === 1 ? octagon.rangeOfSum(a, factor, b) : null;
  const divisor = view.state.valueOf(b);
  if (kind !== 'quotient' || (divisor.lo < 0 && divisor.hi > 0)) return null;
  const [sum, difference] = [octagon.rangeOfSum(a, 1, b), octagon.rangeOfSum(a, -1, b)];
  // A divisor is never 0 in a run that goes on.
  const [above, below] = divisor.lo >= 0 ? [-sum.lo, difference.hi] : [sum.hi, -difference.lo];
  const isAtLeastOne = divisor.lo >= 0 ? difference.lo >= 0 : difference.hi <= 0;
  return { lo: isAtLeastOne ? 1 : above <= 0 ? -1 : -Infinity, hi: below <= 0 ? 1 : Infinity };
}

/** With gradual underflow, the difference of two numbers that differ is not 0. */
function separate(view: View, node: Node, law: Law): boolean {
  const { state } = view;
  const isPair = ([left, right]: readonly Node[]): boolean =>
    (left === law.a && right === law.b) || (left === law.b && right === law.a);
  const isDifference = law.kind === 'sum' && law.factor === -1 && law.fused === 0 && isLossless(law);
  if (!isDifference || node.isPointer || !view.unequal.some(isPair)) return true;
  const least = node.type.kind === 'int' ? 1 : law.rounds ? smallestPositive(node.type.format) : 0;
  return state.narrow(node, withGap(state.valueOf(node), least));
}

function readBack(view: View, octagon: NodeOctagon): boolean {
  const { state } = view;
  for (const node of view.nodes) {
    if (!state.confine(node, octagon.rangeOf(node))) return false;
    const law = view.lawOf(node);
    if (law === null) continue;
    const exact = rangeByOperands(view, octagon, law);
    if (exact !== null && !state.confine(node, add(afterRounding(state, node, exact), law.lost))) return false;
    if (!separate(view, node, law)) return false;
  }
  return view.unequal.every(([left, right]) => !octagon.isAtMost(left, right) || !octagon.isAtMost(right, left));
}

/** Null when it is empty. */
export function octagonOf(view: View, budget: Budget): NodeOctagon | null {
  const octagon = new NodeOctagon(view);
  const others = requireTests(view, octagon);
  for (const node of octagon.pack) {
    const law = view.lawOf(node);
    if (law !== null) requireLaw(view, octagon, node, law);
  }
  budget.spend(view.nodes.length + 4 * octagon.pack.length);
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    if (!octagon.close(budget)) return null;
    if (round === MOST_ROUNDS) break;
    requireMonotony(view, octagon);
    requireStrictness(view, octagon);
  }
  return others.slice(0, MOST_GENERAL_TESTS).every((form) => octagon.assume(form, budget)) ? octagon : null;
}

function narrow(view: View, budget: Budget): boolean {
  const octagon = octagonOf(view, budget);
  return octagon !== null && readBack(view, octagon);
}

export const OCTAGONS: CaseDomain = { name: 'octagons', narrow };
