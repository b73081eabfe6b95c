/* The chips of a bus take turns. Each is set up, painted, refreshed, lost and found again. */
#include "backends/wire/driver.h"

/* Of the 32 ticks in the refresh time, a sweep takes 24. An idle host lets four go by at once. */
#define TICKS_PER_REFRESH 32
#define IDLE_TICKS 4U
#define MAX_TICK_MS 8191U

#define FOR_EACH_DRIVER(driver, wire)                                                              \
    glim_driver *(driver) = (wire)->drivers;                                                       \
    for (uint8_t left = (wire)->driver_count; left; left--, (driver)++)

static void notify(glim_driver *driver, uint8_t news) {
    if (glim_controls_of(driver)) {
        driver->controls->hooks->notify(driver, news);
    }
}

static void go_to(glim_driver *driver, uint8_t step) {
    driver->step = step;
    driver->part = 0;
}

void glim_driver_restart(glim_driver *driver) {
    go_to(driver, STEP_IDENTIFY);
    driver->page = PAGE_UNKNOWN;
    driver->flags &= DRIVER_KNOWN | DRIVER_OFF;
    notify(driver, NEWS_STOPPED);
}

void glim_driver_fail(glim_driver *driver, glim_status why) {
    if (!driver->failures) {
        driver->events |= GLIM_EVENT_LOST;
    }
    if (driver->failures < GLIM_MAX_FAILURES) {
        driver->failures++;
    }
    driver->wait_ms = (uint16_t)(1U << driver->failures);
    driver->status = (uint8_t)why;
    glim_driver_restart(driver);
}

void glim_driver_init(glim_driver *driver, const glim_chip *chip, uint8_t *registers,
                      uint8_t gain) {
    __builtin_memset(driver, 0, sizeof *driver);
    driver->chip = chip;
    driver->gain = gain;
    driver->step = STEP_IDENTIFY;
    driver->page = PAGE_UNKNOWN;
    driver->pwm = __builtin_memset(registers, 0, (size_t)2 * glim_bank_size(&chip->type->pwm));
}

void glim_wire_init(glim_wire *wire, const glim_bus *bus, glim_driver *drivers,
                    uint8_t driver_count, uint32_t refresh_ms) {
    __builtin_memset(wire, 0, sizeof *wire);
    wire->bus = bus;
    wire->drivers = drivers;
    wire->current = drivers;
    wire->driver_count = driver_count;
    const uint32_t tick_ms = (refresh_ms + TICKS_PER_REFRESH - 1) / TICKS_PER_REFRESH;
    wire->tick_ms = tick_ms < MAX_TICK_MS ? (uint16_t)tick_ms : MAX_TICK_MS;
}

void glim_wire_commit(glim_wire *wire, glim_order order) {
    glim_stretch_end(wire);
    wire->flags = (wire->flags & (uint8_t)~WIRE_IDLE) | WIRE_MAY_TICK;
    FOR_EACH_DRIVER(driver, wire) {
        if (glim_controls_of(driver)) {
            notify(driver, (uint8_t)order);
        } else {
            glim_wire_rescan(driver, &driver->chip->type->pwm, &driver->scan);
        }
    }
}

/* Chips take this up in their next turn, so that a transfer under way can end first. */
void glim_wire_suspend(glim_wire *wire) {
    glim_stretch_end(wire);
    wire->flags = (wire->flags & (uint8_t)~WIRE_IDLE) | WIRE_SUSPENDED;
    FOR_EACH_DRIVER(driver, wire) { notify(driver, NEWS_SUSPENDED); }
}

void glim_wire_resume(glim_wire *wire) {
    glim_stretch_end(wire);
    wire->flags &= (uint8_t) ~(WIRE_IDLE | WIRE_SUSPENDED);
    FOR_EACH_DRIVER(driver, wire) {
        driver->flags &= DRIVER_KNOWN;
        glim_driver_restart(driver);
    }
}

/* Takes the chip one transaction further through set-up, recovery, refresh or shutdown. */
static void advance(glim_wire *wire, glim_driver *driver) {
    const glim_chip_type *type = driver->chip->type;
    uint8_t step = driver->step;
    if (step == STEP_END) {
        driver->flags |= DRIVER_RUNNING | DRIVER_KNOWN;
        driver->step = STEP_SWEEP;
        return;
    }
    if (step == STEP_RESET) {
        /* The chip may hold anything from all of the old picture to none of it. What is no
         * brighter than either picture is safe to sweep in, and the frame's scan does the rest. */
        uint8_t *held = glim_held_pwm(driver);
        for (const uint8_t *wanted = driver->pwm, *end = held; wanted != end; wanted++, held++) {
            *held = glim_lesser(*held, *wanted);
        }
        driver->scan.pages_left = 0;
        glim_wire_rescan(driver, &type->pwm, &driver->scan);
        notify(driver, NEWS_SETTING_UP);
    }
    if ((step == STEP_RESET && (driver->flags & DRIVER_KNOWN)) ||
        type->act(wire, driver, step == STEP_SHUT_DOWN ? STEP_POWER : step)) {
        go_to(driver, ++step);
    }
}

static glim_turn paint(glim_wire *wire, glim_driver *driver) {
    if (glim_controls_of(driver)) {
        return driver->controls->hooks->paint(wire, driver);
    }
    glim_scan *scan = &driver->scan;
    if (!scan->pages_left) {
        return TURN_IDLE;
    }
    if (driver->chip->type->act(wire, driver, STEP_PAINT)) {
        scan->pages_left--;
        if (!scan->half) {
            return TURN_OVER;
        }
    }
    return TURN_GOES_ON;
}

