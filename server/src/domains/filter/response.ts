/**
 * The impulse response of a weighted sum of the state. With v₀ the weights and vⱼ₊₁ = vⱼ·A, the sum k steps after a
 * start is vₖ·start plus what each earlier step has added, seen through vⱼ. After K steps, the rest is v_K times some
 * earlier state. The loop rounds to nearest: an error in vⱼ₊₁ is one more blur of A, and is charged as such.
 */
import { add, hull, interval, type Interval } from '../../numeric/interval';
import { addUp, mulUp } from '../../numeric/rounding';
import { dotUp, type CentredSystem, type Matrix } from './step';

/** Enough for a double pole at 0.9999 to die away. */
export const MOST_STEPS = 2 ** 18;
/** The relative error of a sum of that many terms, with room to spare. */
const LONG_SUM_ERROR = MOST_STEPS * 4 * Number.EPSILON;
/** Smaller weights are dropped, since subnormal arithmetic is slow. */
const NEGLIGIBLE = 2 ** -900;
/** Covers all that is dropped or underflows in one response, for each unit of the state. */
export const UNDERFLOW = 2 ** -850;

/** Noise is charged in full even just after a start, which matters only if it is this large beside the inputs. */
const LOUD_NOISE = 2 ** -12;

function withLoudNoiseAsInput(system: CentredSystem): CentredSystem {
  const swings = [...system.swings];
  const noise = system.noise.map((size, i) => {
    if (size === 0 || system.swings.some((swing) => size < LOUD_NOISE * Math.abs(swing[i]))) return size;
    swings.push(system.noise.map((_, j) => (i === j ? size : 0)));
    return 0;
  });
  return { ...system, swings, noise };
}

/** A system laid out for the loop: sparse columns to multiply the weights by. */
export class ResponseTable {
  readonly order: number;
  readonly inputs: number;
  /** The columns of the matrix, the swings, the drift, and each start's centre and radius. */
  readonly ends: Int32Array;
  readonly rows: Int32Array;
  readonly entries: Float64Array;
  /** As in the system, with the loop's own rounding added. */
  readonly blur: Matrix;
  readonly noise: readonly number[];

  constructor(system: CentredSystem) {
    const { order, matrix, blur, swings, drift, noise, starts } = withLoudNoiseAsInput(system);
    this.order = order;
    this.inputs = swings.length;
    const columns = [...matrix.map((_, j) => matrix.map((row) => row[j])), ...swings, drift];
    for (const { centre, radius } of starts) columns.push(centre, radius);
    this.ends = new Int32Array(columns.length);
    this.rows = new Int32Array(columns.length * order);
    this.entries = new Float64Array(columns.length * order);
    let size = 0;
    columns.forEach((column, index) => {
      for (let i = 0; i < order; i++) {
        if (column[i] === 0) continue;
        this.rows[size] = i;
        this.entries[size++] = column[i];
      }
      this.ends[index] = size;
    });

    const shortSumError = (order + 4) * Number.EPSILON;
    this.blur = blur.map((row, i) => row.map((own, j) => addUp(own, mulUp(shortSumError, Math.abs(matrix[i][j])))));
    this.noise = noise.map((own, i) => {
      const added = swings.reduce((sum, swing) => addUp(sum, Math.abs(swing[i])), Math.abs(drift[i]));
      const start = starts.reduce((most, box) => Math.max(most, addUp(Math.abs(box.centre[i]), box.radius[i])), 0);
      return addUp(own, addUp(mulUp(LONG_SUM_ERROR, added), mulUp(shortSumError, start)));
    });
  }

  /** Roughly the operations in one step of a response. */
  get cost(): number {
    return this.ends[this.ends.length - 1] + this.ends.length + this.order;
  }

  /** The most that one step adds to each state beyond the exact recurrence, while states are within `sizes`. */
  errors(sizes: readonly number[]): number[] {
    return this.blur.map((row, i) => addUp(this.noise[i], dotUp(row, sizes)));
  }
}

