/**
 * Guaranteed linear programming (Neumaier and Shcherbina, as told in Miné's course on floating-point abstractions).
 *
 * For any multipliers y ≥ 0, c·x ≤ y·b + (c − yA)·x wherever Ax ≤ b. With good multipliers the residue c − yA is
 * tiny, and interval arithmetic bounds it on the box. With c = 0, a negative bound proves that there is no point.
 */
import { addDown, addUp, mulDown, mulUp } from '../../numeric/rounding';
import type { Budget } from '../budget';
import { type Box, formOf, type Inequality, maximumOnBox, zeros } from '../pack-form';
import { suggestMultipliers } from './simplex';

/** Entries of a tableau that cost about as much as one step of a budget. */
const ENTRIES_PER_STEP = 48;

function boundFrom(
  multipliers: readonly number[],
  inequalities: readonly Inequality[],
  box: Box,
  objective: readonly number[],
): number {
  const residue = formOf(objective).coefficients.slice();
  let total = 0;
  inequalities.forEach(({ coefficients, bound }, row) => {
    const multiplier = multipliers[row];
    if (multiplier === 0) return;
    total = addUp(total, mulUp(multiplier, bound));
    coefficients.forEach((coefficient, variable) => {
      if (coefficient === 0) return;
      residue[2 * variable] = addDown(residue[2 * variable], mulDown(-multiplier, coefficient));
      residue[2 * variable + 1] = addUp(residue[2 * variable + 1], mulUp(-multiplier, coefficient));
    });
  });
  return maximumOnBox(total, residue, box);
}

/** An upper bound of objective·x, or −Infinity when it is proved that no point meets the constraints. */
export function safeMaximum(
  inequalities: readonly Inequality[],
  box: Box,
  objective: readonly number[],
  budget: Budget,
): number {
  const onBox = maximumOnBox(0, formOf(objective).coefficients, box);
  if (inequalities.length === 0 || budget.isSpent) return onBox;
  const { multipliers, seemsEmpty, work } = suggestMultipliers(inequalities, box, objective);
  budget.spend(objective.length + inequalities.length / 2 + work / ENTRIES_PER_STEP);
  if (!seemsEmpty) return Math.min(onBox, boundFrom(multipliers, inequalities, box, objective));
  return boundFrom(multipliers, inequalities, box, zeros(objective.length)) < 0 ? -Infinity : onBox;
}
