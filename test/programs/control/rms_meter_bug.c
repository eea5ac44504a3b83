/* A variance taken as the difference of two averages with different speeds can be negative. */
#include <math.h>
#include <stdint.h>
// driftbound: input volts() in [-400, 400]
extern float volts(void);
static float mean, mean_square;
uint16_t rms_decivolts;

int main(void) {
  for (;;) {
    float v = volts();
    mean = 0.9f * mean + 0.1f * v;
    mean_square = 0.99f * mean_square + 0.01f * v * v;
    float rms = sqrtf(mean_square - mean * mean); // expect: float-invalid
    rms_decivolts = (uint16_t)(10.0f * rms);
  }
}
