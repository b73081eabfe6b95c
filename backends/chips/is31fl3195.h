/* The registers of the IS31FL3195 (datasheet table 2). */
#ifndef GLIM_CHIPS_IS31FL3195_H
#define GLIM_CHIPS_IS31FL3195_H

#include "backends/wire/driver.h"

enum {
    REG_ID = 0x00,
    REG_SHUTDOWN = 0x01,
    REG_MODE = 0x02,
    REG_PUMP = 0x03,
    REG_PUMP_DETECTION = 0x04,
    REG_BANDS = 0x05,
    REG_HOLD = 0x06,
    REG_PHASE_DELAY = 0x07,
    REG_PATTERN_STATE = 0x0C,
    REG_PATTERNS = 0x10,
    REG_COLOR_UPDATE = 0x50,
    REG_PATTERN_UPDATE = 0x51,
    REG_RESET = 0x5F
};

#define COMMAND_CODE 0xC5
#define OUTPUTS 4

/* Levels or colours have been written that REG_COLOR_UPDATE has yet to apply. */
#define DRIVER_UPDATE_DUE DRIVER_OWN

/* Table 11: 10h, 21h, 32h and 40h, for outputs from 0. */
static inline uint8_t glim_is31fl3195_level_reg(unsigned output) {
    return (uint8_t)(REG_PATTERNS + 0x10 * output + output % 3);
}

/* Applies the levels and colours, if any are waiting. */
bool glim_is31fl3195_update(glim_wire *wire, glim_driver *driver);

#endif
