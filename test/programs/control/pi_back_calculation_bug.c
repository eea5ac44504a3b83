/* The saturation error is fed back with the wrong sign. */
#include <stdint.h>
// driftbound: input speed_error() in [-50, 50]
extern float speed_error(void);
static float integral;
int16_t logged_integral;
float torque;

int main(void) {
  for (;;) {
    float error = speed_error();
    float wanted = 0.8f * error + integral;
    torque = wanted > 20.0f ? 20.0f : wanted < -20.0f ? -20.0f : wanted;
    integral += 0.02f * error + 0.1f * (wanted - torque);
    logged_integral = (int16_t)(100.0f * integral); // expect: conversion-overflow
  }
}
