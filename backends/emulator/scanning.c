/* The configuration register that the 3741 (table 11) and the 3801 (A0h) have in common. */
#include <string.h>

#include "backends/emulator/model.h"

enum { OSDE_SHORTS = 2 };

static unsigned osde(uint8_t configuration) { return configuration >> 1 & 3u; }

/* SWS = 1000 stops the scan. Which row's registers then apply is not said: SW1's are taken. */
unsigned glim_scanning_rows(uint8_t configuration) {
    const unsigned sws = configuration >> 4;
    return sws <= 8 ? 9 - sws : 9;
}

void glim_scanning_configure(glim_emulated_chip *chip, uint8_t before, uint8_t after,
                             double row_time_s) {
    if (osde(before) != osde(after)) {
        chip->detecting = !osde(before); /* Only a change from 00 sets it off. */
        chip->detected_s = glim_model_clock_s(chip) + 2 * glim_scanning_rows(after) * row_time_s;
    }
    glim_model_retime(glim_model_emulator(chip));
}

uint8_t glim_scanning_detect(const glim_emulated_chip *chip, uint8_t configuration,
                             unsigned columns, uint8_t *bank, unsigned stride) {
    const model *kind = glim_model_of(chip);
    const bool shorts = osde(configuration) == OSDE_SHORTS;
    bool found = false;
    memset(bank, 0, kind->rows * stride);
    for (unsigned row = 0; row < glim_scanning_rows(configuration); row++) {
        for (unsigned column = 0; column < columns; column++) {
            if (chip->dots[row * kind->columns + column] ==
                (shorts ? GLIM_LED_SHORT : GLIM_LED_OPEN)) {
                bank[row * stride + column / 8] |= (uint8_t)(1u << column % 8);
                found = true;
            }
        }
    }
    return !found ? 0 : shorts ? MODEL_SHORT_FLAG : MODEL_OPEN_FLAG;
}
