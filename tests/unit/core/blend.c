#include <math.h>

#include "engine/core/names.h"
#include "tests/unit/core/layers.h"

SUITE(blend);

/* The formulas of W3C Compositing and Blending Level 1, section 10.1, in double precision. */
static double standard(glim_blend mode, double back, double top) {
    const double lifted = back <= 0.25 ? ((16 * back - 12) * back + 4) * back : sqrt(back);
    switch (mode) {
    case GLIM_BLEND_ADD:
        return fmin(1, back + top);
    case GLIM_BLEND_SUBTRACT:
        return fmax(0, back - top);
    case GLIM_BLEND_MULTIPLY:
        return back * top;
    case GLIM_BLEND_SCREEN:
        return back + top - back * top;
    case GLIM_BLEND_OVERLAY:
        return back <= 0.5 ? 2 * back * top : 1 - 2 * (1 - back) * (1 - top);
    case GLIM_BLEND_DARKEN:
        return fmin(back, top);
    case GLIM_BLEND_LIGHTEN:
        return fmax(back, top);
    case GLIM_BLEND_DIFFERENCE:
        return fabs(back - top);
    case GLIM_BLEND_EXCLUSION:
        return back + top - 2 * back * top;
    case GLIM_BLEND_COLOR_DODGE:
        return back == 0 ? 0 : top == 1 ? 1 : fmin(1, back / (1 - top));
    case GLIM_BLEND_COLOR_BURN:
        return back == 1 ? 1 : top == 0 ? 0 : 1 - fmin(1, (1 - back) / top);
    case GLIM_BLEND_HARD_LIGHT:
        return top <= 0.5 ? 2 * back * top : 1 - 2 * (1 - back) * (1 - top);
    case GLIM_BLEND_SOFT_LIGHT:
        return top <= 0.5 ? back - (1 - 2 * top) * back * (1 - back)
                          : back + (2 * top - 1) * (lifted - back);
    default:
        return top;
    }
}

enum { LEDS = 601 };

typedef struct picture {
    float value[LEDS], alpha[LEDS];
} picture;

static void draw_picture(void *user, const glim_span *span, double time) {
    const picture *self = user;
    (void)time;
    for (size_t i = 0; i < span->count; i++) {
        span->r[i] = span->g[i] = span->b[i] = self->value[span->first + i];
        span->a[i] = self->alpha[span->first + i];
    }
}

/* The ends of the range are where the formulas have their special cases. */
static float random_value(uint64_t *seed) {
    const uint32_t kind = random_below(seed, 6);
    return kind < 3 ? (float)kind / 2 : random_unit(seed);
}

Test(blend, every_mode_follows_the_standard_at_any_alpha_and_opacity) {
    uint64_t seed = 1;
    picture back;
    picture top;
    for (glim_blend mode = 0; glim_blend_names[mode]; mode++) {
        for (int i = 0; i < LEDS; i++) {
            back.value[i] = random_value(&seed);
            back.alpha[i] = 1;
            top.value[i] = random_value(&seed);
            top.alpha[i] = random_value(&seed);
        }
        const float opacity = mode % 2 ? 1 : 0.6f;
        const glim_show show = {
            LAYERS({&glim_effect_callback, .data = &(glim_callback){draw_picture, &back}},
                   {&glim_effect_callback, .data = &(glim_callback){draw_picture, &top},
                    .blend = mode, GLIM_OPTIONS(NUMBER("opacity", opacity))})};
        const glim_frame *frame = glim_compositor_draw(strip(LEDS, &show), 0);
        for (int i = 0; i < LEDS; i++) {
            const double below = back.value[i];
            const double full = standard(mode, below, top.value[i]);
            assert_near(frame->g[i], below + top.alpha[i] * opacity * (full - below));
            cr_assert(frame->g[i] >= 0 && frame->g[i] <= 1);
        }
    }
}

Test(blend, values_out_of_range_are_clamped_and_nan_is_black) {
    picture wild = {{NAN, -3, 7, INFINITY, 1, 1}, {1, 1, 1, 1, NAN, 9}};
    const glim_show show = {LAYERS(
        {GREY(0.5f)}, {&glim_effect_callback, .data = &(glim_callback){draw_picture, &wild}})};
    const glim_frame *frame = glim_compositor_draw(strip(6, &show), 0);
    const float expected[] = {0, 0, 1, 1, 0.5f, 1};
    cr_assert_arr_eq(frame->r, expected, sizeof expected);
}
