/* Plays one effect on a grid, through the real compositor. */
#ifndef GLIM_TESTS_EFFECTS_RIG_H
#define GLIM_TESTS_EFFECTS_RIG_H

#include <math.h>

#include "effects/catalog.h"
#include "glim/effects.h"
#include "tests/support/test.h"

typedef struct setup {
    const glim_effect *effect;
    int columns, rows;
    glim_option options[16]; /* Up to the first with no name. */
    glim_color background;
    uint32_t seed;
    glim_window window;
    bool save_memory;
} setup;

#define SET(option, to)                                                                            \
    { .name = (option), .value.number = (to) }
#define WORD(option, to)                                                                           \
    { .name = (option), .value.text = (to) }
#define COLORS(to)                                                                                 \
    { .name = "palette", .value.palette = &glim_palette_##to }
#define TINT(hex)                                                                                  \
    { .name = "color", .value.color = GLIM_RGB(hex) }
/* Follows the show's one input, which is called "live". */
#define LIVE(option)                                                                               \
    { .name = (option), .signal = &live_signal }

extern const glim_signal live_signal;

typedef struct rig {
    glim_compositor *compositor;
    int columns, rows;
} rig;

rig rig_of(setup wanted);
#define RIG(name, ...) rig_of((setup){&glim_effect_##name, __VA_ARGS__})

/* A copy of a frame. */
typedef struct picture {
    int columns, rows;
    glim_color *pixels;
    double until;
} picture;

picture shot(rig playing, double time);
void press(rig playing, int x, int y);

glim_color color_at(picture frame, int x, int y);
float level_at(picture frame, int x, int y); /* The brightest channel. */
float row_level(picture frame, int y);       /* The mean. */
float mean_level(picture frame);
int count_lit(picture frame, float above);

/* The largest difference in any channel. */
float color_gap(glim_color a, glim_color b);
float picture_gap(picture a, picture b);

/* The mean difference between `before` and `after` with `before` moved by (dx, dy). */
float shifted_gap(picture before, picture after, int dx, int dy);

#define assert_color(color, ...)                                                                   \
    do {                                                                                           \
        const glim_color got_ = (color);                                                           \
        cr_assert(color_gap(got_, (glim_color){__VA_ARGS__}) < 0.004f, "got %g %g %g", got_.r,     \
                  got_.g, got_.b);                                                                 \
    } while (0)

#define EACH_EFFECT(effect)                                                                        \
    for (const glim_effect *const *at_ = glim_builtin_effects, *(effect); ((effect) = *at_); at_++)

#endif
