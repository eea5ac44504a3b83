/* The quaternion starts at zero and is normalised with no guard. */
#include <math.h>
// driftbound: input rate() in [-35, 35]
extern float rate(void);
static float q[4];

static void integrate(float gx, float gy, float gz) {
  float w = q[0] - q[1] * gx - q[2] * gy - q[3] * gz;
  float x = q[1] + q[0] * gx + q[2] * gz - q[3] * gy;
  float y = q[2] + q[0] * gy - q[1] * gz + q[3] * gx;
  float z = q[3] + q[0] * gz + q[1] * gy - q[2] * gx;
  float norm = sqrtf(w * w + x * x + y * y + z * z);
  float inverse = 1.0f / norm; // expect: division-by-zero
  q[0] = w * inverse;
  q[1] = x * inverse;
  q[2] = y * inverse;
  q[3] = z * inverse;
}

int main(void) {
  for (;;) {
    integrate(0.001f * rate(), 0.001f * rate(), 0.001f * rate());
  }
}
