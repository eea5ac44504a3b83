/* The cubic term is added on top of the whole linear one. */
#include <math.h>
#include <stdint.h>
// driftbound: input stick() in [-1, 1]
// driftbound: input expo() in [0, 1]
extern float stick(void), expo(void);
int8_t rate;

static float dead_band(float x, float width) {
  if (fabsf(x) <= width) return 0.0f;
  return (x > 0.0f ? x - width : x + width) / (1.0f - width);
}

int main(void) {
  for (;;) {
    float x = dead_band(stick(), 0.05f), e = expo();
    float shaped = x + e * x * x * x;
    rate = (int8_t)(100.0f * shaped); // expect: conversion-overflow
  }
}
