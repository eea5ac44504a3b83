/* The q-axis voltage takes what the d axis leaves of the circle. */
#include <math.h>
// driftbound: input wanted_volts() in [-60, 60]
extern float wanted_volts(void);
#define LIMIT 24.0f
float vd, vq;

int main(void) {
  for (;;) {
    vd = fminf(wanted_volts(), LIMIT);
    vd = fmaxf(vd, -LIMIT);
    float room = sqrtf(LIMIT * LIMIT - vd * vd);
    vq = fmaxf(-room, fminf(wanted_volts(), room));
  }
}
