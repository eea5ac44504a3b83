/* With 20 fraction bits the accumulator is too narrow. */
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern int32_t adc(void);
#define SHIFT 20
static int32_t accumulator;
int32_t smooth;

int main(void) {
  for (;;) {
    accumulator += adc() - (accumulator >> SHIFT); // expect: int-overflow
    smooth = accumulator >> SHIFT;
  }
}
