/* Anti-windup by feeding the saturation error back into the integral. */
#include <stdint.h>
// driftbound: input speed_error() in [-50, 50]
extern float speed_error(void);
static float integral;
int16_t logged_integral;
float torque;

int main(void) {
  for (;;) {
    float error = speed_error();
    float wanted = 0.8f * error + integral;
    torque = wanted > 20.0f ? 20.0f : wanted < -20.0f ? -20.0f : wanted;
    integral += 0.02f * error + 0.1f * (torque - wanted);
    logged_integral = (int16_t)(100.0f * integral);
  }
}
