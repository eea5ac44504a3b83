/* The total is never cleared. */
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern int adc(void);
static int32_t total;
static uint8_t taken;
int32_t oversampled;

int main(void) {
  for (;;) {
    total += adc(); // expect: int-overflow
    if (++taken == 64) {
      oversampled = total >> 3;
      taken = 0;
    }
  }
}
