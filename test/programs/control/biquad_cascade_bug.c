/* The feedback coefficients come from a tool with the opposite sign convention. */
#include <stdint.h>
// driftbound: input microphone() in [-1, 1]
extern float microphone(void);
static const float coefficients[10] = {
  0.0618852f, 0.1237704f, 0.0618852f, -1.0485996f, 0.2961404f,
  0.0779563f, 0.1559127f, 0.0779563f, 1.3209134f, -0.6327388f,
};
static float state[4];
int16_t pcm;

static float cascade(const float *c, float *s, int sections, float x) {
  while (sections-- > 0) {
    float y = c[0] * x + s[0];
    s[0] = c[1] * x + c[3] * y + s[1]; // allow: float-overflow
    s[1] = c[2] * x + c[4] * y;
    x = y;
    c += 5;
    s += 2;
  }
  return x;
}

int main(void) {
  for (;;) {
    pcm = (int16_t)(16384.0f * cascade(coefficients, state, 2, microphone())); // expect: conversion-overflow // allow: float-overflow
  }
}
