/* A high-pass that removes an ADC's offset. Its peak gain is 2. */
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern int adc(void);
int16_t centred;

static float block_dc(float x) {
  static float last_in, last_out;
  last_out = x - last_in + 0.995f * last_out;
  last_in = x;
  return last_out;
}

int main(void) {
  for (;;) {
    centred = (int16_t)block_dc((float)adc());
  }
}
