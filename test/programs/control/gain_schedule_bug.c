/* Two rows have the same speed. */
#include <stdint.h>
// driftbound: input airspeed() in [0, 90]
extern float airspeed(void);
typedef struct { float speed, gain; } Row;
static const Row rows[] = { { 10, 2.0f }, { 10, 1.4f }, { 35, 0.9f }, { 60, 0.5f } };
#define ROWS (sizeof rows / sizeof rows[0])
uint8_t gain_percent;

static float scheduled(float speed) {
  if (speed < rows[0].speed) return rows[0].gain;
  for (unsigned i = 1; i < ROWS; i++) {
    const Row *below = &rows[i - 1], *above = &rows[i];
    if (speed <= above->speed) {
      float fraction = (speed - below->speed) / (above->speed - below->speed); // expect: division-by-zero
      return below->gain + fraction * (above->gain - below->gain);
    }
  }
  return rows[ROWS - 1].gain;
}

int main(void) {
  for (;;) {
    gain_percent = (uint8_t)(100.0f * scheduled(airspeed()));
  }
}
