/* Speed from the time between two captures of a free-running timer. */
#include <stdint.h>
// driftbound: input capture() in [0, 65535]
extern uint16_t capture(void);
static uint16_t previous;
int32_t rpm;

int main(void) {
  for (;;) {
    uint16_t now = capture();
    uint16_t period = now - previous;
    previous = now;
    rpm = period ? 60000000 / period : 0;
  }
}
