/* The IS31FL3741 and 3741A. */
#include "backends/emulator/model.h"

enum { PWM_PAGES = 0, SCALING_PAGES = 2, FUNCTION_PAGE = 4, PAGE_COUNT };
enum { FIRST_PAGE_SIZE = 0xB4, SECOND_PAGE_SIZE = 0xAB, ROWS = 9, COLUMNS = 39 };
enum {
    CONFIGURATION = 0x00,
    GLOBAL_CURRENT = 0x01,
    PULLS = 0x02,
    FLAGS = 0x03,
    FLAGS_END = 0x30,
    FREQUENCY = 0x36,
    RESET = 0x3F,
    IDENTITY = 0xFC
};
enum { SSD = 1, IAC = 0x10, RESET_KEY = 0xAE };

static const double row_time_s = 36e-6;

static bool is_dot(unsigned page, unsigned reg) {
    return page < FUNCTION_PAGE && reg < (page % 2 ? SECOND_PAGE_SIZE : FIRST_PAGE_SIZE);
}

static bool exists(const glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (page != FUNCTION_PAGE) {
        return is_dot(page, reg);
    }
    return reg < FLAGS_END || reg == RESET || (reg == FREQUENCY && chip->spec.later_revision);
}

/* The scan's speed for each code of the 3741A's register 36h: 29 kHz, 3.6, 1.8 and 0.9 kHz. */
static double pace_of(uint8_t frequency) {
    switch (frequency) {
    case 0x00:
        return 1;
    case 0x03:
        return 1.0 / 8;
    case 0x07:
        return 1.0 / 16;
    case 0x0B:
        return 1.0 / 32;
    default:
        return 0;
    }
}

static const char *refuse_write(glim_emulated_chip *chip, unsigned page, unsigned reg,
                                uint8_t value) {
    if (reg >= MODEL_MASK) {
        return reg == IDENTITY ? MODEL_READ_ONLY
                               : glim_paging_refuse_write(chip, reg, value, PAGE_COUNT, 0x13);
    }
    if (!exists(chip, page, reg)) {
        return MODEL_NO_REGISTER;
    }
    if (page != FUNCTION_PAGE) {
        return NULL;
    }
    if (reg >= FLAGS && reg < FLAGS_END) {
        return MODEL_READ_ONLY;
    }
    const bool reserved = (reg == PULLS && value & 0x88) || (reg == RESET && value != RESET_KEY) ||
                          (reg == FREQUENCY && pace_of(value) <= 0);
    return reserved ? MODEL_RESERVED : NULL;
}

static const char *refuse_read(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (reg == IDENTITY || reg == MODEL_LOCK || reg == MODEL_MASK || reg == MODEL_STATUS) {
        return NULL;
    }
    if (reg == MODEL_COMMAND || (page == FUNCTION_PAGE && reg == RESET)) {
        return MODEL_WRITE_ONLY;
    }
    if (page == FUNCTION_PAGE && reg >= FLAGS && reg < FLAGS_END && chip->detecting) {
        return MODEL_TOO_EARLY;
    }
    return exists(chip, page, reg) ? NULL : MODEL_NO_REGISTER;
}

static void store(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t value) {
    if (reg >= MODEL_MASK) {
        glim_paging_store(chip, reg, value);
        return;
    }
    const uint8_t before = chip->registers[page][reg];
    chip->registers[page][reg] = value;
    if (page != FUNCTION_PAGE) {
        return;
    }
    if (reg == CONFIGURATION) {
        glim_scanning_configure(chip, before, value, row_time_s);
    } else if (reg == FREQUENCY) {
        glim_model_retime(glim_model_emulator(chip));
    } else if (reg == RESET && value == RESET_KEY) {
        glim_model_reset(chip);
    }
}

static uint8_t load(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (reg == IDENTITY) {
        return (uint8_t)(chip->spec.address << 1);
    }
    return reg >= MODEL_MASK ? glim_paging_load(chip, reg) : chip->registers[page][reg];
}

static void power_up(glim_emulated_chip *chip) { chip->registers[FUNCTION_PAGE][PULLS] = 0x55; }

static void catch_up(glim_emulated_chip *chip) {
    uint8_t *function = chip->registers[FUNCTION_PAGE];
    if (chip->detecting && glim_model_clock_s(chip) >= chip->detected_s) {
        chip->detecting = false;
        if (function[GLOBAL_CURRENT] == 1) {
            const uint8_t flag =
                glim_scanning_detect(chip, function[CONFIGURATION], COLUMNS, &function[FLAGS], 5);
            glim_paging_raise(chip, flag, flag, glim_model_clock_s(chip) - chip->detected_s);
        } else {
            glim_model_violate(chip, "open and short detection needs a global current of 01h");
        }
    }
    glim_paging_auto_clear(chip, IAC);
}

static bool is_enabled(const glim_emulated_chip *chip) {
    return chip->registers[FUNCTION_PAGE][CONFIGURATION] & SSD;
}

static double pace(const glim_emulated_chip *chip) {
    const double chosen = pace_of(chip->registers[FUNCTION_PAGE][FREQUENCY]);
    return chip->spec.later_revision && chosen > 0 ? chosen : 1;
}

static double shine(glim_emulated_chip *chip) {
    const uint8_t *function = chip->registers[FUNCTION_PAGE];
    const unsigned rows = glim_scanning_rows(function[CONFIGURATION]);
    const float global = (float)function[GLOBAL_CURRENT] / (255.0f * 255 * 255);
    for (unsigned row = 0; row < rows; row++) {
        for (unsigned column = 0; column < COLUMNS; column++) {
            /* Figure 8: CS1 to CS30 of every row come first, and then the rest. */
            const unsigned n = column < 30 ? 30 * row + column : 270 + 9 * row + column - 30;
            const unsigned half = n / FIRST_PAGE_SIZE;
            const unsigned reg = n % FIRST_PAGE_SIZE;
            const int drive =
                chip->registers[PWM_PAGES + half][reg] * chip->registers[SCALING_PAGES + half][reg];
            chip->light[row * COLUMNS + column] = (float)drive * global;
        }
    }
    /* Formulas 1 to 3. */
    const double most = 255.0 / 256;
    return 383e3 / chip->spec.resistor_ohms * most * most * most * (32.0 / 36) / rows;
}

const model glim_model_3741 = {
    .name = "is31fl3741",
    .first_address = 0x30,
    .address_count = 4,
    .rows = ROWS,
    .columns = COLUMNS,
    .head_size = 1,
    .paged = true,
    .typical_ohms = 10000,
    .max_speed_hz = 1000000,
    .refuse_write = refuse_write,
    .refuse_read = refuse_read,
    .store = store,
    .load = load,
    .power_up = power_up,
    .catch_up = catch_up,
    .is_enabled = is_enabled,
    .pace = pace,
    .shine = shine,
};
