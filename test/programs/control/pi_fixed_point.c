/* A Q15 PI regulator with a 64-bit product. */
#include <stdint.h>
// driftbound: input reference() in [-32768, 32767]
// driftbound: input feedback() in [-32768, 32767]
extern int16_t reference(void), feedback(void);
enum { KP = 52000, KI = 900 };
static int32_t integral;
int16_t output;

static int32_t saturate(int64_t value, int32_t limit) {
  return value > limit ? limit : value < -limit ? -limit : (int32_t)value;
}

int main(void) {
  for (;;) {
    int32_t error = reference() - feedback();
    integral = saturate((int64_t)integral + KI * error, 1L << 30);
    int32_t proportional = saturate((int64_t)KP * error, (1L << 30) - 1);
    output = (int16_t)saturate((proportional + integral) >> 15, 32767);
  }
}
