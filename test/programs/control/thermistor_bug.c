/* A shorted sensor reads zero, and its resistance has no logarithm. */
#include <math.h>
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern uint16_t adc(void);
int16_t decicelsius;

int main(void) {
  for (;;) {
    uint16_t raw = adc();
    if (raw > 4080) continue;
    float ohms = 10000.0f * raw / (4095 - raw);
    float ratio = logf(ohms / 10000.0f); // expect: float-invalid
    float kelvin = 1.0f / (1.0f / 298.15f + ratio / 3950.0f);
    decicelsius = (int16_t)(10.0f * (kelvin - 273.15f));
  }
}
