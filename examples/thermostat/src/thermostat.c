/* A scheduler calls thermostat_init once, then thermostat_step ten times a second. */
#include "board.h"
#include "regulator.h"
#include "sensor.h"

static Regulator heater;
int32_t heating_ticks;

void thermostat_init(void) { heater = (Regulator){ .kp = 0.2f, .ki = 0.0005f }; }

void thermostat_step(void) {
  float celsius, power = 0.0f;
  if (sensor_read(&celsius)) power = regulator_step(&heater, board_read_dial() - celsius);
  if (power > 0.0f) heating_ticks++;
  board_set_heater((uint8_t)(100.0f * power));
}
