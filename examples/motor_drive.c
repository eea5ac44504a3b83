/*
 * The speed loop of a DC motor drive, proved for a shift of ten hours.
 * Hover over `speed`, `ramp` or `revolutions`; then remove the max-clock line and see what fails, and when.
 */
#include <math.h>
#include <stdint.h>

// driftbound: tick-rate 100
// driftbound: max-clock 10h
// driftbound: input read_target_rpm() in [-3000, 3000]
// driftbound: input read_encoder_delta() in [-2400, 2400]
// driftbound: input read_bus_volts() in [0, 60]
extern float read_target_rpm(void), read_bus_volts(void);
extern int16_t read_encoder_delta(void);
extern void write_pwm(uint16_t compare), report(int16_t rpm, int32_t revolutions), wait_for_timer(void);

#define DT 0.01f
#define COUNTS_PER_TURN 4096.0f
#define PWM_PERIOD 4200.0f
#define MIN_BUS_VOLTS 18.0f

typedef struct { float b0, b1, b2, a1, a2, s1, s2; } Biquad;
typedef struct { float kp, ki, limit, integral; } Pi;

/* A Butterworth low-pass at 10 Hz. */
static Biquad speed_filter = { .b0 = 0.0674553f, .b1 = 0.1349105f, .b2 = 0.0674553f, .a1 = -1.1429805f, .a2 = 0.4128016f };
static Pi speed_loop = { .kp = 0.004f, .ki = 0.05f, .limit = 24.0f };
static float ramp;
static double revolutions;

static float clamp(float value, float limit) { return fmaxf(-limit, fminf(value, limit)); }

static float filter(Biquad *f, float x) {
  float y = f->b0 * x + f->s1;
  f->s1 = f->b1 * x - f->a1 * y + f->s2;
  f->s2 = f->b2 * x - f->a2 * y;
  return y;
}

static float regulate(Pi *pi, float error) {
  pi->integral = clamp(pi->integral + pi->ki * error * DT, pi->limit);
  return clamp(pi->kp * error + pi->integral, pi->limit);
}

static void follow(float target) {
  const float step = 20.0f;
  if (target > ramp + step) ramp += step;
  else if (target < ramp - step) ramp -= step;
  else ramp = target;
}

int main(void) {
  for (;;) {
    float turns = read_encoder_delta() / COUNTS_PER_TURN;
    float speed = filter(&speed_filter, turns * 60.0f / DT);
    revolutions += turns;

    follow(read_target_rpm());
    float volts = regulate(&speed_loop, ramp - speed);
    float bus = read_bus_volts();
    float duty = bus >= MIN_BUS_VOLTS ? clamp(volts / bus, 0.95f) : 0.0f;

    write_pwm((uint16_t)(PWM_PERIOD * 0.5f * (1.0f + duty)));
    report((int16_t)speed, (int32_t)revolutions);
    wait_for_timer();
  }
}
