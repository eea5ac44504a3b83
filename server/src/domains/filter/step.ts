/** A linear recurrence with interval coefficients, split into an exact recurrence and what may stray from it. */
import { add, magnitude, midpoint, mul, point, radiusAbout, type Interval } from '../../numeric/interval';
import { addUp, mulUp } from '../../numeric/rounding';

export type Matrix = readonly (readonly number[])[];

/** state′ = `state` · state + `input` · inputs + `constant`. Every interval is chosen from afresh at each step. */
export interface AffineStep {
  /** n × n. */
  readonly state: readonly (readonly Interval[])[];
  /** n × m. */
  readonly input: readonly (readonly Interval[])[];
  readonly inputRanges: readonly Interval[];
  readonly constant: readonly Interval[];
}

export interface LinearSystem {
  readonly step: AffineStep;
  /** Boxes: the initial states and the resets. */
  readonly starts: readonly (readonly Interval[])[];
}

export interface CentredBox {
  readonly centre: readonly number[];
  readonly radius: readonly number[];
}

/** s′ = `matrix` · s + `drift` + Σ swing · [-1, 1] + e, where |e| ≤ `blur` · |s| + `noise`. */
export interface CentredSystem {
  readonly order: number;
  readonly matrix: Matrix;
  readonly blur: Matrix;
  readonly drift: readonly number[];
  /** For each input that varies, its effect when it is furthest from its middle. */
  readonly swings: Matrix;
  readonly noise: readonly number[];
  readonly starts: readonly CentredBox[];
}

/** An upper bound of the sum of products. */
export function dotUp(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = addUp(sum, mulUp(a[i], b[i]));
  return sum;
}

export function centreBox(box: readonly Interval[]): CentredBox {
  const centre = box.map(midpoint);
  return { centre, radius: box.map((range, i) => radiusAbout(range, centre[i])) };
}

/** Null where something is unbounded. */
export function centreSystem({ step, starts }: LinearSystem): CentredSystem | null {
  const rows = step.state.map(centreBox);
  const offsets = [...step.constant];
  const swings: number[][] = [];
  step.inputRanges.forEach((range, j) => {
    const middle = midpoint(range);
    const reach = radiusAbout(range, middle);
    const swing = offsets.map((_, i) => {
      const coefficient = step.input[i][j];
      if (magnitude(coefficient) === 0) return 0;
      const effect = mul(coefficient, point(reach));
      const usual = midpoint(effect);
      const stray = radiusAbout(effect, usual);
      offsets[i] = add(add(offsets[i], mul(coefficient, point(middle))), { lo: -stray, hi: stray });
      return usual;
    });
    if (swing.some((entry) => entry !== 0)) swings.push(swing);
  });
  const offset = centreBox(offsets);
  const boxes = starts.map(centreBox);
  if (![...rows, offset, ...boxes].every(({ radius }) => radius.every(Number.isFinite))) return null;
  return {
    order: rows.length,
    matrix: rows.map((row) => row.centre),
    blur: rows.map((row) => row.radius),
    drift: offset.centre,
    swings,
    noise: offset.radius,
    starts: boxes,
  };
}
