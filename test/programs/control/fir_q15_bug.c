/* The taps' magnitudes add up to more than the accumulator holds. */
#include <stdint.h>
// driftbound: input adc() in [-32768, 32767]
extern int16_t adc(void);
#define TAPS 7
static const int16_t taps[TAPS] = { -2400, 4800, 18000, 24736, 18000, 4800, -2400 };
static int16_t line[TAPS];
int32_t filtered;

int main(void) {
  for (;;) {
    for (int i = TAPS - 1; i > 0; i--) line[i] = line[i - 1];
    line[0] = adc();
    int32_t sum = 1 << 14;
    for (int i = 0; i < TAPS; i++) sum += (int32_t)taps[i] * line[i]; // expect: int-overflow
    filtered = sum >> 15;
  }
}
