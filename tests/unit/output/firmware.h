/* An engine on emulated chips, called as a firmware's main loop would. */
#ifndef GLIM_TESTS_OUTPUT_FIRMWARE_H
#define GLIM_TESTS_OUTPUT_FIRMWARE_H

#include "glim/engine.h"
#include "tests/unit/output/rig.h"

typedef struct firmware {
    glim_engine *engine;
    glim_emulated_board *emulated;
    const glim_board *board;
    glim_color *light;
    uint32_t tick_offset_ms; /* What the engine's tick is ahead of the chips' time. */
    uint64_t most_clocks;    /* Of any one task call. */
    uint64_t wakes;          /* Calls after a wait. */
} firmware;

/* Fills in the config's buses. `emulation` may be NULL. */
firmware *firmware_start(glim_engine_config config, const glim_emulation *emulation);
void firmware_stop(firmware *own);

/* Calls the task once, and returns the wait that it asks for. */
uint32_t firmware_task(firmware *own);

/* Calls it whenever it asks to be, for so long. Returns the clocks that were used. */
uint64_t firmware_run(firmware *own, uint32_t ms);

void firmware_pass(firmware *own, uint64_t ms);
uint64_t firmware_clocks(firmware *own);

/* An LED's light, with white at 1. */
glim_color firmware_light(firmware *own, size_t led);

glim_emulated_chip *firmware_chip(firmware *own, size_t index);

#endif
