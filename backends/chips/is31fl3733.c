/* The IS31FL3733, and the IS31FL3736, which is a 3733 with every other CS line left out. */
#include "backends/chips/is31fl3733.h"
#include "backends/chips/diagnose.h"
#include "backends/chips/facts.h"

#define FLAG_BYTES 24 /* A bit for each slot: on or off, open, and short. */

enum { CONFIGURATION_ON = 1, CONFIGURATION_BREATH = 2, CONFIGURATION_DETECT = 4 };

enum {
    SWEEP_PWM = STEP_SWEEP,
    SWEEP_BREATH,
    SWEEP_ON_OFF,
    SWEEP_SW_PULL,
    SWEEP_CS_PULL,
    SWEEP_INTERRUPTS,
    SWEEP_TEST_MODE,
    SWEEP_SLAVES_FIRST
};

/* SYNC, and the B revision's PFS. */
static uint8_t fixed_configuration(const glim_chip *chip) {
    return (uint8_t)(chip->sync << 6 | (glim_setting_code(chip->pwm_frequency, 0) & 7) << 3);
}

static uint8_t configuration(const glim_driver *driver) {
    return fixed_configuration(driver->chip) |
           (driver->flags & DRIVER_BREATH_ENABLED ? CONFIGURATION_BREATH : 0) |
           (driver->flags & DRIVER_OFF ? 0 : CONFIGURATION_ON);
}

/* Note 4: every slave is configured before the master. */
static bool await_slaves(const glim_wire *wire, glim_driver *driver) {
    if (glim_sync_of(driver->chip) != GLIM_SYNC_MASTER || (driver->flags & DRIVER_RUNNING)) {
        return true;
    }
    const glim_driver *other = wire->drivers;
    for (uint8_t left = wire->driver_count; left; left--, other++) {
        if (other->chip->sync == GLIM_SYNC_SLAVE && !(other->flags & DRIVER_RUNNING) &&
            !other->failures) {
            driver->wait_ms = 1;
            return false;
        }
    }
    return true;
}

static bool is_3736(const glim_chip *chip) {
    return chip->type->pwm.counts[0] == GLIM_IS31FL3736_SLOTS;
}

/* E0h = 1, E1h to E3h = 0, E0h = 0. The datasheet's last step says 1, against its own table. */
static bool leave_test_mode(glim_wire *wire, glim_driver *driver) {
    const uint8_t part = driver->part;
    return glim_wire_put(wire, PAGE_FUNCTION, (uint8_t)(REG_TEST_MODE + part % 4), part == 0) &&
           ++driver->part == 5;
}

