/* What a chip's driver and the wire know of each other.
 *
 * Nothing here waits. A function that needs the bus queues at most one transaction, and is called
 * again, with the same arguments, until it returns true: it may first have to switch a multiplexer
 * or a page, or leave the work for the next budget. State moves on as a transaction is queued. If
 * that fails, the chip starts again from STEP_IDENTIFY and every register is rewritten. */
#ifndef GLIM_WIRE_DRIVER_H
#define GLIM_WIRE_DRIVER_H

#include "glim/features.h"
#include "glim/wire.h"

/* Set-up goes from STEP_IDENTIFY to STEP_END. The steps from STEP_SWEEP on write every register
 * with the value that the chip should hold already, so they also serve as recovery and, a little
 * at a time, as refresh. What lights the chip comes last. */
enum {
    STEP_SHUT_DOWN,
    STEP_ASLEEP,
    STEP_IDENTIFY,
    STEP_RESET,
    STEP_SWEEP, /* The first of the chip's own steps. Those that it does not use succeed. */
    STEP_GAIN = STEP_SWEEP + 10,
    STEP_POWER,
    STEP_END,
    STEP_PAINT /* Outside the sequence: one page of what has changed in the frame. */
};

/* A page is a number for FDh, a header byte (from PAGE_HEADERS up), or one of these. */
enum { PAGE_UNKNOWN = 0x0D, PAGE_UNLOCKED, PAGE_NONE, PAGE_HEADERS };

enum { REG_COMMAND = 0xFD, REG_LOCK = 0xFE, UNLOCK = 0xC5 };

enum {
    DRIVER_KNOWN = 1,   /* It has been set up before, so it is not reset, which would blink. */
    DRIVER_OFF = 2,     /* STEP_POWER writes a software shutdown. */
    DRIVER_RUNNING = 4, /* It is set up. */
    DRIVER_REFRESHING = 8,
    DRIVER_SINGLE_WRITES = 16,
    DRIVER_OWN = 32,        /* For the chip's driver. Cleared by a fault. */
    DRIVER_ROUTED = 64,     /* Its channel of the multiplexer is the only one open. */
    DRIVER_MUX_CLOSED = 128 /* No channel of its multiplexer is open. */
};

enum {
    WIRE_QUEUED = 1,
    WIRE_BUSY = 2,
    WIRE_STALLED = 4, /* The rest must wait for the next flush. */
    WIRE_SPENT = 8,   /* This flush has used the bus, so `now_ms` is stale. */
    WIRE_SUSPENDED = 16,
    WIRE_IDLE = 32,
    WIRE_MAY_TICK = 64,
    WIRE_MUX_FAILED = 128
};

/* A sweep takes this many ticks, of the 32 in the refresh time. */
#define GLIM_SWEEP_TICKS 24
#define GLIM_REGISTERS_PER_TICK(total) (((total) + GLIM_SWEEP_TICKS - 1) / GLIM_SWEEP_TICKS)

/* Consecutive registers. */
typedef struct glim_bank {
    uint8_t page, first;
    uint8_t counts[2]; /* On that page, and on the next. */
} glim_bank;

static inline unsigned glim_bank_size(const glim_bank *bank) {
    return (unsigned)bank->counts[0] + bank->counts[1];
}

struct glim_chip_type {
    bool (*act)(glim_wire *wire, glim_driver *driver, uint8_t step);
    glim_bank pwm, scaling;
    uint8_t registers_per_tick;
#ifndef __AVR__
    const struct glim_chip_facts *facts;
#endif
};

/* An AVR keeps constants in RAM, so there a type leaves its facts out. */
#ifdef __AVR__
#define GLIM_FACTS(table)
#else
#define GLIM_FACTS(table) .facts = &(table) // NOLINT(bugprone-macro-parentheses)
#endif

/* With GLIM_MINIMAL, the compiler drops the tests for what is optional as well. */
#ifdef GLIM_MINIMAL
#define GLIM_IS_MINIMAL true
#else
#define GLIM_IS_MINIMAL false
#endif
#define GLIM_OPTIONAL(pointer) (GLIM_IS_MINIMAL ? NULL : (pointer))

/* A Cortex-M has no time to search for the best cuts again for every burst. */
#define GLIM_CUTS_LATE (GLIM_MICROCONTROLLER || GLIM_IS_MINIMAL)

