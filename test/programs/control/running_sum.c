/* A moving average that adds the newest sample and takes away the oldest. */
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
    sum += x - history[oldest];
    history[oldest] = x;
    oldest = (oldest + 1) & 7;
    mean = (uint16_t)(sum / 8);
  }
}
