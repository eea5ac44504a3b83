/* Each of these would get a note, but only after the maximum clock. */
#include <stdint.h>
// driftbound: tick-rate 1
// driftbound: max-clock 60000
static uint16_t seconds;
float elapsed, minutes;

int main(void) {
  for (;;) {
    seconds++;
    minutes = seconds / 60.0f;
    elapsed += 1.0f;
  }
}