static bool act(glim_wire *wire, glim_driver *driver, uint8_t step) {
    static const glim_bank on_off = {PAGE_LEDS, REG_ON_OFF, {FLAG_BYTES}};
    const glim_chip *chip = driver->chip;
    const glim_chip_options *options = glim_options_of(chip);
    switch (step) {
    case STEP_RESET:
        if (!glim_wire_get(wire, PAGE_FUNCTION, REG_RESET, &wire->scratch[2])) {
            return false;
        }
        driver->page = PAGE_UNKNOWN;
        return true;
    case SWEEP_PWM:
        return glim_wire_sweep_pwm(wire, 0);
    case SWEEP_BREATH:
        if (glim_controls_of(driver) && driver->controls->breath &&
            (driver->flags & DRIVER_KNOWN)) {
            const glim_bank selects = {PAGE_BREATH, 0, {chip->type->pwm.counts[0]}};
            return glim_wire_sweep(wire, &selects, 0, driver->controls->breath->held);
        }
        return true;
    case SWEEP_ON_OFF:
        return glim_wire_sweep(wire, &on_off, 0, NULL);
    case SWEEP_SW_PULL:
        return glim_wire_put(wire, PAGE_FUNCTION, REG_SW_PULL_UP,
                             glim_setting_code(chip->sw_pull, 0));
    case SWEEP_CS_PULL:
        return glim_wire_put(wire, PAGE_FUNCTION, REG_CS_PULL_DOWN,
                             glim_setting_code(chip->cs_pull, 0));
    case SWEEP_INTERRUPTS:
        return glim_wire_put(wire, PAGE_NONE, REG_INTERRUPT_MASK,
                             options ? options->interrupts : 0);
    case SWEEP_TEST_MODE:
        return !options || !options->test_mode_guard || is_3736(chip) ||
               leave_test_mode(wire, driver);
    case SWEEP_SLAVES_FIRST:
        return await_slaves(wire, driver);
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

void glim_is31fl3733_diagnose(glim_diagnosis *run) {
    glim_session *session = &run->session;
    const glim_chip *chip = session->driver->chip;
    const uint8_t on = fixed_configuration(chip) | CONFIGURATION_ON;
    glim_diagnosis_light_all(run, PAGE_FUNCTION, REG_GLOBAL_CURRENT);
    glim_session_put(session, PAGE_FUNCTION, REG_CONFIGURATION, on);
    glim_session_put(session, PAGE_FUNCTION, REG_CONFIGURATION, on | CONFIGURATION_DETECT);
    glim_diagnosis_wait(run, 30); /* Two scans take 3.3 ms, or 26 ms at the lowest frequency. */
    for (uint8_t i = 0; i < FLAG_BYTES; i++) {
        const uint8_t opens = glim_session_get(session, PAGE_LEDS, REG_OPEN + i);
        const uint8_t shorts = glim_session_get(session, PAGE_LEDS, REG_SHORT + i);
        for (unsigned bit = 0; bit < 8 && 8U * i + bit < glim_bank_size(&chip->type->pwm); bit++) {
            run->dots[8 * i + bit] = (uint8_t)((opens >> bit & 1 ? GLIM_FOUND_OPEN : 0) |
                                               (shorts >> bit & 1 ? GLIM_FOUND_SHORT : 0));
        }
    }
}

#ifndef __AVR__
static uint16_t slot_3733(glim_pin pin) { return (uint16_t)GLIM_IS31FL3733_SLOT(pin.sw, pin.cs); }
static uint16_t slot_3736(glim_pin pin) { return (uint16_t)GLIM_IS31FL3736_SLOT(pin.sw, pin.cs); }

/* Formulas 1 to 3. */
#define FAMILY_FACTS                                                                               \
    .sw_count = 12, .default_rows = 12, .first_address = 0x50, .address_count = 16,                \
    .reference_volts = 840, .default_resistor_ohms = 20000, .rated_peak_ma = 42, .has_gain = true, \
    .gain_max = 255, .gain_divisor = 256, .scaling_min = 1, .scaling_max = 1,                      \
    .scaling_divisor = 1, .lit_ppm = 941176, .has_breath = true, .has_diagnosis = true

static const glim_chip_facts facts_3733 = {.name = "is31fl3733",
                                           .cs_count = 16,
                                           .slot_count = GLIM_IS31FL3733_SLOTS,
                                           .slot = slot_3733,
                                           FAMILY_FACTS};
static const glim_chip_facts facts_3736 = {.name = "is31fl3736",
                                           .cs_count = 8,
                                           .slot_count = GLIM_IS31FL3736_SLOTS,
                                           .slot = slot_3736,
                                           FAMILY_FACTS};
#endif

#define FAMILY_TYPE(slots)                                                                         \
    .act = act, .pwm = {PAGE_PWM, 0, {slots}},                                                     \
    .registers_per_tick = GLIM_REGISTERS_PER_TICK(2 * (slots) + FLAG_BYTES + 10)

const glim_chip_type glim_is31fl3733 = {FAMILY_TYPE(GLIM_IS31FL3733_SLOTS), GLIM_FACTS(facts_3733)};
const glim_chip_type glim_is31fl3736 = {FAMILY_TYPE(GLIM_IS31FL3736_SLOTS), GLIM_FACTS(facts_3736)};
