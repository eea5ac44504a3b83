/* A plug-in energy meter. Nothing overflows, yet after some days a small load is no longer counted. */
#include <stdint.h>
// driftbound: tick-rate 1
// driftbound: max-clock 365d
// driftbound: input read_volts() in [207, 253]
// driftbound: input read_amps() in [0.01, 16]
extern float read_volts(void), read_amps(void);
extern void display(uint16_t watts, float kilowatt_hours);

static float shown_watts;
static float total_wh; /* Make this a double, and the note goes. */

int main(void) {
  for (;;) {
    float watts = read_volts() * read_amps();
    shown_watts = 0.75f * shown_watts + 0.25f * watts;
    total_wh += watts / 3600.0f; // expect: stall
    display((uint16_t)shown_watts, total_wh / 1000.0f);
  }
}
