/* What the built-in effects share: their usual options, the loop over a span, and geometry. */
#ifndef GLIM_EFFECTS_COMMON_H
#define GLIM_EFFECTS_COMMON_H

#include "effects/palette.h"
#include "engine/core/effect.h"
#include "glim/effects.h"

/* Rows of an effect's table of options. */
#define NUMBER(name, initial, min, max, help)                                                      \
    { name, GLIM_TYPE_NUMBER, {.number = (initial)}, min, max, NULL, GLIM_HELP(help) }
#define FLAG(name, help)                                                                           \
    { name, GLIM_TYPE_FLAG, {.number = 0}, 0, 1, NULL, GLIM_HELP(help) }
#define CHOICE(name, words, initial, help)                                                         \
    { name, GLIM_TYPE_CHOICE, {.text = (initial)}, 0, 0, words, GLIM_HELP(help) }
#define COLOR(hex, help)                                                                           \
    { "color", GLIM_TYPE_COLOR, {.color = GLIM_RGB(hex)}, 0, 0, NULL, GLIM_HELP(help) }
#define PALETTE(initial, help)                                                                     \
    { "palette", GLIM_TYPE_PALETTE, {.palette = (initial)}, 0, 0, NULL, GLIM_HELP(help) }
#define SPEED NUMBER("speed", 1, -20, 20, "How fast it moves; below 0 it runs backwards")
#define FORWARD_SPEED NUMBER("speed", 1, 0.05f, 20, "How fast it moves")
#define ANGLE NUMBER("angle", 0, -360, 360, "Direction: 0 is right, 90 is down")
#define DENSITY(initial, help) NUMBER("density", initial, 0, 1, help)

/* A loop over a span and its padding. No LED depends on another, which makes it vector code. */
#if defined(__GNUC__) && !defined(__clang__)
#define INDEPENDENT _Pragma("GCC ivdep")
#else
#define INDEPENDENT
#endif
#define EACH_LED(i, span) INDEPENDENT for (size_t i = 0; (i) < glim_padded((span)->count); (i)++)

GLIM_INLINE size_t glim_padded(size_t count) {
    return (count + GLIM_LANES - 1) / GLIM_LANES * GLIM_LANES;
}

GLIM_INLINE void glim_put(const glim_span *span, size_t i, glim_color color) {
    span->r[i] = color.r;
    span->g[i] = color.g;
    span->b[i] = color.b;
}

/* Colours a span by the positions in span->r, or all in one colour if the palette is NULL. */
void glim_colorize(glim_context *context, const glim_palette *palette, glim_color color,
                   const glim_span *span);

/* The outlook, or the whole `update`, of a paced effect that draws alpha. */
glim_outlook glim_overlay_update(glim_context *context);

/* A place or a direction in square units, in which the board's longer side is 1. */
typedef struct glim_xy {
    float x, y;
} glim_xy;

GLIM_INLINE float glim_length(float x, float y) { return glim_sqrt(x * x + y * y); }

GLIM_INLINE glim_xy glim_direction(float turns) {
    return (glim_xy){glim_cos_turns(turns), glim_sin_turns(turns)};
}

GLIM_INLINE glim_xy glim_size_of(const glim_context *context) {
    return (glim_xy){context->stage->layout.width, context->stage->layout.height};
}

/* How long an area is in a direction. */
GLIM_INLINE float glim_extent(glim_xy size, glim_xy direction) {
    return glim_abs(direction.x) * size.x + glim_abs(direction.y) * size.y;
}

/* The distance between neighbouring cells, which is the finest detail worth drawing. */
float glim_pitch(const glim_layout *layout);

/* The side of a square as large as the board, but enough to draw with on a strip. Things of this
 * size fill a wide board as well as a square one. */
GLIM_INLINE float glim_girth(glim_xy size) { return glim_max(glim_sqrt(size.x * size.y), 0.35f); }

/* How far the effect has come through a cycle that takes `seconds` at speed 1: 0..1. */
static inline float glim_cycle(const glim_context *context, double seconds) {
    return glim_wrap(context->phase / seconds, 1);
}

/* A coordinate for glim_noise that moves `rate` units a second, from a place chosen by the seed. */
float glim_drift(const glim_context *context, double rate);

/* Counts steps exactly, however long the show has run; `whole` wraps round. */
typedef struct glim_steps {
    uint32_t whole;
    float part;
} glim_steps;

glim_steps glim_steps_of(double steps);

/* Moves on by a distance that is not below 0. */
GLIM_INLINE glim_steps glim_steps_after(glim_steps steps, float distance) {
    const float sum = steps.part + distance;
    const int32_t carry = (int32_t)sum;
    return (glim_steps){steps.whole + (uint32_t)carry, sum - (float)carry};
}

/* The column or row of a position in 0..1, where `last` is the highest. */
GLIM_INLINE uint32_t glim_cell(float position, float last) {
    return (uint32_t)(int32_t)(glim_unit(position) * last + 0.5f);
}

/* The highest column and row. */
GLIM_INLINE glim_xy glim_last_cell(const glim_context *context) {
    const glim_layout *layout = &context->stage->layout;
    return (glim_xy){(float)(layout->columns - 1), (float)(layout->rows - 1)};
}

/* A seed for the nth of many things. */
GLIM_INLINE uint32_t glim_seed_of(uint32_t seed, uint32_t n) {
    return glim_hash(seed + n * 0x85ebca77u);
}

#endif
