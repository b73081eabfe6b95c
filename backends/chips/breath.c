/* The auto-breath engine of the 3733 and 3736.
 *
 * Nobody is sure whether a breathing dot obeys its PWM register, so that register is FFh while the
 * dot breathes. It is raised only after the dot has joined a running timer, and lowered before the
 * dot leaves or the timers stop. Under either reading, nothing flashes. */
#include "backends/chips/is31fl3733.h"

/* STAGE_TIMERS to STAGE_UPDATE are the datasheet's figure 16. */
enum {
    STAGE_IDLE,
    STAGE_PAUSE,
    STAGE_ASSIGN,
    STAGE_TIMERS,
    STAGE_DISABLE,
    STAGE_ENABLE,
    STAGE_UPDATE,
    STAGE_MOVE,
    STAGE_RAISE
};

enum { LOCK_UNKNOWN, LOCK_OPEN, LOCK_SEEN_OPEN };

#define SELECT_CLOCKS (39 + 29 + 29) /* Read the lock, select the page, open the lock. */

static glim_breath *breath_of(const glim_driver *driver) { return driver->controls->breath; }

static bool is_starting(const glim_breath *breath) {
    return breath->stage >= STAGE_PAUSE && breath->stage <= STAGE_UPDATE;
}

/* Tables 15 to 18. */
static void encode(const glim_driver *driver, uint8_t codes[12]) {
    const uint8_t min_off = driver->chip->pwm_frequency == GLIM_PWM_3733_26700_HZ;
    for (unsigned i = 0; i < 3; i++, codes += 4) {
        const glim_breath_timer *timer = &breath_of(driver)->timers[i];
        const uint8_t off = timer->off < min_off ? min_off : glim_lesser(timer->off, 10);
        const unsigned loops = timer->loops < 4095 ? timer->loops : 4095;
        codes[0] = (uint8_t)(glim_lesser(timer->rise, 7) << 5 | glim_lesser(timer->hold, 8) << 1);
        codes[1] = (uint8_t)(glim_lesser(timer->fall, 7) << 5 | off << 1);
        codes[2] = (uint8_t)((timer->ends_lit ? 0x40U : 0) | (timer->start & 3U) << 4 | loops >> 8);
        codes[3] = (uint8_t)loops;
    }
}

static bool in_use(const glim_driver *driver) {
    uint8_t timers = 0;
    for (unsigned slot = 0; slot < GLIM_IS31FL3733_SLOTS; slot++) {
        timers |= breath_of(driver)->timer_of[slot];
    }
    return timers;
}

static void commit(glim_driver *driver) {
    glim_breath *breath = breath_of(driver);
    uint8_t codes[sizeof breath->codes];
    encode(driver, codes);
    const bool moved =
        glim_same_bytes(breath->timer_of, breath->held, sizeof breath->held) < sizeof breath->held;
    breath->moved |= moved;
    breath->due |= breath->restart || __builtin_memcmp(codes, breath->codes, sizeof codes) != 0 ||
                   (moved && !breath->running && !is_starting(breath) && in_use(driver));
    breath->restart = false;
    breath->overtaken |= breath->stage != STAGE_IDLE;
}

static void stop(glim_driver *driver) {
    glim_breath *breath = breath_of(driver);
    if (breath->running) {
        driver->events |= GLIM_EVENT_STOPPED;
    }
    breath->due |= is_starting(breath) || in_use(driver);
    breath->running = false;
    breath->stage = STAGE_IDLE;
    breath->scan.cursor = 0;
}

static bool owns(const glim_driver *driver, unsigned slot) {
    const glim_breath *breath = breath_of(driver);
    return breath->held[slot] && breath->timer_of[slot] && breath->running && !breath->due;
}

/* Whether a dot would flash if it stopped breathing now. A commit has then overtaken the round,
 * and the next one lowers it. */
static bool is_raised(const glim_driver *driver, unsigned slot) {
    return breath_of(driver)->held[slot] && glim_held_pwm(driver)[slot] == UINT8_MAX &&
           driver->pwm[slot] != UINT8_MAX;
}

