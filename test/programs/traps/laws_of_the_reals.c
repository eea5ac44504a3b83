/* Each line rests on a law that holds for real numbers, but not for the machine's. */
#include <assert.h>
#include <math.h>
#include <stdint.h>
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
// driftbound: input unit() in [-1, 1]
// driftbound: input tiny() in [0, 1e-30]
extern float unit(void), tiny(void), anything(void);
float result;

int main(void) {
  float x = unit(), t = tiny(), any = anything();
  int32_t n = 2147483632 + choice();
  switch (scenario()) {
  case 0:
    if (t > 0.0f) result = t / (t * t); // expect: division-by-zero
    break;
  case 1:
    if (t != 0.0f) result = t / sqrtf(t * t + t * t); // expect: division-by-zero
    break;
  case 2:
    if (x > 0.0f) assert(1000.0f + x > 1000.0f); // expect: assertion
    break;
  case 3:
    out = (int32_t)(float)n; // expect: conversion-overflow
    break;
  case 4:
    if (x == 0.0f) result = 1.0f / (1.0f + copysignf(1.0f, -x)); // expect: division-by-zero
    break;
  case 5:
    if (any > 1.0f || any < -1.0f) break;
    out = (int)any; // expect: conversion-overflow
    break;
  case 6:
    assert(fminf(any, 1.0f) <= any); // expect: assertion
    break;
  case 7:
    assert((any < x ? any : x) <= any); // expect: assertion
    break;
  case 8:
    assert(x * x - x * x == 0.0f); // expect: assertion
    break;
  case 9:
    assert(x / 49.0f * 49.0f == x); // expect: assertion
    break;
  case 10:
    if (x < 0.0f) assert(x - floorf(x) < 1.0f); // expect: assertion
    break;
  case 11:
    if (x < 0.0f) x += 360.0f;
    assert(x < 360.0f); // expect: assertion
    break;
  case 12:
    if (n < 2147483647) assert((float)n < (float)(n + 1)); // expect: assertion
    break;
  case 13:
    if (t == 0.0f) assert(atan2f(-t, -1.0f) > 0.0f); // expect: assertion
    break;
  case 14:
    assert(-(-(x * x)) - x * x >= 0.0f); // expect: assertion
    break;
  }
  return 0;
}
