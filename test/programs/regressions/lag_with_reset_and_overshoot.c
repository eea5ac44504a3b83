/* The lowest value comes two ticks after a reset. A value of the turn must not be related as if it were older. */
#include <assert.h>
#include <math.h>
#include <stdint.h>
// driftbound: max-clock 20
// driftbound: input button() in [0, 1]
// driftbound: input start() in [-10.9, -2.725]
extern int button(void);
extern double start(void);
volatile int16_t adc;
static int reset;
static double first;
static float sample, level;

static void follow(void) {
  float u = sample, v = first;
  float gain = fminf(fabsf(v), 1.5f);
  if (reset) level = v;
  level += gain * (u - level);
  assert(level >= -4.9); // expect: assertion
}

int main(void) {
  for (;;) {
    reset = button();
    first = start();
    sample = (float)adc / 32768.0f;
    follow();
  }
}
