/* The IS31FL3195. */
#include <string.h>

#include "backends/emulator/model.h"

enum {
    IDENTITY = 0x00,
    SHUTDOWN = 0x01,
    MODE = 0x02,
    PUMP = 0x03,
    HEADROOM = 0x04,
    BANDS = 0x05,
    HOLD = 0x06,
    PHASE_DELAY = 0x07,
    STATES = 0x0C,
    PATTERNS = 0x10,
    COLOR_UPDATE = 0x50,
    PATTERN_UPDATES = 0x51,
    RESET = 0x5F
};
enum { SSD = 1, KEY = 0xC5, OUTPUTS = 4, MODE_RGB_W = 1, MODE_RGBY = 2 };

/* Each pattern has a block of 16 registers: nine colours, and then its times and counts. */
enum { BLOCK_SIZE = 16, BLOCK_COLORS = 9, COLOR_ENABLE = 0xC, COLOR_CYCLES = 0xD, NEXT = 0xE };

static bool is_command(unsigned reg) {
    return (reg >= COLOR_UPDATE && reg < PATTERN_UPDATES + OUTPUTS) || reg == RESET;
}

static bool is_state(unsigned reg) { return reg >= STATES && reg < PATTERNS; }

static bool is_reserved(unsigned reg, uint8_t value) {
    if (is_command(reg)) {
        return value != KEY;
    }
    if (reg >= PATTERNS) {
        return (reg % BLOCK_SIZE == COLOR_ENABLE && value > 0x07) ||
               (reg % BLOCK_SIZE == COLOR_CYCLES && value > 0x3F);
    }
    return (reg == MODE && value & 0x0C) || (reg == PUMP && (value < 0x20 || value > 0x22)) ||
           (reg == HEADROOM && value & 0x80) || (reg == PHASE_DELAY && value != 1 && value != 3);
}

static const char *refuse_write(glim_emulated_chip *chip, unsigned page, unsigned reg,
                                uint8_t value) {
    (void)chip, (void)page;
    if (reg == IDENTITY || is_state(reg)) {
        return MODEL_READ_ONLY;
    }
    if (reg > PHASE_DELAY && !(reg >= PATTERNS && reg < COLOR_UPDATE) && !is_command(reg)) {
        return MODEL_NO_REGISTER;
    }
    return is_reserved(reg, value) ? MODEL_RESERVED : NULL;
}

/* 01h is listed as write-only, but flight controllers rely on reading it. */
static const char *refuse_read(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    (void)chip, (void)page;
    return reg == IDENTITY || reg == SHUTDOWN || is_state(reg) ? NULL : "cannot be read";
}

static void latch(glim_emulated_chip *chip, unsigned pattern, unsigned from, unsigned to) {
    const unsigned reg = PATTERNS + BLOCK_SIZE * pattern + from;
    memcpy(&chip->patterns.latched[reg], &chip->registers[0][reg], to - from);
}

static void start(glim_emulated_chip *chip, unsigned pattern) {
    latch(chip, pattern, BLOCK_COLORS, BLOCK_SIZE);
    chip->patterns.started[pattern] = true;
    chip->patterns.started_s[pattern] = glim_model_clock_s(chip);
    chip->patterns.leader = pattern < 3 ? (uint8_t)pattern : chip->patterns.leader;
    chip->counts.engine_starts++;
}

static void store(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t value) {
    if (page != 0 || (is_command(reg) && value != KEY)) {
        return;
    }
    if (reg == RESET) {
        glim_model_reset(chip);
    } else if (reg == COLOR_UPDATE) {
        for (unsigned pattern = 0; pattern < OUTPUTS; pattern++) {
            latch(chip, pattern, 0, BLOCK_COLORS);
        }
    } else if (is_command(reg)) {
        start(chip, reg - PATTERN_UPDATES);
    } else {
        chip->registers[0][reg] = value;
    }
    if (reg == SHUTDOWN) {
        glim_model_retime(glim_model_emulator(chip));
    }
}

static unsigned mode_of(const glim_emulated_chip *chip) { return chip->registers[0][MODE] & 3u; }

