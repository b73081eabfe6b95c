/* Gain and scaling, the order that keeps their changes from flashing, and power.
 *
 * A dot's light is gain x scaling x PWM. A round sends the factors that fall, then PWM, then the
 * factors that rise, so while PWM changes the others are at the lower of their two values. */
#include "backends/wire/driver.h"

enum { PHASE_IDLE, PHASE_PWM, PHASE_ENGINE, PHASE_SCALING, PHASE_GAIN, PHASE_WAIT_FOR_FALLS };

/* Scaling rises after a round that no commit has overtaken, or else after this many. */
#define MAX_POSTPONED 4

/* The datasheets ask for 10 us of silence; this is at least one whole millisecond. */
#define SDB_WAIT_MS 2

static const glim_bank *scaling_bank(const glim_driver *driver) {
    return &driver->chip->type->scaling;
}

GLIM_FOLDED unsigned scaling_count(const glim_driver *driver) {
    return glim_has(GLIM_FEATURE_SCALING) ? glim_bank_size(scaling_bank(driver)) : 0;
}

static uint8_t *held_scaling(const glim_driver *driver) {
    return driver->controls->scaling + scaling_count(driver);
}

static uint8_t lower_scaling(const glim_driver *driver, unsigned index) {
    return glim_lesser(driver->controls->scaling[index], held_scaling(driver)[index]);
}

static uint8_t pwm_target(const glim_driver *driver, unsigned slot) {
    const struct glim_engine_hooks *engine = driver->controls->engine;
    const uint8_t held = glim_held_pwm(driver)[slot];
    if (engine && engine->owns && engine->owns(driver, slot)) {
        return held;
    }
    return glim_is_falling(driver) ? glim_lesser(driver->pwm[slot], held) : driver->pwm[slot];
}

/* Returns true once the scan has passed all the scaling registers. */
static bool send_scaling(glim_wire *wire, glim_driver *driver, bool falls_only) {
    glim_controls *controls = driver->controls;
    const glim_bank *bank = scaling_bank(driver);
    uint8_t *held = held_scaling(driver);
    if (bank->page == PAGE_NONE) { /* They share the gain's register. */
        for (unsigned i = 0; i < glim_bank_size(bank); i++) {
            const uint8_t value = falls_only ? lower_scaling(driver, i) : controls->scaling[i];
            controls->gain_due |= value != held[i];
            held[i] = value;
        }
        return true;
    }
    const glim_changes changes = {bank, &controls->scan, controls->scaling, held,
                                  falls_only ? lower_scaling : NULL};
    while (controls->scan.pages_left && glim_wire_send_changes(wire, &changes)) {
        controls->scan.pages_left--;
    }
    return !controls->scan.pages_left;
}

GLIM_FOLDED void rescan_scaling(glim_driver *driver) {
    if (scaling_count(driver)) {
        glim_wire_rescan(driver, scaling_bank(driver), &driver->controls->scan);
    }
}

static void begin_round(glim_driver *driver) {
    glim_controls *controls = driver->controls;
    controls->phase = PHASE_PWM;
    controls->again = false;
    controls->safe_gain = controls->gain;
    driver->scan.pages_left = 0;
    glim_wire_rescan(driver, &driver->chip->type->pwm, &driver->scan);
}

static bool all_have_fallen(const glim_wire *wire) {
    for (unsigned i = 0; i < wire->driver_count; i++) {
        if (wire->drivers[i].controls && !wire->drivers[i].controls->fallen) {
            return false;
        }
    }
    return true;
}

static glim_turn end_round(glim_driver *driver) {
    glim_controls *controls = driver->controls;
    if (controls->again) {
        begin_round(driver);
    } else {
        controls->fallen = true;
        controls->phase = glim_is_falling(driver) && controls->order == GLIM_ORDER_FALLS_FIRST
                              ? PHASE_WAIT_FOR_FALLS
                              : PHASE_IDLE;
    }
    return TURN_OVER;
}

GLIM_FOLDED bool may_sleep(void) { return glim_has(GLIM_FEATURE_CHIP_OPTIONS); }

/* Whether it is dark, and has a time for shutting down. */
GLIM_FOLDED bool is_dark(const glim_controls *controls) { return may_sleep() && controls->dark; }

