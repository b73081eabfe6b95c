/* The IS31FL3801: its headers, its saved defaults and its LED half. */
#include <string.h>

#include "backends/emulator/model.h"

enum { LED_HEADER = 0x55, TOUCH_HEADER = 0xAA, SAVE_HEADER = 0xA5 };
enum {
    PWM = 0x01,
    SCALING = 0x90,
    CONFIGURATION = 0xA0,
    GLOBAL_CURRENT = 0xA1,
    PULLS = 0xB0,
    SPREAD = 0xB1,
    FREQUENCY = 0xB2,
    FLAGS = 0xB3,
    FLAGS_END = 0xC5,
    RESET = 0xCF
};
enum { SSD = 1, RESET_KEY = 0xAE, MOST_CURRENT = 0x40, ROWS = 9, COLUMNS = 16 };

static const double row_time_s = 31.07e-6;

static bool is_flags(unsigned reg) { return reg >= FLAGS && reg < FLAGS_END; }

/* One pin is both CS16 and SW9. */
static unsigned columns_of(uint8_t configuration) {
    return glim_scanning_rows(configuration) == ROWS || configuration >> 4 == 8 ? 15 : 16;
}

static bool header(glim_emulated_chip *chip, uint8_t byte) {
    glim_touch_half_wake(chip);
    if (byte == LED_HEADER || byte == TOUCH_HEADER) {
        chip->page = byte == LED_HEADER ? MODEL_LED_HALF : MODEL_TOUCH_HALF;
        return true;
    }
    if (byte == SAVE_HEADER) {
        memcpy(chip->touch.saved, chip->registers, sizeof chip->touch.saved);
        chip->touch.has_saved = true;
        chip->counts.saves++;
    } else {
        glim_model_violate(chip, "%02Xh is not a header", byte);
    }
    return false;
}

static const char *refuse_write(glim_emulated_chip *chip, unsigned page, unsigned reg,
                                uint8_t value) {
    (void)chip;
    if (page == MODEL_TOUCH_HALF) {
        return glim_touch_half_refuse_write(reg, value);
    }
    switch (reg) {
    case GLOBAL_CURRENT:
        return value & 0x80 ? MODEL_RESERVED : NULL;
    case PULLS:
        return value & 0x08 ? MODEL_RESERVED : NULL;
    case SPREAD:
        return value & 0xE0 ? MODEL_RESERVED : NULL;
    case FREQUENCY:
        return value & 0xF8 ? MODEL_RESERVED : NULL;
    case RESET:
        return value != RESET_KEY ? MODEL_RESERVED : NULL;
    default:
        if (is_flags(reg)) {
            return MODEL_READ_ONLY;
        }
        return reg >= PWM && reg <= CONFIGURATION ? NULL : MODEL_NO_REGISTER;
    }
}

static const char *refuse_read(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (page == MODEL_TOUCH_HALF) {
        return glim_touch_half_refuse_read(reg);
    }
    if (!is_flags(reg)) {
        return "cannot be read";
    }
    return chip->detecting ? MODEL_TOO_EARLY : NULL;
}

static void reset_led_half(glim_emulated_chip *chip) {
    uint8_t *led = chip->registers[MODEL_LED_HALF];
    chip->detecting = false;
    if (chip->touch.has_saved) {
        memcpy(led, chip->touch.saved[MODEL_LED_HALF], 256);
        return;
    }
    memset(led, 0, 256);
    led[CONFIGURATION] = 0x10;
    led[PULLS] = 0x33;
    led[FREQUENCY] = 0x01;
}

static void store(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t value) {
    if (page == MODEL_TOUCH_HALF) {
        glim_touch_half_store(chip, reg, value);
    }
    if (page != MODEL_LED_HALF) {
        return;
    }
    const uint8_t before = chip->registers[page][reg];
    chip->registers[page][reg] = value;
    if (reg == RESET && value == RESET_KEY) {
        reset_led_half(chip);
        chip->counts.resets++;
    }
    if (reg == CONFIGURATION) {
        glim_scanning_configure(chip, before, value, row_time_s);
    } else if (reg == FREQUENCY || reg == RESET) {
        glim_model_retime(glim_model_emulator(chip));
    }
}

static uint8_t load(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    return page == MODEL_TOUCH_HALF ? glim_touch_half_load(chip, reg) : chip->registers[page][reg];
}

static void power_up(glim_emulated_chip *chip) {
    reset_led_half(chip);
    glim_touch_half_reset(chip);
}

/* The two cases under "Open/short detect function". */
static bool can_detect(const uint8_t *led) {
    return led[GLOBAL_CURRENT] <= MOST_CURRENT &&
           ((led[PULLS] == 0x00 && led[GLOBAL_CURRENT] >= 0x0F) ||
            (led[PULLS] == 0x30 && led[GLOBAL_CURRENT] >= 0x01));
}

static void catch_up(glim_emulated_chip *chip) {
    uint8_t *led = chip->registers[MODEL_LED_HALF];
    glim_touch_half_catch_up(chip);
    if (!chip->detecting || glim_model_clock_s(chip) < chip->detected_s) {
        return;
    }
    chip->detecting = false;
    if (can_detect(led)) {
        glim_scanning_detect(chip, led[CONFIGURATION], columns_of(led[CONFIGURATION]), &led[FLAGS],
                             2);
    } else {
        glim_model_violate(chip, "open and short detection needs other values in A1h and B0h");
    }
}

static bool is_enabled(const glim_emulated_chip *chip) {
    return chip->registers[MODEL_LED_HALF][CONFIGURATION] & SSD;
}

static double pace(const glim_emulated_chip *chip) {
    static const double khz[8] = {55, 32, 4, 2, 1, 0.5, 0.25, 80};
    return khz[chip->registers[MODEL_LED_HALF][FREQUENCY] & 7] / 32;
}

static double shine(glim_emulated_chip *chip) {
    const uint8_t *led = chip->registers[MODEL_LED_HALF];
    const unsigned rows = glim_scanning_rows(led[CONFIGURATION]);
    const unsigned columns = columns_of(led[CONFIGURATION]);
    const int gcc = led[GLOBAL_CURRENT] & 0x7F;
    const float global = (float)(gcc < MOST_CURRENT ? gcc : MOST_CURRENT) / (64.0f * 255 * 255);
    for (unsigned row = 0; row < rows; row++) {
        for (unsigned column = 0; column < columns; column++) {
            const unsigned dot = row * COLUMNS + column;
            chip->light[dot] = (float)(led[PWM + dot] * led[SCALING + column]) * global;
        }
    }
    /* Formulas 1 to 3. */
    return 342e3 / chip->spec.resistor_ohms * (255.0 / 256) * (255.0 / 256) * (30 / 31.07) / rows;
}

const model glim_model_3801 = {
    .name = "is31fl3801",
    .first_address = 0x34,
    .address_count = 4,
    .rows = ROWS,
    .columns = COLUMNS,
    .head_size = 2,
    .typical_ohms = 10000,
    .max_speed_hz = 400000,
    .refuse_write = refuse_write,
    .refuse_read = refuse_read,
    .store = store,
    .load = load,
    .header = header,
    .power_up = power_up,
    .catch_up = catch_up,
    .is_enabled = is_enabled,
    .pace = pace,
    .shine = shine,
};
