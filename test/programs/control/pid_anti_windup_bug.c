/* The integral is clamped on one side only. */
#include <stdint.h>
// driftbound: input setpoint() in [-100, 100]
// driftbound: input measured() in [-120, 120]
extern float setpoint(void), measured(void);

typedef struct { float kp, ki, kd, integral, previous, derivative; } Pid;
static Pid loop = { .kp = 4.0f, .ki = 2.5f, .kd = 0.02f };
int16_t command;

static float pid_step(Pid *pid, float error, float dt) {
  pid->integral += pid->ki * error * dt;
  if (pid->integral > 500.0f) pid->integral = 500.0f;
  float slope = (error - pid->previous) / dt;
  pid->derivative = 0.9f * pid->derivative + 0.1f * slope;
  pid->previous = error;
  return pid->kp * error + pid->integral + pid->kd * pid->derivative;
}

int main(void) {
  for (;;) {
    command = (int16_t)pid_step(&loop, setpoint() - measured(), 0.001f); // expect: conversion-overflow
  }
}
