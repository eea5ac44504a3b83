/* An additive checksum, Fletcher's sums and a CRC over a stream. */
#include <stdint.h>
// driftbound: input next_byte() in [0, 255]
extern uint8_t next_byte(void);
uint8_t sum, fletcher_a, fletcher_b;
uint16_t crc = 0xffff;

int main(void) {
  for (;;) {
    uint8_t byte = next_byte();
    sum += byte;
    fletcher_a += byte;
    fletcher_b += fletcher_a;
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
}
