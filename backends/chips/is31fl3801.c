/* The LED half of the IS31FL3801 (datasheet 1.7). */
#include "backends/chips/is31fl3801.h"
#include "backends/chips/diagnose.h"
#include "backends/chips/facts.h"
#include "backends/chips/nearest.h"
#include "backends/chips/scan_settings.h"

enum {
    REG_PWM = 0x01,
    REG_SCALING = 0x90,
    REG_CONFIGURATION = 0xA0,
    REG_GLOBAL_CURRENT = 0xA1,
    REG_PULLS = 0xB0,
    REG_SPREAD_SPECTRUM = 0xB1,
    REG_PWM_FREQUENCY = 0xB2,
    REG_OPEN_SHORT = 0xB3,
    REG_RESET = 0xCF,

    REG_TOUCH_ID = 0x00
};

#define TOUCH_ID_CODE 0x31
#define RESET_CODE 0xAE
#define RESET_WAIT_MS 11 /* The datasheet gives none. */
#define MAX_GAIN 64
#define CS_LINES 16
#define DEFAULT_ROWS 8
#define DEFAULT_PULL 3       /* 2 kOhm in the off time */
#define DETECTION_PULLS 0x30 /* The second case of "Open/short detect function". */

enum {
    SWEEP_DARK = STEP_SWEEP,
    SWEEP_PWM,
    SWEEP_SCALING,
    SWEEP_PULLS,
    SWEEP_SPREAD_SPECTRUM,
    SWEEP_FREQUENCY,
    SWEEP_TOUCH
};

static uint8_t spread_spectrum(const glim_chip_options *options) {
    static const uint16_t ranges_percent[] = {5, 15, 24, 34};
    static const uint16_t cycles_us[] = {1980, 1200, 820, 660};
    if (!options || !options->spread_percent) {
        return 0;
    }
    const uint16_t cycle_us = options->spread_cycle_us ? options->spread_cycle_us : cycles_us[0];
    return (uint8_t)(0x10 | glim_nearest(ranges_percent, 4, options->spread_percent) << 2 |
                     glim_nearest(cycles_us, 4, cycle_us));
}

/* Its defaults may have been overwritten, so even after a reset every register is written. As the
 * chip is dark meanwhile, PWM can be the first frame's. */
static bool begin_dark(glim_wire *wire, glim_driver *driver) {
    if (driver->flags & DRIVER_KNOWN) {
        return true;
    }
    __builtin_memcpy(glim_held_pwm(driver), driver->pwm, GLIM_IS31FL3801_SLOTS);
    if (driver->controls) {
        driver->controls->hooks->notify(driver, NEWS_SETTING_UP);
    }
    return glim_wire_put(wire, HEADER_LEDS, REG_CONFIGURATION,
                         glim_scan_configuration(driver->chip, DEFAULT_ROWS));
}

static bool act(glim_wire *wire, glim_driver *driver, uint8_t step) {
    const glim_chip *chip = driver->chip;
    const glim_chip_options *options = chip->options;
    switch (step) {
    case STEP_IDENTIFY:
        driver->flags |= options && options->single_writes ? DRIVER_SINGLE_WRITES : 0;
        return glim_wire_expect(wire, HEADER_TOUCH, REG_TOUCH_ID, TOUCH_ID_CODE);
    case STEP_RESET:
        return glim_wire_put_reset(wire, HEADER_LEDS, REG_RESET, RESET_CODE, RESET_WAIT_MS);
    case SWEEP_DARK:
        return begin_dark(wire, driver);
    case SWEEP_PWM:
        return glim_wire_sweep(wire, &chip->type->pwm, 0, glim_held_pwm(driver));
    case SWEEP_SCALING:
        return glim_wire_sweep_scaling(wire, 0);
    case SWEEP_PULLS:
        return glim_wire_put(wire, HEADER_LEDS, REG_PULLS,
                             glim_pull_codes(chip, DEFAULT_PULL) |
                                 (options && options->phase_shift ? 0x80 : 0));
    case SWEEP_SPREAD_SPECTRUM:
        return glim_wire_put(wire, HEADER_LEDS, REG_SPREAD_SPECTRUM, spread_spectrum(options));
    case SWEEP_FREQUENCY:
        return glim_wire_put(wire, HEADER_LEDS, REG_PWM_FREQUENCY,
                             glim_setting_code(chip->pwm_frequency, 1));
    case SWEEP_TOUCH:
        return !options || !options->touch || glim_touch_sweep(wire, driver);
    case STEP_GAIN:
        return glim_wire_put(wire, HEADER_LEDS, REG_GLOBAL_CURRENT,
                             glim_lesser(driver->gain, MAX_GAIN));
    case STEP_POWER:
        return glim_wire_put(wire, HEADER_LEDS, REG_CONFIGURATION,
                             glim_scan_configuration(chip, DEFAULT_ROWS) |
                                 !(driver->flags & DRIVER_OFF));
    case STEP_PAINT:
        return glim_wire_paint(wire);
    default:
        return true;
    }
}

