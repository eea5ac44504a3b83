/* Comparing two times directly goes wrong when the counter wraps, after 71 minutes. */
#include <stdint.h>
// driftbound: tick-rate 1000
static uint32_t now_us;
int warmed_up;

int main(void) {
  for (;;) {
    now_us += 1000; // expect: counter-wrap safe-clock 4200000..4294966
    warmed_up = now_us > 30000000u;
  }
}