static uint32_t wait_ms(const glim_wire *wire, const glim_driver *driver) {
    const glim_controls *controls = driver->controls;
    if (!is_dark(controls) || (driver->flags & DRIVER_OFF)) {
        return GLIM_WAIT_FOREVER;
    }
    const uint32_t dark_ms = wire->now_ms - controls->dark_since_ms;
    const uint32_t limit_ms = driver->chip->options->dark_shutdown_ms;
    return dark_ms < limit_ms ? limit_ms - dark_ms : 0;
}

static glim_turn rest(const glim_wire *wire, glim_driver *driver) {
    if (!is_dark(driver->controls) || wait_ms(wire, driver)) {
        return TURN_IDLE;
    }
    driver->flags |= DRIVER_OFF;
    driver->controls->power_due = true;
    return TURN_GOES_ON;
}

static glim_turn continue_round(glim_wire *wire, glim_driver *driver) {
    glim_controls *controls = driver->controls;
    switch (controls->phase) {
    case PHASE_PWM:
        controls->pwm_target = glim_is_falling(driver) || controls->engine ? pwm_target : NULL;
        if (driver->chip->type->act(wire, driver, STEP_PAINT) && !--driver->scan.pages_left) {
            controls->phase = PHASE_ENGINE;
        }
        return TURN_GOES_ON;
    case PHASE_ENGINE: {
        const glim_turn turn = controls->engine ? controls->engine->paint(wire, driver) : TURN_OVER;
        if (turn != TURN_OVER) {
            return turn;
        }
        if (glim_is_falling(driver)) {
            return end_round(driver);
        }
        controls->phase = scaling_count(driver) ? PHASE_SCALING : PHASE_GAIN;
        rescan_scaling(driver);
        return TURN_GOES_ON;
    }
    case PHASE_SCALING:
        if (scaling_count(driver) && controls->again && controls->postponed < MAX_POSTPONED) {
            controls->postponed++;
            controls->phase = PHASE_GAIN;
        } else if (!scaling_count(driver) || send_scaling(wire, driver, false)) {
            controls->postponed = 0;
            controls->phase = PHASE_GAIN;
        }
        return TURN_GOES_ON;
    case PHASE_GAIN:
        /* Each PWM register is from some frame of this round, so their lowest gain is safe. */
        if (controls->safe_gain <= driver->gain) {
            return end_round(driver);
        }
        driver->gain = controls->safe_gain;
        controls->gain_due = true;
        return TURN_GOES_ON;
    case PHASE_WAIT_FOR_FALLS:
        if (glim_has(GLIM_FEATURE_LIMIT) && !all_have_fallen(wire)) {
            return rest(wire, driver);
        }
        controls->order = GLIM_ORDER_CHEAPEST;
        begin_round(driver);
        return TURN_GOES_ON;
    default:
        return rest(wire, driver);
    }
}

static glim_turn paint(glim_wire *wire, glim_driver *driver) {
    glim_controls *controls = driver->controls;
    if (is_dark(controls) && !controls->timed) {
        controls->timed = true;
        controls->dark_since_ms = wire->now_ms;
    }
    if (may_sleep() && !controls->dark && (driver->flags & DRIVER_OFF)) {
        driver->flags &= (uint8_t)~DRIVER_OFF;
        controls->power_due = true;
    }
    if (controls->phase != PHASE_IDLE && controls->gain < driver->gain) {
        driver->gain = controls->gain;
        controls->gain_due = true;
    }
    if (may_sleep() && controls->power_due) {
        controls->power_due = !driver->chip->type->act(wire, driver, STEP_POWER);
    } else if (controls->gain_due) {
        controls->gain_due = !driver->chip->type->act(wire, driver, STEP_GAIN);
    } else if (glim_has(GLIM_FEATURE_SCALING) && controls->lowering) {
        controls->lowering = !send_scaling(wire, driver, true);
        if (!controls->lowering && controls->phase == PHASE_SCALING) {
            rescan_scaling(driver);
        }
    } else {
        return continue_round(wire, driver);
    }
    return TURN_GOES_ON;
}

/* A master gives other chips their clock, so it stays awake. */
static bool may_shut_down(const glim_driver *driver) {
    const glim_chip *chip = driver->chip;
    const struct glim_engine_hooks *engine = driver->controls->engine;
    if (!glim_options_of(chip) || !chip->options->dark_shutdown_ms ||
        chip->sync == GLIM_SYNC_MASTER || (engine && engine->in_use(driver))) {
        return false;
    }
    uint8_t light = 0;
    for (unsigned slot = 0; slot < glim_bank_size(&chip->type->pwm); slot++) {
        light |= driver->pwm[slot];
    }
    return !light || (!driver->controls->gain && scaling_bank(driver)->page != PAGE_NONE);
}

