/* The wire keeps the chips on one bus in the state that its caller wants.
 *
 *     glim_driver_init(&driver, &chip, registers, 32);
 *     glim_wire_init(&wire, &bus, &driver, 1, GLIM_DEFAULT_REFRESH_MS);
 *     for each frame:    write driver.pwm[], then glim_wire_commit(&wire, GLIM_ORDER_CHEAPEST);
 *     whenever you can:  glim_wire_flush(&wire, now_ms, GLIM_DEFAULT_BUDGET_CLOCKS);
 *
 * The flush does everything that needs the bus: set-up, frames, recovery and refresh. The caller
 * owns all memory, and wires share nothing, so each may have a thread of its own. Integers only.
 * Whatever a program does not call is left out by the linker.
 *
 * For the least flash, compile backends/wire and backends/chips with GLIM_MINIMAL. There are then
 * no controls and no multiplexers, and a 3733, 3736 or 3741 ignores its `options`. */
#ifndef GLIM_WIRE_H
#define GLIM_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "glim/bus.h"
#include "glim/chip.h"

/* A transaction costs 9 clocks for each byte, addresses included, and 1 for each START or STOP. */
#define GLIM_MIN_BUDGET_CLOCKS 48U      /* With less, some transactions never fit. */
#define GLIM_DEFAULT_BUDGET_CLOCKS 200U /* 0.5 ms at 400 kHz */
#define GLIM_ANY_BUDGET (~0U)

#define GLIM_DEFAULT_REFRESH_MS 5000
#define GLIM_MAX_REFRESH_MS 3600000
#define GLIM_WAIT_FOREVER UINT32_MAX
#define GLIM_MAX_WIRE_CHIPS 255

/* What happened to a chip, as bits. */
enum {
    GLIM_EVENT_LOST = 1,    /* It failed: once, however long it stays away. It may still be lit. */
    GLIM_EVENT_BACK = 2,    /* It is set up and repainted after that. */
    GLIM_EVENT_STOPPED = 4, /* A fault, a reset or a suspend ended its breaths or patterns. */
    GLIM_EVENT_STARTED = 8  /* They started, at `started_ms`. After a stop the wire starts them. */
};

/* Private: how far a comparison of wanted and held registers has come. */
typedef struct glim_scan {
    uint8_t cursor, half, pages_left;
} glim_scan;

/* One chip on a wire. */
typedef struct glim_driver {
    const glim_chip *chip;
    uint8_t *pwm;                   /* The wanted PWM byte of each slot: write it, then commit. */
    struct glim_controls *controls; /* NULL until glim_driver_add_controls. */
    uint8_t events;                 /* GLIM_EVENT_... bits, which the caller clears. */
    uint8_t status;                 /* A glim_status: why the chip is lost, or GLIM_OK. */

    /* Private */
    uint8_t flags, page, gain, failures, owed, step, part;
    glim_scan scan;
    uint16_t wait_ms;
} glim_driver;

/* Private: the registers of one page that the next bursts come from, from the scan's cursor on. */
typedef struct glim_stretch {
    uint8_t *held;
    uint16_t apart; /* What is wanted lies this far before what is held. */
    uint8_t first_register;
    uint8_t end; /* 0 if there is no stretch. */
    bool ends_page;
    uint8_t waiting; /* The length of a burst that did not fit the last budget. */
} glim_stretch;

typedef struct glim_wire {
    const glim_bus *bus;
    glim_driver *drivers;
    uint8_t driver_count;

    /* Private */
    uint8_t flags, longest;
    glim_driver *current;
    uint16_t tick_ms, tick_age_ms;
    uint32_t now_ms;
    unsigned left_clocks;
    glim_transfer transfer;
    uint8_t scratch[SIZE_MAX > 0xFFFF ? 20 : 4];
#if SIZE_MAX > 0xFFFF
    glim_stretch stretch;
#endif
} glim_wire;

/* `registers` has two bytes for each of the chip's slots; `pwm` is its first half, all zero.
 * Without controls the global current (on a 3195, the band from 1 to 4) stays at `gain`, and
 * scaling at its highest. */
void glim_driver_init(glim_driver *driver, const glim_chip *chip, uint8_t *registers, uint8_t gain);

/* Takes at least one driver; the bus and the drivers must outlive the wire. Damage that no error
 * reveals is repaired within `refresh_ms`, or never if that is 0. The first flushes identify,
 * reset and set up each chip, and send what has been committed by then. */
void glim_wire_init(glim_wire *wire, const glim_bus *bus, glim_driver *drivers,
                    uint8_t driver_count, uint32_t refresh_ms);

