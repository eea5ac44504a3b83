/* Two captures may be equal. */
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
    rpm = now ? 60000000 / period : 0; // expect: division-by-zero
  }
}
