/* A routine that is called twice a tick grows twice as fast. */
#include <stdint.h>
static int32_t work;

static void account(void) {
  work += 1000; // expect: int-overflow safe-clock 1050000..1073740
}

int main(void) {
  for (;;) {
    account();
    account();
    // driftbound: tick
  }
}
