/* A wire with emulated chips on its bus. */
#ifndef GLIM_TESTS_WIRE_RIG_H
#define GLIM_TESTS_WIRE_RIG_H

#include "backends/chips/facts.h"
#include "backends/emulator/emulator.h"
#include "glim/wire.h"
#include "tests/support/test.h"

#define RIG_CHIPS 8
#define MAX_SLOTS GLIM_IS31FL3741_SLOTS
#define TYPE_COUNT 5

typedef struct rig_chip {
    glim_emulated_chip *model;
    glim_driver *driver;
    const glim_chip_facts *facts;
    uint8_t registers[2 * MAX_SLOTS], scaling[2 * MAX_SLOTS];
    glim_controls controls;
    glim_breath breath;
    glim_patterns patterns;
    glim_pin pins[MAX_SLOTS];  /* Every dot that the chip has with its settings, */
    uint16_t slots[MAX_SLOTS]; /* and its slot. */
    unsigned dot_count;
} rig_chip;

typedef struct rig_spec {
    glim_chip chips[RIG_CHIPS]; /* An address of 0 is the type's first, plus the chip's index. */
    bool controls, engines, dma;
    uint16_t max_write;
    unsigned budget_clocks; /* Any by default. */
    uint32_t refresh_ms;
    unsigned readings;
} rig_spec;

typedef struct rig {
    rig_spec spec;
    glim_emulator *emulator;
    glim_bus bus;
    glim_wire wire;
    glim_driver drivers[RIG_CHIPS];
    rig_chip chips[RIG_CHIPS];
    unsigned chip_count;
    uint32_t clock_offset_ms;
    uint64_t started_clocks; /* The cost of every transfer that the wire has begun. */
    bool refuses_reads;
} rig;

/* Nothing is sent until the first flush. Without controls, gain is at its highest. */
rig *rig_new(rig_spec spec);

/* The same, set up. */
rig *rig_ready(rig_spec spec);

/* Fails the test if a chip was asked for something that its datasheet forbids. */
void rig_free(rig *bench);

/* One flush, which fails the test if it exceeds its budget. */
glim_status rig_flush(rig *bench);

/* Flushes until GLIM_OK, waiting as the wire asks. Both return the clocks used. */
uint64_t rig_settle(rig *bench);
uint64_t rig_show(rig *bench, glim_order order);

/* Lets time pass, with a flush whenever the wire asks for one. Returns how often it woke. */
unsigned rig_idle(rig *bench, uint32_t ms);

void rig_sleep_ms(void *bench, unsigned ms);
uint32_t rig_now_ms(const rig *bench);

/* Gives a share of the dots new PWM values, or all of them the same. */
void rig_scribble(rig_chip *chip, uint64_t *seed, unsigned percent);
void rig_fill(rig_chip *chip, uint8_t pwm);

/* The light of one of a chip's `pins`: as the wanted registers say, and as the model gives it. */
double rig_wanted_light(const rig_chip *chip, unsigned dot);
double rig_light(const rig_chip *chip, unsigned dot);

/* Dots with a timer or a pattern must be offloaded, and the rest must have their wanted light. */
bool rig_chip_is_right(const rig_chip *chip);
bool rig_is_right(const rig *bench);
bool rig_is_dark(const rig *bench);

/* Gives the first dots an endless breath, or OUT1 an endless pattern, where the chip has them. */
void rig_offload(rig_chip *chip);

/* Returns the events, and clears them. */
unsigned rig_events(rig_chip *chip);

#endif
