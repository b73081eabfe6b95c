/* A frame goes from idle through drawing and planning to the bus, one slice in each task call. The
 * next one waits until the chips have this one, so a slow bus skips frames and never tears them. */
#include "glim/engine.h"

#include "engine/core/arena.h"
#include "engine/core/inspect.h"
#include "engine/core/maths.h"
#include "engine/core/node.h"
#include "engine/output/state.h"

#define DEFAULT_FPS 60
#define MAX_FPS 1000
#define MAX_LATE_MS 10000

/* GLIM_NARROW_SAVING rests on these. If one must grow, GLIM_EXPORT_MEMORY must add the difference.
 */
#define SIZE_HOLDS(size, wide, narrow)                                                             \
    _Static_assert(sizeof(void *) == 8 ? (size) >= (wide) : (size) <= (narrow), #size)
SIZE_HOLDS(sizeof(glim_compositor) + sizeof(glim_output), 400, 256);
SIZE_HOLDS(sizeof(glim_output_chip) + sizeof(glim_driver), 264, 184);
SIZE_HOLDS(sizeof(glim_node), 160, 116);

typedef enum stage { IDLE, DRAWING, DRAWN, PLANNING } stage;

struct glim_engine {
    glim_compositor *compositor;
    glim_output *output;
    const glim_frame *frame; /* NULL while it is drawn, and before the first. */
    uint32_t *overrides;
    double frame_number;  /* Of the time step that the clock is in. */
    uint32_t thousandths; /* How far through that step it is. */
    uint32_t tick_ms;     /* The caller's, at the last call. */
    uint32_t steady_ms;   /* The same without its jumps. */
    uint32_t promised_ms; /* The wait that the last call returned. */
    uint16_t fps, budget_clocks;
    uint16_t planned; /* Chips of this frame that are done. */
    uint8_t turn;     /* The bus that was flushed last. */
    uint8_t stage;
    bool drawn;   /* This time step has had its frame. */
    bool woken;   /* There has been input since. */
    bool playing; /* The show's clock runs. */
};

static glim_compositor_config compositor_of(const glim_engine_config *config) {
    return (glim_compositor_config){config->output.board, config->show, config->seed,
                                    .save_memory = true};
}

GLIM_FOLDED bool has_overrides(const glim_engine_config *config) {
    return glim_has(GLIM_FEATURE_OVERRIDES) && config->overrides;
}

/* The memory holds the engine and its overrides, then the compositor, and then the output. */
static size_t own_size(const glim_engine_config *config) {
    const size_t overrides = has_overrides(config) ? config->output.board->led_count : 0;
    return GLIM_ALIGNMENT - 1 + sizeof(glim_engine) + overrides * sizeof(uint32_t);
}

size_t glim_engine_size(const glim_engine_config *config) {
    const glim_compositor_config compositor = compositor_of(config);
    return own_size(config) + glim_compositor_size(&compositor) + glim_output_size(&config->output);
}

glim_status glim_engine_init(glim_engine **engine, const glim_engine_config *config, void *memory,
                             size_t size) {
    if (config->fps > MAX_FPS ||
        (config->budget_clocks && config->budget_clocks < GLIM_MIN_BUDGET_CLOCKS)) {
        return GLIM_ERROR_INVALID;
    }
    const glim_compositor_config compositor = compositor_of(config);
    const size_t compositor_at = own_size(config);
    const size_t output_at = compositor_at + glim_compositor_size(&compositor);
    if (size < output_at) { /* The output checks its own part. */
        return GLIM_ERROR_MEMORY;
    }
    unsigned char *bytes = memory;
    glim_engine *own = (void *)glim_arena_over(memory, compositor_at).base;
    own->overrides = has_overrides(config) ? (uint32_t *)(own + 1) : NULL;
    own->fps = config->fps ? config->fps : DEFAULT_FPS;
    own->budget_clocks = config->budget_clocks ? config->budget_clocks : GLIM_DEFAULT_BUDGET_CLOCKS;
    glim_status status = glim_compositor_init(&own->compositor, &compositor, bytes + compositor_at,
                                              output_at - compositor_at);
    if (status == GLIM_OK) {
        status =
            glim_output_init(&own->output, &config->output, bytes + output_at, size - output_at);
    }
    if (status == GLIM_OK) {
        own->output->overrides = own->overrides;
        *engine = own;
    }
    return status;
}

static void notice_readiness(glim_engine *engine) {
    if (!engine->playing) {
        engine->playing = !engine->output->suspended && glim_output_ready(engine->output);
    }
}

GLIM_FOLDED bool is_dimming(const glim_engine *engine) {
    return glim_has(GLIM_FEATURE_LIMIT) && engine->output->dimming;
}

static void keep_time(glim_engine *engine, uint32_t now_ms) {
    uint32_t passed_ms = now_ms - engine->tick_ms;
    engine->tick_ms = now_ms;
    if (passed_ms > engine->promised_ms + MAX_LATE_MS) {
        passed_ms = 0; /* A step back looks like a very long step forward. */
    }
    engine->steady_ms += passed_ms;
    if (engine->playing) {
        engine->thousandths += passed_ms * engine->fps;
    }
    if (engine->thousandths >= 1000) {
        const uint32_t steps = engine->thousandths / 1000;
        engine->frame_number += steps;
        engine->thousandths -= steps * 1000;
        engine->drawn = false;
    }
}

/* Milliseconds to the start of the first time step that needs a frame. */
static uint32_t frame_wait_ms(const glim_engine *engine) {
    if (!engine->playing || !glim_output_flushed(engine->output)) {
        return GLIM_ENGINE_MAX_WAIT_MS;
    }
    if (is_dimming(engine)) {
        return 0;
    }
    const uint32_t most_steps = GLIM_ENGINE_MAX_WAIT_MS / 1000U * engine->fps;
    uint32_t steps = engine->drawn;
    const double until = glim_output_until(engine->output);
    if (engine->frame && !engine->woken && glim_before(engine->frame->time, until) &&
        glim_output_settled(engine->output)) {
        const double ahead = until * engine->fps - engine->frame_number + 0.999;
        steps = glim_before(ahead, 1)     ? steps
                : glim_before(ahead, 1e9) ? (uint32_t)ahead
                                          : most_steps;
        steps = steps < most_steps ? steps : most_steps;
    }
    return steps ? (steps * 1000 - engine->thousandths + engine->fps - 1) / engine->fps : 0;
}

static void start_frame(glim_engine *engine) {
    if (is_dimming(engine) && engine->frame) {
        engine->stage = DRAWN; /* The same frame again, for what brightens. */
        return;
    }
    engine->drawn = true;
    engine->woken = false;
    engine->stage = DRAWING;
    glim_compositor_begin(engine->compositor, engine->frame_number / engine->fps);
}

static void work_on_frame(glim_engine *engine) {
    glim_output *output = engine->output;
    if (engine->stage == DRAWING) {
        engine->frame = glim_compositor_step(engine->compositor);
        engine->stage = engine->frame ? DRAWN : DRAWING;
    } else if (engine->stage == DRAWN) {
        engine->planned = 0;
        engine->stage = glim_output_begin(output, engine->frame) ? PLANNING : IDLE;
    } else if (engine->planned < output->board->chip_count) {
        glim_output_plan(output, engine->planned++, engine->frame);
    } else {
        glim_output_finish(output, engine->frame);
        engine->stage = IDLE;
    }
}

/* Flushes the next bus that is due, if any is, and returns the soonest wait of them all. */
static uint32_t work_on_buses(glim_engine *engine) {
    glim_output *output = engine->output;
    uint32_t soonest = GLIM_ENGINE_MAX_WAIT_MS;
    bool flushed = false;
    for (size_t n = 0, first = engine->turn; n < glim_buses_of(output); n++) {
        const size_t index = (first + 1 + n) % glim_buses_of(output);
        const glim_output_bus *bus = &output->buses[index];
        if (!flushed && (!bus->done || engine->steady_ms - bus->flushed_ms >=
                                           glim_output_wait_ms(output, index))) {
            glim_output_flush(output, index, engine->steady_ms, engine->budget_clocks);
            engine->turn = (uint8_t)index;
            flushed = true;
        }
        const uint32_t waited = engine->steady_ms - bus->flushed_ms;
        const uint32_t wait = glim_output_wait_ms(output, index);
        const uint32_t left = wait > waited ? wait - waited : 0;
        soonest = left < soonest ? left : soonest;
    }
    return soonest;
}

uint32_t glim_engine_task(glim_engine *engine, uint32_t now_ms) {
    if (now_ms != engine->tick_ms) {
        keep_time(engine, now_ms);
    }
    notice_readiness(engine);
    engine->promised_ms = 0;
    if (engine->stage != IDLE) {
        work_on_frame(engine);
    } else if (glim_output_flushed(engine->output) && frame_wait_ms(engine) == 0) {
        start_frame(engine);
    } else {
        const uint32_t bus_ms = work_on_buses(engine);
        notice_readiness(engine);
        const uint32_t frame_ms = bus_ms ? frame_wait_ms(engine) : 0;
        engine->promised_ms = frame_ms < bus_ms ? frame_ms : bus_ms;
    }
    return engine->promised_ms;
}

glim_compositor *glim_engine_compositor(glim_engine *engine) {
    engine->woken = true;
    return engine->compositor;
}

glim_output *glim_engine_output(glim_engine *engine) { return engine->output; }

void glim_engine_key(glim_engine *engine, size_t led, bool down) {
    glim_compositor_key(glim_engine_compositor(engine), led, down);
}

glim_status glim_engine_set_number(glim_engine *engine, const char *name, float number) {
    return glim_compositor_set_number(glim_engine_compositor(engine), name, number);
}

void glim_engine_set_brightness(glim_engine *engine, float brightness) {
    glim_output_set_brightness(engine->output, brightness);
}

glim_status glim_engine_override(glim_engine *engine, size_t led, uint32_t rgb) {
    if (!engine->overrides || led >= engine->output->board->led_count) {
        return GLIM_ERROR_INVALID;
    }
    const uint32_t entry = rgb == GLIM_NO_OVERRIDE ? 0 : GLIM_OVERRIDDEN | (rgb & 0xffffff);
    engine->output->dirty |= entry != engine->overrides[led];
    engine->overrides[led] = entry;
    return GLIM_OK;
}

void glim_engine_suspend(glim_engine *engine) {
    if (!engine->output->suspended) {
        while (engine->stage == PLANNING) { /* Half a plan must not reach the wires on resume. */
            work_on_frame(engine);
        }
        engine->stage = IDLE;
        engine->woken = true;
        engine->playing = false;
        glim_output_suspend(engine->output);
    }
}

void glim_engine_resume(glim_engine *engine) {
    if (engine->output->suspended) {
        glim_output_resume(engine->output);
    }
}

bool glim_engine_asleep(const glim_engine *engine) {
    return engine->output->suspended && glim_output_flushed(engine->output);
}
