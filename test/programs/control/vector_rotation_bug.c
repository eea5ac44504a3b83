/* The scale leaves too little room for the diagonal. */
#include <math.h>
#include <stdint.h>
// driftbound: input angle() in [-3.2, 3.2]
// driftbound: input component() in [-1, 1]
extern float angle(void), component(void);
int16_t forward;

int main(void) {
  for (;;) {
    float turn = angle(), x = component(), y = component();
    forward = (int16_t)(24000.0f * (x * cosf(turn) - y * sinf(turn))); // expect: conversion-overflow
  }
}
