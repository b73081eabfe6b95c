/* An I2C bus with models of the five chips and of a TCA9548A on it, in virtual time.
 *
 * The models are written from the datasheets and share nothing with the drivers. A byte that a
 * datasheet forbids is acknowledged, as on a real chip, but is not obeyed, and is recorded as a
 * violation. One emulator belongs to one thread at a time. */
#ifndef GLIM_EMULATOR_H
#define GLIM_EMULATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "glim/bus.h"

#define GLIM_EMULATOR_MAX_CHIPS 256

typedef struct glim_emulator glim_emulator;
typedef struct glim_emulated_chip glim_emulated_chip;

typedef enum glim_model {
    GLIM_MODEL_3733,
    GLIM_MODEL_3736,
    GLIM_MODEL_3741,
    GLIM_MODEL_3195,
    GLIM_MODEL_3801,
    GLIM_MODEL_TCA9548A
} glim_model;

/* Where nobody knows what a chip does, a model takes the likelier reading, or the other if its flag
 * is set. */
enum {
    GLIM_READING_PWM_SCALES_BREATH = 1 << 0,   /* 3733, 3736: else a breath ignores PWM. */
    GLIM_READING_PAGE_SURVIVES_RESET = 1 << 1, /* Else a reset by command selects page 0. */
    GLIM_READING_UPDATE_RESTARTS = 1 << 2,     /* 0Eh alone restarts the breath timers. */
    GLIM_READING_JOINS_NEXT_LOOP = 1 << 3,     /* A dot given to a running timer waits, dark. */
    GLIM_READING_SYNC_NEEDS_AWAKE = 1 << 4,    /* A master in shutdown gives its slaves no clock. */
    GLIM_READING_NO_GAP_BEFORE_OFF = 1 << 5,   /* 3195: T4 replaces the last pulse's TP. */
    GLIM_READING_START_RECURS = 1 << 6,        /* 3195: TS comes before every loop. */
    GLIM_READING_NO_AUTO_INCREMENT = 1 << 7,   /* 3801: only a write's first register is set. */
    GLIM_READING_INE_IS_INVERTED = 1 << 8, /* 3801: INTB works while INE is 0, as the prose says. */
    GLIM_READING_ALL = (1 << 9) - 1
};

/* A field left at zero takes its default. */
typedef struct glim_emulated_spec {
    glim_model model;
    uint8_t address;        /* The lowest that the model can have by default. */
    uint32_t resistor_ohms; /* The datasheet's typical one by default. */
    bool later_revision;    /* A 3733B, 3736B or 3741A, whose PWM frequency can be set. */
    uint8_t mux_address;    /* The TCA9548A in front of it, which was added before; 0 for none. */
    uint8_t mux_channel;    /* 0 to 7 */
    double clock_error;     /* 0.1: its oscillator is 10 % fast, so its breaths are shorter. */
    unsigned readings;      /* GLIM_READING_... */
    double breath_gamma;    /* The exponent of the 3733's ramp, which is not published; 2.2. */
} glim_emulated_spec;

typedef struct glim_emulated_bus {
    uint32_t speed_hz;  /* 400 kHz by default */
    uint16_t max_write; /* Longer writes fail and are violations; 0 for any length. */
    /* Transfers return GLIM_PENDING and end when their time has passed. So that waiting for one
     * ends, each poll lets a byte's time go by. */
    bool dma;
} glim_emulated_bus;

/* ---- The bus ---- */

/* `settings` may be NULL. Returns NULL without memory. */
glim_emulator *glim_emulator_new(const glim_emulated_bus *settings);
void glim_emulator_free(glim_emulator *emulator);

/* Adds a chip, just powered up. Returns NULL if it cannot have that address or there is no room. */
glim_emulated_chip *glim_emulator_add(glim_emulator *emulator, const glim_emulated_spec *spec);

/* Returns the chip that was added as number `index`, from 0, or NULL. */
glim_emulated_chip *glim_emulator_chip(glim_emulator *emulator, size_t index);

glim_bus glim_emulator_bus(glim_emulator *emulator);

/* Time starts at 0. It moves with the bytes on the bus and with these calls, and never back. */
uint64_t glim_emulator_now_ns(const glim_emulator *emulator);
void glim_emulator_advance(glim_emulator *emulator, uint64_t ns);
void glim_emulator_advance_to(glim_emulator *emulator, uint64_t time_ns);

/* A transaction costs 9 clocks a byte, addresses included, and 1 for each START or STOP. */
uint32_t glim_transfer_clocks(const glim_transfer *transfer);

