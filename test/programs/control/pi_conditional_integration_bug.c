/* The saturation test can never hold, so the integral winds up. */
#include <stdbool.h>
#include <stdint.h>
// driftbound: input temperature_error() in [-40, 40]
extern float temperature_error(void);
static float integral;
int16_t logged_integral;

int main(void) {
  while (1) {
    float error = temperature_error();
    float candidate = integral + 0.05f * error;
    float output = 2.0f * error + candidate;
    bool saturated = output > 100.0f && output < -100.0f;
    if (!saturated) integral = candidate;
    logged_integral = (int16_t)(integral * 100.0f); // expect: conversion-overflow
  }
}
