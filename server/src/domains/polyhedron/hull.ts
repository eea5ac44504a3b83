/**
 * The convex hull from constraints alone (Benoy and King, as told in Miné's course).
 *
 * A point x of the hull is y + z, with y in σ·P and z in (1 − σ)·Q for some σ in [0, 1]. That is linear in x, y
 * and σ once z is written x − y, and eliminating y and σ leaves the hull.
 */
import type { Budget } from '../budget';
import { type Box, type Inequality, sidesOfBox, zeros } from '../pack-form';
import { keepFirst } from './elimination';

export interface Constraints {
  readonly inequalities: readonly Inequality[];
  readonly box: Box;
}

function facesOf({ inequalities, box }: Constraints): Inequality[] {
  return [...inequalities, ...sidesOfBox(box)];
}

/** `box` must hold both. */
export function hullInequalities(first: Constraints, second: Constraints, box: Box, budget: Budget): Inequality[] {
  const size = box.length / 2;
  const lifted = [
    ...facesOf(first).map(({ coefficients, bound }) => ({
      coefficients: [...zeros(size), ...coefficients, -bound],
      bound: 0,
    })),
    ...facesOf(second).map(({ coefficients, bound }) => ({
      coefficients: [...coefficients, ...coefficients.map((each) => 0 - each), bound],
      bound,
    })),
  ];
  const scaledBox = first.box.map((bound, at) => (at % 2 === 0 ? Math.min(bound, 0) : Math.max(bound, 0)));
  return keepFirst(lifted, [...box, ...scaledBox, 0, 1], size, budget);
}
