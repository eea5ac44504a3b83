/* Hashes and generators wrap by design. */
#include <stdint.h>
// driftbound: input next_byte() in [0, 255]
extern uint8_t next_byte(void);
uint32_t fnv = 2166136261u, djb = 5381, seed = 1;
float noise;

int main(void) {
  for (;;) {
    uint8_t byte = next_byte();
    fnv = (fnv ^ byte) * 16777619u;
    djb = (djb << 5) + djb + byte;
    seed = seed * 1664525u + 1013904223u;
    noise = (float)(seed >> 8) / 16777216.0f;
  }
}
