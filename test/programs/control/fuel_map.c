/* Bilinear interpolation in an evenly spaced map. */
#include <stdint.h>
// driftbound: input rpm() in [0, 7900]
// driftbound: input load() in [0, 1]
extern float rpm(void), load(void);
static const uint8_t map[5][3] = { { 20, 45, 70 }, { 25, 60, 95 }, { 30, 80, 140 }, { 35, 110, 200 }, { 30, 100, 180 } };
uint8_t pulse;

static float mix(float from, float to, float fraction) { return from + fraction * (to - from); }

int main(void) {
  for (;;) {
    float row = rpm() / 2000.0f, column = load() * 2.0f;
    int i = (int)row, j = (int)column;
    if (j > 1) j = 1;
    float low = mix(map[i][j], map[i][j + 1], column - j);
    float high = mix(map[i + 1][j], map[i + 1][j + 1], column - j);
    pulse = (uint8_t)mix(low, high, row - i);
  }
}