export class Response {
  steps = 0;
  /** The weights, `steps` steps back. */
  readonly weights: number[];
  /** What the inputs may have added or taken away. */
  swing = 0;
  private drift = 0;
  /** The extremes of the exact recurrence, fewer than `steps` steps after a start. */
  private lowest = Infinity;
  private highest = -Infinity;
  private readonly sums: number[];
  private readonly next: number[];

  constructor(
    private readonly table: ResponseTable,
    weights: readonly number[],
  ) {
    this.weights = doubles(table.order);
    this.sums = doubles(table.order);
    this.next = doubles(table.order);
    for (let i = 0; i < table.order; i++) this.weights[i] = weights[i];
  }

  advanceTo(steps: number): void {
    const { order, inputs, ends, rows, entries } = this.table;
    const { weights, next, sums } = this;
    let { swing, drift, lowest, highest } = this;
    for (let step = this.steps; step < steps; step++) {
      let at = 0;
      let column = 0;
      for (; column < order; column++) {
        let sum = 0;
        for (const end = ends[column]; at < end; at++) sum += weights[rows[at]] * entries[at];
        next[column] = Math.abs(sum) < NEGLIGIBLE ? 0 : sum;
      }
      let swung = 0;
      for (; column < order + inputs; column++) {
        let sum = 0;
        for (const end = ends[column]; at < end; at++) sum += weights[rows[at]] * entries[at];
        swung += Math.abs(sum);
      }
      let drifted = 0;
      for (const end = ends[column++]; at < end; at++) drifted += weights[rows[at]] * entries[at];
      while (column < ends.length) {
        let centre = 0;
        let radius = 0;
        for (const end = ends[column++]; at < end; at++) centre += weights[rows[at]] * entries[at];
        for (const end = ends[column++]; at < end; at++) radius += Math.abs(weights[rows[at]]) * entries[at];
        // Written so that a NaN from an overflow is kept, and seen later.
        const high = centre + drift + (radius + swing);
        const low = centre + drift - (radius + swing);
        if (high > highest || high !== high) highest = high;
        if (low < lowest || low !== low) lowest = low;
      }
      swing += swung;
      drift += drifted;
      for (let i = 0; i < order; i++) {
        sums[i] += Math.abs(weights[i]);
        weights[i] = next[i];
      }
    }
    this.steps = Math.max(this.steps, steps);
    this.swing = swing;
    this.drift = drift;
    this.lowest = lowest;
    this.highest = highest;
  }

  /** False after an overflow, when nothing else here has a meaning. */
  get finite(): boolean {
    const total = this.lowest + this.highest + this.swing + this.drift;
    return Number.isFinite(total) && this.weights.every(Number.isFinite) && this.sums.every(Number.isFinite);
  }

  /** About the greatest magnitude seen so far. */
  get size(): number {
    return Math.max(this.highest, -this.lowest, Math.abs(this.drift) + this.swing);
  }

  /** About the most that the rest may add, while states are within `sizes`. */
  rest(sizes: readonly number[]): number {
    let sum = 0;
    for (let i = 0; i < sizes.length; i++) sum += Math.abs(this.weights[i]) * sizes[i];
    return sum;
  }

  /** For each state, how much an error of 1 in it at every step may add up to. */
  sensitivities(): number[] {
    return this.sums.map((sum) => mulUp(sum, 1 + LONG_SUM_ERROR));
  }

  /** Without the errors. `rest` bounds the current weights times any state, and is null past the horizon. */
  exactRange(rest: Interval | null): Interval {
    const early = interval(this.lowest, this.highest);
    if (rest === null) return early;
    return hull(early, add(add(rest, interval(this.drift, this.drift)), interval(-this.swing, this.swing)));
  }
}

/** Zeros in an array that holds unboxed doubles from the start. Small typed arrays are slow to allocate. */
function doubles(length: number): number[] {
  const array = [0.5];
  for (let i = 0; i < length; i++) array[i] = 0;
  return array;
}
