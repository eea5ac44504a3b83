/* The d-axis voltage is limited on one side only. */
#include <math.h>
// driftbound: input wanted_volts() in [-60, 60]
extern float wanted_volts(void);
#define LIMIT 24.0f
float vd, vq;

int main(void) {
  for (;;) {
    vd = fminf(wanted_volts(), LIMIT);
    float room = sqrtf(LIMIT * LIMIT - vd * vd); // expect: float-invalid
    vq = fmaxf(-room, fminf(wanted_volts(), room));
  }
}