/* In every order, no dot is ever brighter than both its old and its new light. */
typedef enum glim_order {
    GLIM_ORDER_CHEAPEST,
    /* For chips with controls, under a current limit: all that dims is sent before anything that
     * brightens, so the total stays within the greater of the old and the new. Commit again only
     * after GLIM_OK. If a chip is lost meanwhile, nothing brightens until it is back or the next
     * commit comes. */
    GLIM_ORDER_FALLS_FIRST,
    /* The first half alone. Once every wire of a board has finished it, commit them again. */
    GLIM_ORDER_FALLS_ONLY
} glim_order;

/* Declares the wanted state of every chip complete. It is read until the flush returns GLIM_OK,
 * and again for a repaint, so do not flush while a frame is half written. A commit may overtake
 * the one before; every dot still gets its turn. */
void glim_wire_commit(glim_wire *wire, glim_order order);

/* Uses at most `budget_clocks` of the bus. Returns GLIM_OK once every chip that answers is as
 * committed and nothing is half done, or else GLIM_PENDING. `now_ms` may wrap or step back. */
glim_status glim_wire_flush(glim_wire *wire, uint32_t now_ms, unsigned budget_clocks);

/* Returns how long after the last flush the next one is needed: 0 for at once, a few
 * milliseconds while a chip resets, or the time to the next retry or refresh. */
uint32_t glim_wire_wait_ms(const glim_wire *wire);

/* After suspend, flush until GLIM_OK: the chips are then shut down, whatever was under way, and
 * the bus stays quiet. Resume sets them up again and repaints; it also serves after the host
 * itself has slept. */
void glim_wire_suspend(glim_wire *wire);
void glim_wire_resume(glim_wire *wire);

/* A chip's SDB and INTB pins. Either function may be NULL. SDB goes high before set-up, and low
 * on suspend. Chips may share a line. */
typedef struct glim_pins {
    void (*set_sdb)(void *user, const glim_chip *chip, bool high);
    bool (*intb_is_low)(void *user, const glim_chip *chip);
    void *user;
} glim_pins;

/* The part of a chip's wanted state that goes beyond PWM. Write it, then commit. */
typedef struct glim_controls {
    uint8_t gain;     /* The global current register. */
    uint8_t *scaling; /* 3741: for each slot. 3801: each CS line. 3195: each band, from 1 to 4. */
    const glim_pins *pins; /* Optional; set it before the first flush. */
    struct glim_breath *breath;
    struct glim_patterns *patterns;

    /* Private */
    const struct glim_control_hooks *hooks;
    const struct glim_engine_hooks *engine;
    uint8_t (*pwm_target)(const glim_driver *driver, unsigned slot);
    uint8_t phase, order, safe_gain, postponed;
    bool again, fallen, lowering, gain_due, power_due, dark, timed, sdb_high;
    glim_scan scan;
    uint16_t gpio_changes;
    uint32_t dark_since_ms;
} glim_controls;

/* Call these after glim_driver_init and before the first flush. `scaling` has two bytes for each
 * scaling register; the wanted half starts at its highest. Controls also bring the write orders,
 * the pins and `dark_shutdown_ms`. */
void glim_driver_add_controls(glim_driver *driver, glim_controls *controls, uint8_t *scaling);

/* One auto-breath timer of a 3733 or 3736, in the datasheet's codes (tables 15 to 18). */
typedef struct glim_breath_timer {
    uint8_t rise, fall; /* 0 to 7: 0.21 s << code */
    uint8_t hold, off;  /* 0 for none, or 0.21 s << (code - 1): up to 8 and 10 */
    uint8_t start;      /* 0 to 3: with the rise, the hold, the fall or the off time */
    bool ends_lit;
    uint16_t loops; /* Up to 4095; 0 for ever. */
} glim_breath_timer;

/* A breathing dot peaks at the global current. Its `pwm` byte is what it shows whenever it is not
 * breathing, as in the moment before a start: keep that at or below the light that it should
 * have. Changing that byte costs nothing while it breathes.
 * The timers start together when a first dot is given one, when `timers` changes, and on
 * `restart`; synchronised chips on one wire start in step. Moving a dot disturbs no other,
 * and the timers run on without dots. */
typedef struct glim_breath {
    glim_breath_timer timers[3];
    uint8_t timer_of[GLIM_IS31FL3733_SLOTS]; /* For each slot: 1 to 3, or 0 for plain PWM. */
    bool restart;                            /* Cleared by the commit. */
    bool running;                            /* Read only, like the next. */
    uint32_t started_ms;

    /* Private */
    uint8_t held[GLIM_IS31FL3733_SLOTS], codes[12], stage, sent, lock;
    bool due, moved, overtaken;
    glim_scan scan;
} glim_breath;

/* For a 3733 or 3736 that has controls. */
void glim_driver_add_breath(glim_driver *driver, glim_breath *breath);

