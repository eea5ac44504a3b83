/* Free-running indices that are only masked and subtracted, or that wrap where their array ends. */
#include <stdint.h>
// driftbound: input received() in [-1, 255]
extern int received(void);
static uint8_t queue[16], head, tail;
static uint32_t written;
uint8_t trace[64], taken, history[256], latest;

int main(void) {
  for (;;) {
    int byte = received();
    if (byte >= 0 && (uint8_t)(head - tail) < 16) queue[head++ & 15] = (uint8_t)byte;
    else if ((uint8_t)(head - tail) > 0) taken = queue[tail++ & 15];
    trace[written % 64] = taken;
    written++;
    history[latest++] = taken;
  }
}
