/** Narrows a case by the slopes of its nodes. Their error shrinks with the square of the width as ranges are cut. */
import { type Interval, magnitude, midpoint, point, sub } from '../../numeric/interval';
import { addScaled, atomForm, constantForm, evaluateForm, scaleForm, shiftForm } from '../../numeric/linear-form';
import type { Budget } from '../budget';
import type { CaseDomain } from '../case-domain';
import { summand } from '../slice/forward';
import type { Node } from '../slice/graph';
import { absorbs, type Law, roundForm, unroundForm } from '../slice/law';
import type { View } from '../slice/view';
import { ABSOLUTE_VALUE, curveSlope, divideSlopes, multiplySlopes, rootSlope, type Slope, squareSlope } from './slope';

/** A node that depends on more becomes an independent variable itself. */
const MOST_VARIABLES = 24;

class Expansion {
  private readonly slopes: Slope<Node>[] = [];
  /** For each independent variable, its range less its centre. */
  private readonly deviations: Interval[] = [];

  constructor(private readonly view: View) {}

  slopeOf(node: Node): Slope<Node> {
    return this.slopes[node.id];
  }

  rangeOf(slope: Slope<Node>): Interval {
    return evaluateForm(slope, (variable) => this.deviations[variable.id]);
  }

  /** False when the node's slope contradicts its range. */
  add(node: Node): boolean {
    const { state } = this.view;
    const slope = this.derive(node);
    if (slope !== null && !state.confine(node, this.rangeOf(slope))) return false;
    const value = state.valueOf(node);
    // A result that has overflowed, or has underflowed to zero, no longer follows its operands.
    if (slope !== null && value.lo < value.hi && slope.atoms.length <= MOST_VARIABLES && isBounded(slope)) {
      this.slopes[node.id] = slope;
    } else if (value.lo === value.hi) {
      this.slopes[node.id] = constantForm(value.lo, value.hi);
    } else {
      const centre = midpoint(value);
      this.deviations[node.id] = sub(value, point(centre));
      this.slopes[node.id] = shiftForm(atomForm(node), centre, centre);
    }
    return true;
  }

  private derive(node: Node): Slope<Node> | null {
    const law = this.view.lawOf(node);
    if (law === null) return null;
    const kept = law.kind === 'sum' ? this.absorbing(node, law) : null;
    if (kept !== null) return kept;
    const exact = this.exactSlope(law);
    return exact && shiftForm(roundForm(this.view.state, node, law, exact), law.lost.lo, law.lost.hi);
  }

  /** The operand of a sum beside which the other one vanishes. */
  private absorbing(node: Node, { a, b, factor, fused }: Law): Slope<Node> | null {
    const { state } = this.view;
    const [left, right] = [summand(state, a, (fused & 1) !== 0), summand(state, b, (fused & 2) !== 0)];
    if (!(fused & 1) && absorbs(state, node, left, right)) return this.slopeOf(a);
    return !(fused & 2) && absorbs(state, node, right, left) ? scaleForm(this.slopeOf(b), factor, factor) : null;
  }

  private exactSlope({ kind, a, b, factor, fused, curve }: Law): Slope<Node> | null {
    const { state } = this.view;
    const [g, h] = [this.slopeOf(a), this.slopeOf(b)];
    switch (kind) {
      case 'scale':
        return scaleForm(g, factor, factor);
      case 'sum':
        return addScaled(fused & 1 ? unroundForm(state, a, g) : g, fused & 2 ? unroundForm(state, b, h) : h, factor);
      case 'product':
        return a === b ? squareSlope(g, state.valueOf(a)) : multiplySlopes(g, h, state.valueOf(b));
      case 'quotient':
        return divideSlopes(g, h, state.valueOf(b));
      case 'root':
        return rootSlope(g, state.valueOf(a));
      case 'magnitude':
      case 'curve':
        return curveSlope(curve ?? ABSOLUTE_VALUE, g, state.valueOf(a));
    }
  }
}

function isBounded(slope: Slope<Node>): boolean {
  return magnitude(slope) < Infinity && slope.coefficients.every(Number.isFinite);
}

function narrow(view: View, budget: Budget): boolean {
  const expansion = new Expansion(view);
  budget.spend(2 * view.nodes.length + view.orders.length);
  return (
    view.nodes.every((node) => expansion.add(node)) &&
    view.orders.every(({ low, sign, gap, high }) => {
      return expansion.rangeOf(addScaled(expansion.slopeOf(high), expansion.slopeOf(low), -sign)).hi >= gap;
    })
  );
}

export const SLOPES: CaseDomain = { name: 'slopes', narrow };