static uint16_t slot(glim_pin pin) { return (uint16_t)GLIM_IS31FL3801_SLOT(pin.sw, pin.cs); }

void glim_is31fl3801_diagnose(glim_diagnosis *run) {
    const glim_chip *chip = run->session.driver->chip;
    const bool nine_rows = chip->rows >= 9;
    const glim_detector detector = {.page = HEADER_LEDS,
                                    .configuration_reg = REG_CONFIGURATION,
                                    .flags_reg = REG_OPEN_SHORT,
                                    .configuration = glim_scan_configuration(chip, DEFAULT_ROWS),
                                    .rows = nine_rows ? 9 : 8,
                                    .columns = nine_rows ? 15 : 16,
                                    .slot = slot};
    glim_diagnosis_light_all(run, HEADER_LEDS, REG_GLOBAL_CURRENT);
    glim_session_put(&run->session, HEADER_LEDS, REG_PULLS, DETECTION_PULLS);
    glim_diagnosis_detect(run, &detector);
}

/* The header is the whole command. It goes as data, so that a failure counts against the chip. */
static bool send_save(glim_wire *wire) {
    if (!glim_wire_reach(wire, PAGE_NONE)) {
        return false;
    }
    wire->scratch[0] = HEADER_SAVE;
    wire->transfer =
        (glim_transfer){.address = wire->current->chip->address, .size = 1, .out = wire->scratch};
    return glim_wire_queue(wire);
}

glim_status glim_wire_save_defaults(glim_wire *wire, glim_driver *driver) {
    glim_session session = glim_session_open(wire, driver, driver->chip->type == &glim_is31fl3801);
    for (bool more = session.status == GLIM_OK; more;) {
        more = glim_session_repeat(&session, send_save(wire));
    }
    return session.status;
}

#ifndef __AVR__
/* Formulas 1 to 3. */
static const glim_chip_facts facts = {.name = "is31fl3801",
                                      .sw_count = 9,
                                      .cs_count = CS_LINES,
                                      .first_address = 0x34,
                                      .address_count = 4,
                                      .slot_count = GLIM_IS31FL3801_SLOTS,
                                      .scaling_count = CS_LINES,
                                      .scaling_layout = GLIM_SCALING_BY_CS,
                                      .reference_volts = 342,
                                      .default_resistor_ohms = 10000,
                                      .rated_peak_ma = 35,
                                      .has_gain = true,
                                      .gain_max = MAX_GAIN,
                                      .gain_divisor = MAX_GAIN,
                                      .scaling_max = 255,
                                      .scaling_divisor = 256,
                                      .lit_ppm = 965562,
                                      .default_rows = DEFAULT_ROWS,
                                      .has_rows_setting = true,
                                      .has_touch = true,
                                      .has_diagnosis = true,
                                      .slot = slot};
#endif

const glim_chip_type glim_is31fl3801 = {.act = act,
                                        .pwm = {HEADER_LEDS, REG_PWM, {GLIM_IS31FL3801_SLOTS}},
                                        .scaling = {HEADER_LEDS, REG_SCALING, {CS_LINES}},
                                        .registers_per_tick = GLIM_REGISTERS_PER_TICK(
                                            GLIM_IS31FL3801_SLOTS + CS_LINES + TOUCH_REGISTERS + 5),
                                        GLIM_FACTS(facts)};
