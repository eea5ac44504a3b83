/* The distance is negative once the axis has overshot. */
#include <math.h>
// driftbound: input millimetres() in [0, 800]
extern float millimetres(void);
float speed_limit;

int main(void) {
  for (;;) {
    float target = millimetres(), position = millimetres();
    float distance = target - position;
    float speed = sqrtf(2.0f * 1500.0f * distance); // expect: float-invalid
    speed_limit = copysignf(fminf(speed, 300.0f), target - position);
  }
}
