/* The remedies: a double total, a 64-bit count, and whole units carried into an integer. */
#include <stdint.h>
// driftbound: tick-rate 1
// driftbound: max-clock 10y
// driftbound: input watts() in [1, 100]
extern float watts(void);
double total_wh, hours;
static uint64_t microseconds;
static float fraction_wh;
uint32_t whole_wh;

int main(void) {
  for (;;) {
    total_wh += watts() / 3600.0;
    microseconds += 1000000;
    hours = (double)microseconds / 3.6e9;
    fraction_wh += watts() / 3600.0f;
    if (fraction_wh >= 1.0f) {
      fraction_wh -= 1.0f;
      whole_wh++;
    }
  }
}
