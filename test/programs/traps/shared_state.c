/* A function that seems to own its state is not the only one to write it. */
#include <assert.h>
#include <string.h>
// driftbound: max-clock 200
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
static struct { int level; } by_caller, by_sibling, by_bytes, by_outer_loop;
static int twice, delayed, previous, phase;

static void decay(void) {
  by_caller.level = by_caller.level / 2 + 1;
  assert(by_caller.level < 20); // expect: assertion
}

static void settle(void) {
  by_sibling.level = by_sibling.level / 2 + 1;
  assert(by_sibling.level < 20); // expect: assertion
}

static void disturb(void) {
  static int calls;
  if (calls < 50) calls++;
  else by_sibling.level = 100;
}

static void halve(void) {
  by_bytes.level /= 2;
  assert(by_bytes.level < 20); // expect: assertion
}

static void drain(void) {
  assert(by_outer_loop.level < 20); // expect: assertion
  by_outer_loop.level /= 2;
}

static void toggle(void) { twice = 1 - twice; }
static void remember(void) { previous = delayed; }
static void advance(void) { delayed = delayed < 30 ? delayed + 1 : 30; }

static void both(void) {
  remember();
  advance();
}

int main(void) {
  for (int kind = scenario();; phase = phase < 60 ? phase + 1 : 0) {
    if (kind == 0) {
      decay();
      if (phase == 40) by_caller.level = 100;
    } else if (kind == 1) {
      settle();
      disturb();
    } else if (kind == 2) {
      halve();
      if (phase == 40) memset(&by_bytes, 1, 2);
    } else if (kind == 3) {
      while (choice() > 7) drain();
      by_outer_loop.level = phase;
    } else if (kind == 4) {
      toggle();
      if (phase == 40) toggle();
      assert(twice != (phase & 1)); // expect: assertion
    } else {
      both();
      assert(previous < 30); // expect: assertion
    }
  }
}
