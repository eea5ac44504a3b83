/* Automatic gain from an envelope with a fast attack and a slow release. */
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
    levelled = 0.5f * x / (envelope + 0.01f);
  }
}
