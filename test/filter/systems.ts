/** Filters to test with, and their true worst cases. */
import type { LinearSystem } from '../../server/src/domains/filter/linear-system';
import { interval, point, type Interval } from '../../server/src/numeric/interval';
import type { Random } from '../support/random';

export const FLOAT_BLUR = 2 ** -22;
export const DOUBLE_BLUR = 2 ** -51;

export interface Sketch {
  a: number[][];
  b: number[][];
  inputs?: Interval[];
  constant?: Interval[];
  starts?: Interval[][];
  blur?: number;
}

export function systemOf({ a, b, inputs, constant, starts, blur = FLOAT_BLUR }: Sketch): LinearSystem {
  const blurred = (x: number) => interval(x - blur * Math.abs(x), x + blur * Math.abs(x));
  return {
    step: {
      state: a.map((row) => row.map(blurred)),
      input: b.map((row) => row.map(blurred)),
      inputRanges: inputs ?? b[0].map(() => interval(-1, 1)),
      constant: constant ?? a.map(() => point(0)),
    },
    starts: starts ?? [a.map(() => point(0))],
  };
}

/** In direct form, with poles at the given radius and angle. */
export function biquad(radius: number, angle: number): Sketch {
  return {
    a: [
      [2 * radius * Math.cos(angle), -radius * radius],
      [1, 0],
    ],
    b: [[1], [0]],
  };
}

export function rotation(radius: number, angle: number): number[][] {
  const [c, s] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  return [
    [c, -s],
    [s, c],
  ];
}

/** Each section reads the first state of the one before. */
export function cascade(sections: Sketch[]): Sketch {
  const order = sections.reduce((sum, { a }) => sum + a.length, 0);
  const a: number[][] = [];
  let previous = -1;
  for (const section of sections) {
    const first = a.length;
    section.a.forEach((own, i) => {
      const row = new Array(order).fill(0);
      row.splice(first, own.length, ...own);
      if (previous >= 0) row[previous] = section.b[i][0];
      a.push(row);
    });
    previous = first;
  }
  return { a, b: a.map((_, i) => [sections[0].b[i]?.[0] ?? 0]) };
}

export function randomSketch(random: Random, greatestRadius: number): Sketch {
  const section = (): Sketch => {
    const radius = random.between(0.1, greatestRadius);
    const angle = random.between(0.2, 3);
    const lag = { a: [[random.pick([radius, -radius])]], b: [[random.between(-2, 2)]] };
    return random.pick([lag, biquad(radius, angle), { a: rotation(radius, angle), b: [[0.5], [-1]] }]);
  };
  const { a, b } = cascade(Array.from({ length: random.integer(1, 3) }, section));
  const range = (scale: number) => {
    const lo = random.between(-scale, scale);
    return interval(lo, random.chance(0.2) ? lo : lo + random.between(0, scale));
  };
  const extra = random.integer(0, 2);
  const wider = b.map((row) => [...row, ...Array.from({ length: extra }, () => random.between(-1, 1))]);
  return {
    a,
    b: wider,
    inputs: wider[0].map(() => range(10)),
    constant: a.map(() => (random.chance(0.3) ? range(1) : point(0))),
    starts: Array.from({ length: random.integer(1, 3) }, () => a.map(() => range(random.pick([0, 1, 100])))),
  };
}

const middle = ({ lo, hi }: Interval) => lo / 2 + hi / 2;
const favourable = (range: Interval, weight: number) => (weight >= 0 ? range.hi : range.lo);
const sum = (terms: number[]) => terms.reduce((a, b) => a + b, 0);

/**
 * The greatest weighted sum that a real run reaches within `steps` steps. The response picks the best start and length;
 * then the run is played forwards, with every input and coefficient at the end that helps.
 */
export function worstRun({ step, starts }: LinearSystem, weights: number[], steps: number): number {
  const a = step.state.map((row) => row.map(middle));
  const b = step.input.map((row) => row.map(middle));
  const through = (v: number[], matrix: number[][]) => matrix[0].map((_, j) => sum(v.map((x, i) => x * matrix[i][j])));
  const most = (v: number[], box: readonly Interval[]) => sum(v.map((x, i) => x * favourable(box[i], x)));
  const responses = [weights];
  let best = { value: -Infinity, length: 0, start: starts[0] };
  for (let length = 0, forced = 0; length <= steps; length++) {
    const v = responses[length];
    for (const start of starts) {
      if (forced + most(v, start) > best.value) best = { value: forced + most(v, start), length, start };
    }
    forced += most(through(v, b), step.inputRanges) + most(v, step.constant);
    responses.push(through(v, a));
  }
  let state = best.start.map((range, i) => favourable(range, responses[best.length][i]));
  for (let left = best.length - 1; left >= 0; left--) {
    const v = responses[left];
    const inputs = through(v, b).map((weight, j) => favourable(step.inputRanges[j], weight));
    const pushed = (row: readonly Interval[], by: number[], weight: number) =>
      sum(row.map((coefficient, j) => favourable(coefficient, weight * by[j]) * by[j]));
    const before = state;
    state = v.map(
      (x, i) => pushed(step.state[i], before, x) + pushed(step.input[i], inputs, x) + favourable(step.constant[i], x),
    );
  }
  return sum(weights.map((weight, i) => weight * state[i]));
}

export function worstRange(system: LinearSystem, weights: number[], steps: number): Interval {
  return interval(
    -worstRun(
      system,
      weights.map((x) => -x),
      steps,
    ),
    worstRun(system, weights, steps),
  );
}
