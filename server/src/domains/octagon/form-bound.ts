/**
 * An upper bound of an interval linear form on an octagon.
 *
 * Miné (2004, §6.1) evaluates the form on the unary bounds alone. Here pairs of its terms are first traded for
 * binary constraints, the most profitable pair first, so that 2x − 3y + z can use a bound on x − y.
 */
import { addDown, addUp, mulUp } from '../../numeric/rounding';
import { type Box, maximumOnBox, type PackForm, variablesOf } from '../pack-form';

interface Pair {
  readonly first: number;
  readonly second: number;
  readonly bound: number;
  readonly saving: number;
}

function profitablePairs(matrix: Float64Array, box: Box, present: readonly number[]): Pair[] {
  const unary = (node: number): number => (node % 2 === 0 ? box[node + 1] : -box[node - 1]);
  const pairs: Pair[] = [];
  for (const first of present) {
    for (const second of present) {
      if (second >= first) break;
      const bound = matrix[first * box.length + (second ^ 1)];
      const saving = Math.min(unary(first) + unary(second) - bound, Number.MAX_VALUE);
      if (saving > 0) pairs.push({ first, second, bound, saving });
    }
  }
  return pairs.sort((a, b) => b.saving - a.saving);
}

export function maximumOnMatrix(matrix: Float64Array, box: Box, form: PackForm): number {
  const plain = maximumOnBox(form.hi, form.coefficients, box);
  const rest = form.coefficients.slice();
  const weights = new Float64Array(box.length);
  const present: number[] = [];
  for (const variable of variablesOf(form)) {
    const middle = rest[2 * variable] / 2 + rest[2 * variable + 1] / 2;
    if (middle === 0 || !Number.isFinite(middle)) continue;
    const node = 2 * variable + (middle < 0 ? 1 : 0);
    weights[node] = Math.abs(middle);
    present.push(node);
  }
  let traded = form.hi;
  for (const { first, second, bound } of profitablePairs(matrix, box, present)) {
    const weight = Math.min(weights[first], weights[second]);
    if (weight === 0) continue;
    traded = addUp(traded, mulUp(weight, bound));
    for (const node of [first, second]) {
      const change = node % 2 === 0 ? -weight : weight;
      weights[node] -= weight;
      rest[node & ~1] = addDown(rest[node & ~1], change);
      rest[node | 1] = addUp(rest[node | 1], change);
    }
  }
  return Math.min(plain, maximumOnBox(traded, rest, box));
}
