/* The gain of a sum of doubles is one ulp above 1. */
// driftbound: max-clock 23
// driftbound: input sample() in [0, 1]
extern double sample(void);
static double first, second, third;

int main(void) {
  for (;;) {
    first += 0.3 * sample();
    second += 0.7 * sample();
    third += 1.9 * sample();
  }
}
