/* What an instrumented program calls. gcc gives every type; the hooks learn them from the codes below. */
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A probe's word holds its number, its line, whether to record it by the clock, and its two fusable operands. */
typedef long Word;
#define PROBES (1 << 15)
#define PROBE_OF(word) ((word) % PROBES)
#define LINE_OF(word) (((word) >> 15) % PROBES)
#define IS_TIMED(word) (((word) >> 30) & 1)
#define LEFT_PRODUCT(word) (((word) >> 31) % PROBES)
#define RIGHT_PRODUCT(word) (((word) >> 46) % PROBES)

/* A type's code is its size in bytes, plus its family. */
enum { OTHER = 0, SIGNED = 0x10, UNSIGNED = 0x20, REAL = 0x40 };
#define SIZE_OF(type) ((type) & 0xf)
#define WORDS int: 0x14, unsigned: 0x24, long: 0x18, unsigned long: 0x28, float: 0x44, double: 0x48, \
  long long: 0x18, unsigned long long: 0x28, default: 0
#define PROMOTED(x) _Generic(0 ? x : x, WORDS)
#define DECLARED(x) _Generic(x, char: 0x11, signed char: 0x11, unsigned char: 0x21, short: 0x12, unsigned short: 0x22, WORDS)

typedef struct {
  void (*run)(void);
  long seed, runs, max_clock, turns, any_rounding;
} Program;

int execute(const Program *programs, int count);
void tick(void), count_turn(void), spend(void);
int choose(int count), fail(Word word, const char *kind);
long double draw(int input, int type, double low, double high);
void see(Word word, int type, ...), relate(Word word, int terms, ...);
void operate(Word word, int operator_and_types, void *result, ...), convert(Word word, int to, int from, ...);
void check_finite(Word word, int bytes, int can_overflow, double value);
void check_access(Word word, const volatile void *start, long size);
void check_element(Word word, const volatile void *first, long index, long size, long length, int beyond);

/* The comma lets a bit-field through. */
#define LET(name, value) register __auto_type name = ((void)0, value)
#define SEE(word, value) ({ LET(v, value); see(word, PROMOTED(v), v); v; })
#define THEN(value, after) ({ LET(v, value); after; v; })
#define IN_ORDER(left, operator, right) ({ LET(l, left); l operator right; })
#define FINITE(word, can_overflow, value) ({ LET(v, value); check_finite(word, sizeof v, can_overflow, v); v; })
#define VALID(word, pointer) ({ LET(p, pointer); check_access(word, p, sizeof *p); p; })
#define INPUT(input, type, low, high) ((type)draw(input, DECLARED((type)0), low, high))

#define OPERATE(word, symbol, left, operator, right) ({ \
  LET(l, left); LET(r, right); __typeof__(l operator r) v; \
  enum { L = PROMOTED(l), R = PROMOTED(r) }; \
  if (L && R) operate(word, symbol | PROMOTED(v) << 8 | L << 16 | R << 24, &v, l, r); else v = l operator r; \
  v; })

#define NEGATE(word, value) ({ \
  LET(l, value); __typeof__(-l) v; operate(word, 'n' | PROMOTED(v) * 0x01010100, &v, l, l); v; })

#define ABSOLUTE(word, value) ({ register int a = value; a < 0 ? NEGATE(word, a) : a; })

/* Only a conversion from a float can fail; the others matter to notes. */
#define CONVERT(word, target, value) ({ \
  LET(v, value); enum { TO = DECLARED(target), FROM = PROMOTED(v) }; \
  if (TO && FROM && TO != FROM && (WATCH_NOTES || FROM & REAL)) convert(word, TO, FROM, v); \
  v; })

#define LENGTH(array) \
  (__builtin_types_compatible_p(__typeof__(array), __typeof__(&*array)) ? -1 : (long)(sizeof array / sizeof *array))
#define ELEMENT(word, array, first, index, beyond) ({ \
  LET(p, first); LET(i, index); check_element(word, p, i, sizeof *p, LENGTH(array), beyond); p + i; })
