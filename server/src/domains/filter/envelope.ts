/**
 * A bound for systems whose response is too long to sum: slow, marginal or unstable ones. In a basis of modes each
 * magnitude follows a recurrence with no signs, which can be solved for any horizon. Any basis gives a true bound.
 */
import { add, interval, mul, point, sub, type Interval } from '../../numeric/interval';
import { addUp, mulUp } from '../../numeric/rounding';
import { complex, dot, minus, modulus, type Complex } from './complex';
import { sizesForEver, sizesWithin } from './growth';
import type { Basis } from './modes';
import { centreBox, dotUp, type CentredBox, type CentredSystem } from './step';

/** A basis whose inverse is less accurate than this is of no use. */
const WORST_INVERSE = 2 ** -10;
/** Covers every underflow in a sum of products. */
const UNDERFLOW = 2 ** -1000;

/** Bounds a weighted sum of the state, at any step up to the horizon. */
export type Envelope = (weights: readonly number[]) => Interval;

/** A vector that is known to within a distance in each component. */
interface Blurred {
  readonly centre: readonly Complex[];
  readonly radius: readonly number[];
}

export function ownBasis(order: number): Basis {
  const identity = Array.from({ length: order }, (_, i) =>
    Array.from({ length: order }, (_, j) => complex(Number(i === j))),
  );
  return { basis: identity, inverse: identity };
}

function modulusUp(z: Complex): number {
  return z.imaginary === 0 ? Math.abs(z.real) : addUp(mulUp(modulus(z), 1 + 4 * Number.EPSILON), UNDERFLOW);
}

function exactly(centre: readonly Complex[]): Blurred {
  return { centre, radius: centre.map(() => 0) };
}

function blurred({ centre, radius }: CentredBox): Blurred {
  return { centre: centre.map((x) => complex(x)), radius };
}

function sizesOf({ centre, radius }: Blurred): number[] {
  return centre.map((z, i) => addUp(modulusUp(z), radius[i]));
}

/** Multiplication by a matrix, with its rounding error. */
function multiplier(matrix: readonly (readonly Complex[])[]): (vector: Blurred) => Blurred {
  const sizes = matrix.map((row) => row.map(modulusUp));
  const roundoff = 2 * (matrix.length + 2) * Number.EPSILON;
  return ({ centre, radius }) => {
    const reach = centre.map((z, i) => addUp(radius[i], mulUp(roundoff, modulusUp(z))));
    const radii = sizes.map((row) => dotUp(row, reach));
    // An exact zero stays one: in a chain of integrators, the least feedback would compound.
    return {
      centre: matrix.map((row) => dot(row, centre)),
      radius: radii.map((r) => (r === 0 ? 0 : addUp(r, UNDERFLOW))),
    };
  };
}

/** Bounds the magnitudes of a vector's modes. Null if the basis is too near to singular. */
function modalSizes(
  { inverse }: Basis,
  columns: readonly (readonly Complex[])[],
): ((vector: Blurred) => number[]) | null {
  const toModes = multiplier(inverse);
  const residuals = columns.map((column, j) => {
    const { centre, radius } = toModes(exactly(column));
    return sizesOf({ centre: centre.map((z, i) => minus(z, complex(Number(i === j)))), radius });
  });
  const rows = columns.map((_, i) => residuals.map((column) => column[i]));
  const norm = Math.max(...rows.map((row) => row.reduce(addUp)));
  if (!(norm <= WORST_INVERSE)) return null;
  // The true modes y of x obey |y| ≤ |inverse · x| + residuals · |y|. Twice the greatest is a start, which each round tightens.
  return (vector) => {
    const near = sizesOf(toModes(vector));
    let sizes = near.map(() => 2 * Math.max(...near));
    for (let round = 0; round < 4; round++) sizes = rows.map((row, i) => addUp(near[i], dotUp(row, sizes)));
    return sizes;
  };
}

function weightedSum(weights: readonly number[], x: readonly number[]): Interval {
  return weights.reduce((sum, weight, i) => add(sum, mul(point(weight), point(x[i]))), point(0));
}

/** Measures the state from `origin`. Null where no bound is found. */
export function envelopeOf(
  system: CentredSystem,
  modes: Basis,
  origin: readonly number[],
  horizon: number,
): Envelope | null {
  const { matrix, blur, drift, swings, noise, starts } = system;
  const columns = modes.basis.map((_, j) => modes.basis.map((row) => row[j]));
  const sizesInModes = modalSizes(modes, columns);
  if (sizesInModes === null) return null;

  const step = multiplier(matrix.map((row) => row.map((entry) => complex(entry))));
  const images = columns.map((column) => {
    const { centre, radius } = step(exactly(column));
    const sizes = column.map(modulusUp);
    return sizesInModes({ centre, radius: radius.map((own, i) => addUp(own, dotUp(blur[i], sizes))) });
  });
  const gain = images.map((_, i) => images.map((image) => image[i]));

  const pull = matrix.map((row, i) => {
    const stray = addUp(noise[i], dotUp(blur[i], origin.map(Math.abs)));
    return add(add(weightedSum(row, origin), sub(point(drift[i]), point(origin[i]))), interval(-stray, stray));
  });
  const offset = [blurred(centreBox(pull)), ...swings.map((swing) => exactly(swing.map((x) => complex(x))))]
    .map(sizesInModes)
    .reduce((sum, sizes) => sum.map((size, i) => addUp(size, sizes[i])));
  const start = starts
    .map(({ centre, radius }) =>
      centre.map((x, i) => add(sub(point(x), point(origin[i])), interval(-radius[i], radius[i]))),
    )
    .map((box) => sizesInModes(blurred(centreBox(box))))
    .reduce((most, sizes) => most.map((size, i) => Math.max(size, sizes[i])));
  if (![...gain, offset, start].every((row) => row.every(Number.isFinite))) return null;

  const radii = horizon === Infinity ? sizesForEver(gain, offset, start) : sizesWithin(gain, offset, start, horizon);
  if (radii === null) return null;
  const perMode = multiplier(columns);
  return (weights) => {
    const reach = dotUp(sizesOf(perMode(exactly(weights.map((x) => complex(x))))), radii);
    return add(weightedSum(weights, origin), interval(-reach, reach));
  };
}
