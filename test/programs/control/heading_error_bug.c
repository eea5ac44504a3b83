/* One subtraction is not enough for a heading of several turns. */
#include <math.h>
#include <stdint.h>
// driftbound: input heading() in [-720, 720]
extern float heading(void);
int16_t error_centidegrees, course_centidegrees;

static float wrap_180(float degrees) {
  if (degrees > 180.0f) degrees -= 360.0f;
  while (degrees < -180.0f) degrees += 360.0f;
  return degrees;
}

int main(void) {
  for (;;) {
    error_centidegrees = (int16_t)(100.0f * wrap_180(heading() - heading())); // expect: conversion-overflow
    float course = fmodf(heading(), 360.0f);
    if (course < 0.0f) course += 360.0f;
    course_centidegrees = (int16_t)(100.0f * (course - 180.0f));
  }
}