static void welcome_back(glim_driver *driver) {
    if (driver->failures) {
        driver->failures = 0;
        driver->status = GLIM_OK;
        driver->events |= GLIM_EVENT_BACK;
    }
}

/* A turn is one pass over the frame and then the refresh that is owed, so that neither starves. */
static glim_turn serve(glim_wire *wire, glim_driver *driver) {
    if (driver->wait_ms) {
        return TURN_IDLE;
    }
    if ((wire->flags & WIRE_SUSPENDED) && driver->step > STEP_IDENTIFY) {
        driver->flags = (driver->flags & DRIVER_KNOWN) | DRIVER_OFF;
        driver->step = STEP_SHUT_DOWN;
    }
    if (driver->step == STEP_ASLEEP) {
        welcome_back(driver);
        return TURN_IDLE;
    }
    if ((driver->flags & (DRIVER_RUNNING | DRIVER_REFRESHING)) == DRIVER_RUNNING) {
        const glim_turn turn = paint(wire, driver);
        if (turn == TURN_GOES_ON) {
            return turn;
        }
        welcome_back(driver);
        if (!driver->owed) {
            return turn;
        }
        /* What the wire remembers of the way to the registers may be damaged too. */
        driver->page = PAGE_UNKNOWN;
        driver->flags &= (uint8_t) ~(DRIVER_ROUTED | DRIVER_MUX_CLOSED);
        driver->flags |= DRIVER_REFRESHING;
    }
    if ((driver->flags & DRIVER_REFRESHING) && !driver->owed) {
        driver->flags &= (uint8_t)~DRIVER_REFRESHING;
        return TURN_OVER;
    }
    advance(wire, driver);
    return TURN_GOES_ON;
}

/* A clock that steps back looks like a pause of any length, which at worst ends a wait early. */
static void pass_time(glim_wire *wire, uint32_t now_ms) {
    const uint16_t elapsed_ms = (uint16_t)(now_ms - wire->now_ms);
    wire->now_ms = now_ms;
    wire->tick_age_ms = (uint16_t)(wire->tick_age_ms + elapsed_ms);

    /* Without a commit or a rest in between, a refresh that outran the bus would never end. */
    uint8_t ticks = 0;
    if (wire->tick_ms && (wire->flags & WIRE_MAY_TICK)) {
        const unsigned whole = (unsigned)wire->tick_age_ms / wire->tick_ms;
        wire->tick_age_ms = (uint16_t)((unsigned)wire->tick_age_ms % wire->tick_ms);
        ticks = whole < GLIM_SWEEP_TICKS ? (uint8_t)whole : GLIM_SWEEP_TICKS;
    }
    wire->flags &= (uint8_t) ~(WIRE_IDLE | WIRE_MAY_TICK);

    if (!GLIM_IS_MINIMAL && !elapsed_ms && !ticks) {
        return;
    }
    FOR_EACH_DRIVER(driver, wire) {
        driver->wait_ms = driver->wait_ms > elapsed_ms ? driver->wait_ms - elapsed_ms : 0;
        if (driver->flags & DRIVER_RUNNING) {
            const unsigned owed =
                driver->owed + 1U * ticks * driver->chip->type->registers_per_tick;
            driver->owed = owed < UINT8_MAX ? (uint8_t)owed : UINT8_MAX;
        }
    }
}

glim_status glim_wire_flush(glim_wire *wire, uint32_t now_ms, unsigned budget_clocks) {
    pass_time(wire, now_ms);
    glim_wire_allow(wire, budget_clocks);
    glim_status status = GLIM_OK;
    for (uint8_t idle = 0; idle < wire->driver_count;) {
        if (glim_wire_run(wire) == GLIM_PENDING || (wire->flags & WIRE_STALLED)) {
            return GLIM_PENDING;
        }
        if (glim_stretch_goes_on(wire)) {
            if (wire->flags & WIRE_STALLED) {
                return GLIM_PENDING;
            }
            continue;
        }
        glim_driver *driver = wire->current;
        const glim_turn turn = serve(wire, driver);
        if (turn != TURN_IDLE) {
            idle = 0;
        } else {
            idle++;
        }
        if (driver->wait_ms && driver->failures <= GLIM_QUICK_RETRIES) {
            status = GLIM_PENDING;
        }
        if (turn != TURN_GOES_ON) {
            wire->current = ++driver == wire->drivers + wire->driver_count ? wire->drivers : driver;
        }
    }
    wire->flags |= WIRE_IDLE | WIRE_MAY_TICK;
    return status;
}

uint32_t glim_wire_wait_ms(const glim_wire *wire) {
    if (!(wire->flags & WIRE_IDLE)) {
        return 0;
    }
    uint32_t wait_ms = GLIM_WAIT_FOREVER;
    const bool awake = !(wire->flags & WIRE_SUSPENDED);
    if (wire->tick_ms && awake) {
        const unsigned rest_ms = IDLE_TICKS * wire->tick_ms;
        wait_ms = rest_ms > wire->tick_age_ms ? rest_ms - wire->tick_age_ms : 0;
    }
    FOR_EACH_DRIVER(driver, wire) {
        uint32_t own_ms = driver->wait_ms ? driver->wait_ms : GLIM_WAIT_FOREVER;
        if (awake && driver->controls && (driver->flags & DRIVER_RUNNING)) {
            own_ms = driver->controls->hooks->wait_ms(wire, driver);
        }
        wait_ms = own_ms < wait_ms ? own_ms : wait_ms;
    }
    return wait_ms;
}
