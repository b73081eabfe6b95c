/* The IS31FL3733, and the 3736, which has a dot on only every second address. */
#include <string.h>

#include "backends/emulator/model.h"

enum { CONTROL_PAGE, PWM_PAGE, BREATH_PAGE, FUNCTION_PAGE, PAGE_COUNT };
enum { OPENS = 0x18, SHORTS = 0x30, CONTROL_END = 0x48, DOTS_END = 0xC0 };
enum {
    CONFIGURATION = 0x00,
    GLOBAL_CURRENT = 0x01,
    TIMERS = 0x02,
    TIME_UPDATE = 0x0E,
    PULL_UP = 0x0F,
    PULL_DOWN = 0x10,
    RESET = 0x11,
    TEST_ENABLE = 0xE0,
    TEST_ROW = 0xE1,
    TEST_LAST = 0xE3
};
enum { SSD = 1, B_EN = 2, OSD = 4, PFS_FASTEST = 2, PFS_LAST = 4 };
enum { IAB = 4, IAC = 8, ABM1_FLAG = 4, TIMER_COUNT = 3 };

static const double detection_time_s = 0.003264;

static uint8_t configuration_of(const glim_emulated_chip *chip) {
    return chip->registers[FUNCTION_PAGE][CONFIGURATION];
}

static unsigned pfs(uint8_t configuration) { return configuration >> 3 & 7u; }

static unsigned address_of(const glim_emulated_chip *chip, unsigned row, unsigned column) {
    return 16 * row + (chip->spec.model == GLIM_MODEL_3736 ? 2 * column : column);
}

static bool is_on(const glim_emulated_chip *chip, unsigned address) {
    return chip->registers[CONTROL_PAGE][address / 8] >> address % 8 & 1;
}

/* Returns 1 to 3, or 0 in PWM mode. */
static unsigned timer_of(const glim_emulated_chip *chip, unsigned address) {
    return configuration_of(chip) & B_EN ? chip->registers[BREATH_PAGE][address] & 3u : 0;
}

static model_breath_point breath_at(const glim_emulated_chip *chip, unsigned timer,
                                    double clock_s) {
    return glim_breath_at(chip->breath.latched[timer], clock_s - chip->breath.started_s,
                          chip->spec.breath_gamma);
}

/* ---- What is forbidden ---- */

static bool is_valid_timer_byte(unsigned index, uint8_t value) {
    switch (index) {
    case 0:
        return !(value & 1) && (value >> 1 & 15) <= 8;
    case 1:
        return !(value & 1) && (value >> 1 & 15) <= 10;
    case 2:
        return value >> 6 <= 1;
    default:
        return true;
    }
}

static const char *refuse_test_mode(const glim_emulated_chip *chip, unsigned reg, uint8_t value) {
    if (reg == TEST_ENABLE) {
        return value <= 1 ? NULL : MODEL_RESERVED;
    }
    if (!chip->registers[FUNCTION_PAGE][TEST_ENABLE]) {
        return "is reached only in test mode";
    }
    return value ? "must keep its default" : NULL;
}

static const char *refuse_function(const glim_emulated_chip *chip, unsigned reg, uint8_t value) {
    if (reg >= TEST_ENABLE && reg <= TEST_LAST && chip->spec.model == GLIM_MODEL_3733) {
        return refuse_test_mode(chip, reg, value);
    }
    if (reg >= TIMERS && reg < TIME_UPDATE) {
        return is_valid_timer_byte((reg - TIMERS) % 4, value) ? NULL : MODEL_RESERVED;
    }
    switch (reg) {
    case CONFIGURATION:
        return pfs(value) <= (chip->spec.later_revision ? PFS_LAST : 0) ? NULL : MODEL_RESERVED;
    case GLOBAL_CURRENT:
        return NULL;
    case TIME_UPDATE:
        return value ? MODEL_RESERVED : NULL;
    case PULL_UP:
    case PULL_DOWN:
        return value > 7 ? MODEL_RESERVED : NULL;
    default:
        return reg == RESET ? MODEL_READ_ONLY : MODEL_NO_REGISTER;
    }
}

static const char *refuse_write(glim_emulated_chip *chip, unsigned page, unsigned reg,
                                uint8_t value) {
    if (reg >= MODEL_MASK) {
        return glim_paging_refuse_write(chip, reg, value, PAGE_COUNT, 0x0F);
    }
    if (page == FUNCTION_PAGE) {
        return refuse_function(chip, reg, value);
    }
    if (page >= PAGE_COUNT || reg >= (page == CONTROL_PAGE ? CONTROL_END : DOTS_END)) {
        return MODEL_NO_REGISTER;
    }
    if (page == CONTROL_PAGE && reg >= OPENS) {
        return MODEL_READ_ONLY;
    }
    return page == BREATH_PAGE && value > 3 ? MODEL_RESERVED : NULL;
}

