/**
 * Fourier-Motzkin elimination in floating point, and the removal of the redundant inequalities that it breeds.
 *
 * Two inequalities are combined in interval arithmetic, and the result is made plain on the box, so it follows from
 * them. Removal needs no proof: to drop an inequality is always sound.
 */
import { addDown, addUp, divDown, divUp } from '../../numeric/rounding';
import type { Budget } from '../budget';
import { type Box, formOf, type Inequality, maximumOnBox, sidesOf } from '../pack-form';
import { whereNotNegative } from './linearise';
import { safeMaximum } from './safe-bound';

/** An inequality that cuts off less than this share of its own range is not worth its cost. */
const NEGLIGIBLE_CUT = 1e-9;
/** Elimination may square the number of inequalities at each variable. */
const MAX_INEQUALITIES = 48;

function cancel(upper: Inequality, lower: Inequality, variable: number, box: Box): Inequality {
  const up = upper.coefficients[variable];
  const down = -lower.coefficients[variable];
  const coefficients: number[] = [];
  upper.coefficients.forEach((first, at) => {
    const second = lower.coefficients[at];
    if (at === variable || (first === 0 && second === 0)) coefficients.push(0, 0);
    else
      coefficients.push(
        addDown(divDown(-first, up), divDown(-second, down)),
        addUp(divUp(-first, up), divUp(-second, down)),
      );
  });
  const hi = addUp(divUp(upper.bound, up), divUp(lower.bound, down));
  return whereNotNegative({ lo: -Infinity, hi, coefficients }, box);
}

/** Inequalities without the variable that follow from those given and the box. */
function eliminate(inequalities: readonly Inequality[], box: Box, variable: number, budget: Budget): Inequality[] {
  const result = inequalities.filter(({ coefficients }) => coefficients[variable] === 0);
  if (result.length === inequalities.length || budget.isSpent) return result;
  const all = [...inequalities, ...sidesOf(box, variable)];
  const lowers = all.filter(({ coefficients }) => coefficients[variable] < 0);
  for (const upper of all.filter(({ coefficients }) => coefficients[variable] > 0)) {
    budget.spend((lowers.length * box.length) / 4);
    for (const lower of lowers) result.push(cancel(upper, lower, variable, box));
  }
  return withoutRedundant(result, box, budget);
}

/** How many more inequalities there may be once the variable is gone. */
function growthOf(inequalities: readonly Inequality[], variable: number): number {
  const uppers = inequalities.filter(({ coefficients }) => coefficients[variable] > 0).length;
  const lowers = inequalities.filter(({ coefficients }) => coefficients[variable] < 0).length;
  return uppers * lowers;
}

/** The size of the numbers that an inequality compares. */
function scaleOf({ coefficients, bound }: Inequality, box: Box): number {
  const { coefficients: pairs } = formOf(coefficients.map((each) => -each));
  return Math.abs(bound) + Math.min(Math.abs(maximumOnBox(0, pairs, box)), Math.abs(bound) + 1);
}

export function withoutRedundant(inequalities: readonly Inequality[], box: Box, budget: Budget): Inequality[] {
  const complexity = ({ coefficients }: Inequality): number => coefficients.filter((each) => each !== 0).length;
  const isImplied = (inequality: Inequality, others: readonly Inequality[]): boolean =>
    safeMaximum(others, box, inequality.coefficients, budget) <=
    inequality.bound + NEGLIGIBLE_CUT * scaleOf(inequality, box);
  // The first pass keeps each linear program small; the second drops what later inequalities made redundant.
  let kept: Inequality[] = [];
  for (const inequality of inequalities.toSorted((a, b) => complexity(a) - complexity(b))) {
    if (inequality.bound < Infinity && !isImplied(inequality, kept)) kept.push(inequality);
  }
  for (let at = kept.length - 2; at >= 0; at--) {
    const others = kept.toSpliced(at, 1);
    if (isImplied(kept[at], others)) kept = others;
  }
  return kept.slice(0, MAX_INEQUALITIES);
}

/** Eliminates every variable from `size` on, the cheapest first. */
export function keepFirst(inequalities: readonly Inequality[], box: Box, size: number, budget: Budget): Inequality[] {
  let current = inequalities;
  const left = Array.from({ length: box.length / 2 - size }, (_, at) => size + at);
  while (left.length > 0) {
    const growths = left.map((variable) => growthOf(current, variable));
    const [variable] = left.splice(growths.indexOf(Math.min(...growths)), 1);
    current = eliminate(current, box, variable, budget);
  }
  return current.map(({ coefficients, bound }) => ({ coefficients: coefficients.slice(0, size), bound }));
}
