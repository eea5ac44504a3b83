/* Phase currents to the rotor frame, packed as Q9. */
#include <math.h>
#include <stdint.h>
// driftbound: input phase_current() in [-20, 20]
// driftbound: input rotor_angle() in [0, 6.2832]
extern float phase_current(void), rotor_angle(void);
typedef struct { float x, y; } Vector;
int16_t direct, quadrature;

static Vector clarke(float a, float b) { return (Vector){ a, (a + 2.0f * b) * 0.57735027f }; }

static Vector park(Vector v, float angle) {
  float s = sinf(angle), c = cosf(angle);
  Vector turned = { v.x * c + v.y * s, v.y * c - v.x * s };
  return turned;
}

int main(void) {
  for (;;) {
    Vector current = park(clarke(phase_current(), phase_current()), rotor_angle());
    direct = (int16_t)(current.x * 512.0f);
    quadrature = (int16_t)(current.y * 512.0f);
  }
}
