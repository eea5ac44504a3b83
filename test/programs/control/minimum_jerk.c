/* A fade along the minimum-jerk curve, which rises from 0 to 1. */
#include <stdint.h>
// driftbound: input progress() in [0, 1]
extern float progress(void);
uint8_t duty;

int main(void) {
  for (;;) {
    float t = progress();
    float blend = t * t * t * (10.0f + t * (-15.0f + 6.0f * t));
    duty = (uint8_t)(255.0f * blend);
  }
}
