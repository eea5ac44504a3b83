import assert from 'node:assert/strict';
import { polesOf, solveSystem } from '../../server/src/domains/filter/linear-system';
import { EVERYTHING, includes, interval, point } from '../../server/src/numeric/interval';
import { check, trials } from '../numeric/samples';
import { exact } from '../support/exact';
import { Random } from '../support/random';
import { biquad, cascade, DOUBLE_BLUR, randomSketch, rotation, systemOf, worstRange, type Sketch } from './systems';

const lag = (pole: number): Sketch => ({ a: [[pole]], b: [[1 - pole]] });
const INTEGRATOR: Sketch = { a: [[1]], b: [[1]] };
const lastState = ({ a }: Sketch) => a.map((_, i) => Number(i === a.length - 1));

/** The bound holds the worst run of `steps` steps, and is at most `slack` times as wide. */
function checkBound(sketch: Sketch, weights: number[], horizon: number, steps: number, slack: number): void {
  const system = systemOf(sketch);
  const bound = solveSystem(system, horizon)!.range(weights.map(point));
  const truth = worstRange(system, weights, steps);
  const details = { horizon, bound, truth };
  // The run itself is rounded to nearest.
  const blur = 1e-12 * Math.max(-truth.lo, truth.hi);
  check(includes(bound, interval(truth.lo + blur, truth.hi - blur)), 'a run escapes', details);
  check(
    slack === Infinity || bound.hi - bound.lo <= slack * (truth.hi - truth.lo) + 1e-4 * (1 + Math.abs(truth.hi)),
    'too loose',
    details,
  );
}

describe('bounds on linear systems', () => {
  it('hold the worst run of a stable system, to within 10%', () => {
    trials(200, (random) => {
      const sketch = randomSketch(random, 0.95);
      const weights = sketch.a.map(() => random.pick([0, 1, random.between(-2, 2)]));
      checkBound(sketch, weights, Infinity, 400, 1.1);
    });
  });

  it('hold the worst run within a short horizon, stable or not, to within 10%', () => {
    trials(200, (random) => {
      const sketch = randomSketch(random, 1.05);
      const horizon = random.pick([0, 1, 2, random.integer(3, 60)]);
      checkBound(
        sketch,
        sketch.a.map(() => random.between(-2, 2)),
        horizon,
        horizon,
        1.1,
      );
    });
  });

  it('hold the worst run when coefficients are wide, or poles are outside the circle', () => {
    trials(150, (random) => {
      const sketch = { ...randomSketch(random, 1.3), blur: random.pick([0, 1e-7, 1e-3, 0.05]) };
      const horizon = random.pick([random.integer(1, 300), 700, Infinity]);
      checkBound(
        sketch,
        sketch.a.map(() => random.between(-2, 2)),
        horizon,
        Math.min(horizon, 700),
        Infinity,
      );
    });
  });

  it('hold the worst run near the unit circle, over a horizon too long to sum', () => {
    trials(6, (random) => {
      const sketch = randomSketch(random, 0.9);
      const radius = random.pick([1, 1 - 1e-5, 1.001]);
      const slow = random.pick([{ a: [[radius]], b: [[1]] }, biquad(radius, random.between(0.1, 3))]);
      const whole = cascade(random.chance(0.5) ? [sketch, slow] : [slow, sketch]);
      const starts = [whole.a.map(() => interval(random.between(-9, 0), random.between(0, 99)))];
      checkBound({ ...whole, starts, inputs: [interval(-1, 3)] }, lastState(whole), 9000, 9000, 4);
    });
  });

  it('hold an exact run to the last bit', () => {
    trials(60, (random) => {
      const sketch = { ...randomSketch(random, 1.1), blur: 0 };
      const [inputs, start] = [sketch.b[0], sketch.a].map((each) => each.map(() => random.between(-1, 1)));
      const system = systemOf({
        ...sketch,
        constant: undefined,
        inputs: inputs.map(point),
        starts: [start.map(point)],
      });
      const bound = solveSystem(system, 12)!;
      const weights = sketch.a.map(() => random.between(-2, 2));
      let state = start.map((x) => exact(x));
      for (let step = 0; step <= 12; step++) {
        const weighted = (row: number[]) => state.reduce((sum, x, j) => sum.add(x.mul(row[j])), exact(0));
        check(weighted(weights).within(bound.range(weights.map(point))), 'a run escapes', { sketch, step });
        state = sketch.a.map((row, i) =>
          inputs.reduce((sum, u, j) => sum.add(exact(u).mul(sketch.b[i][j])), weighted(row)),
        );
      }
    });
  });

  const HARD: [string, Sketch, number, number][] = [
    ['a sharp resonance', biquad(0.9999, 1), Infinity, 50_000],
    ['a slow double pole', { ...biquad(0.9998, 0), blur: DOUBLE_BLUR }, Infinity, 40_000],
    ['a chain of slow lags', cascade([lag(0.999), lag(0.999), lag(0.999)]), Infinity, 12_000],
    ['sixteen equal sections', cascade(new Array(16).fill({ ...biquad(0.9, 0.4), b: [[0.07], [0]] })), Infinity, 600],
    ['a double integrator', cascade([INTEGRATOR, INTEGRATOR]), 20_000, 20_000],
    ['a filter into an integrator', cascade([biquad(0.9, 0.3), INTEGRATOR]), 20_000, 20_000],
    ['an unstable gain', { a: [[1.001]], b: [[1]] }, 20_000, 20_000],
  ];
  for (const [name, sketch, horizon, steps] of HARD) {
    it(`are within 5% for ${name}`, () => checkBound(sketch, lastState(sketch), horizon, steps, 1.05));
  }

  it('are within 5% for 32 states and 64 inputs', () => {
    const random = new Random(1);
    const rows = (width: number, size: number) =>
      Array.from({ length: 32 }, () => Array.from({ length: width }, () => random.between(-size, size)));
    checkBound({ a: rows(32, 0.2), b: rows(64, 1) }, rows(32, 1)[0], Infinity, 100, 1.05);
  });

  it('follow a lopsided input, however slow the pole', () => {
    for (const pole of [0.5, 0.99, 0.9999999]) {
      const system = systemOf({ ...lag(pole), inputs: [interval(10, 11)], starts: [[point(10.5)]], blur: DOUBLE_BLUR });
      const bound = solveSystem(system, Infinity)!.range([point(1)]);
      check(includes(bound, interval(10, 11)) && includes(interval(9.95, 11.05), bound), 'lag', { pole, bound });
    }
  });

  it('allow for weights that are intervals', () => {
    const system = systemOf(biquad(0.9, 0.5));
    const bound = solveSystem(system, Infinity)!.range([interval(1, 2), point(-1)]);
    for (const weight of [1, 2]) assert.ok(includes(bound, worstRange(system, [weight, -1], 300)));
  });

  it('keep an oscillator small for an hour at a kilohertz', () => {
    const system = systemOf({ a: rotation(1, 0.1), b: [[], []], starts: [[point(1), point(0)]] });
    const { hi } = solveSystem(system, 3_600_000)!.range([point(1), point(0)]);
    assert.ok(hi >= (1 + 2 ** -22) ** 3_600_000 && hi < 10, String(hi));
  });

  it('are infinite where the state can grow for ever, by its poles or by rounding', () => {
    for (const [sketch, stable] of [
      [INTEGRATOR, false],
      [biquad(1.001, 0.5), false],
      [biquad(0.9999, 0), true],
    ] as const) {
      const bound = solveSystem(systemOf(sketch), Infinity)!;
      assert.deepEqual([bound.range(lastState(sketch).map(point)), bound.stable], [EVERYTHING, stable]);
    }
  });

  it('are not given for an unbounded input, unless it is not read', () => {
    assert.equal(solveSystem(systemOf({ ...lag(0.5), inputs: [EVERYTHING] }), 10), null);
    const unread = systemOf({ a: [[0.5]], b: [[1, 0]], inputs: [interval(0, 1), EVERYTHING] });
    assert.ok(solveSystem(unread, Infinity)!.range([point(1)]).hi < 2.01);
  });

  it('state the peak gain, whatever the start and the offset', () => {
    const system = systemOf({ a: [[-0.75]], b: [[1]], inputs: [interval(5, 9)], starts: [[point(1000)]] });
    assert.ok(Math.abs(solveSystem(system, Infinity)!.peakGain([1]) - 4) < 0.01);
  });
});

