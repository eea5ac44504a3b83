/* C's operators and conversions, with every run-time error turned into the end of the run. */
#include "runtime.h"
#include <fenv.h>
#include <stdarg.h>

typedef __int128 Wide;

/* The factors of each product when it was last computed, for the sum that may fuse it. */
static struct { int type; double left, right; } products[PROBES];

static inline Number take(va_list *values, int type) {
  if (type & REAL) return va_arg(*values, double);
  if (type & SIGNED) return SIZE_OF(type) == 8 ? va_arg(*values, long) : va_arg(*values, int);
  return SIZE_OF(type) == 8 ? va_arg(*values, unsigned long) : va_arg(*values, unsigned);
}

static inline Wide take_integer(va_list *values, int type) {
  if (type & SIGNED) return SIZE_OF(type) == 8 ? va_arg(*values, long) : va_arg(*values, int);
  return SIZE_OF(type) == 8 ? va_arg(*values, unsigned long) : va_arg(*values, unsigned);
}

static inline Wide wrapped(int type, Wide value) {
  int spare = 64 - 8 * SIZE_OF(type);
  unsigned long top = (unsigned long)value << spare;
  return type & SIGNED ? (Wide)((long)top >> spare) : (Wide)(top >> spare);
}

static inline double rounded(Word word, int to, int from, Number value) {
  /* Beyond this, the float no longer holds every integer. */
  if (!(from & REAL) && fabsl(value) > (SIZE_OF(to) == 4 ? 0x1p24L : 0x1p53L)) note(word, "precision-loss");
  return SIZE_OF(to) == 4 ? (float)value : (double)value;
}

void see(Word word, int type, ...) {
  va_list values;
  va_start(values, type);
  if (type != OTHER) record(word, take(&values, type));
  va_end(values);
}

/* Records a lower bound of the exact sum. */
void relate(Word word, int terms, ...) {
  va_list values;
  va_start(values, terms);
  Number sum = 0, size = 0;
  for (int index = 0; index < terms; index++) {
    Number term = va_arg(values, double);
    term *= va_arg(values, Number);
    sum += term;
    size += fabsl(term);
  }
  va_end(values);
  record(word, sum - size * terms * 0x1p-61L);
}

/* A directed rounding turns some overflows into the greatest finite number. They are errors all the same. */
static bool overflows(int bytes, double result, Number ideal) {
  double size = fabs(result);
  return isinf(size) || (size == (bytes == 4 ? FLT_MAX : DBL_MAX) && fabsl(ideal) > size && fegetround() != FE_TONEAREST);
}

static void check_result(Word word, int bytes, double result, Number ideal) {
  if (isnan(result)) fail(word, "float-invalid");
  if (overflows(bytes, result, ideal)) fail(word, "float-overflow");
}

void check_finite(Word word, int bytes, int can_overflow, double value) {
  check_result(word, bytes, value, can_overflow ? INFINITY : value);
}

void convert(Word word, int to, int from, ...) {
  va_list values;
  va_start(values, from);
  Number value = take(&values, from);
  va_end(values);
  if (to & REAL) {
    if (SIZE_OF(to) == 4 && overflows(4, rounded(word, to, from, value), value)) fail(word, "float-overflow");
  } else if (!(fabsl(value) < 0x1p65L) || wrapped(to, (Wide)value) != (Wide)value) {
    if (from & REAL) fail(word, "conversion-overflow");
    note(word, "counter-wrap");
  }
}

static Wide integer_result(Word word, char operator, int type, Wide left, Wide right) {
  if (operator == '<' || operator == '>') {
    if (right < 0 || right >= 8 * SIZE_OF(type)) fail(word, "invalid-shift");
    if (operator == '>') return left >> right;
    if (type & SIGNED && (left < 0 || wrapped(type, left << right) != left << right)) fail(word, "invalid-shift");
    return wrapped(type, left << right);
  }
  right = wrapped(type, right);
  if ((operator == '/' || operator == '%') && right == 0) fail(word, "division-by-zero");
  Wide exact = operator == 'n' ? -left : operator == '+' ? left + right : operator == '-' ? left - right
             : operator == '*' ? (Wide)((unsigned __int128)left * right) : left / right;
  if (wrapped(type, exact) != exact) {
    if (type & SIGNED) fail(word, "int-overflow");
    note(word, "counter-wrap");
  }
  return operator == '%' ? left % right : wrapped(type, exact);
}

#define COMPUTE(left, right) \
  (operator == '+' ? left + right : operator == '-' ? left - right : operator == '*' ? left * right : left / right)

static double real_result(Word word, char operator, int type, double left, double right) {
  __auto_type own = &products[PROBE_OF(word)];
  __auto_type first = &products[LEFT_PRODUCT(word)];
  __auto_type second = &products[RIGHT_PRODUCT(word)];
  if (operator == 'n') {
    *own = *first;
    own->left = -own->left;
    return -left;
  }
  if (operator == '/' && right == 0) fail(word, "division-by-zero");
  double result = SIZE_OF(type) == 4 ? COMPUTE((float)left, (float)right) : COMPUTE(left, right);
  if (operator == '*') *own = (__typeof__(*own)){ type, left, right };
  if (operator == '+' || operator == '-') {
    double sign = operator == '+' ? 1 : -1;
    bool fuse_second = second->type == type && (fusing == 2 || first->type != type);
    if (fusing && (fuse_second || first->type == type)) {
      double a = fuse_second ? sign * second->left : first->left, b = (fuse_second ? second : first)->right;
      double c = fuse_second ? left : sign * right;
      result = SIZE_OF(type) == 4 ? fmaf(a, b, c) : fma(a, b, c);
    }
    if (right != 0 && result == left) note(word, "stall");
  }
  if (!(fabs(result) < FLT_MAX)) check_result(word, SIZE_OF(type), result, COMPUTE((Number)left, (Number)right));
  return result;
}

void operate(Word word, int code, void *result, ...) {
  int type = code >> 8 & 0xff, left_type = code >> 16 & 0xff, right_type = code >> 24;
  va_list values;
  va_start(values, result);
  if (type & REAL) {
    double left = rounded(word, type, left_type, take(&values, left_type));
    double value = real_result(word, code, type, left, rounded(word, type, right_type, take(&values, right_type)));
    if (SIZE_OF(type) == 4) *(float *)result = value;
    else *(double *)result = value;
    record(word, value);
  } else {
    products[PROBE_OF(word)].type = type;
    Wide left = wrapped(type, take_integer(&values, left_type));
    Wide value = integer_result(word, code, type, left, take_integer(&values, right_type));
    if (SIZE_OF(type) == 4) *(int *)result = value;
    else *(long *)result = value;
    record(word, type & SIGNED ? (Number)(long)value : (Number)(unsigned long)value);
  }
  va_end(values);
}
