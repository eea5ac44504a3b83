/* The mean of the last 16 samples, summed afresh each tick. */
#include <assert.h>
// driftbound: input sample() in [-10, 10]
extern float sample(void);
#define WINDOW 16
static float window[WINDOW];
static int next;

static float average(float x) {
  window[next] = x;
  if (++next >= WINDOW) next = 0;
  float sum = 0.0f;
  for (int i = 0; i < WINDOW; i++) sum += window[i];
  return sum / WINDOW;
}

int main(void) {
  for (;;) {
    float mean = average(sample());
    assert(mean >= -10.01f && mean <= 10.01f);
  }
}
