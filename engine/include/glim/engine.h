/* The engine joins a compositor and an output for firmware: one block of memory, one task call.
 *
 *     glim_engine_init(&engine, &config, memory, sizeof memory);
 *     for (;;) {
 *         scan_keys();
 *         glim_engine_task(engine, milliseconds());
 *     }
 *
 * No call waits, and none may interrupt another. */
#ifndef GLIM_ENGINE_H
#define GLIM_ENGINE_H

#include "glim/compositor.h"
#include "glim/output.h"

typedef struct glim_engine glim_engine;

/* What it points to must outlive the engine; this struct need not. */
typedef struct glim_engine_config {
    glim_output_config output; /* The board and its buses, which may be blocking or DMA-style. */
    const glim_show *show;
    uint32_t seed;
    uint16_t fps;           /* 60 by default, and 1000 at most */
    uint16_t budget_clocks; /* Of each task call: GLIM_DEFAULT_BUDGET_CLOCKS by default. */
    bool overrides;         /* Keeps 4 bytes for each LED, for glim_engine_override. */
} glim_engine_config;

/* Returns the bytes that glim_engine_init needs, at any alignment. */
size_t glim_engine_size(const glim_engine_config *config);

/* Fails as glim_compositor_init and glim_output_init do. Uses no bus. */
glim_status glim_engine_init(glim_engine **engine, const glim_engine_config *config, void *memory,
                             size_t size);

/* The longest wait that glim_engine_task asks for. */
#define GLIM_ENGINE_MAX_WAIT_MS 60000

/* Does one slice of work: draws a few LEDs, calibrates one chip, or uses one bus within the budget.
 * Returns the milliseconds until it is next needed, 0 for at once; calling sooner does no harm, and
 * any input calls for it again. The show starts once the chips are set up, and late frames are
 * skipped. `now_ms` may wrap, step back or restart: a tick that is more than 10 s late is taken
 * for a jump of the counter, and the show goes on from where it was. */
uint32_t glim_engine_task(glim_engine *engine, uint32_t now_ms);

/* As the compositor's functions of the same names. */
void glim_engine_key(glim_engine *engine, size_t led, bool down);
glim_status glim_engine_set_number(glim_engine *engine, const char *name, float number);

/* 0..1 */
void glim_engine_set_brightness(glim_engine *engine, float brightness);

/* Shows 0xRRGGBB on one LED in place of the show, until GLIM_NO_OVERRIDE gives it back. The colour
 * is calibrated and limited like any other, and setting it again costs nothing. Fails with
 * GLIM_ERROR_INVALID without `overrides` or for an LED that the board lacks. */
#define GLIM_NO_OVERRIDE UINT32_MAX
glim_status glim_engine_override(glim_engine *engine, size_t led, uint32_t rgb);

/* After suspend, call the task until glim_engine_asleep: the chips are then dark and shut down,
 * whatever was under way. The show stands still until resume. Both may be called repeatedly. */
void glim_engine_suspend(glim_engine *engine);
void glim_engine_resume(glim_engine *engine);
bool glim_engine_asleep(const glim_engine *engine);

/* For other inputs: colours, text, scenes. Ask for it each time, as that wakes the engine. */
glim_compositor *glim_engine_compositor(glim_engine *engine);

/* For notices, the current drawn and the chips' wires. Leave frames and flushes to the engine. */
glim_output *glim_engine_output(glim_engine *engine);

#endif
