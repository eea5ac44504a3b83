/* Just below a power of two, floats are twice as dense. */
#include <assert.h>
// driftbound: input large() in [1, 1.5]
// driftbound: input small() in [-5.9e-8, 0]
extern float large(void), small(void);
float change;

int main(void) {
  float x = large();
  float sum = x + small();
  change = sum - x;
  assert(change >= -1e+300);
  return 0;
}
