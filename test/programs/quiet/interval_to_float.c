/* Only the short difference of two times is converted to a float. */
#include <stdint.h>
static uint32_t now_us, previous_us;
float dt;

int main(void) {
  for (;;) {
    now_us += 1000;
    dt = (float)(now_us - previous_us) * 1e-6f;
    previous_us = now_us;
  }
}
