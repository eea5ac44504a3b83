/**
 * A polyhedron over the logarithms of magnitudes, where products, quotients and roots are linear. It shows at every
 * scale at once that x / ‖v‖ is at most about 1, which subdivision could only show one scale at a time.
 *
 * Only a node that is known not to be 0 has a logarithm. That is no great loss: a doubt that a quotient is large
 * keeps its dividend, and all that is made from it, away from 0.
 */
import { add, div, hull, type Interval, leastMagnitude, magnitude, mul, neg, point } from '../../numeric/interval';
import { addUp, divUp, mulUp, smallestPositive, subDown, unitRoundoff } from '../../numeric/rounding';
import { distanceFromZero } from '../../numeric/value';
import type { Budget } from '../budget';
import type { CaseDomain } from '../case-domain';
import { formOf, negateForm, type PackForm, zeros } from '../pack-form';
import { libraryError } from '../slice/curves';
import { summand } from '../slice/forward';
import type { Node } from '../slice/graph';
import { isLossless, type Law } from '../slice/law';
import type { View } from '../slice/view';
import { Polyhedron } from './polyhedron';

/** Far more than the error of `Math.log` on any double, or the relative error of `Math.exp`. */
const LIBRARY_ERROR = 1e-12;
/** The nodes furthest from the question are left out beyond this. */
const MOST_VARIABLES = 28;
const THROUGH_ORIGIN = ['sin', 'tan', 'asin', 'atan', 'sinh', 'tanh', 'expm1', 'log1p'];

function logarithms(least: number, most: number): Interval {
  return { lo: least > 0 ? Math.log(least) - LIBRARY_ERROR : -Infinity, hi: Math.log(most) + LIBRARY_ERROR };
}

/** The logarithm of a result over the true value, which differs from it by at most this share of the result. */
function logarithmOfError(share: number): Interval {
  return neg(logarithms(subDown(1, share), addUp(1, share)));
}

class Logarithms {
  readonly variables: readonly Node[];
  readonly constraints: PackForm[] = [];

  constructor(private readonly view: View) {
    const hasLogarithm = (node: Node): boolean => distanceFromZero(view.state.valueOf(node)) > 0;
    this.variables = view.nodes.filter((node) => view.varies(node) && hasLogarithm(node)).slice(-MOST_VARIABLES);
    for (const node of view.nodes) {
      const law = view.lawOf(node);
      if (!hasLogarithm(node)) continue;
      if (law !== null && isLossless(law)) this.addLaw(node, law);
      else this.addCall(node, law);
    }
    for (const { low, sign, high } of view.orders) {
      const [below, above] = [mul(view.state.valueOf(low), point(sign)), view.state.valueOf(high)];
      if (below.lo >= 0)
        this.require(
          [
            [high, 1],
            [low, -1],
          ],
          { lo: 0, hi: Infinity },
        );
      else if (above.hi <= 0)
        this.require(
          [
            [low, 1],
            [high, -1],
          ],
          { lo: 0, hi: Infinity },
        );
    }
  }

  rangeOf(node: Node): Interval {
    const value = this.view.state.valueOf(node);
    return logarithms(distanceFromZero(value), magnitude(value));
  }

  /** The weighted sum of the nodes' logarithms is within the range. */
  private require(terms: readonly (readonly [Node, number])[], range: Interval): void {
    const weights = zeros(this.variables.length);
    let rest = range;
    for (const [node, weight] of terms) {
      const variable = this.variables.indexOf(node);
      if (variable >= 0) weights[variable] += weight;
      else if (distanceFromZero(this.view.state.valueOf(node)) === 0) return;
      else rest = add(rest, mul(this.rangeOf(node), point(-weight)));
    }
    if (rest.lo > -Infinity) this.constraints.push(formOf(weights, -rest.lo));
    if (rest.hi < Infinity) this.constraints.push(negateForm(formOf(weights, -rest.hi)));
  }

  /** The logarithm of the node over a real that rounds to it. */
  private roundingOf({ type }: Node, least: number): Interval {
    if (type.kind !== 'float' || type.format === 'real') return point(0);
    const { rounding } = this.view.state.slice;
    const underflow = mulUp(divUp(smallestPositive(type.format), least), rounding === 'nearest' ? 0.5 : 1);
    return logarithmOfError(addUp(unitRoundoff(type.format, rounding), underflow));
  }

