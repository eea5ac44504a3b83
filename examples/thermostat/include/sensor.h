#ifndef SENSOR_H
#define SENSOR_H
#include <stdbool.h>

/* False when the thermistor is open or shorted. */
bool sensor_read(float *celsius);

#endif
