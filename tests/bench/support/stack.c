#include "tests/bench/support/stack.h"

#include "glim/effects.h"
#include "glim/output.h"

#include <stdlib.h>

static const glim_layer layers[] = {
    {&glim_effect_rainbow},
    {&glim_effect_noise, .blend = GLIM_BLEND_SCREEN,
     GLIM_OPTIONS({"palette", .value.palette = &glim_palette_lava},
                  {"opacity", .value.number = 0.6f})},
};
static const glim_show show = {layers, 2};

typedef struct stack {
    const glim_board *board;
    glim_compositor *compositor;
    double time;
    uint8_t bytes[]; /* The compositor's memory follows. */
} stack;

static void *open_stack(const glim_board *board) {
    const glim_compositor_config config = {board, &show};
    const size_t size = glim_compositor_size(&config);
    stack *opened = calloc(1, sizeof *opened + 3 * board->led_count + size);
    if (!opened || glim_compositor_init(&opened->compositor, &config,
                                        opened->bytes + 3 * board->led_count, size) != GLIM_OK) {
        abort();
    }
    opened->board = board;
    return opened;
}

static const uint8_t *bytes_at(void *user, double time) {
    stack *own = user;
    own->time = time;
    glim_calibrate_bytes(own->board, glim_compositor_draw(own->compositor, time), 0.8f, own->bytes);
    return own->bytes;
}

static void draw_next(void *user) { bytes_at(user, ((stack *)user)->time + 1.0 / 60); }

const bench_stack bench_the_stack = {open_stack, draw_next, bytes_at};
