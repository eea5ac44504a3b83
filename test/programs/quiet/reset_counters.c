/* Counters that start again, or stop, before they wrap. */
#include <stdint.h>
// driftbound: input pressed() in [0, 1]
extern int pressed(void);
static uint16_t milliseconds;
static uint8_t seconds, held;
static float since_report;
float shown;

int main(void) {
  for (;;) {
    if (++milliseconds == 1000) {
      milliseconds = 0;
      seconds = (seconds + 1) % 60;
    }
    if (!pressed()) held = 0;
    else if (held < UINT8_MAX) held++;
    since_report += 0.001f;
    if (since_report > 5.0f) since_report = 0.0f;
    shown = seconds + milliseconds / 1000.0f + held;
  }
}
