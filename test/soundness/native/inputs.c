/* In each run, each input follows one style. The first runs give all inputs the same one. */
#include "runtime.h"

typedef enum { HIGH, LOW, MOSTLY_HIGH, ALTERNATING, MOSTLY_LOW, EXTREMES, UNIFORM, SQUARE_WAVE, SPECIAL, HELD, STYLES } Style;
enum { INPUTS = 64 };

static struct { Style style; long calls, period; bool tame; Number held; } inputs[INPUTS];
static Number latest;
static uint64_t state;

/* SplitMix64. */
static uint64_t random_bits(void) {
  uint64_t bits = state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

int choose(int count) { return (random_bits() >> 32) * count >> 32; }

void start_inputs(long seed, long run) {
  state = seed * 1000003 + run;
  for (int index = 0; index < INPUTS; index++) {
    inputs[index].style = run < STYLES ? run : choose(2) ? choose(STYLES) : choose(2) ? HIGH : LOW;
    inputs[index].calls = 0;
    inputs[index].period = 1 + choose(choose(2) ? 4 : 40);
    inputs[index].tame = choose(4) > 0;
  }
}

static Number uniform(Number low, Number high) { return low + (high - low) * (random_bits() >> 11) * 0x1p-53L; }

static Number special(int type, Number low, Number high) {
  Number sign = choose(2) ? 1 : -1, ulp = SIZE_OF(type) == 4 ? 0x1p-24L : 0x1p-53L;
  switch (choose(9)) {
  case 0: return 0;
  case 1: return sign * choose(5);
  case 2: return sign * ldexpl(1, choose(40) - 16) * (1 + (choose(4) - 1) * ulp);
  case 3: return sign * ldexpl(1, -choose(SIZE_OF(type) == 4 || choose(2) ? 150 : 1075));
  case 4: return type & REAL ? high - fabsl(high) * choose(8) * ulp : high - 1;
  case 5: return type & REAL ? low + fabsl(low) * choose(8) * ulp : low + 1;
  case 6: return latest;
  case 7: return truncl(uniform(low, high));
  default: return uniform(low, high);
  }
}

static Number next_value(int input, int type, Number low, Number high) {
  long calls = inputs[input].calls++, period = inputs[input].period;
  switch (inputs[input].style) {
  case HIGH: return high;
  case LOW: return low;
  case MOSTLY_HIGH: return calls % 200 == 199 || calls == period ? low : high;
  case MOSTLY_LOW: return calls % 200 == 199 || calls == period - 1 ? high : low;
  case ALTERNATING: return calls % 2 ? low : high;
  case EXTREMES: return choose(2) ? low : high;
  case UNIFORM: return uniform(low, high + !(type & REAL));
  case SQUARE_WAVE: return calls / period % 2 ? high : low;
  case SPECIAL: return special(type, low, high);
  default: return calls % (8 * period) == 0 ? inputs[input].held = special(type, low, high) : inputs[input].held;
  }
}

long double draw(int input, int type, double stated_low, double stated_high) {
  Number low = stated_low, high = stated_high;
  if (isinf(stated_low) && type & REAL) {
    if (!inputs[input].tame && choose(8) == 0) return choose(2) ? NAN : choose(2) ? INFINITY : -INFINITY;
    high = inputs[input].tame ? inputs[input].period : SIZE_OF(type) == 4 ? FLT_MAX : DBL_MAX;
    low = -high;
  } else if (isinf(stated_low)) {
    high = type == OTHER ? 1 : ldexpl(1, 8 * SIZE_OF(type) - !!(type & SIGNED)) - 1;
    low = type & SIGNED ? -high - 1 : 0;
  }
  Number value = next_value(input, type, low, high);
  value = value < low ? low : value > high ? high : value;
  if (!(type & REAL)) return latest = SIZE_OF(type) == 8 ? truncl(value) : (long)value;
  if (SIZE_OF(type) == 8) return latest = (double)value;
  float single = value;
  return latest = single < low ? nextafterf(single, INFINITY) : single > high ? nextafterf(single, -INFINITY) : single;
}
