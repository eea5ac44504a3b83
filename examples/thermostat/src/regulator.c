#include "regulator.h"

static float within_unit(float value) { return value < 0.0f ? 0.0f : value > 1.0f ? 1.0f : value; }

float regulator_step(Regulator *regulator, float error) {
  regulator->integral = within_unit(regulator->integral + regulator->ki * error);
  return within_unit(regulator->kp * error + regulator->integral);
}
