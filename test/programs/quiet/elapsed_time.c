/* The difference of two unsigned times is right across a wrap. */
#include <stdint.h>
// driftbound: tick-rate 1000
static uint32_t now, last;
int led;

int main(void) {
  for (;;) {
    now++;
    if (now - last >= 500u) {
      last = now;
      led = !led;
    }
  }
}