/* Whether an output is one of those that run P1 to P3 together. */
static bool is_grouped(const glim_emulated_chip *chip, unsigned output) {
    return mode_of(chip) == MODE_RGBY || (mode_of(chip) == MODE_RGB_W && output < 3);
}

static bool is_offloaded(glim_emulated_chip *chip, unsigned row, unsigned output) {
    (void)row;
    return is_grouped(chip, output) || chip->registers[0][MODE] >> (4 + output) & 1;
}

static model_pattern_point point_of(const glim_emulated_chip *chip, unsigned output) {
    const model_patterns *patterns = &chip->patterns;
    const unsigned first = is_grouped(chip, output) ? patterns->leader : output;
    if (!patterns->started[first]) {
        return (model_pattern_point){.pattern = first};
    }
    return glim_pattern_at(patterns->latched, first, is_grouped(chip, output), chip->spec.readings,
                           glim_model_clock_s(chip) - patterns->started_s[first]);
}

static uint8_t load(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (reg == IDENTITY) {
        return (uint8_t)(chip->spec.address << 1);
    }
    if (!is_state(reg)) {
        return chip->registers[page][reg];
    }
    const unsigned pattern = reg - STATES;
    const model_pattern_point point = point_of(chip, pattern);
    const bool runs = point.running && point.pattern == pattern && is_offloaded(chip, 0, pattern);
    return runs ? (uint8_t)(0x80 | 0x10u << point.color | point.phase) : 0;
}

static void power_up(glim_emulated_chip *chip) {
    uint8_t *registers = chip->registers[0];
    registers[SHUTDOWN] = 0xF0;
    registers[PUMP] = 0x20;
    registers[HEADROOM] = 0x30;
    registers[BANDS] = 0x55;
    registers[PHASE_DELAY] = 0x01;
    memset(&chip->patterns, 0, sizeof chip->patterns);
    for (unsigned pattern = 0; pattern < OUTPUTS; pattern++) {
        registers[PATTERNS + BLOCK_SIZE * pattern + COLOR_ENABLE] = 1;
        registers[PATTERNS + BLOCK_SIZE * pattern + NEXT] = 1;
        latch(chip, pattern, 0, BLOCK_SIZE);
    }
}

static bool is_enabled(const glim_emulated_chip *chip) {
    return chip->registers[0][SHUTDOWN] & SSD;
}

/* Tables 26 and 27. */
static float color_of(const glim_emulated_chip *chip, unsigned output, unsigned pattern,
                      unsigned color) {
    const unsigned reg = output < 3 ? PATTERNS + BLOCK_SIZE * pattern + 3 * color + output
                                    : 0x40 + 3 * (pattern % 3) + color;
    return (float)chip->patterns.latched[reg] / 255;
}

static float level_of(glim_emulated_chip *chip, unsigned output) {
    if (!is_offloaded(chip, 0, output)) {
        return color_of(chip, output, output, 0);
    }
    const model_pattern_point point = point_of(chip, output);
    const bool holds_lit = (chip->registers[0][HOLD] >> 2 * output & 3) == 3;
    chip->moves = true;
    return color_of(chip, output, point.pattern, point.color) *
           (holds_lit && point.past_last_peak ? 1 : point.level);
}

static double shine(glim_emulated_chip *chip) {
    for (unsigned output = 0; output < OUTPUTS; output++) {
        if (chip->registers[0][SHUTDOWN] >> (4 + output) & 1) {
            const int quarters = (chip->registers[0][BANDS] >> 2 * output & 3) + 1;
            chip->light[output] = level_of(chip, output) * (float)quarters / 4;
        }
    }
    return 240e3 / chip->spec.resistor_ohms * (255.0 / 256); /* Formulas 1 and 2. */
}

const model glim_model_3195 = {
    .name = "is31fl3195",
    .first_address = 0x54,
    .address_count = 4,
    .rows = 1,
    .columns = OUTPUTS,
    .head_size = 1,
    .typical_ohms = 12000,
    .max_speed_hz = 1000000,
    .refuse_write = refuse_write,
    .refuse_read = refuse_read,
    .store = store,
    .load = load,
    .power_up = power_up,
    .is_enabled = is_enabled,
    .shine = shine,
    .is_offloaded = is_offloaded,
};
