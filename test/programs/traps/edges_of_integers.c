/* Failures at the very ends of the integer types, and in C's conversions. */
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
int64_t wide;

int main(void) {
  int k = choice();
  int32_t least = INT32_MIN + k;
  uint16_t half = (uint16_t)(65520 + k);
  uint32_t small = (uint32_t)k;
  switch (scenario()) {
  case 0:
    out = least % (choice() - 16); // expect: int-overflow
    break;
  case 1:
    out = abs(least); // expect: int-overflow
    break;
  case 2:
    out = half * half; // expect: int-overflow
    break;
  case 3:
    wide = INT64_MAX - 14 + k; // expect: int-overflow
    break;
  case 4:
    wide = 9007199254740992 + k;
    out = 1 / (wide - 9007199254740993); // expect: division-by-zero
    break;
  case 5:
    if (small - 1 > 20) out = 1 / k; // expect: division-by-zero
    break;
  case 6:
    if (k - 8 > 10u) assert(k > 8); // expect: assertion
    break;
  case 7:
    assert((k - 8) % 4 >= 0); // expect: assertion
    break;
  case 8:
    assert((k - 8) / 4 == (k - 8) >> 2); // expect: assertion
    break;
  case 9:
    assert((uint8_t)(half + 1) > (uint8_t)half); // expect: assertion
    break;
  case 10:
    assert(small * 0x40000000u % 3 == small % 3); // expect: assertion
    break;
  case 11:
    out = 1 << (k + 16); // expect: invalid-shift
    break;
  case 12:
    assert((bool)(k * 0.01f) == 0); // expect: assertion
    break;
  case 13:
    wide = (int64_t)(double)(INT64_MAX - k); // expect: conversion-overflow
    break;
  case 14:
    assert((int8_t)(k * 12) % 3 == 0); // expect: assertion
    break;
  }
  return 0;
}
