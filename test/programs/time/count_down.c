/* A signed budget that only falls. */
#include <stdint.h>
// driftbound: input used() in [0, 5000]
extern int32_t used(void);
int32_t budget = 1000000;

int main(void) {
  for (;;) {
    budget -= used(); // expect: int-overflow safe-clock 420000..429695
  }
}