  private addLaw(node: Node, law: Law): void {
    const { kind, a, b, factor } = law;
    const error = law.rounds ? this.roundingOf(node, distanceFromZero(this.view.state.valueOf(node))) : point(0);
    if (kind === 'sum') this.addSum(node, law, error);
    else if (kind === 'product')
      this.require(
        [
          [node, 1],
          [a, -1],
          [b, -1],
        ],
        error,
      );
    else if (kind === 'quotient')
      this.require(
        [
          [node, 1],
          [a, -1],
          [b, 1],
        ],
        error,
      );
    else if (kind === 'root')
      this.require(
        [
          [node, 1],
          [a, -0.5],
        ],
        error,
      );
    else if (kind === 'magnitude')
      this.require(
        [
          [node, 1],
          [a, -1],
        ],
        error,
      );
    else if (kind === 'scale' && factor !== 0) {
      this.require(
        [
          [node, 1],
          [a, -1],
        ],
        add(error, logarithms(Math.abs(factor), Math.abs(factor))),
      );
    }
  }

  /** `hypot` is at least each argument, `pow` is linear here, and a curve through 0 is its argument times a slope. */
  private addCall(node: Node, law: Law | null): void {
    const { rule, type } = node;
    if (rule.kind !== 'operation' || rule.operation.kind !== 'libm' || type.kind !== 'float') return;
    const { state } = this.view;
    const { relative, absolute } = libraryError(type);
    const error = logarithmOfError(addUp(relative, divUp(absolute, distanceFromZero(state.valueOf(node)))));
    const operands = rule.operands.map((operand) => this.view.original(operand));
    const { base } = rule.operation.function;
    if (!operands.every((operand) => this.view.isNumber(operand))) return;
    if (base === 'hypot') {
      for (const operand of operands)
        this.require(
          [
            [node, 1],
            [operand, -1],
          ],
          { lo: error.lo, hi: Infinity },
        );
    } else if (base === 'pow' && law !== null) {
      this.require(
        [
          [node, 1],
          [law.a, -state.valueOf(rule.operands[1]).lo],
        ],
        error,
      );
    } else if (law?.curve !== undefined && THROUGH_ORIGIN.includes(base)) {
      const slopes = law.curve.derivative(hull(state.valueOf(law.a), point(0)));
      this.require(
        [
          [node, 1],
          [law.a, -1],
        ],
        add(error, logarithms(leastMagnitude(slopes), magnitude(slopes))),
      );
    }
  }

  /** A sum is either operand times 1 + the ratio of the other to it. */
  private addSum(node: Node, { a, b, factor, fused }: Law, error: Interval): void {
    if (Math.abs(factor) !== 1) return;
    const { state } = this.view;
    const operands = [a, b].map((operand, side) => {
      const isFused = (fused & (1 << side)) !== 0;
      const least = distanceFromZero(state.valueOf(operand));
      const range = mul(summand(state, operand, isFused), point(side === 0 ? 1 : factor));
      const unrounding = isFused && least > 0 ? neg(this.roundingOf(operand, least)) : point(0);
      return { operand, range, unrounding };
    });
    operands.forEach(({ operand, range, unrounding }, side) => {
      const gain = add(point(1), div(operands[1 - side].range, range));
      if (magnitude(gain) === 0) return;
      this.require(
        [
          [node, 1],
          [operand, -1],
        ],
        add(add(error, unrounding), logarithms(leastMagnitude(gain), magnitude(gain))),
      );
    });
    // The arithmetic mean is at least the geometric one.
    if (operands.every(({ range }) => range.lo > 0)) {
      const unrounding = mul(add(operands[0].unrounding, operands[1].unrounding), point(0.5));
      this.require(
        [
          [node, 1],
          [a, -0.5],
          [b, -0.5],
        ],
        { lo: add(add(error, unrounding), logarithms(2, 2)).lo, hi: Infinity },
      );
    }
  }
}

function narrow(view: View, budget: Budget): boolean {
  const { state } = view;
  if (!view.hasRatio) return true;
  const space = new Logarithms(view);
  const { variables, constraints } = space;
  budget.spend(2 * view.nodes.length + constraints.length * (1 + variables.length / 8));
  const box = variables.flatMap((node) => [space.rangeOf(node).lo, space.rangeOf(node).hi]);
  const polyhedron = Polyhedron.fromBox(box).assume(constraints, budget);
  if (polyhedron === null) return false;
  return state.slice.targets.every((target) => {
    const node = view.original(target);
    if (!variables.includes(node)) return true;
    const logarithm = polyhedron.maximum(formOf(variables.map((each) => Number(each === node))), budget);
    const most = addUp(mulUp(Math.exp(logarithm), 1 + LIBRARY_ERROR), Number.MIN_VALUE);
    return state.confine(node, { lo: -most, hi: most });
  });
}

export const MAGNITUDES: CaseDomain = { name: 'polyhedra', narrow };
