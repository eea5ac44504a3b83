/**
 * Octagons: conjunctions of ±x ± y ≤ c over the reals, kept in doubles that are rounded up.
 *
 * Miné, "Relational Abstract Domains for the Detection of Floating-Point Run-Time Errors" (2004), §6.1. Assignments
 * and tests take interval linear forms, which carry the program's rounding errors. An octagon is immutable, and
 * null stands for the empty one.
 */
import { addUp, divUp, mulUp, subUp } from '../../numeric/rounding';
import { addVariable, type Box, type Inequality, negateForm, type PackForm, variablesOf, zeros } from '../pack-form';
import { maximumOnMatrix } from './form-bound';
import { close, closeAround, forgetVariable, nodeBound, tightenSum } from './matrix';

/** A sum must beat its variables' intervals by this share of their size to be more than rounding noise. */
const INFORMATIVE_SHARE = 1e-4;

/** first + second ≤ bound, where 2k stands for +x and 2k + 1 for −x, x being variable k. */
export interface BinaryConstraint {
  readonly first: number;
  readonly second: number;
  readonly bound: number;
}

function addNode(form: PackForm, node: number): PackForm {
  return addVariable(form, node >> 1, node % 2 === 0 ? 1 : -1);
}

export class Octagon {
  private cachedBox: Box | null = null;

  private constructor(
    private readonly nodes: number,
    private readonly matrix: Float64Array,
    /** False after widening or narrowing: closing their result in place could stop convergence. */
    private readonly isClosed: boolean,
  ) {}

  /** The box must not be empty. */
  static fromBox(box: Box): Octagon {
    const nodes = box.length;
    const matrix = new Float64Array(nodes * nodes);
    const unary = box.map((_, node) => (node % 2 === 0 ? box[node + 1] : -box[node - 1]));
    for (let first = 0; first < nodes; first++) {
      for (let second = 0; second <= first; second++) {
        const bound = first === (second ^ 1) ? 0 : addUp(unary[first], unary[second]);
        matrix[first * nodes + (second ^ 1)] = matrix[second * nodes + (first ^ 1)] = bound;
      }
    }
    return new Octagon(nodes, matrix, true);
  }

  get box(): Box {
    const { matrix, nodes } = this;
    return (this.cachedBox ??= Array.from({ length: nodes }, (_, at) =>
      at % 2 === 0 ? -nodeBound(matrix, nodes, at + 1) : nodeBound(matrix, nodes, at - 1),
    ));
  }

  maximum(form: PackForm): number {
    return maximumOnMatrix(this.matrix, this.box, form);
  }

  /** An upper bound of first + second, numbered as in a `BinaryConstraint`. */
  maximumOfSum(first: number, second: number): number {
    return this.matrix[first * this.nodes + (second ^ 1)];
  }

  /** Adds them all, for the price of one closure. */
  constrain(constraints: readonly BinaryConstraint[]): Octagon | null {
    const matrix = this.matrix.slice();
    for (const { first, second, bound } of constraints) tightenSum(matrix, this.nodes, first, second, bound);
    return close(matrix, this.nodes) ? new Octagon(this.nodes, matrix, true) : null;
  }

  /** Keeps the points where the form may be at least 0. */
  assume(form: PackForm): Octagon | null {
    if (this.maximum(form) < 0) return null;
    const { nodes } = this;
    const matrix = this.matrix.slice();
    const variables = variablesOf(form);
    const present = variables.flatMap((variable) => [2 * variable, 2 * variable + 1]);
    for (const first of present) {
      // Since 0 ≤ form, any sum of nodes is at most form + that sum; the scale lets the first node cancel.
      const size = Math.abs(form.coefficients[first & ~1] / 2 + form.coefficients[first | 1] / 2);
      const scale = size > 0 && Number.isFinite(size) ? size : 1;
      const signed = (node: number): number => (node % 2 === 0 ? scale : -scale);
      const withFirst = addVariable(form, first >> 1, signed(first));
      tightenSum(matrix, nodes, first, first, mulUp(2, divUp(this.maximum(withFirst), scale)));
      for (const second of present) {
        if (second >> 1 === first >> 1) continue;
        const withBoth = addVariable(withFirst, second >> 1, signed(second));
        tightenSum(matrix, nodes, first, second, divUp(this.maximum(withBoth), scale));
      }
    }
    return this.closeAfter(matrix, variables);
  }

