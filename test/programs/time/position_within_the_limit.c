/* Stopped in time, the double sum is proved. */
#include <stdint.h>
// driftbound: max-clock 17000
// driftbound: input acceleration() in [-2, 2]
extern double acceleration(void);
static double speed, position;
int16_t position_m;

int main(void) {
  for (;;) {
    speed += acceleration() * 0.01;
    position += speed * 0.01;
    position_m = (int16_t)position;
  }
}
