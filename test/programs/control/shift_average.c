/* An exponential average in integers, by shifts. */
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern int32_t adc(void);
#define SHIFT 6
static int32_t accumulator;
int32_t smooth;

int main(void) {
  for (;;) {
    accumulator += adc() - (accumulator >> SHIFT);
    smooth = accumulator >> SHIFT;
  }
}