/* The caller may zero any of it. */
typedef struct glim_emulator_counts {
    uint64_t clocks, transactions, failures;
    uint64_t violations;
    char first_violation[160]; /* Such as "is31fl3733 at 0x50: page 0 register 18h is read-only". */
} glim_emulator_counts;

glim_emulator_counts *glim_emulator_count(glim_emulator *emulator);

/* The LEDs' mean current in mA, of all chips together. */
double glim_emulator_ma(glim_emulator *emulator);

/* ---- Watching, and faults ---- */

typedef enum glim_fault_kind {
    GLIM_FAULT_NONE,
    GLIM_FAULT_NACK,    /* The address is not acknowledged. */
    GLIM_FAULT_TIMEOUT, /* `bytes` arrive, and then the bus hangs for `stall_ns`. */
    GLIM_FAULT_CUT      /* `bytes` arrive; if that is all of them, only the last ACK is lost. */
} glim_fault_kind;

typedef struct glim_fault {
    glim_fault_kind kind;
    uint16_t bytes; /* Counted after the address, so the head is among them. */
    uint64_t stall_ns;
} glim_fault;

/* Each may be NULL. They may look at light and plant faults, but must not start transfers. */
typedef struct glim_emulator_hooks {
    glim_fault (*before)(void *user, const glim_transfer *transfer);
    void (*after_byte)(void *user); /* After each byte that was written to a register. */
    void (*after)(void *user, const glim_transfer *transfer, glim_status outcome);
    void *user;
} glim_emulator_hooks;

/* NULL removes them. */
void glim_emulator_hook(glim_emulator *emulator, const glim_emulator_hooks *hooks);

/* Lets `skip` transactions through, and then spoils one. Replaces a fault that has yet to strike.
 */
void glim_emulator_fail(glim_emulator *emulator, uint64_t skip, glim_fault fault);

/* ---- A chip. SW and CS count from 1, and OUTn of the 3195 is SW 1, CS n. ---- */

/* A dot's light now, as a share of full drive: PWM x scaling x global current, each over its
 * largest value, or on the 3195 level x band. The scan's duty is not part of it. A dot that the
 * chip lacks, or that is open or shorted, gives 0. */
float glim_emulated_light(glim_emulated_chip *chip, unsigned sw, unsigned cs);

/* The mean current of its LEDs in mA, by the datasheet's formula, as if every dot had an LED. */
double glim_emulated_ma(glim_emulated_chip *chip);

/* Whether a breath timer or a pattern drives that dot, be it running or finished. */
bool glim_emulated_is_offloaded(glim_emulated_chip *chip, unsigned sw, unsigned cs);

/* Whether it is powered, and in neither software nor hardware shutdown. */
bool glim_emulated_is_awake(const glim_emulated_chip *chip);

typedef struct glim_emulated_counts {
    uint32_t resets;        /* By command, not by loss of power. */
    uint32_t engine_starts; /* Of the breath timers, or of a pattern. */
    uint32_t saves;         /* Of the 3801's power-on defaults. */
} glim_emulated_counts;

glim_emulated_counts glim_emulated_count(const glim_emulated_chip *chip);

/* Registers, reached without the bus. `page` is the datasheet's page; it is 0 on the 3195 and the
 * TCA9548A, and on the 3801 0 is the LED half and 1 the touch half. F0h to FEh of the paged chips
 * are on any page. A flip acts as a stray write would, though it may also set forbidden values. */
uint8_t glim_emulated_peek(const glim_emulated_chip *chip, unsigned page, unsigned reg);
void glim_emulated_flip(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t bits);

/* An unplugged chip is dark and silent, and comes back just powered up. */
void glim_emulated_plug(glim_emulated_chip *chip, bool plugged);
void glim_emulated_brown_out(glim_emulated_chip *chip);

void glim_emulated_set_clock_error(glim_emulated_chip *chip, double clock_error);

/* SDB is high unless it is driven low. INTB is active low: this is true while it is pulled down. */
void glim_emulated_set_sdb(glim_emulated_chip *chip, bool high);
bool glim_emulated_is_interrupting(glim_emulated_chip *chip);

typedef enum glim_led_state { GLIM_LED_SOUND, GLIM_LED_OPEN, GLIM_LED_SHORT } glim_led_state;

/* A dot with no LED on it is open, too. */
void glim_emulated_set_dot(glim_emulated_chip *chip, unsigned sw, unsigned cs,
                           glim_led_state state);

/* The 3801's touch half. A finger on KEY0 to KEY10; and one on the slider or wheel, at a position
 * from 0 to 127, or negative to lift it. */
void glim_emulated_touch(glim_emulated_chip *chip, unsigned key, bool down);
void glim_emulated_slide(glim_emulated_chip *chip, int position);

#endif
