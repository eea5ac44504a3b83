/* Slew limits with separate rates up and down, for two channels. */
#include <stdint.h>
// driftbound: input demand() in [0, 100]
extern float demand(void);
struct slew { float value, rise, fall; };
static struct slew channels[2] = { { 0, 0.5f, 2.0f }, { 0, 1.0f, 1.0f } };
int16_t duty[2];

static float follow(struct slew *s, float target) {
  float step = target - s->value;
  if (step > s->rise) step = s->rise;
  if (step < -s->fall) step = -s->fall;
  s->value += step;
  return s->value;
}

int main(void) {
  for (;;) {
    for (int i = 0; i < 2; i++) duty[i] = (int16_t)(follow(&channels[i], demand()) * 250.0f);
  }
}