static uint8_t timer_target(const glim_driver *driver, unsigned slot) {
    const glim_breath *breath = breath_of(driver);
    const uint8_t wanted = breath->timer_of[slot] & 3;
    const bool may_join =
        breath->stage == STAGE_ASSIGN || !(breath->due || glim_is_falling(driver));
    return (wanted ? may_join : !is_raised(driver, slot)) ? wanted : breath->held[slot];
}

static uint8_t raised_pwm(const glim_driver *driver, unsigned slot) {
    return owns(driver, slot) ? UINT8_MAX : glim_held_pwm(driver)[slot];
}

static bool send_timer_choices(glim_wire *wire, const glim_driver *driver) {
    glim_breath *breath = breath_of(driver);
    const glim_bank bank = {PAGE_BREATH, 0, {driver->chip->type->pwm.counts[0]}};
    const glim_changes changes = {&bank, &breath->scan, breath->timer_of, breath->held,
                                  timer_target};
    return glim_wire_send_changes(wire, &changes);
}

static bool send_timers(glim_wire *wire, glim_breath *breath) {
    const uint8_t rest = (uint8_t)(sizeof breath->codes - breath->sent);
    const uint8_t count = glim_lesser(glim_wire_reach(wire, PAGE_FUNCTION), rest);
    if (!count ||
        !glim_wire_write(wire, REG_TIMERS + breath->sent, breath->codes + breath->sent, count)) {
        return false;
    }
    breath->sent = (uint8_t)(breath->sent + count);
    return count == rest;
}

static bool set_enabled(glim_wire *wire, glim_driver *driver, bool enabled) {
    const uint8_t before = driver->flags & DRIVER_BREATH_ENABLED;
    driver->flags &= (uint8_t)~DRIVER_BREATH_ENABLED;
    driver->flags |= enabled ? DRIVER_BREATH_ENABLED : 0;
    if (driver->chip->type->act(wire, driver, STEP_POWER)) {
        return true;
    }
    driver->flags = (driver->flags & (uint8_t)~DRIVER_BREATH_ENABLED) | before;
    return false;
}

/* Synchronised chips that start together take each step of figure 16 before any takes the next. */
static bool is_ahead_of_group(const glim_wire *wire, const glim_driver *driver) {
    for (unsigned i = 0; glim_sync_of(driver->chip) && i < wire->driver_count; i++) {
        const glim_driver *other = &wire->drivers[i];
        if (!other->chip->sync || !other->controls || !breath_of(other) || other->failures) {
            continue;
        }
        const glim_breath *breath = breath_of(other);
        if (is_starting(breath) ? breath->stage < breath_of(driver)->stage
                                : breath->due && !glim_is_falling(other)) {
            return true;
        }
    }
    return false;
}

static bool may_start(const glim_driver *driver) {
    const uint8_t *held = breath_of(driver)->held; /* 0 beyond the chip's own slots. */
    for (unsigned slot = 0; slot < GLIM_IS31FL3733_SLOTS; slot++) {
        if (held[slot] && is_raised(driver, slot)) {
            return false;
        }
    }
    return !glim_is_falling(driver);
}

static uint8_t first_stage(glim_driver *driver) {
    glim_breath *breath = breath_of(driver);
    const bool moved = breath->moved;
    breath->moved &= driver->controls->again || glim_is_falling(driver);
    if (!breath->due || !may_start(driver)) {
        return moved ? STAGE_MOVE : STAGE_IDLE;
    }
    encode(driver, breath->codes);
    breath->due = false;
    breath->running = false;
    breath->sent = 0;
    driver->page = PAGE_UNKNOWN; /* An unseen reset must not divert the timers. */
    return STAGE_PAUSE;
}

