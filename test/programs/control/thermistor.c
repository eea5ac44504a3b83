/* The beta equation, with the ends of the ADC's range refused. */
#include <math.h>
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern uint16_t adc(void);
int16_t decicelsius;

int main(void) {
  for (;;) {
    uint16_t raw = adc();
    if (raw < 16 || raw > 4080) continue;
    float ohms = 10000.0f * raw / (4095 - raw);
    float ratio = logf(ohms / 10000.0f);
    float kelvin = 1.0f / (1.0f / 298.15f + ratio / 3950.0f);
    decicelsius = (int16_t)(10.0f * (kelvin - 273.15f));
  }
}
