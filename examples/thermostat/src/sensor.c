#include "sensor.h"
#include <math.h>
#include "board.h"

#define FULL_SCALE ((1 << ADC_BITS) - 1)
#define MARGIN 16
#define BETA 3950.0f

static float smooth = 20.0f;

bool sensor_read(float *celsius) {
  uint16_t raw = board_read_adc();
  if (raw < MARGIN || raw > FULL_SCALE - MARGIN) return false;
  float ratio = (float)raw / (float)(FULL_SCALE - raw);
  float kelvin = 1.0f / (1.0f / 298.15f + logf(ratio) / BETA);
  smooth += 0.1f * (kelvin - 273.15f - smooth);
  *celsius = smooth;
  return true;
}
