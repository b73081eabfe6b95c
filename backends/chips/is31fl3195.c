/* The IS31FL3195 in current level mode. Its bands are its scaling, and all share one register. */
#include "backends/chips/is31fl3195.h"
#include "backends/chips/facts.h"
#include "backends/chips/nearest.h"

#define RESET_WAIT_MS 2 /* At least one whole millisecond; flight controllers wait 0.1. */
#define BANDS 4
#define PATTERN_REGISTERS 64

enum {

    SWEEP_LEVELS = STEP_SWEEP,
    SWEEP_UPDATE,
    SWEEP_MODE,
    SWEEP_HOLD,
    SWEEP_PUMP,
    SWEEP_PUMP_DETECTION,
    SWEEP_PHASE_DELAY,
    SWEEP_CHECK
};

static const glim_chip_options *options_of(const glim_driver *driver) {
    static const glim_chip_options defaults;
    return driver->chip->options ? driver->chip->options : &defaults;
}

static const glim_patterns *patterns_of(const glim_driver *driver) {
    return driver->controls ? driver->controls->patterns : NULL;
}

/* Table 3 */
static uint8_t shutdown_control(const glim_driver *driver) {
    const glim_chip_options *options = options_of(driver);
    return (uint8_t)((~options->unused_outputs & 15) << 4 | options->pump_starts_high << 3 |
                     (options->sleep & 3) << 1 | !(driver->flags & DRIVER_OFF));
}

/* Table 6. A floating output would hold the pump at 1.5x. */
static uint8_t pump_detection(const glim_chip_options *options) {
    static const uint16_t headrooms_mv[] = {50, 100, 125, 150, 175, 200, 250, 300};
    const uint8_t code =
        options->headroom_mv ? glim_nearest(headrooms_mv, 8, options->headroom_mv) : 3;
    return (uint8_t)(code << 4 | ((options->unused_outputs | options->unpumped_outputs) & 15));
}

/* Table 7 */
static uint8_t bands(const glim_driver *driver) {
    unsigned codes = 0;
    for (unsigned output = 0; output < OUTPUTS; output++) {
        const uint8_t band =
            driver->controls ? driver->controls->scaling[OUTPUTS + output] : driver->gain;
        codes |= (unsigned)glim_setting_code(glim_lesser(band, BANDS), 0) << 2 * output;
    }
    return (uint8_t)codes;
}

bool glim_is31fl3195_update(glim_wire *wire, glim_driver *driver) {
    if (!(driver->flags & DRIVER_UPDATE_DUE)) {
        return true;
    }
    if (glim_wire_put(wire, PAGE_NONE, REG_COLOR_UPDATE, COMMAND_CODE)) {
        driver->flags &= (uint8_t)~DRIVER_UPDATE_DUE;
    }
    return false;
}

static bool paint(glim_wire *wire, glim_driver *driver) {
    uint8_t *held = glim_held_pwm(driver);
    for (uint8_t *at = &driver->scan.cursor; *at < OUTPUTS; ++*at) {
        const uint8_t wanted = driver->pwm[*at];
        if (wanted == held[*at] || (wanted > held[*at] && glim_is_falling(driver))) {
            continue;
        }
        if (glim_wire_put(wire, PAGE_NONE, glim_is31fl3195_level_reg(*at), wanted)) {
            held[(*at)++] = wanted;
            driver->flags |= DRIVER_UPDATE_DUE;
        }
        return false;
    }
    if (!glim_is31fl3195_update(wire, driver)) {
        return false;
    }
    driver->scan.cursor = 0;
    return true;
}

static bool sweep_levels(glim_wire *wire, glim_driver *driver) {
    if (patterns_of(driver)) {
        const glim_bank bank = {PAGE_NONE, REG_PATTERNS, {PATTERN_REGISTERS}};
        return glim_wire_sweep(wire, &bank, 0, patterns_of(driver)->held);
    }
    const uint8_t output = driver->part;
    return glim_wire_put(wire, PAGE_NONE, glim_is31fl3195_level_reg(output),
                         glim_held_pwm(driver)[output]) &&
           ++driver->part == OUTPUTS;
}

/* Any transaction wakes the chip, so one that may sleep is not refreshed while it is dark. */
static bool is_left_to_sleep(const glim_driver *driver) {
    const uint8_t *pwm = driver->pwm;
    return (driver->flags & DRIVER_REFRESHING) && options_of(driver)->sleep &&
           !(pwm[0] | pwm[1] | pwm[2] | pwm[3]) &&
           !(patterns_of(driver) && patterns_of(driver)->running);
}

