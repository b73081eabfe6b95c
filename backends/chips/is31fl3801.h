/* The two halves of the IS31FL3801, each chosen by a header byte (datasheet 1.6). */
#ifndef GLIM_CHIPS_IS31FL3801_H
#define GLIM_CHIPS_IS31FL3801_H

#include "backends/wire/driver.h"

enum { HEADER_LEDS = 0x55, HEADER_SAVE = 0xA5, HEADER_TOUCH = 0xAA };

/* The touch registers that set-up writes, one by one. */
#define TOUCH_REGISTERS 48

/* Writes the next of them, counting in `part`. */
bool glim_touch_sweep(glim_wire *wire, glim_driver *driver);

#endif
