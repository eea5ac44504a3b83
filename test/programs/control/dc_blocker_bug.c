/* The previous input is never stored, which leaves a gain of 200. */
#include <stdint.h>
// driftbound: input adc() in [0, 4095]
extern int adc(void);
int16_t centred;

static float block_dc(float x) {
  static float last_in, last_out;
  last_out = x - last_in + 0.995f * last_out;
  return last_out;
}

int main(void) {
  for (;;) {
    centred = (int16_t)block_dc((float)adc()); // expect: conversion-overflow
  }
}
