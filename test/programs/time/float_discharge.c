/* A float that falls from a full charge leaves an unsigned type at the bottom. */
#include <stdint.h>
// driftbound: tick-rate 10
// driftbound: max-clock 1000000
// driftbound: input amps() in [0, 9]
extern float amps(void);
static float charge_mah = 5000.0f;
uint16_t shown_mah;

int main(void) {
  for (;;) {
    charge_mah -= amps() / 36.0f;
    shown_mah = (uint16_t)charge_mah; // expect: conversion-overflow safe-clock 19000..20002
  }
}
