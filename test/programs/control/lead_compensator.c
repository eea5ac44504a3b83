/* A lead network discretised at start-up by Tustin's rule. */
#include <stdint.h>
// driftbound: input error() in [-10, 10]
extern float error(void);
static struct { float b0, b1, a1, in, out; } lead;
int16_t drive;

static void lead_init(float zero, float pole, float dt) {
  float scale = 1.0f / (2.0f * pole + dt);
  lead.b0 = (2.0f * zero + dt) * scale;
  lead.b1 = (dt - 2.0f * zero) * scale;
  lead.a1 = (dt - 2.0f * pole) * scale;
}

int main(void) {
  lead_init(0.05f, 0.004f, 0.01f);
  for (;;) {
    float x = error();
    lead.out = lead.b0 * x + lead.b1 * lead.in - lead.a1 * lead.out;
    lead.in = x;
    drive = (int16_t)(100.0f * lead.out);
  }
}