static inline glim_controls *glim_controls_of(const glim_driver *driver) {
    return GLIM_OPTIONAL(driver->controls);
}

GLIM_FOLDED const glim_chip_options *glim_options_of(const glim_chip *chip) {
    return glim_has(GLIM_FEATURE_CHIP_OPTIONS) ? GLIM_OPTIONAL(chip->options) : NULL;
}

GLIM_FOLDED uint8_t glim_sync_of(const glim_chip *chip) {
    return glim_has(GLIM_FEATURE_CHIP_OPTIONS) ? chip->sync : 0;
}

static inline uint8_t *glim_held_pwm(const glim_driver *driver) {
    return driver->pwm + glim_bank_size(&driver->chip->type->pwm);
}

/* The register code of a GLIM_PULL_ or GLIM_PWM_ setting. */
static inline uint8_t glim_setting_code(uint8_t setting, uint8_t default_code) {
    return setting ? (uint8_t)(setting - 1) : default_code;
}

static inline uint8_t glim_lesser(uint8_t a, uint8_t b) { return a < b ? a : b; }

/* ---- Transactions, for wire->current (transfer.c) ---- */

/* Starts a budget. */
void glim_wire_allow(glim_wire *wire, unsigned budget_clocks);

/* Nine clocks for each byte and for the address, and one each for START and STOP. */
#define GLIM_BYTE_CLOCKS 9U
GLIM_FOLDED unsigned glim_write_clocks(unsigned bytes) { return GLIM_BYTE_CLOCKS * bytes + 11; }

/* Takes a transaction's clocks from the budget, and so queues it. What does not fit waits whole for
 * the next budget, as splitting it would cost clocks. */
GLIM_FOLDED bool glim_wire_spend(glim_wire *wire, unsigned clocks) {
    if (clocks > wire->left_clocks) {
        wire->flags |= WIRE_STALLED;
        return false;
    }
    wire->left_clocks -= clocks;
    wire->flags |= WIRE_QUEUED | WIRE_SPENT;
    return true;
}

/* After glim_wire_reach: makes `transfer` a write. */
static inline void glim_wire_frame(glim_wire *wire, uint8_t reg, const uint8_t *out,
                                   uint8_t count) {
    glim_transfer *transfer = &wire->transfer;
    transfer->head[transfer->head_size - 1] = reg;
    transfer->out = out;
    transfer->in = NULL;
    transfer->size = count;
}

/* Queues `transfer` as it stands, if the budget has room. */
bool glim_wire_queue(glim_wire *wire);

/* Sends what is queued, or polls what is under way, and deals with the outcome. */
glim_status glim_wire_run(glim_wire *wire);

/* Brings a page within reach. Returns how many registers one write may then hold, or else 0. */
uint8_t glim_wire_reach(glim_wire *wire, uint8_t page);

/* After glim_wire_reach. */
bool glim_wire_write(glim_wire *wire, uint8_t reg, const uint8_t *bytes, uint8_t count);

bool glim_wire_put(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t value);
bool glim_wire_get(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t *value);

/* Reads a register. Another value means the wrong chip during set-up, and lost state after it. */
bool glim_wire_expect(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t value);

/* Writes a reset command, and leaves the chip alone for a time. */
bool glim_wire_put_reset(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t value,
                         uint8_t wait_ms);

/* Whether `now_ms` is the time right now. If not, the flush ends here. */
bool glim_wire_time_is_fresh(glim_wire *wire);

/* Writes all of one page of a bank, from `bytes`, or FFh if that is NULL. It counts in `part`. */
bool glim_wire_sweep(glim_wire *wire, const glim_bank *bank, uint8_t half, const uint8_t *bytes);
bool glim_wire_sweep_pwm(glim_wire *wire, uint8_t half);
bool glim_wire_sweep_scaling(glim_wire *wire, uint8_t half);

/* ---- Differences (burst.c) ---- */

typedef struct glim_changes {
    const glim_bank *bank;
    glim_scan *scan;
    const uint8_t *wanted; /* Where it equals `held` there is nothing to do, unless it is `held`. */
    uint8_t *held;
    uint8_t (*target)(const glim_driver *driver, unsigned index); /* NULL: as wanted. */
    const uint8_t *special; /* For a bank of one page, optional: where it is 0, as wanted. */
} glim_changes;

/* How many of the first `count` bytes are the same in both. */
size_t glim_same_bytes(const uint8_t *a, const uint8_t *b, size_t count);

