/** Bounds on magnitudes that obey y′ ≤ gain · y + offset, where nothing is negative. */
import { addUp } from '../../numeric/rounding';
import { dotUp, type Matrix } from './step';

/** Leaves room for the rounding of the elimination, so that its solution passes the check. */
const MARGIN = 1 + 2 ** -40;

function applyUp(gain: Matrix, offset: readonly number[], y: readonly number[]): number[] {
  return gain.map((row, i) => addUp(dotUp(row, y), offset[i]));
}

function greatest(a: readonly number[], b: readonly number[]): number[] {
  return a.map((x, i) => Math.max(x, b[i]));
}

/** Approximately solves x = matrix · x + offset. Not finite where there is no single solution. */
export function equilibrium(matrix: Matrix, offset: readonly number[], pivoting: boolean): number[] {
  const order = offset.length;
  const rows = matrix.map((row, i) => [...row.map((entry, j) => Number(i === j) - entry), offset[i]]);
  for (let k = 0; k < order; k++) {
    for (let i = k + 1; pivoting && i < order; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (let i = 0; i < order; i++) {
      if (i === k || rows[i][k] === 0) continue;
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; j <= order; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row[order] / row[i]);
}

/** Nearly the least y with gain · y + offset ≤ y, checked with upward rounding; null if none is found. */
export function invariantSizes(gain: Matrix, offset: readonly number[]): number[] | null {
  const widen = (row: readonly number[]): number[] => row.map((entry) => entry * MARGIN);
  // With no pivoting only pivots are subtracted from, so small components keep their digits.
  const sizes = equilibrium(gain.map(widen), widen(offset), false);
  if (!sizes.every((size) => size >= 0 && size < Infinity)) return null;
  return applyUp(gain, offset, sizes).every((next, i) => next <= sizes[i]) ? sizes : null;
}

/** Bounds y over `horizon` steps from `start`, by repeated squaring. */
export function sizesWithin(
  gain: Matrix,
  offset: readonly number[],
  start: readonly number[],
  horizon: number,
): number[] {
  // `power` and `added` make a span of steps. `early` covers fewer steps than that, and `reached` the horizon's low bits.
  let [power, added] = [gain, offset];
  let early = [...start];
  let reached = early;
  for (let left = Math.floor(horizon); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) reached = greatest(early, applyUp(power, added, reached));
    early = greatest(early, applyUp(power, added, early));
    added = applyUp(power, added, added);
    const columns = power.map((_, j) => power.map((row) => row[j]));
    power = power.map((row) => columns.map((column) => dotUp(row, column)));
  }
  return reached;
}

/** Bounds y at every step from `start`; null if it may grow without end. */
export function sizesForEver(gain: Matrix, offset: readonly number[], start: readonly number[]): number[] | null {
  // Above the start, y has only to make up for what one step from there would add.
  const stepped = applyUp(gain, offset, start);
  const excess = invariantSizes(
    gain,
    stepped.map((next, i) => Math.max(addUp(next, -start[i]), 0)),
  );
  return excess?.map((extra, i) => addUp(start[i], extra)) ?? null;
}
