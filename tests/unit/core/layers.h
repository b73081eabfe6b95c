/* Short ways to write the layers that the compositor's tests need. */
#ifndef GLIM_TESTS_CORE_LAYERS_H
#define GLIM_TESTS_CORE_LAYERS_H

#include "engine/core/fades.h"
#include "engine/core/inspect.h"
#include "tests/support/stage.h"

#define NUMBER(option, amount)                                                                     \
    { .name = (option), .value.number = (amount) }
#define WORD(option, word)                                                                         \
    { .name = (option), .value.text = (word) }
#define SHADE(level)                                                                               \
    {                                                                                              \
        .name = "color", .value.color = {(level), (level), (level) }                               \
    }
#define GREY(level) .effect = &glim_effect_solid, GLIM_OPTIONS(SHADE(level))
#define FAINT(level, opacity)                                                                      \
    .effect = &glim_effect_solid, GLIM_OPTIONS(SHADE(level), NUMBER("opacity", opacity))
#define RUN(first, count) .zone = {(const glim_run[]){{(first), (count)}}, 1}

/* The data of probe_effect, which draws red = x, green = its phase and blue = `level`. */
typedef struct probe {
    double step; /* It changes this often: 0 for always, GLIM_NEVER for never. */
    glim_cover cover;
    float level, alpha;
    size_t fails_from; /* It fails when it draws this LED, unless that is 0. */
    int updates, draws, starts, events;
} probe;

extern const glim_effect probe_effect;
extern const glim_effect fade_probe_effect;

static inline glim_compositor *strip(int leds, const glim_show *show) {
    return test_compositor((glim_compositor_config){test_grid(leds, 1), show});
}

static inline float red_at(glim_compositor *compositor, double time, size_t led) {
    return glim_compositor_draw(compositor, time)->r[led];
}

#define assert_near(actual, expected)                                                              \
    do {                                                                                           \
        const double actual_ = (actual);                                                           \
        const double expected_ = (expected);                                                       \
        cr_assert(__builtin_fabs(actual_ - expected_) < 1e-5, "%g is not %g", actual_, expected_); \
    } while (0)

#endif
