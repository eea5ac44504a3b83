/* A gain a little above one, on a negative value. */
#include <stdint.h>
// driftbound: max-clock 1000000
static double debt = -1.0;
int32_t booked;

int main(void) {
  for (;;) {
    debt *= 1.0001;
    booked = (int32_t)debt; // expect: conversion-overflow safe-clock 210000..214885
  }
}
