/* The same in a stepper driver's integers. */
#include <stdint.h>
// driftbound: max-clock 1000000
// driftbound: input acceleration() in [-3, 3]
extern int32_t acceleration(void);
static int32_t speed, position;

int main(void) {
  for (;;) {
    speed += acceleration();
    position += speed; // expect: int-overflow safe-clock 36000..37835
  }
}
