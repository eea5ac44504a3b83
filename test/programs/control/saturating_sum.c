/* A sum that tests for overflow before it adds. */
#include <stdint.h>
// driftbound: input charge() in [-2000000, 2000000]
extern int32_t charge(void);
static int32_t total;

int main(void) {
  for (;;) {
    int32_t step = charge();
    if (step > 0 && total > INT32_MAX - step) total = INT32_MAX;
    else if (step < 0 && total < INT32_MIN - step) total = INT32_MIN;
    else total += step;
  }
}
