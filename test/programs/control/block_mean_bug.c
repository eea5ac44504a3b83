/* A block may hold no valid sample. */
#include <stdint.h>
// driftbound: input reading() in [-1, 1023]
extern int reading(void);
int32_t mean;

int main(void) {
  for (;;) {
    int32_t sum = 0, count = 0;
    for (int i = 0; i < 100; i++) {
      int value = reading();
      if (value < 0) continue;
      sum += value;
      count++;
    }
    if (sum >= 0) mean = sum / count; // expect: division-by-zero
  }
}
