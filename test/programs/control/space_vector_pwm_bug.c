/* The common mode is added where it should be taken away. */
#include <stdint.h>
// driftbound: input phase_voltage() in [-0.5, 0.5]
extern float phase_voltage(void);
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
uint16_t compare;

int main(void) {
  for (;;) {
    float a = phase_voltage(), b = phase_voltage(), c = phase_voltage();
    float common = 0.5f * (MAX(a, MAX(b, c)) + MIN(a, MIN(b, c)));
    compare = (uint16_t)(4200.0f * (0.5f + a + common)); // expect: conversion-overflow
  }
}
