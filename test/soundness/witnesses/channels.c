/* Only the last channel gets the large input. */
#include <assert.h>
// driftbound: input sample() in [-1, 1]
extern float sample(void);
static float z1[2], z2[2];

int main(void) {
  int channel = 0;
  for (;;) {
    float y = (0.01f + channel) * sample() + z1[channel];
    z1[channel] = 1.143f * y + z2[channel];
    z2[channel] = -0.4128f * y;
    assert(y <= 1.0f);
    channel = 1 - channel;
  }
}
