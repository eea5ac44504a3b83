/* Each bound follows its own direction: the level falls by at most 1 a tick, and rises by up to 50. */
#include <assert.h>
// driftbound: max-clock 100000
// driftbound: input flow() in [-1, 50]
extern int flow(void);
static int level = 20000;

int main(void) {
  for (;;) {
    level += flow();
    assert(level >= 0); // expect: assertion safe-clock 19600..19999
  }
}
