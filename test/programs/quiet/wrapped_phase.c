/* A float phase that is wrapped, and an integer one whose top bits index a table. */
#include <math.h>
#include <stdint.h>
// driftbound: input hertz() in [1, 400]
extern float hertz(void);
static const int8_t wave[4] = { 0, 127, 0, -127 };
static float phase, turns;
static uint32_t accumulator;
float out;

int main(void) {
  for (;;) {
    phase += 6.2831853f * hertz() / 48000.0f;
    if (phase >= 6.2831853f) phase -= 6.2831853f;
    turns = fmodf(turns + 0.001f, 1.0f);
    accumulator += 39370534u;
    out = sinf(phase) + turns + wave[accumulator >> 30];
  }
}
