/* Each counter gets further within the limit on the clock than one step a tick would take it. */
#include <assert.h>
// driftbound: max-clock 100
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
static int before, skipping, inner, late;

static void wait(void) {
  // driftbound: tick
}

static void count(void) {
  static int calls;
  if (calls < 1000) calls++;
  assert(calls <= 101); // expect: assertion
}

int main(void) {
  void (*pause)(void) = wait;
  switch (scenario()) {
  case 0:
    for (;;) {
      assert(++before <= 100); // expect: assertion
      wait();
    }
  case 1:
    for (;;) {
      assert(++skipping <= 101); // expect: assertion
      if (choice() == 0) continue;
      pause();
    }
  case 2:
    for (;;) {
      for (int i = choice(); i > 0; i--) inner++;
      assert(inner <= 800); // expect: assertion
      wait();
    }
  case 3:
    for (;;) {
      count();
      if (choice() > 2) wait();
    }
  case 4:
    for (int i = choice(); i > 10; i--) wait();
    for (;;) {
      wait();
      assert(++late < 100); // expect: assertion
    }
  }
  return 0;
}
