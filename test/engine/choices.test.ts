/** Recurrences in which a choice picks the state, the coefficients or the step. */
import { assertExpectations } from '../support/expectations';
import { bounds, PRELUDE } from './bounds';

const BIQUAD = `
  typedef struct { float b0, a1, a2, z1, z2; } Biquad;
  static float step(Biquad *f, float x) {
    float y = f->b0 * x + f->z1;
    if (!isfinite(y)) return f->z1 = f->z2 = 0;
    f->z1 = 2 * f->b0 * x - f->a1 * y + f->z2;
    f->z2 = f->b0 * x - f->a2 * y;
    return y;
  }`;
const LOW_PASS = '{ 0.0675f, -1.143f, 0.4128f }';

describe('among channels, the engine bounds', () => {
  bounds(
    'biquads that take turns',
    [1.25, 1.05],
    `float z1[4], z2[4];
    int main(void) {
      for (unsigned turn = 0; ; turn++) {
        float x = in(), y = 0.0675f * x + z1[turn % 4];
        z1[turn % 4] = 0.1349f * x + 1.143f * y + z2[turn % 4];
        z2[turn % 4] = 0.0675f * x - 0.4128f * y;
        assert(y <= LIMIT);
      }
    }`,
  );

  for (const pointer of ['&bank[flag()]', 'flag() ? &bank[0] : &spare']) {
    bounds(
      `the biquad at ${pointer}`,
      [1.25, 1.05],
      `${BIQUAD}
      Biquad bank[2] = { ${LOW_PASS}, { 0.0201f, -1.561f, 0.6414f } }, spare = ${LOW_PASS};
      int main(void) {
        for (;;) assert(step(${pointer}, in()) <= LIMIT);
      }`,
    );
  }

  for (const length of [40, 2000]) {
    bounds(
      `${length} lags`,
      [1.001, 0.99],
      `float y[${length}];
      int main(void) {
        for (int at = 0; ; at = (at + 1) % ${length}) {
          y[at] += 0.1f * (in() - y[at]);
          assert(y[at] <= LIMIT);
        }
      }`,
    );
    bounds(
      `a comb with a delay of ${length}`,
      [3.34, 3.3],
      `float line[${length}];
      int main(void) {
        for (int at = 0; ; at = (at + 1) % ${length}) {
          line[at] = in() - 0.7f * line[at];
          assert(line[at] <= LIMIT);
        }
      }`,
    );
  }

  it('the runs whose index is out of range too', () => {
    assertExpectations(`${PRELUDE}
      float z1[2], z2[2];
      int main(void) {
        for (;;) {
          int at = flag() + flag();
          float y = 0.1f * in() + z1[at]; // expect: index-out-of-bounds
          z1[at] = 1.143f * y + z2[at];
          z2[at] = -0.4128f * y;
          assert(y <= 1);
        }
      }`);
  });
});

describe('with a tuning chosen at start-up, the engine bounds', () => {
  const DESIGN = `
    static void design(Biquad *f, float cutoff) {
      float w = tanf(3.14159f * cutoff), n = 1 / (1 + 1.414f * w + w * w);
      f->b0 = w * w * n;
      f->a1 = 2 * (w * w - 1) * n;
      f->a2 = (1 - 1.414f * w + w * w) * n;
    }`;
  const CHOICES = {
    'by a branch': 'if (flag()) design(&filter, 0.05f); else design(&filter, 0.1f);',
    'by its cutoff': 'design(&filter, flag() ? 0.05f : 0.1f);',
    'by a formula': 'design(&filter, 0.03f * (1 + flag() + flag()));',
    'from a table': `static const Biquad sets[] = { ${LOW_PASS}, { 0.0201f, -1.561f, 0.6414f } }; filter = sets[flag()];`,
  };
  for (const [name, choice] of Object.entries(CHOICES)) {
    bounds(
      `a biquad chosen ${name}`,
      [1.25, 1.05],
      `${BIQUAD} ${DESIGN}
      Biquad filter;
      int main(void) {
        ${choice}
        for (;;) assert(step(&filter, in()) <= LIMIT);
      }`,
    );
  }

  it('every combination of independent choices', () => {
    assertExpectations(`${PRELUDE}
      int main(void) {
        float a1 = flag() ? 1.561f : 1.143f, a2 = flag() ? 0.6414f : 0.4128f, z1 = 0, z2 = 0;
        for (int turn = 0; turn < 400; turn++) {
          float y = in() + z1;
          assert(y <= 100 && y >= -100); // expect: assertion
          z1 = a1 * y + z2;
          z2 = -a2 * y;
        }
      }`);
  });
});

describe('where a test of the state decides its step, the engine bounds', () => {
  const STEPS = {
    'a choice of constants': 'if (gap) position += gap > 0 ? 1 : -1;',
    'the results of comparisons': 'position += (gap > 0) - (gap < 0);',
  };
  for (const [name, step] of Object.entries(STEPS)) {
    bounds(
      name,
      [100, 99],
      `int main(void) {
        for (int position = 0; ; ) {
          int gap = (int)(100 * in()) - position;
          ${step}
          assert(position <= LIMIT);
        }
      }`,
    );
  }

  bounds(
    'a slew limit by `copysign`, and a lag behind it',
    [1.01, 0.99],
    `int main(void) {
      for (float ramp = 0, lag = 0; ; ) {
        float gap = in() - ramp;
        ramp += copysignf(fminf(fabsf(gap), 0.002f), gap);
        lag = 0.9f * lag + 0.1f * (fabsf(ramp) < 0.001f ? 0 : ramp - copysignf(0.001f, ramp));
        assert(lag <= LIMIT);
      }
    }`,
  );

  bounds(
    'an integral that may always unwind',
    [10.2, 10.05],
    `int main(void) {
      for (float integral = 0; ; ) {
        float error = in();
        if (fabsf(integral) < 10 || integral * error < 0) integral += 0.1f * error;
        assert(integral <= LIMIT);
      }
    }`,
  );
});

describe('a counter that turns round at its limits is bounded', () => {
  bounds(
    'with the sign of its step',
    [255, 254],
    `int main(void) {
      for (int level = 0, step = 5; ; ) {
        level += step;
        if (level <= 0 || level >= 255) step = -step;
        assert(level <= LIMIT);
      }
    }`,
  );
});

describe('a counter that is compared with a fraction', () => {
  it('keeps a range of whole numbers in each direction', () => {
    const source = `${PRELUDE}
      int level, step = 2;
      int main(void) {
        for (int turn = 0; turn < 400; turn++) {
          level += step;
          if (level <= 0 || level >= 35) step = -step;
          assert((double)level <= 35.99999999999999); // expect: assertion
        }
      }`;
    assertExpectations(source, { flags: { disabled: ['progressions', 'filters', 'slopes', 'polyhedra'] } });
  });
});

describe('a fraction', () => {
  for (const fraction of ['x - (int)x', 'x - truncf(x)', 'x - floorf(x)', 'x - floor(x)', 'modff(x, &whole)']) {
    it(`stays below 1 as ${fraction}`, () => {
      assertExpectations(`${PRELUDE}
        int main(void) {
          float whole, x = 5 * fabsf(in()), part = ${fraction};
          assert(part >= 0 && part < 1);
          assert(part < 0.99999994f); // expect: assertion
        }`);
    });
  }

  it('reaches 1 above the floor of a tiny negative number', () => {
    assertExpectations(`${PRELUDE}
      int main(void) {
        float x = in();
        assert(x - floorf(x) < 1); // expect: assertion
      }`);
  });
});
