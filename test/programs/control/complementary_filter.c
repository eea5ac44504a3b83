/* The gyroscope's integral, pulled towards the accelerometer's angle. */
#include <math.h>
#include <stdint.h>
// driftbound: input gyro_dps() in [-250, 250]
// driftbound: input accel_g() in [-2, 2]
extern float gyro_dps(void), accel_g(void);
#define ALPHA 0.98f
#define DT 0.004f
static float pitch;
int16_t pitch_centidegrees;

int main(void) {
  for (;;) {
    float from_gravity = atan2f(accel_g(), accel_g()) * 57.29578f;
    pitch = ALPHA * (pitch + gyro_dps() * DT) + (1.0f - ALPHA) * from_gravity;
    pitch_centidegrees = (int16_t)(pitch * 100.0f);
  }
}
