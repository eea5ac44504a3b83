/* With no floor, the envelope of silence is zero. */
#include <math.h>
// driftbound: input audio() in [-1, 1]
extern float audio(void);
static float envelope;
float levelled;

int main(void) {
  for (;;) {
    float x = audio(), level = fabsf(x);
    float k = level > envelope ? 0.2f : 0.001f;
    envelope += k * (level - envelope);
    levelled = 0.5f * x / envelope; // expect: division-by-zero
  }
}