/* Which outputs of a 3195 run together (table 4), and the curves of its ramps (table 21). */
enum { GLIM_PATTERNS_SINGLE, GLIM_PATTERNS_RGB_W, GLIM_PATTERNS_RGBY };
enum { GLIM_RAMP_GAMMA_2_4, GLIM_RAMP_GAMMA_3_5, GLIM_RAMP_LINEAR };

/* One pattern of a 3195. After `delay`, it plays `loops` times: `runs` runs through its colours,
 * then `off`. In a run each colour gives its `pulses`, each a rise, hold, fall and gap. */
typedef struct glim_pattern_program {
    uint8_t color_count;                       /* 1 to 3; 0 if the pattern is not used. */
    uint8_t colors[3][4];                      /* The level of each output that it drives. */
    uint8_t pulses[3];                         /* 1 to 3; 0 for ever. */
    uint8_t delay, rise, hold, fall, gap, off; /* Codes 0 to 15 of table 16. */
    uint8_t ramp;                              /* GLIM_RAMP_... */
    uint8_t runs;                              /* 1 to 15; 0 for ever. */
    uint16_t loops; /* 1 to 127, or a multiple of 16 up to 2032; 0 for ever. */
    uint8_t next;   /* Among joined outputs, another pattern (1 to 3; after 1 only 2), or 0. */
    bool ends_lit;
} glim_pattern_program;

/* SINGLE: programs[n] drives OUT n + 1 if it is used, and `pwm` does if not. RGB_W: the first three
 * drive OUT1 to OUT3 together, starting with the first, and OUT4 is as in SINGLE. RGBY: they drive
 * all four. A pattern starts when anything but its colours changes, and on its bit in `restart`. */
typedef struct glim_patterns {
    uint8_t mode; /* GLIM_PATTERNS_... */
    glim_pattern_program programs[4];
    uint8_t restart; /* Cleared by the commit. */
    uint8_t running; /* Read only, like the next: bit n once programs[n] has been started. */
    uint32_t started_ms[4];

    /* Private */
    uint8_t stage, due, wanted_mode, held_mode, wanted_hold, held_hold, wanted[64], held[64];
    glim_scan scan;
} glim_patterns;

/* For a 3195 that has controls. */
void glim_driver_add_patterns(glim_driver *driver, glim_patterns *patterns);

/* The functions below block until they are done, between flushes of a wire that is set up. They
 * return GLIM_ERROR_UNSUPPORTED if the chip or the bus cannot do it, and GLIM_ERROR_BUS if the
 * chip is or gets lost. */

/* What open and short detection found at a slot, as bits. An unwired dot is open. */
enum { GLIM_FOUND_OPEN = 1, GLIM_FOUND_SHORT = 2 };

/* Fills in one byte for each slot. The next flushes restore the chip's picture. */
glim_status glim_wire_diagnose(glim_wire *wire, glim_driver *driver, uint8_t *dots,
                               void (*sleep_ms)(void *user, unsigned ms), void *user);

/* Reads and clears the interrupt status of a 3733, 3736 or 3741: GLIM_FOUND_... bits, then one bit
 * for each breath timer that has finished. With an INTB pin that is high, the bus is not used. */
glim_status glim_wire_read_interrupts(glim_wire *wire, glim_driver *driver, uint8_t *bits);

/* Reads the state register of each of a 3195's patterns (table 10). */
glim_status glim_wire_read_patterns(glim_wire *wire, glim_driver *driver, uint8_t states[4]);

/* Start with all zero, and keep it between polls. Sets have bit n for KEYn. */
typedef struct glim_touch_state {
    uint16_t down, pressed, released; /* The last two are since the poll before. */
    bool sliding, moved, rightwards;
    uint8_t start, position; /* 0 to 127 along the slider or round the wheel */
    uint8_t duration;
} glim_touch_state;

/* The chip scans its keys in about 55 ms. With an INTB pin, an idle poll does not use the bus. */
glim_status glim_touch_poll(glim_wire *wire, glim_driver *driver, glim_touch_state *state);
glim_status glim_touch_calibrate(glim_wire *wire, glim_driver *driver, uint16_t keys);
/* Drives the `gpio_keys` of a chip that has controls. Refresh and recovery keep the values. */
glim_status glim_touch_set_gpio(glim_wire *wire, glim_driver *driver, uint16_t high_keys);

/* What the touch half measures, for choosing thresholds. */
typedef struct glim_touch_readings {
    int8_t change[GLIM_TOUCH_KEYS];
    uint16_t baseline[GLIM_TOUCH_KEYS];
    uint16_t noisy_keys;
    uint8_t firmware_version;
} glim_touch_readings;

glim_status glim_touch_measure(glim_wire *wire, glim_driver *driver, glim_touch_readings *readings);

/* Stores a 3801's present registers as its power-on defaults, in memory of unknown endurance. */
glim_status glim_wire_save_defaults(glim_wire *wire, glim_driver *driver);

#endif
