/* A full fade is scaled to 256, one more than the register holds. */
#include <stdint.h>
// driftbound: input progress() in [0, 1]
extern float progress(void);
uint8_t duty;

int main(void) {
  for (;;) {
    float t = progress();
    float blend = t * t * t * (10.0f + t * (-15.0f + 6.0f * t));
    duty = (uint8_t)(256.0f * blend); // expect: conversion-overflow
  }
}