/* How many of at least one byte are the same as the first, before any is not. */
static inline size_t glim_length_of_run(const uint8_t *bytes, size_t count) {
    return 1 + glim_same_bytes(bytes, bytes + 1, count - 1);
}

/* Sends what differs on the scan's page, and then turns the scan to the other page, if any. */
bool glim_wire_send_changes(glim_wire *wire, const glim_changes *changes);

/* STEP_PAINT of a matrix. */
bool glim_wire_paint(glim_wire *wire);

/* Makes a scan cover its whole bank once more, from where it is or from the selected page. */
void glim_wire_rescan(const glim_driver *driver, const glim_bank *bank, glim_scan *scan);

/* ---- The short way (stretch.c), but not where flash is shortest ---- */

#if SIZE_MAX > 0xFFFF && !defined(GLIM_MINIMAL) && !GLIM_IS_THUMB_1
#define GLIM_HURRIES 1

/* Queues the stretch's next burst, or finds that it must wait. Otherwise the stretch is over. */
bool glim_wire_hurry(glim_wire *wire);

GLIM_FOLDED bool glim_stretch_goes_on(glim_wire *wire) {
    return wire->stretch.end && glim_wire_hurry(wire);
}

/* For whatever may change what is to be sent next. */
GLIM_FOLDED void glim_stretch_end(glim_wire *wire) { wire->stretch.end = 0; }
#else
#define GLIM_HURRIES 0
#define glim_stretch_goes_on(wire) false
#define glim_stretch_end(wire) ((void)0)
#endif

/* ---- A chip's life (wire.c) ---- */

/* A retry waits 2, 4, 8 ... 512 ms. A flush counts the first few as work still to do. */
#define GLIM_QUICK_RETRIES 3
#define GLIM_MAX_FAILURES 9

void glim_driver_restart(glim_driver *driver);
void glim_driver_fail(glim_driver *driver, glim_status why);

/* ---- Optional parts, reached through tables so that the linker can drop them ---- */

typedef enum glim_turn { TURN_IDLE, TURN_OVER, TURN_GOES_ON } glim_turn;

/* After the orders, which stand for a commit. */
enum { NEWS_STOPPED = GLIM_ORDER_FALLS_ONLY + 1, NEWS_SUSPENDED, NEWS_SETTING_UP };

struct glim_control_hooks {
    glim_turn (*paint)(glim_wire *wire, glim_driver *driver);
    void (*notify)(glim_driver *driver, uint8_t news);
    bool (*prepare)(glim_wire *wire, uint8_t page); /* Before each transaction. */
    uint32_t (*wait_ms)(const glim_wire *wire, const glim_driver *driver);
};

/* Breath or patterns. The last three may be NULL. */
struct glim_engine_hooks {
    void (*commit)(glim_driver *driver);
    void (*stop)(glim_driver *driver);
    bool (*in_use)(const glim_driver *driver);
    glim_turn (*paint)(glim_wire *wire, glim_driver *driver); /* IDLE: it must wait. */
    bool (*owns)(const glim_driver *driver, unsigned slot);   /* That PWM register. */
    bool (*prepare)(glim_wire *wire, uint8_t page);
    void (*setting_up)(glim_driver *driver);
};

/* Whether only what dims may be sent for now. */
GLIM_FOLDED bool glim_is_falling(const glim_driver *driver) {
    return glim_has(GLIM_FEATURE_LIMIT) && glim_controls_of(driver) &&
           driver->controls->order != GLIM_ORDER_CHEAPEST;
}

struct glim_mux_type {
    bool (*route)(glim_wire *wire);
};

/* ---- Blocking work (blocking.c) ---- */

/* A run of transactions, which does nothing more after its first error. */
typedef struct glim_session {
    glim_wire *wire;
    glim_driver *driver;
    glim_status status;
} glim_session;

glim_session glim_session_open(glim_wire *wire, glim_driver *driver, bool supported);

/* Carries out what a function has queued. Returns true while it must be called again. */
bool glim_session_repeat(glim_session *session, bool finished);

void glim_session_put(glim_session *session, uint8_t page, uint8_t reg, uint8_t value);
uint8_t glim_session_get(glim_session *session, uint8_t page, uint8_t reg);

/* Whether the chip has an INTB pin, and that says that nothing has happened. */
bool glim_driver_is_quiet(const glim_driver *driver);

#endif
