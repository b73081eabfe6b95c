/* Register fields that the 3741 and the 3801 have in common. */
#ifndef GLIM_CHIPS_SCAN_SETTINGS_H
#define GLIM_CHIPS_SCAN_SETTINGS_H

#include "backends/wire/driver.h"

/* SWS and LGC of the configuration register. */
static inline uint8_t glim_scan_configuration(const glim_chip *chip, uint8_t default_rows) {
    const uint8_t rows = chip->rows ? glim_lesser(chip->rows, 9) : default_rows;
    return (uint8_t)((uint8_t)(9 - rows) << 4 | (chip->high_logic ? 8 : 0));
}

/* SW in the high half and CS in the low. */
static inline uint8_t glim_pull_codes(const glim_chip *chip, uint8_t default_code) {
    return (uint8_t)(glim_setting_code(chip->sw_pull, default_code) << 4 |
                     glim_setting_code(chip->cs_pull, default_code));
}

#endif