static bool act(glim_wire *wire, glim_driver *driver, uint8_t step) {
    const glim_chip_options *options = options_of(driver);
    const glim_patterns *patterns = patterns_of(driver);
    const bool known = driver->flags & DRIVER_KNOWN;
    if (is_left_to_sleep(driver)) {
        driver->owed = 0;
        return false;
    }
    switch (step) {
    case STEP_IDENTIFY:
        return glim_wire_expect(wire, PAGE_NONE, REG_ID, (uint8_t)(driver->chip->address << 1));
    case STEP_RESET:
        return glim_wire_put_reset(wire, PAGE_NONE, REG_RESET, COMMAND_CODE, RESET_WAIT_MS);
    case SWEEP_LEVELS:
        return !known || sweep_levels(wire, driver);
    case SWEEP_UPDATE:
        return !known || glim_wire_put(wire, PAGE_NONE, REG_COLOR_UPDATE, COMMAND_CODE);
    case SWEEP_MODE:
        return !known ||
               glim_wire_put(wire, PAGE_NONE, REG_MODE, patterns ? patterns->held_mode : 0);
    case SWEEP_HOLD:
        return !known ||
               glim_wire_put(wire, PAGE_NONE, REG_HOLD, patterns ? patterns->held_hold : 0);
    case SWEEP_PUMP:
        return glim_wire_put(wire, PAGE_NONE, REG_PUMP, 0x20 | (options->pump & 3));
    case SWEEP_PUMP_DETECTION:
        return glim_wire_put(wire, PAGE_NONE, REG_PUMP_DETECTION, pump_detection(options));
    case SWEEP_PHASE_DELAY:
        return glim_wire_put(wire, PAGE_NONE, REG_PHASE_DELAY, options->short_phase_delay ? 3 : 1);
    case SWEEP_CHECK: /* Listed as write-only, but flight controllers read it. */
        return !(driver->flags & DRIVER_RUNNING) ||
               glim_wire_expect(wire, PAGE_NONE, REG_SHUTDOWN, shutdown_control(driver));
    case STEP_GAIN:
        return glim_wire_put(wire, PAGE_NONE, REG_BANDS, bands(driver));
    case STEP_POWER: /* A refresh could hide a reset since the check, and wake the default band. */
        return (driver->flags & DRIVER_REFRESHING) ||
               glim_wire_put(wire, PAGE_NONE, REG_SHUTDOWN, shutdown_control(driver));
    case STEP_PAINT:
        return patterns || paint(wire, driver);
    default:
        return true;
    }
}

glim_status glim_wire_read_patterns(glim_wire *wire, glim_driver *driver, uint8_t states[4]) {
    glim_session session = glim_session_open(wire, driver, driver->chip->type == &glim_is31fl3195);
    for (uint8_t i = 0; i < OUTPUTS; i++) {
        states[i] = glim_session_get(&session, PAGE_NONE, REG_PATTERN_STATE + i);
    }
    return session.status;
}

#ifndef __AVR__
static uint16_t slot(glim_pin pin) { return (uint16_t)GLIM_IS31FL3195_SLOT(pin.cs); }

/* Formulas 1 and 2, and table 7. */
static const glim_chip_facts facts = {.name = "is31fl3195",
                                      .sw_count = 1,
                                      .cs_count = OUTPUTS,
                                      .first_address = 0x54,
                                      .address_count = 4,
                                      .slot_count = OUTPUTS,
                                      .scaling_count = OUTPUTS,
                                      .scaling_layout = GLIM_SCALING_BY_SLOT,
                                      .reference_volts = 240,
                                      .default_resistor_ohms = 12000,
                                      .rated_peak_ma = 20,
                                      .gain_max = 1,
                                      .gain_divisor = 1,
                                      .scaling_min = 1,
                                      .scaling_max = BANDS,
                                      .scaling_divisor = BANDS,
                                      .lit_ppm = 1000000,
                                      .default_rows = 1,
                                      .has_patterns = true,
                                      .slot = slot};
#endif

const glim_chip_type glim_is31fl3195 = {.act = act,
                                        .pwm = {PAGE_NONE, 0, {OUTPUTS}},
                                        .scaling = {PAGE_NONE, BANDS, {OUTPUTS}},
                                        .registers_per_tick =
                                            GLIM_REGISTERS_PER_TICK(PATTERN_REGISTERS + 8),
                                        GLIM_FACTS(facts)};
