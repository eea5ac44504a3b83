/* The count reaches the product through two copies, one of them a tick late. */
#include <stdint.h>
// driftbound: max-clock 10000000
static int32_t milliseconds, latched;
int32_t microseconds;

int main(void) {
  for (;;) {
    int32_t stamp = latched;
    latched = ++milliseconds;
    microseconds = stamp * 1000; // expect: int-overflow safe-clock 2100000..2147483
  }
}
