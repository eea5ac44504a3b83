/* Two wheels that count at different rates drift apart. */
#include <assert.h>
#include <stdint.h>
// driftbound: max-clock 1000000
// driftbound: input pulses() in [98, 102]
extern int32_t pulses(void);
static int32_t left, right;

int main(void) {
  for (;;) {
    left += pulses();
    right += pulses();
    assert(left - right <= 100000); // expect: assertion safe-clock 24000..24999
  }
}
