/** Ways of arranging control code that the engine must see through. Each also has a bound that a real run passes. */
import { assertExpectations } from '../support/expectations';
import { bounds, PRELUDE } from './bounds';

describe('the engine bounds', () => {
  for (const samples of [4, 32, 1024]) {
    bounds(
      `a biquad over blocks of ${samples} samples`,
      [1.25, 1.05],
      `
      typedef struct { float b0, b1, b2, a1, a2, d1, d2; } Biquad;
      static Biquad filter = { 0.0674553f, 0.1349105f, 0.0674553f, 1.1429805f, -0.4128016f };
      static void process(Biquad *f, int count) {
        float d1 = f->d1, d2 = f->d2;
        for (int i = 0; i < count; i++) {
          float x = in(), y = f->b0 * x + d1;
          d1 = f->b1 * x + f->a1 * y + d2;
          d2 = f->b2 * x + f->a2 * y;
          assert(y <= LIMIT);
        }
        f->d1 = d1;
        f->d2 = d2;
      }
      int main(void) { for (;;) process(&filter, ${samples}); }`,
    );
  }

  bounds(
    'a filter whose state is changed between blocks',
    [1000, 5],
    `
    float p, q;
    int main(void) {
      for (int block = 0; block < 1000; block++) {
        while (flag()) { float y = 0.1f * in() + 1.6f * p - 0.8f * q; q = p; p = y; }
        assert(p <= LIMIT);
        p = fmaxf(-100, fminf(100, 2 * p));
        q = 0;
      }
    }`,
  );

  bounds(
    'a long delay line',
    [1.01, 0.99],
    `
    static float line[200];
    int main(void) {
      for (;;) {
        memmove(line + 1, line, 199 * sizeof *line);
        line[0] = in();
        float sum = 0;
        for (int i = 0; i < 200; i++) sum += 0.005f * line[i];
        assert(sum <= LIMIT);
      }
    }`,
  );

  bounds(
    'a closed loop across two functions',
    [30, 4],
    `
    static float position, speed, integral, force;
    static void plant(void) { speed += 0.01f * (force - 0.5f * speed); position += 0.01f * speed; }
    static void control(void) {
      float error = in() - position;
      integral += 0.01f * error;
      force = 4 * error + integral - 3 * speed;
    }
    int main(void) {
      for (;;) {
        control();
        plant();
        assert(force <= LIMIT);
      }
    }`,
  );

  bounds(
    'a total in a loop that ticks only when a flag is set',
    [100100, 100099],
    `
    // driftbound: max-clock 1000
    static int32_t total;
    static void step(void) {
      total += 100;
      assert(total <= LIMIT);
    }
    int main(void) {
      for (;;) {
        if (!flag()) continue;
        step();
        // driftbound: tick
      }
    }`,
  );

  bounds(
    'a total that an inner loop adds to',
    [1001000, 1000999],
    `
    // driftbound: max-clock 1000
    static int32_t total;
    int main(void) {
      for (;;) {
        for (int i = 0; i < 1000; i++) total += flag();
        assert(total <= LIMIT);
      }
    }`,
  );

  bounds(
    'lags in a large array',
    [1.01, 0.99],
    `
    static float level[1000];
    int main(void) {
      for (;;) {
        for (int i = 0; i < 1000; i++) level[i] += 0.1f * (in() - level[i]);
        assert(level[7] <= LIMIT);
      }
    }`,
  );

  bounds(
    'a value that only the first turn lacks',
    [2, 1.9],
    `
    int main(void) {
      float previous;
      for (int started = 0;; started = 1) {
        float x = in();
        if (started) assert(x - previous <= LIMIT);
        previous = x;
      }
    }`,
  );

  bounds(
    'a component of a unit vector that another function gives',
    [1, 0.99],
    `
    static float direction;
    static void normalise(void) {
      float x = in(), y = in(), norm = sqrtf(x * x + y * y);
      if (norm > 1e-6f) direction = x * (1.0f / norm);
    }
    int main(void) {
      normalise();
      assert(direction <= LIMIT);
    }`,
  );

  bounds(
    'a vector that the fast inverse square root normalises',
    [2.3, 0.99],
    `
    static float inverseRoot(float x) {
      union { float f; int32_t i; } y = { x };
      y.i = 0x5f3759df - (y.i >> 1);
      return y.f * (1.5f - 0.5f * x * y.f * y.f);
    }
    int main(void) {
      float w = 1, z = 0;
      for (;;) {
        float turn = 0.01f * in(), a = w - z * turn, b = z + w * turn, scale = inverseRoot(a * a + b * b);
        w = a * scale;
        z = b * scale;
        assert(z <= LIMIT);
      }
    }`,
  );

  bounds(
    'a whole power of a negative number',
    [2.01, 1.99],
    `
    int main(void) {
      assert(-pow(-2.0, flag()) <= LIMIT);
    }`,
  );

  bounds(
    'a state that its function gives away the address of',
    [9, 8],
    `
    static int *exposed;
    static void step(void) {
      static int count;
      exposed = &count;
      assert(count <= LIMIT);
      if (count < 3) count++;
    }
    int main(void) {
      for (;;) {
        step();
        if (flag()) *exposed = 9;
      }
    }`,
  );

  bounds(
    'a state that is used before the loop as well as in it',
    [12, 11],
    `
    // driftbound: max-clock 10
    static void step(void) {
      static int count;
      assert(++count <= LIMIT);
    }
    static void twice(void) { step(); }
    int main(void) {
      twice();
      for (;;) twice();
    }`,
  );

  bounds(
    'a gain that main sets and a handler reads',
    [200, 199],
    `
    static float gain;
    void TIM1_IRQHandler(void) {
      assert(gain * in() <= LIMIT);
    }
    int main(void) {
      gain = 200;
      for (;;) {}
    }`,
  );

  it('the bits of a sum of squares, which has no sign', () => {
    assertExpectations(`${PRELUDE}
      int main(void) {
        float x = in(), y = in();
        union { float f; int32_t i; } squares = { x * x + y * y }, product = { fabsf(x) * -0.0f };
        assert(squares.i >= 0);
        assert(product.i >= 0); // expect: assertion
      }`);
  });

  it('the accesses to an array of variable length', () => {
    assertExpectations(`${PRELUDE}
      static void clear(int *cells, int count) { for (int i = 0; i < count; i++) cells[i] = 0; }
      int main(void) {
        int count = 3 + flag(), cells[count];
        clear(cells, 3);
        cells[count - 1] = 1;
        if (flag()) cells[3] = 1; // expect: index-out-of-bounds
        if (flag()) memset(cells, 0, 16); // expect: index-out-of-bounds
      }`);
  });

  it('the time in which a value nears its limit', () => {
    assertExpectations(`${PRELUDE}
      float leaky, fading = 1, inverse;
      int main(void) {
        for (;;) {
          leaky = 0.999f * leaky + in();
          assert(leaky <= 900); // expect: assertion safe-clock 2280..2300
          fading *= 0.5f;
          if (flag()) inverse = 1e-20f / fading; // expect: division-by-zero safe-clock 140..148
        }
      }`);
  });

  const ENDED_BY_A_FAILURE = {
    'a count': 'for (int turn = 0; turn < 400; turn++) { step(); }',
    'a value': 'while (level < 200) step();',
    'a flag': 'while (running) { step(); if (level == 200) running = 0; }',
    'a flag in a call': 'while (running) { step(); finish(); }',
  };
  for (const [name, loop] of Object.entries(ENDED_BY_A_FAILURE)) {
    it(`by no clock a loop that fails before ${name} can end it`, () => {
      assertExpectations(`${PRELUDE}
        // driftbound: max-clock 5
        static int running = 1, level;
        static void step(void) { assert(++level < 100); } // expect: assertion
        static void finish(void) { if (level == 200) running = 0; }
        int main(void) { ${loop} }`);
    });
  }

  it('the turns of a loop whose flag is never cleared by the clock', () => {
    assertExpectations(`static int running = 1, turns;
      int main(void) {
        while (running) turns += 1000; // expect: int-overflow safe-clock 2130000..2147482
      }`);
  });

  it('a pointer by the counter that it walks with', () => {
    assertExpectations(`${PRELUDE}
      static int16_t samples[2000];
      static void halve(int16_t *at, uint32_t count) { while (count--) *at++ /= 2; }
      static void clear(int16_t *at, uint32_t count) { while (count--) *at++ = 0; } // expect: index-out-of-bounds
      int main(void) {
        halve(samples, 1999 + flag());
        clear(samples, 2000 + flag());
      }`);
  });

  bounds(
    'the length of one of several strings',
    [3, 2],
    `
    static const char *const names[] = { "a", "ccc" };
    int main(void) {
      assert(3 / strlen(names[flag()]) <= LIMIT);
    }`,
  );

  it('each counter by its own time, though another fails first', () => {
    assertExpectations(`int slow, fast;
      int main(void) {
        for (;;) {
          slow += 1000; // expect: int-overflow safe-clock 2130000..2147482
          fast += 2000; // expect: int-overflow safe-clock 1065000..1073740
        }
      }`);
  });

  it('what follows a shift of a negative value', () => {
    assertExpectations(`${PRELUDE}
      int main(void) {
        int scaled = (-3 - flag()) << 4; // expect: invalid-shift
        assert(scaled >= -64 && scaled <= -48);
        assert(scaled > -64); // expect: assertion
      }`);
  });
});
