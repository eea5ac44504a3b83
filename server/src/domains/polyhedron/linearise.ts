/** From interval coefficients to plain ones, paying for the difference on the box (Chen, Miné and Cousot, 2008). */
import { productUp } from '../../numeric/interval';
import { addUp, subDown, subUp } from '../../numeric/rounding';
import type { Box, Inequality, PackForm } from '../pack-form';

/**
 * The slope of the chord of x ↦ max([a, b]·x) over [lo, hi]. The function is convex, so its chord is the best
 * straight line above it, and is exact where x has one sign.
 */
function chordSlope(a: number, b: number, lo: number, hi: number): number {
  if (a === b || lo >= 0) return b;
  if (hi <= 0) return a;
  const share = hi === Infinity ? 1 : hi / 2 / (hi / 2 - lo / 2);
  return a * (1 - share) + b * share;
}

/** Plain coefficients and a constant such that form ≤ coefficients·x + constant on the box. */
export function lineAbove(form: PackForm, box: Box): { coefficients: number[]; constant: number } {
  const coefficients: number[] = [];
  let constant = form.hi;
  for (let at = 0; at < box.length; at += 2) {
    const a = form.coefficients[at];
    const b = form.coefficients[at + 1];
    const slope = chordSlope(a, b, box[at], box[at + 1]);
    const chosen = Number.isFinite(slope) ? slope : 0;
    coefficients.push(chosen);
    if (a === chosen && b === chosen) continue;
    constant = addUp(constant, productUp(subDown(a, chosen), subUp(b, chosen), box[at], box[at + 1]));
  }
  return { coefficients, constant };
}

/** An inequality that holds at every point of the box where the form may be at least 0. */
export function whereNotNegative(form: PackForm, box: Box): Inequality {
  const { coefficients, constant } = lineAbove(form, box);
  return { coefficients: coefficients.map((each) => 0 - each), bound: constant };
}
