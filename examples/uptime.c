/* Hundredths of a second in 32 signed bits. How long can it run? */
#include <stdint.h>
// driftbound: tick-rate 100

static int32_t uptime;

int main(void) {
  for (;;) {
    uptime++; // expect: int-overflow
  }
}
