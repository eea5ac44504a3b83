/* The two limits are swapped, so the ramp only ever falls. */
#include <assert.h>
#include <math.h>
// driftbound: input target_rpm() in [-6000, 6000]
extern float target_rpm(void);
static float ramped;

int main(void) {
  for (;;) {
    ramped = fminf(fmaxf(target_rpm(), ramped + 5.0f), ramped - 5.0f);
    assert(fabsf(ramped) <= 6001.0f); // expect: assertion
  }
}
