/* The same idiom behind an accessor, in 16 bits, with a deadline that advances by its period. */
#include <stdbool.h>
#include <stdint.h>
// driftbound: tick-rate 1000
typedef struct { uint16_t started, period; } Timer;
static uint16_t ticks;
static Timer blink = { 0, 250 };
int led;

static uint16_t millis(void) { return ticks; }

static bool expired(Timer *timer) {
  if ((uint16_t)(millis() - timer->started) < timer->period) return false;
  timer->started += timer->period;
  return true;
}

int main(void) {
  for (;;) {
    ticks++;
    if (expired(&blink)) led = !led;
  }
}
