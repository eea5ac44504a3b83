/* The count is kept in one function, scaled in a second and narrowed in a third. */
#include <stdint.h>
// driftbound: tick-rate 100
// driftbound: max-clock 24h
int16_t shown;

static int32_t next_tick(void) {
  static int32_t ticks;
  return ++ticks;
}

static double to_seconds(int32_t ticks) { return ticks / 100.0; }

static void show(double seconds) {
  shown = (int16_t)seconds; // expect: conversion-overflow safe-clock 3200000..3276798
}

int main(void) {
  for (;;) {
    show(to_seconds(next_tick()));
  }
}
