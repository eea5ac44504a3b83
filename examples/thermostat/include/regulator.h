#ifndef REGULATOR_H
#define REGULATOR_H

typedef struct { float kp, ki, integral; } Regulator;

/* The heater's power, from 0 to 1. */
float regulator_step(Regulator *regulator, float error);

#endif
