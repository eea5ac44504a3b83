#include <assert.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define IS(value, type) _Generic((value), type: 1, default: 0)

static int calls;
static int next(void) { return ++calls; }

static void conversions(void) {
  uint8_t byte = 200;
  int8_t tiny = -1;
  assert(byte + byte == 400 && (uint8_t)(byte + byte) == 144);
  assert(!(tiny < 1u) && tiny < 1L && (unsigned)tiny == UINT_MAX);
  assert(IS(byte << 40L, int) && IS(1u + 1LL, long long) && IS(1.0f + 1, float) && IS('a', int));
  assert(IS(0x80000000, unsigned) && !IS(2147483648, unsigned) && IS(1 ? 1 : 1.0, double));
  assert(-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4 && 0b101 == 5 && 017 == 15);
  bool flag = 256;
  assert(flag == 1 && (bool)0.25 && (bool)&flag);
  flag += 2;
  assert(flag == 1);
  byte += 100;
  assert(byte == 44);
  int scaled = 7;
  scaled *= 0.5;
  assert(scaled == 3 && (int)-2.9 == -2);
  assert(0x1.8p1 == 3 && 1e-1f != 1e-1 && .5 == 5.e-1 && 16777217.0f == 16777216);
  assert('\n' == 10 && '\x41' == 65 && '\101' == 65 && 'ab' == 0x6162 && L'é' == 233);
  assert(sizeof "é" == 3 && sizeof u"é" == 4 && "a" "b"[1] == 'b' && sizeof __func__ == 12);
}

static void side_effects(void) {
  int a[4] = {0}, i = 0, *p = a;
  a[i++] += 5;
  assert(i == 1 && a[0] == 5);
  a[next()]++;
  assert(calls == 1 && a[1] == 1);
  assert(*p++ == 5 && *p == 1 && ++*p == 2 && p - a == 1 && 1[a] == 2 && (p - 1)[0] == 5);
  assert((0 && next()) == 0 && (2 || next()) == 1 && calls == 1);
  assert((next() ?: 9) == 2 && calls == 2 && (0 ?: 9) == 9);
  assert(sizeof next() == sizeof(int) && calls == 2);
  assert((i = 3, i + 1) == 4 && i-- == 3 && --i == 1);
  a[a[2]] = i = 8;
  assert(a[0] == 8 && (a[a[3]] = 3) == 3);
  assert(({ __typeof__(i) twice = 2 * i; twice + 1; }) == 17);
  __auto_type half = i / 16.0;
  assert(half == 0.5);
}

static void built_ins(void) {
  volatile uint32_t word = 0x11223344;
  int8_t sum;
  float infinite = INFINITY, tiny = 1e-40f;
  assert(__builtin_bswap32(word) == 0x44332211 && __builtin_bswap16(word) == 0x4433);
  assert(__builtin_clz(1) == 31 && __builtin_ctz(8) == 3 && __builtin_popcount(7) == 3);
  assert(__builtin_add_overflow(100, 100, &sum) && sum == -56 && !__builtin_mul_overflow(-8, 16, &sum));
  assert(__builtin_expect(word > 0, 1) && __builtin_constant_p(2 * 3) && !__builtin_constant_p(word));
  assert(__builtin_types_compatible_p(const int, signed) && __builtin_choose_expr(0, 1.0, 2) == 2);
  assert(isinf(infinite) && !isfinite(infinite) && isnan(NAN) && !isnormal(tiny) && signbit(-tiny));
  assert(fpclassify(tiny) == FP_SUBNORMAL && fpclassify(1.0) == FP_NORMAL);
}

int main(void) {
  conversions();
  side_effects();
  built_ins();
}