static const char *refuse_read(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (page == CONTROL_PAGE && reg >= OPENS && reg < CONTROL_END) {
        return chip->detecting ? MODEL_TOO_EARLY : NULL;
    }
    const bool readable =
        reg == MODEL_LOCK || reg == MODEL_STATUS || (page == FUNCTION_PAGE && reg == RESET);
    return readable ? NULL : "cannot be read";
}

/* ---- Registers ---- */

static void start_timers(glim_emulated_chip *chip) {
    chip->breath.started_s = glim_model_clock_s(chip);
    memset(chip->breath.reported, 0, sizeof chip->breath.reported);
    memset(chip->breath.joined_s, 0, sizeof chip->breath.joined_s);
}

static void configure(glim_emulated_chip *chip, uint8_t before, uint8_t after) {
    const unsigned risen = after & ~(unsigned)before;
    if (risen & B_EN) {
        start_timers(chip);
        chip->breath.awaits_update = true;
        chip->counts.engine_starts++;
    }
    if (risen & OSD) {
        chip->detected_s = glim_model_clock_s(chip) + detection_time_s;
    }
    chip->detecting = after & OSD && (chip->detecting || risen & OSD);
    glim_model_retime(glim_model_emulator(chip));
}

/* The last step of figure 16. Out of that order, the timers take the new times where they are. */
static void update_timers(glim_emulated_chip *chip) {
    memcpy(chip->breath.latched, &chip->registers[FUNCTION_PAGE][TIMERS],
           sizeof chip->breath.latched);
    if (!(configuration_of(chip) & B_EN)) {
        return;
    }
    if (chip->breath.awaits_update || chip->spec.readings & GLIM_READING_UPDATE_RESTARTS) {
        chip->counts.engine_starts += !chip->breath.awaits_update;
        chip->breath.awaits_update = false;
        start_timers(chip);
    }
}

static void check_assignment(const glim_emulated_chip *chip, unsigned address) {
    const unsigned timer = timer_of(chip, address);
    if (timer && pfs(configuration_of(chip)) == PFS_FASTEST &&
        !(chip->breath.latched[timer - 1][1] >> 1 & 15)) {
        glim_model_violate(chip, "T4 must not be 0 at 26.7 kHz");
    }
}

static void store(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t value) {
    if (reg >= MODEL_MASK) {
        glim_paging_store(chip, reg, value);
        return;
    }
    const uint8_t before = chip->registers[page][reg];
    chip->registers[page][reg] = value;
    if (page == BREATH_PAGE && reg < DOTS_END && value != before) {
        chip->breath.joined_s[reg] = glim_model_clock_s(chip);
        check_assignment(chip, reg);
    } else if (page == FUNCTION_PAGE && reg == CONFIGURATION) {
        configure(chip, before, value);
    } else if (page == FUNCTION_PAGE && reg == TIME_UPDATE && value == 0) {
        update_timers(chip);
        for (unsigned address = 0; address < DOTS_END; address++) {
            check_assignment(chip, address);
        }
    }
}

static uint8_t load(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    if (reg >= MODEL_MASK) {
        return glim_paging_load(chip, reg);
    }
    if (page == FUNCTION_PAGE) {
        glim_model_reset(chip);
    }
    return chip->registers[page][reg];
}

static void power_up(glim_emulated_chip *chip) { memset(&chip->breath, 0, sizeof chip->breath); }

/* ---- What happens by itself ---- */

static void flag_dots(glim_emulated_chip *chip, glim_led_state state, unsigned bank, uint8_t flag,
                      double ago_s) {
    const model *kind = glim_model_of(chip);
    for (unsigned dot = 0; dot < kind->rows * kind->columns; dot++) {
        const unsigned address = address_of(chip, dot / kind->columns, dot % kind->columns);
        uint8_t *flags = &chip->registers[CONTROL_PAGE][bank + address / 8];
        const uint8_t bit = (uint8_t)(1u << address % 8);
        if (is_on(chip, address) && chip->dots[dot] == state) {
            *flags |= bit;
            glim_paging_raise(chip, flag, flag, ago_s);
        } else if (is_on(chip, address)) {
            *flags &= (uint8_t)~bit;
        }
    }
}

