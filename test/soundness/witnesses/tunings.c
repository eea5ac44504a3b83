/* Only one of the tunings passes the limit. */
#include <assert.h>
// driftbound: input sample() in [-1, 1]
// driftbound: input button() in [0, 1]
extern float sample(void);
extern int button(void);
static float a1, a2, z1, z2;

int main(void) {
  if (button()) {
    a1 = 1.143f;
    a2 = 0.4128f;
  } else {
    a1 = 1.561f;
    a2 = 0.6414f;
  }
  for (;;) {
    float y = sample() + z1;
    z1 = a1 * y + z2;
    z2 = -a2 * y;
    assert(y <= 8.0f);
  }
}
