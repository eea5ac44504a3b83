/* The search for the largest command skips the first motor. */
#include <stdint.h>
// driftbound: input throttle() in [0, 1]
// driftbound: input torque() in [-0.3, 0.3]
extern float throttle(void), torque(void);
static const float roll_sign[4] = { 1, -1, -1, 1 }, pitch_sign[4] = { 1, 1, -1, -1 };
uint8_t pwm[4];

int main(void) {
  for (;;) {
    float base = throttle(), roll = torque(), pitch = torque(), motor[4], largest = 1.0f;
    for (int i = 0; i < 4; i++) {
      motor[i] = base + roll_sign[i] * roll + pitch_sign[i] * pitch;
      if (motor[i] < 0.0f) motor[i] = 0.0f;
    }
    for (int i = 1; i < 4; i++)
      if (motor[i] > largest) largest = motor[i];
    for (int i = 0; i < 4; i++) pwm[i] = (uint8_t)(250.0f * (motor[i] / largest)); // expect: conversion-overflow
  }
}