describe('poles', () => {
  it('are found for each section of a cascade, the slowest first', () => {
    const poles = polesOf(cascade([lag(0.5), biquad(0.9, 0.3), biquad(0.9, 0.3), biquad(0.7, 0)]).a);
    const pair = [
      [0.8598, 0.266],
      [0.8598, -0.266],
    ];
    const shown = poles.map(({ real, imaginary }) => [real, imaginary].map((x) => Number(x.toFixed(4))));
    assert.deepEqual(shown, [...pair, ...pair, [0.7, 0], [0.7, 0], [0.5, 0]]);
  });

  it('have the power sums of the matrix, also where plain QR stalls', () => {
    trials(100, (random) => {
      const order = random.integer(1, 8);
      const entry = random.pick([
        () => random.between(-1, 1),
        () => random.pick([0, 0, 1]),
        (i: number, j: number) => Number((i + 1) % order === j),
      ]);
      const matrix = Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i, j)));
      const poles = polesOf(matrix);
      let power = matrix;
      for (let k = 1; k <= order; k++) {
        const trace = power.reduce((sum, row, i) => sum + row[i], 0);
        const ofPoles = poles.reduce(
          (sum, { real, imaginary }) =>
            sum + Math.hypot(real, imaginary) ** k * Math.cos(k * Math.atan2(imaginary, real)),
          0,
        );
        check(Math.abs(trace - ofPoles) <= 1e-3 * (1 + Math.abs(trace)), 'power sum', { matrix, k, poles });
        power = power.map((row) => row.map((_, j) => row.reduce((sum, x, l) => sum + x * matrix[l][j], 0)));
      }
    });
  });
});