static void finish_detection(glim_emulated_chip *chip) {
    const double ago_s = glim_model_clock_s(chip) - chip->detected_s;
    if (ago_s < 0) {
        return;
    }
    chip->detecting = false;
    if (chip->registers[FUNCTION_PAGE][GLOBAL_CURRENT] != 1) {
        glim_model_violate(chip, "open and short detection needs a global current of 01h");
        return;
    }
    flag_dots(chip, GLIM_LED_OPEN, OPENS, MODEL_OPEN_FLAG, ago_s);
    flag_dots(chip, GLIM_LED_SHORT, SHORTS, MODEL_SHORT_FLAG, ago_s);
}

static void catch_up(glim_emulated_chip *chip) {
    if (chip->detecting) {
        finish_detection(chip);
    }
    for (unsigned timer = 0; timer < TIMER_COUNT && configuration_of(chip) & B_EN; timer++) {
        const uint8_t *latched = chip->breath.latched[timer];
        if (chip->breath.reported[timer] || !(latched[2] & 15 || latched[3])) {
            continue;
        }
        const double ended_s = breath_at(chip, timer, glim_model_clock_s(chip)).ended_s;
        if (ended_s >= 0) {
            chip->breath.reported[timer] = true;
            glim_paging_raise(chip, IAB, (uint8_t)(ABM1_FLAG << timer), ended_s);
        }
    }
    glim_paging_auto_clear(chip, IAC);
}

static bool is_enabled(const glim_emulated_chip *chip) { return configuration_of(chip) & SSD; }

static model_sync sync(const glim_emulated_chip *chip) {
    static const model_sync roles[] = {MODEL_SYNC_OFF, MODEL_SYNC_MASTER, MODEL_SYNC_SLAVE,
                                       MODEL_SYNC_OFF};
    return roles[configuration_of(chip) >> 6];
}

static double pace(const glim_emulated_chip *chip) {
    static const double paces[8] = {1, 1.0 / 2, 3, 1.0 / 4, 1.0 / 8, 1, 1, 1};
    return chip->spec.later_revision ? paces[pfs(configuration_of(chip))] : 1;
}

/* ---- Light ---- */

static float duty_of(const glim_emulated_chip *chip, unsigned address,
                     const model_breath_point points[TIMER_COUNT]) {
    const float pwm = (float)chip->registers[PWM_PAGE][address] / 255;
    const unsigned timer = timer_of(chip, address);
    if (!timer) {
        return pwm;
    }
    const model_breath_point *point = &points[timer - 1];
    const double joined_s = chip->breath.joined_s[address];
    if (chip->spec.readings & GLIM_READING_JOINS_NEXT_LOOP && joined_s > chip->breath.started_s &&
        point->ended_s < 0 && breath_at(chip, timer - 1, joined_s).loop == point->loop) {
        return 0;
    }
    return point->level * (chip->spec.readings & GLIM_READING_PWM_SCALES_BREATH ? pwm : 1);
}

static double shine(glim_emulated_chip *chip) {
    const model *kind = glim_model_of(chip);
    const float global = (float)chip->registers[FUNCTION_PAGE][GLOBAL_CURRENT] / 255;
    const unsigned stuck_sw = chip->registers[FUNCTION_PAGE][TEST_ROW] & 15u;
    model_breath_point points[TIMER_COUNT] = {{0}};
    chip->moves = configuration_of(chip) & B_EN;
    for (unsigned timer = 0; chip->moves && timer < TIMER_COUNT; timer++) {
        points[timer] = breath_at(chip, timer, glim_model_clock_s(chip));
    }
    for (unsigned row = 0; row < kind->rows; row++) {
        for (unsigned column = 0; column < kind->columns; column++) {
            const unsigned address = address_of(chip, row, column);
            if (is_on(chip, address) && (!stuck_sw || stuck_sw == row + 1)) {
                chip->light[row * kind->columns + column] = duty_of(chip, address, points) * global;
            }
        }
    }
    /* Formulas 1 to 3. */
    return 840e3 / chip->spec.resistor_ohms * (255.0 / 256) * (255.0 / 256) /
           (stuck_sw ? 1 : 12.75);
}

static bool is_offloaded(glim_emulated_chip *chip, unsigned row, unsigned column) {
    return timer_of(chip, address_of(chip, row, column)) != 0;
}

#define FAMILY                                                                                     \
    .first_address = 0x50, .address_count = 16, .rows = 12, .head_size = 1, .paged = true,         \
    .typical_ohms = 20000, .max_speed_hz = 1000000, .refuse_write = refuse_write,                  \
    .refuse_read = refuse_read, .store = store, .load = load, .power_up = power_up,                \
    .catch_up = catch_up, .is_enabled = is_enabled, .sync = sync, .pace = pace, .shine = shine,    \
    .is_offloaded = is_offloaded

const model glim_model_3733 = {.name = "is31fl3733", .columns = 16, FAMILY};
const model glim_model_3736 = {.name = "is31fl3736", .columns = 8, FAMILY};
