/* One observer gain has the wrong sign. */
#include <stdint.h>
// driftbound: input position() in [-1, 1]
// driftbound: input force() in [-5, 5]
extern float position(void), force(void);
static const float A[2][2] = { { 1.0f, 0.01f }, { 0.0f, 0.99f } }, B[2] = { 0.0f, 0.01f };
static const float L[2] = { 0.4f, -3.0f };
static float estimate[2];
int16_t speed_mm_s;

static void observe(float u, float y) {
  float innovation = y - estimate[0], next[2];
  for (int i = 0; i < 2; i++) {
    next[i] = B[i] * u + L[i] * innovation;
    for (int j = 0; j < 2; j++) next[i] += A[i][j] * estimate[j];
  }
  for (int i = 0; i < 2; i++) estimate[i] = next[i];
}

int main(void) {
  for (;;) {
    observe(force(), position());
    speed_mm_s = (int16_t)(1000.0f * estimate[1]); // expect: conversion-overflow
  }
}
