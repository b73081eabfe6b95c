/* The IS31FL3741 (datasheet tables 2 to 14; the 3741A adds register 36h). */
#include "backends/chips/diagnose.h"
#include "backends/chips/facts.h"
#include "backends/chips/scan_settings.h"

enum { PAGE_PWM = 0, PAGE_SCALING = 2, PAGE_FUNCTION = 4 };

enum {
    REG_CONFIGURATION = 0x00,
    REG_GLOBAL_CURRENT = 0x01,
    REG_PULLS = 0x02,
    REG_OPEN_SHORT = 0x03,
    REG_PWM_FREQUENCY = 0x36,
    REG_RESET = 0x3F,
    REG_INTERRUPT_MASK = 0xF0,
    REG_ID = 0xFC
};

#define RESET_CODE 0xAE
#define RESET_WAIT_MS 11 /* The datasheet gives none; firmware in production waits 10 ms. */
#define DEFAULT_PULL 5   /* 8 kOhm */

enum {
    SWEEP_PWM = STEP_SWEEP,
    SWEEP_PWM_2,
    SWEEP_SCALING,
    SWEEP_SCALING_2,
    SWEEP_PULLS,
    SWEEP_FREQUENCY,
    SWEEP_INTERRUPTS,
    SWEEP_CHECK
};

static uint8_t configuration(const glim_driver *driver) {
    return glim_scan_configuration(driver->chip, 9) | !(driver->flags & DRIVER_OFF);
}

/* Table 5 has auto-clear one bit higher than the 3733 has. */
static uint8_t interrupt_mask(const glim_chip_options *options) {
    const uint8_t interrupts = options ? options->interrupts : 0;
    return (uint8_t)((interrupts & 3) | (interrupts & GLIM_INTERRUPT_AUTO_CLEAR) << 1);
}

static bool act(glim_wire *wire, glim_driver *driver, uint8_t step) {
    const glim_chip *chip = driver->chip;
    switch (step) {
    case STEP_IDENTIFY:
        return glim_wire_expect(wire, PAGE_NONE, REG_ID, (uint8_t)(chip->address << 1));
    case STEP_RESET:
        return glim_wire_put_reset(wire, PAGE_FUNCTION, REG_RESET, RESET_CODE, RESET_WAIT_MS);
    case SWEEP_PWM:
    case SWEEP_PWM_2:
        return glim_wire_sweep_pwm(wire, step - SWEEP_PWM);
    case SWEEP_SCALING:
    case SWEEP_SCALING_2:
        return glim_wire_sweep_scaling(wire, step - SWEEP_SCALING);
    case SWEEP_PULLS:
        return glim_wire_put(wire, PAGE_FUNCTION, REG_PULLS, glim_pull_codes(chip, DEFAULT_PULL));
    case SWEEP_FREQUENCY: /* Its effect on a chip before revision A is not known. */
        return !chip->pwm_frequency ||
               glim_wire_put(wire, PAGE_FUNCTION, REG_PWM_FREQUENCY, chip->pwm_frequency - 1);
    case SWEEP_INTERRUPTS:
        return glim_wire_put(wire, PAGE_NONE, REG_INTERRUPT_MASK,
                             interrupt_mask(GLIM_OPTIONAL(chip->options)));
    case SWEEP_CHECK: /* After an unseen reset, scaling may have landed in PWM: do not light it. */
        return !(driver->flags & DRIVER_RUNNING) ||
               glim_wire_expect(wire, PAGE_FUNCTION, REG_CONFIGURATION, configuration(driver));
    case STEP_GAIN:
        return glim_wire_put(wire, PAGE_FUNCTION, REG_GLOBAL_CURRENT, driver->gain);
    case STEP_POWER:
        return glim_wire_put(wire, PAGE_FUNCTION, REG_CONFIGURATION, configuration(driver));
    case STEP_PAINT:
        return glim_wire_paint(wire);
    default:
        return true;
    }
}

static uint16_t slot(glim_pin pin) { return (uint16_t)GLIM_IS31FL3741_SLOT(pin.sw, pin.cs); }

void glim_is31fl3741_diagnose(glim_diagnosis *run) {
    const glim_detector detector = {.page = PAGE_FUNCTION,
                                    .configuration_reg = REG_CONFIGURATION,
                                    .flags_reg = REG_OPEN_SHORT,
                                    .configuration = configuration(run->session.driver),
                                    .rows = 9,
                                    .columns = 39,
                                    .slot = slot};
    glim_diagnosis_light_all(run, PAGE_FUNCTION, REG_GLOBAL_CURRENT);
    glim_diagnosis_detect(run, &detector);
}

#ifndef __AVR__
/* Formulas 1 to 3. */
static const glim_chip_facts facts = {.name = "is31fl3741",
                                      .sw_count = 9,
                                      .cs_count = 39,
                                      .first_address = 0x30,
                                      .address_count = 4,
                                      .slot_count = GLIM_IS31FL3741_SLOTS,
                                      .scaling_count = GLIM_IS31FL3741_SLOTS,
                                      .scaling_layout = GLIM_SCALING_BY_SLOT,
                                      .reference_volts = 383,
                                      .default_resistor_ohms = 10000,
                                      .rated_peak_ma = 38,
                                      .has_gain = true,
                                      .gain_max = 255,
                                      .gain_divisor = 256,
                                      .scaling_max = 255,
                                      .scaling_divisor = 256,
                                      .lit_ppm = 888889,
                                      .default_rows = 9,
                                      .has_rows_setting = true,
                                      .has_diagnosis = true,
                                      .slot = slot};
#endif

const glim_chip_type glim_is31fl3741 = {.act = act,
                                        .pwm = {PAGE_PWM, 0, {180, 171}},
                                        .scaling = {PAGE_SCALING, 0, {180, 171}},
                                        .registers_per_tick =
                                            GLIM_REGISTERS_PER_TICK(2 * GLIM_IS31FL3741_SLOTS + 5),
                                        GLIM_FACTS(facts)};
