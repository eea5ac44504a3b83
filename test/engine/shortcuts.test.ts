/** Programs that break the condition of one of the engine's shortcuts. Each marked error is real. */
import { assertExpectations } from '../support/expectations';

const PRELUDE = `#include <assert.h>
#include <string.h>
// driftbound: input in() in [-1, 1]
// driftbound: input flag() in [0, 1]
extern float in(void);
extern int flag(void);
`;

const catches = (name: string, source: string) => it(name, () => void assertExpectations(PRELUDE + source));

const COUNTED = `static void step(void) {
    static int calls;
    assert(++calls <= 1000); // expect: assertion
  }`;

describe('a function that owns its state', () => {
  catches(
    'is called in two nested loops',
    `${COUNTED}
    int main(void) { for (int j = 0; j < 2; j++) for (int i = 0; i < 1000; i++) step(); }`,
  );

  catches(
    'is called by a function that is called twice',
    `${COUNTED}
    static void run(void) { for (int i = 0; i < 1000; i++) step(); }
    int main(void) { run(); run(); }`,
  );

  catches(
    'lends it for the length of a call',
    `static int *lent;
    static void use(void) { if (lent) *lent = 9; }
    static void own(void) {
      static int count;
      lent = &count;
      use();
      lent = 0;
      assert(count == 0); // expect: assertion
    }
    int main(void) { for (;;) own(); }`,
  );

  catches(
    'leaks its address as bytes',
    `static char box[sizeof(int *)];
    static void own(void) {
      static int count;
      int *address = &count;
      memcpy(box, &address, sizeof box);
      assert(count == 0); // expect: assertion
    }
    int main(void) {
      for (int *found;;) {
        own();
        memcpy(&found, box, sizeof box);
        *found = 1; // allow: invalid-pointer
      }
    }`,
  );
});

describe('a call that is solved for all turns', () => {
  catches(
    'gets a new argument in each',
    `static void compare(float now) {
      static float before;
      static int seen;
      if (seen) assert(before == now); // expect: assertion
      before = now;
      seen = 1;
    }
    int main(void) { for (;;) compare(in()); }`,
  );

  catches(
    'reads a global that code with no body may write',
    `extern int shared;
    void poke(void);
    static void look(void) { assert(shared == 1); } // expect: assertion
    int main(void) { for (shared = 1;; poke()) look(); }`,
  );
});

describe('a filter in an inner loop', () => {
  for (const [name, between] of [
    ['has its state turned round between blocks', 'q = -q;'],
    [
      'shares its state with a second one',
      'while (flag()) { float y = -1.6f * p - 0.8f * q; q = p; p = y; } // allow: float-overflow',
    ],
  ]) {
    catches(
      name,
      `float p, q;
      int main(void) {
        for (;;) {
          while (flag()) {
            float y = 0.1f * in() + 1.6f * p - 0.8f * q; // allow: float-overflow
            q = p;
            p = y;
            assert(y < 1.5f); // expect: assertion
          }
          ${between}
        }
      }`,
    );
  }
});

describe('two reads of a table', () => {
  catches(
    'differ after a store, and at another element or field',
    `
    struct { int a, b; } pairs[1000];
    int large[1000], small[8];
    int main(void) {
      int i = flag(), j = flag();
      large[5] = small[1] = pairs[0].a = pairs[1].b = 1;
      if (large[5] == 1 && flag()) assert(large[6] == 1); // expect: assertion
      if (pairs[i].a == 1 && flag()) assert(pairs[i].b == 1); // expect: assertion
      if (large[i + 4] == 1 && small[i] == 1) {
        large[j + 4] = small[j] = 0;
        if (flag()) assert(large[i + 4] == 1); // expect: assertion
        if (flag()) assert(small[i] == 1); // expect: assertion
      }
    }`,
  );
});

describe('an interrupt handler', () => {
  catches(
    'writes through a pointer that main has moved',
    `static int mode, level, *target = &mode;
    void TIM1_IRQHandler(void) { *target = 3; }
    int main(void) {
      for (target = &level;;) {
        level = 1;
        assert(level == 1); // expect: assertion
      }
    }`,
  );

  catches(
    'is interrupted by another between a test and a use',
    `static int divisor = 1, out;
    void TIM1_IRQHandler(void) { if (divisor != 0) out = 10 / divisor; } // expect: division-by-zero
    void TIM2_IRQHandler(void) { divisor = flag(); }
    int main(void) { for (;;) {} }`,
  );

  catches(
    'sees a value that main holds only for a moment',
    `static int divisor = 1, out;
    static void glitch(void) { divisor = 0; divisor = 1; }
    void TIM1_IRQHandler(void) { out = 10 / divisor; } // expect: division-by-zero
    int main(void) { for (;;) glitch(); }`,
  );
});
