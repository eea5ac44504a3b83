/* The speed from which the axis can still stop at its target. */
#include <math.h>
// driftbound: input millimetres() in [0, 800]
extern float millimetres(void);
float speed_limit;

int main(void) {
  for (;;) {
    float target = millimetres(), position = millimetres();
    float distance = target > position ? target - position : position - target;
    float speed = sqrtf(2.0f * 1500.0f * distance);
    speed_limit = copysignf(fminf(speed, 300.0f), target - position);
  }
}
