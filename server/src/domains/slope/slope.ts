/**
 * Interval slopes (Krawczyk and Neumaier; for floats, Chapoutot, "Interval Slopes as a Numerical Abstract Domain for
 * Floating-Point Variables", 2010).
 *
 * A slope stands for m + Σ sᵢ·(xᵢ − zᵢ), with m within the centre M and each sᵢ within Sᵢ, where zᵢ is a fixed point
 * of the range of the independent variable xᵢ. That is an interval linear form in the deviations xᵢ − zᵢ, so sums,
 * scaling and rounding are those of linear forms. Each rule here also takes any known range of its operands.
 */
import { add, div, hull, type Interval, leastMagnitude, mul, sqrt, square } from '../../numeric/interval';
import { addForms, type Atom, divideForm, type LinearForm, scaleForm, subtractForms } from '../../numeric/linear-form';
import type { Curve } from '../slice/curves';

export type Slope<A extends Atom> = LinearForm<A>;

function scaled<A extends Atom>(slope: Slope<A>, { lo, hi }: Interval): Slope<A> {
  return scaleForm(slope, lo, hi);
}

function withCentre<A extends Atom>({ atoms, coefficients }: Slope<A>, { lo, hi }: Interval): Slope<A> {
  return { atoms, coefficients, lo, hi };
}

/** g·h = m·h + (g − m)·h */
export function multiplySlopes<A extends Atom>(g: Slope<A>, h: Slope<A>, rangeOfH: Interval): Slope<A> {
  return withCentre(addForms(scaled(h, g), scaled(g, rangeOfH)), mul(g, h));
}

/** g² = m² + (m + g)·(g − m) */
export function squareSlope<A extends Atom>(g: Slope<A>, range: Interval): Slope<A> {
  return withCentre(scaled(g, add(g, range)), square(g));
}

/** g/h = q + ((g − m) − q·(h − n))/h, where q = m/n. Null where a divisor may be 0. */
export function divideSlopes<A extends Atom>(g: Slope<A>, h: Slope<A>, rangeOfH: Interval): Slope<A> | null {
  if (leastMagnitude(h) === 0 || leastMagnitude(rangeOfH) === 0) return null;
  const centre = div(g, h);
  return withCentre(divideForm(subtractForms(g, scaled(h, centre)), rangeOfH.lo, rangeOfH.hi), centre);
}

/** √g = √m + (g − m)/(√m + √g). Null unless the centre is positive. */
export function rootSlope<A extends Atom>(g: Slope<A>, range: Interval): Slope<A> | null {
  if (g.lo <= 0) return null;
  const divisor = add(sqrt(g), sqrt(range));
  return withCentre(divideForm(g, divisor.lo, divisor.hi), sqrt(g));
}

/** By the mean value theorem. */
export function curveSlope<A extends Atom>(curve: Curve, g: Slope<A>, range: Interval): Slope<A> {
  return withCentre(scaled(g, curve.derivative(hull(g, range))), curve.value(g));
}

export const ABSOLUTE_VALUE: Curve = {
  value: (range) => ({ lo: leastMagnitude(range), hi: Math.max(-range.lo, range.hi) }),
  derivative: ({ lo, hi }) => ({ lo: lo >= 0 ? 1 : -1, hi: hi <= 0 && lo < 0 ? -1 : 1 }),
};
