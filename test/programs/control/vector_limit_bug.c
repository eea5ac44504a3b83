/* The scale is upside down. */
#include <math.h>
#include <stdint.h>
// driftbound: input component() in [-400, 400]
extern float component(void);
int16_t x_q10, y_q10;

int main(void) {
  for (;;) {
    float x = component(), y = component();
    float length = sqrtf(x * x + y * y);
    if (length > 30.0f) {
      float scale = length / 30.0f;
      x *= scale;
      y *= scale;
    }
    x_q10 = (int16_t)(x * 1024.0f); // expect: conversion-overflow
  }
}
