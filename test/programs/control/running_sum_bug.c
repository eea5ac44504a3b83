/* The oldest sample is overwritten before it is taken away, and only half of it goes. */
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern uint16_t adc(void);
static uint16_t history[8];
static uint8_t oldest;
static int32_t sum;
uint16_t mean;

int main(void) {
  for (;;) {
    uint16_t x = adc();
    history[oldest] = x;
    sum += x - history[oldest] / 2; // expect: int-overflow
    oldest = (oldest + 1) & 7;
    mean = (uint16_t)(sum / 8);
  }
}