static bool take_stage(glim_wire *wire, glim_driver *driver) {
    glim_breath *breath = breath_of(driver);
    switch (breath->stage) {
    case STAGE_PAUSE: /* Or else new dots would show the old timers for a moment. */
        return !(driver->flags & DRIVER_BREATH_ENABLED) || set_enabled(wire, driver, false);
    case STAGE_ASSIGN:
    case STAGE_MOVE:
        return send_timer_choices(wire, driver);
    case STAGE_TIMERS:
        return send_timers(wire, breath);
    case STAGE_DISABLE: /* So that `started_ms` is no more than a few transactions out. */
        return glim_wire_time_is_fresh(wire) && set_enabled(wire, driver, false);
    case STAGE_ENABLE:
        return set_enabled(wire, driver, true);
    case STAGE_UPDATE:
        if (!glim_wire_put(wire, PAGE_FUNCTION, REG_TIME_UPDATE, 0)) {
            return false;
        }
        breath->running = true;
        breath->started_ms = wire->now_ms;
        driver->events |= GLIM_EVENT_STARTED;
        return true;
    default: {
        const glim_changes changes = {
            &driver->chip->type->pwm, &breath->scan, glim_held_pwm(driver),
            glim_held_pwm(driver),    raised_pwm,    breath->held};
        return glim_is_falling(driver) || glim_wire_send_changes(wire, &changes);
    }
    }
}

static glim_turn paint(glim_wire *wire, glim_driver *driver) {
    glim_breath *breath = breath_of(driver);
    if (breath->stage == STAGE_IDLE) {
        breath->stage = first_stage(driver);
        return breath->stage == STAGE_IDLE ? TURN_OVER : TURN_GOES_ON;
    }
    const bool in_step = breath->stage >= STAGE_DISABLE && breath->stage <= STAGE_UPDATE;
    if (in_step && is_ahead_of_group(wire, driver)) {
        return TURN_IDLE;
    }
    if (take_stage(wire, driver) && ++breath->stage > STAGE_RAISE) {
        breath->stage = STAGE_IDLE;
        breath->moved |= breath->overtaken;
        driver->controls->again |= breath->overtaken;
        breath->overtaken = false;
        return TURN_OVER;
    }
    return TURN_GOES_ON;
}

/* The sweep restores registers, but cannot restart timers without disturbing healthy ones. So while
 * they run, the page lock is left open as a witness: it is readable, and a reset closes it.
 * Choosing a page closes it too, so it is read before that and opened again straight after. */
static bool watch_for_reset(glim_wire *wire, uint8_t page) {
    glim_driver *driver = wire->current;
    glim_breath *breath = breath_of(driver);
    if (!wire->tick_ms || !(breath->running || is_starting(breath))) {
        breath->lock = LOCK_UNKNOWN;
        return true;
    }
    if (page == PAGE_NONE) {
        return true;
    }
    if (breath->lock == LOCK_UNKNOWN) {
        breath->lock = glim_wire_put(wire, PAGE_NONE, REG_LOCK, UNLOCK) ? LOCK_OPEN : LOCK_UNKNOWN;
    } else if (page == driver->page) {
        breath->lock = LOCK_OPEN;
        return true;
    } else if (breath->lock == LOCK_SEEN_OPEN) {
        if (glim_wire_put(wire, PAGE_NONE, REG_COMMAND, page)) {
            driver->page = page;
            breath->lock = LOCK_UNKNOWN;
        }
    } else if ((wire->left_clocks >= SELECT_CLOCKS || glim_wire_time_is_fresh(wire)) &&
               glim_wire_expect(wire, PAGE_NONE, REG_LOCK, UNLOCK)) {
        breath->lock = LOCK_SEEN_OPEN;
    }
    return false;
}

void glim_driver_add_breath(glim_driver *driver, glim_breath *breath) {
    static const struct glim_engine_hooks hooks = {.commit = commit,
                                                   .stop = stop,
                                                   .in_use = in_use,
                                                   .paint = paint,
                                                   .owns = owns,
                                                   .prepare = watch_for_reset};
    __builtin_memset(breath, 0, sizeof *breath);
    driver->controls->breath = breath;
    driver->controls->engine = &hooks;
    encode(driver, breath->codes);
}
