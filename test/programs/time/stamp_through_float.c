/* Microseconds passed as a float lose their last bit after 17 seconds. */
#include <stdint.h>
// driftbound: tick-rate 8000
// driftbound: max-clock 30min
static uint32_t now_us;
float stamp;

int main(void) {
  for (;;) {
    now_us += 125;
    stamp = (float)now_us; // expect: precision-loss safe-clock 131000..134217
  }
}