  assign(variable: number, form: PackForm): Octagon | null {
    const { nodes } = this;
    const matrix = this.matrix.slice();
    forgetVariable(matrix, nodes, variable);
    [form, negateForm(form)].forEach((signed, sign) => {
      const node = 2 * variable + sign;
      tightenSum(matrix, nodes, node, node, mulUp(2, this.maximum(signed)));
      for (let other = 0; other < nodes; other++) {
        if (other >> 1 !== variable) tightenSum(matrix, nodes, node, other, this.maximum(addNode(signed, other)));
      }
    });
    return this.closeAfter(matrix, [variable]);
  }

  /** The octagon of the first `size` variables. */
  project(size: number): Octagon {
    const nodes = 2 * size;
    const matrix = new Float64Array(nodes * nodes);
    for (let row = 0; row < nodes; row++) {
      matrix.set(this.matrix.subarray(row * this.nodes, row * this.nodes + nodes), row * nodes);
    }
    return new Octagon(nodes, matrix, this.isClosed);
  }

  join(other: Octagon): Octagon {
    return this.combine(other, (mine, theirs) => Math.max(mine, theirs), this.isClosed && other.isClosed);
  }

  /** True only if every point of `other` is here. */
  includes(other: Octagon): boolean {
    return this.matrix.every((bound, at) => other.matrix[at] <= bound);
  }

  /** Raises each unstable bound to the next of the ascending thresholds. */
  widen(next: Octagon, thresholds: readonly number[]): Octagon {
    return this.combine(
      next,
      (before, after, isUnary) => {
        if (after <= before) return before;
        const factor = isUnary ? 2 : 1;
        return factor * (thresholds.find((threshold) => factor * threshold >= after) ?? Infinity);
      },
      false,
    );
  }

  /** Takes back the bounds that widening sent to a threshold or to infinity. */
  narrow(next: Octagon, thresholds: readonly number[]): Octagon {
    return this.combine(
      next,
      (before, after, isUnary) =>
        before === Infinity || thresholds.includes(isUnary ? before / 2 : before) ? Math.min(before, after) : before,
      false,
    );
  }

  /** The binary constraints that say more than the intervals do. */
  relations(): Inequality[] {
    const { nodes, matrix } = this;
    const found: Inequality[] = [];
    for (let first = 0; first < nodes; first++) {
      for (let second = (first | 1) + 1; second < nodes; second++) {
        const bound = matrix[first * nodes + (second ^ 1)];
        const [a, b] = [nodeBound(matrix, nodes, first), nodeBound(matrix, nodes, second)];
        if (bound === Infinity || subUp(a + b, bound) < INFORMATIVE_SHARE * (Math.abs(a) + Math.abs(b))) continue;
        if (bound >= a + b) continue;
        const coefficients = zeros(nodes / 2);
        for (const node of [first, second]) coefficients[node >> 1] = node % 2 === 0 ? 1 : -1;
        found.push({ coefficients, bound });
      }
    }
    return found;
  }

  private closeAfter(matrix: Float64Array, changed: readonly number[]): Octagon | null {
    const { nodes } = this;
    const isIncremental = this.isClosed && changed.length === 1;
    const isInhabited = isIncremental ? closeAround(matrix, nodes, changed[0]) : close(matrix, nodes);
    return isInhabited ? new Octagon(nodes, matrix, true) : null;
  }

  private combine(
    other: Octagon,
    pick: (mine: number, theirs: number, isUnary: boolean) => number,
    isClosed: boolean,
  ): Octagon {
    const { nodes } = this;
    const matrix = this.matrix.map((bound, at) =>
      pick(bound, other.matrix[at], (Math.floor(at / nodes) ^ 1) === at % nodes),
    );
    return new Octagon(nodes, matrix, isClosed);
  }
}
