/* Position sums speed, which sums acceleration: it grows with the square of the clock. */
#include <stdint.h>
// driftbound: tick-rate 100
// driftbound: max-clock 1h
// driftbound: input acceleration() in [-2, 2]
extern float acceleration(void);
static float speed, position;
int16_t position_m;

int main(void) {
  for (;;) {
    speed += acceleration() * 0.01f;
    position += speed * 0.01f;
    position_m = (int16_t)position; // expect: conversion-overflow safe-clock 17000..18100
  }
}
