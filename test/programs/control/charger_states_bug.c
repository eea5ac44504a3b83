/* Leaving the fault state steps past the last state. */
#include <stdint.h>
// driftbound: input millivolts() in [0, 5000]
extern int millivolts(void);
typedef enum { IDLE, BULK, TOP_UP, FAULT, STATES } State;
static const int16_t current_ma[STATES] = { 0, 2000, 300, 0 };
static State state;
static int32_t timer;
int16_t limit_ma;

int main(void) {
  for (;;) {
    int mv = millivolts();
    switch (state) {
    case IDLE:
      if (mv < 3900) { state = BULK; timer = 0; }
      break;
    case BULK:
      if (mv > 4150) { state = TOP_UP; timer = 0; }
      else if (++timer > 36000) state = FAULT;
      break;
    case TOP_UP:
      if (++timer >= 600) state = IDLE;
      break;
    default:
      if (mv < 100) state++;
    }
    limit_ma = current_ma[state]; // expect: index-out-of-bounds
  }
}
