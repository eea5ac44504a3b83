/** Examples 1 to 3 of Feret's "The arithmetic-geometric progression abstract domain", against the paper's bounds. */
import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';

const TICKS = 1_000_000;
const [ε, ε0] = [1e-6, 1e-7];

/** [X ↦ (1 + a)·X + b] applied `times` times to `start`. */
function iterate(a, b, start, times = TICKS) {
  const growth = Math.expm1(times * Math.log1p(a));
  return start * (1 + growth) + (b / a) * growth;
}

/** `worst` is what some run reaches, so no sound bound is below it. */
function assertBound(model, { paper, worst }) {
  const proves = (bound) => {
    const source = `// driftbound: max-clock ${TICKS}\nconst ε = ${ε}; const ε0 = ${ε0}\n${model}\nassert(X <= ${bound} && X >= -${bound})`;
    const { report } = analyse({ 'example.drift': source }, { search: false });
    assert.deepEqual(report.errors, []);
    return report.alarms.length === 0;
  };
  assert.ok(proves(paper * 1.01), `not within 1% of the paper's bound, ${paper}`);
  assert.ok(!proves(worst * 0.9999), `proved below a real run, ${worst}`);
}

describe("Feret's examples", () => {
  it('1: a barycentric mean', () => {
    const model = `const α = 0.2; const I = [-10; 10]
      V = ℝ; B1 = ℝ; B2 = ℝ; X = 0; Y = 0; Z = 0;
      while (V ≥ 0) {
        V = ℝ; B1 = ℝ; B2 = ℝ;
        if (B1 ≥ 0) { Z = Y; Y = X } else { skip };
        if (B2 ≥ 0) { X = I; Y = I; Z = I }
        else { X = [1 − 2 × α − ε; 1 − 2 × α + ε] × X + [α − ε; α + ε] × Y + [α − ε; α + ε] × Z + [−ε0; ε0] };
        tick
      }`;
    let [x, y, z] = [10, 10, 10];
    for (let tick = 1; tick < TICKS; tick++) {
      z = y;
      y = x;
      x = (0.6 + ε) * x + (0.2 + ε) * (y + z) + ε0;
    }
    assertBound(model, { paper: iterate(3 * ε, ε0, 10), worst: x });
  });

  it('2: a division, then a multiplication', () => {
    const α = 2;
    const model = `const α = ${α}
      V = ℝ; B1 = ℝ; B2 = ℝ; X = 0;
      while (V ≥ 0) {
        V = ℝ; B1 = ℝ; B2 = ℝ;
        if (B1 ≥ 0) { X = [-10; 10] } else { skip };
        X = [1 / α − ε; 1 / α + ε] × X + [−ε0; ε0];
        if (B2 ≥ 0) { X = [-4; 4] } else { skip };
        X = [α − ε; α + ε] × X + [−ε0; ε0];
        tick
      }`;
    const bound = iterate(α * ε + ε / α + ε * ε, ε0 * (α + ε) + ε0, 10);
    assertBound(model, { paper: bound, worst: bound });
  });

  it('3: the same through a buffer', () => {
    const α = 4;
    const model = `const α = ${α}; const I = [-10; 10]
      V = ℝ; X = I; TMP = 0; BUFFER = I;
      while (V ≥ 0) {
        V = ℝ;
        TMP = X;
        X = [1 / α − ε; 1 / α + ε] × BUFFER + [−ε0; ε0];
        BUFFER = [α − ε; α + ε] × TMP + [−ε0; ε0];
        tick
      }`;
    // The tuple of §6.2 charges the gain of a round trip to each tick, though a round trip takes two.
    const [a, b] = [α * ε + ε / α + ε * ε, ε0 * (1 / α + ε) + ε0];
    assertBound(model, { paper: iterate(a, b, 10), worst: iterate(a, b, 10, TICKS / 2) });
  });
});
