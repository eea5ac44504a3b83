/* Beta is beyond the stable region, 4 - 2 alpha. */
#include <stdint.h>
// driftbound: input range_m() in [0, 200]
extern double range_m(void);
static const double alpha = 0.5, beta = 3.1, dt = 0.1;
static double range, range_rate;
int16_t rate_dm_s;

int main(void) {
  for (;;) {
    range += dt * range_rate;
    double residual = range_m() - range;
    range += alpha * residual;
    range_rate += beta / dt * residual;
    rate_dm_s = (int16_t)(10.0 * range_rate); // expect: conversion-overflow
  }
}
