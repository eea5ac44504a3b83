/* Two odometers share a routine; the faster one fails first. */
#include <stdint.h>
// driftbound: input steps() in [0, 40]
extern int32_t steps(void);
typedef struct { int32_t scale; struct { int32_t micrometres; } total; } Odometer;
static Odometer axes[2] = { { 25 }, { 125 } };

static void advance(Odometer *odometer, int32_t count) {
  odometer->total.micrometres += odometer->scale * count; // expect: int-overflow safe-clock 420000..429495
}

int main(void) {
  for (;;) {
    advance(&axes[0], steps());
    advance(&axes[1], steps());
  }
}
