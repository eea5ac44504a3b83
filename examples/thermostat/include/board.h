/* The board's drivers. Their ranges are stated in driftbound.json. */
#ifndef BOARD_H
#define BOARD_H
#include <stdint.h>

uint16_t board_read_adc(void);
float board_read_dial(void);
void board_set_heater(uint8_t percent);

#endif
