/* Members of a union, bit-fields and bytes share their storage. */
#include <stdint.h>
#include <string.h>
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
typedef union { float real; uint32_t word; int16_t halves[2]; struct { uint32_t low : 3; int32_t next : 6; } bits; } Word;
typedef union { struct { uint8_t kind; uint32_t value; } padded; uint8_t bytes[8]; } Frame;

int main(void) {
  Word w = { .word = 0 }, copy;
  Frame frame = { .bytes = { 0 } };
  float zero = choice() ? 0.0f : -0.0f;
  switch (scenario()) {
  case 0:
    w.halves[1] = -1;
    w.halves[0] = (int16_t)choice();
    out = 1 / (w.word - 0xffff000fu); // expect: division-by-zero
    break;
  case 1:
    w.word = 0x1f8;
    out = 1 / (w.bits.next + 1); // expect: division-by-zero
    break;
  case 2:
    w.bits.low = choice() + 1;
    out = 1 / w.bits.low; // expect: division-by-zero
    break;
  case 3:
    w.real = zero;
    if (w.real == 0.0f) out = 1 / (w.word - 0x80000000u); // expect: division-by-zero
    break;
  case 4:
    w.word = 0x7f800000u + choice();
    copy = w;
    if (!(copy.real > 0.0f)) out = (int)copy.real; // expect: conversion-overflow
    break;
  case 5:
    frame.bytes[2] = 9;
    memcpy(&w, &frame.padded, sizeof w);
    out = 1 / (w.halves[1] - 9); // expect: division-by-zero
    break;
  case 6:
    w.word = choice();
    if (w.word == 0) break;
    w.bits.low = 0;
    out = 1 / w.word; // expect: division-by-zero
    break;
  case 7:
    w.word = 0x01010101;
    memset(&w, 0, choice() & 3);
    out = 1 / (w.word - 0x01010000); // expect: division-by-zero
    break;
  case 8:
    w.bits.next = 31;
    w.bits.next++;
    out = 1 / (w.bits.next + 32); // expect: division-by-zero
    break;
  }
  return 0;
}