static bool any_scaling_falls(const glim_driver *driver) {
    const uint8_t *wanted = driver->controls->scaling;
    const uint8_t *held = held_scaling(driver);
    const unsigned count = scaling_count(driver);
    if (__builtin_memcmp(wanted, held, count) == 0) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        if (wanted[i] < held[i]) {
            return true;
        }
    }
    return false;
}

static void commit(glim_driver *driver, uint8_t order) {
    glim_controls *controls = driver->controls;
    const bool was_falling = glim_is_falling(driver);
    controls->order = order;
    controls->fallen = driver->failures != 0; /* Nobody waits for a chip that is already lost. */
    if (controls->engine) {
        controls->engine->commit(driver);
    }
    controls->timed &= is_dark(controls);
    controls->dark = may_shut_down(driver);
    if (scaling_count(driver) && any_scaling_falls(driver)) {
        controls->lowering = true;
        rescan_scaling(driver);
    }
    if (controls->phase == PHASE_IDLE || was_falling || glim_is_falling(driver)) {
        begin_round(driver);
    } else {
        controls->again = true;
        controls->safe_gain = glim_lesser(controls->safe_gain, controls->gain);
    }
}

/* After a reset PWM is zero, so gain and scaling can go out at once with their wanted values. */
static void begin_set_up(glim_driver *driver) {
    glim_controls *controls = driver->controls;
    const unsigned count = scaling_count(driver);
    const bool known = driver->flags & DRIVER_KNOWN;
    driver->gain = known ? glim_lesser(driver->gain, controls->gain) : controls->gain;
    for (unsigned i = 0; i < count; i++) {
        held_scaling(driver)[i] = known ? lower_scaling(driver, i) : controls->scaling[i];
    }
    controls->gain_due = false;
    controls->power_due = false;
    if (controls->engine && controls->engine->setting_up) {
        controls->engine->setting_up(driver);
    }
    begin_round(driver);
}

static bool set_sdb(glim_driver *driver, bool high) {
    glim_controls *controls = driver->controls;
    const glim_pins *pins = controls->pins;
    controls->sdb_high = high;
    if (!pins || !pins->set_sdb) {
        return false;
    }
    pins->set_sdb(pins->user, driver->chip, high);
    return true;
}

static void notify(glim_driver *driver, uint8_t news) {
    if (news == NEWS_SETTING_UP) {
        begin_set_up(driver);
    } else if (news >= NEWS_STOPPED) {
        if (driver->controls->engine) {
            driver->controls->engine->stop(driver);
        }
        if (news == NEWS_SUSPENDED) {
            set_sdb(driver, false);
            if (driver->failures > GLIM_QUICK_RETRIES) { /* It may be lit, so try it now. */
                driver->wait_ms = 0;
            }
        }
    } else {
        commit(driver, news);
    }
}

static bool prepare(glim_wire *wire, uint8_t page) {
    glim_driver *driver = wire->current;
    const glim_controls *controls = driver->controls;
    if (controls->pins && !controls->sdb_high && !(wire->flags & WIRE_SUSPENDED)) {
        if (!glim_wire_time_is_fresh(wire)) {
            return false;
        }
        if (set_sdb(driver, true)) {
            driver->wait_ms = SDB_WAIT_MS;
            wire->flags |= WIRE_STALLED;
            return false;
        }
    }
    return !controls->engine || !controls->engine->prepare || controls->engine->prepare(wire, page);
}

void glim_driver_add_controls(glim_driver *driver, glim_controls *controls, uint8_t *scaling) {
    static const struct glim_control_hooks hooks = {paint, notify, prepare, wait_ms};
    *controls = (glim_controls){.gain = driver->gain, .hooks = &hooks, .fallen = true};
    controls->scaling = scaling;
    driver->controls = controls;
    const glim_bank *bank = scaling_bank(driver);
    if (scaling_count(driver)) {
        /* Where scaling shares the gain's register, `first` is its highest value. */
        __builtin_memset(scaling, bank->page == PAGE_NONE ? bank->first : UINT8_MAX,
                         (size_t)2 * glim_bank_size(bank));
    }
}
