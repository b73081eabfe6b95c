#include "engine/core/blend.h"

#include "engine/core/maths.h"

GLIM_INLINE float screen(float back, float top) { return back + top * (1 - back); }

GLIM_INLINE float hard_light(float back, float top) {
    return top <= 0.5f ? back * 2 * top : screen(back, 2 * top - 1);
}

GLIM_INLINE float soft_light(float back, float top) {
    const float lifted = back <= 0.25f ? ((16 * back - 12) * back + 4) * back : glim_sqrt(back);
    return back + (2 * top - 1) * (top <= 0.5f ? back * (1 - back) : lifted - back);
}

/* The floor under the divisor gives the standard's results for 0 / 0 and x / 0. */
GLIM_INLINE float dodge(float back, float top) {
    return glim_min(back / glim_max(1 - top, FLT_MIN), 1);
}

GLIM_INLINE float blended(glim_blend mode, float back, float top) {
    switch (mode) {
    case GLIM_BLEND_NORMAL:
        break;
    case GLIM_BLEND_ADD:
        return glim_min(back + top, 1);
    case GLIM_BLEND_SUBTRACT:
        return glim_max(back - top, 0);
    case GLIM_BLEND_MULTIPLY:
        return back * top;
    case GLIM_BLEND_SCREEN:
        return screen(back, top);
    case GLIM_BLEND_OVERLAY:
        return hard_light(top, back);
    case GLIM_BLEND_DARKEN:
        return glim_min(back, top);
    case GLIM_BLEND_LIGHTEN:
        return glim_max(back, top);
    case GLIM_BLEND_DIFFERENCE:
        return glim_abs(back - top);
    case GLIM_BLEND_EXCLUSION:
        return back + top * (1 - 2 * back);
    case GLIM_BLEND_COLOR_DODGE:
        return dodge(back, top);
    case GLIM_BLEND_COLOR_BURN:
        return 1 - glim_min((1 - back) / glim_max(top, FLT_MIN), 1);
    case GLIM_BLEND_HARD_LIGHT:
        return hard_light(back, top);
    case GLIM_BLEND_SOFT_LIGHT:
        return soft_light(back, top);
    }
    return top;
}

/* Rounding is monotonic, so the result cannot leave 0..1; and where the weight is 0 or the mode
 * changes nothing, the backdrop stays exactly as it was. */
GLIM_INLINE float weighed(glim_blend mode, float back, float top, float weight) {
    return glim_mix(back, blended(mode, back, glim_unit(top)), weight);
}

#ifdef __OPTIMIZE_SIZE__

/* Without vectors, one loop serves all modes, and passing over clear pixels pays. */
void glim_blend_plane(glim_blend mode, float *restrict back, const float *restrict top,
                      const float *restrict weight, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (glim_bits_of(weight[i])) {
            back[i] = weighed(mode, back[i], top[i], weight[i]);
        }
    }
}

#else

#define LOOP_FOR(constant_mode)                                                                    \
    case constant_mode:                                                                            \
        for (size_t i = 0; i < count; i++) {                                                       \
            back[i] = weighed(constant_mode, back[i], top[i], weight[i]);                          \
        }                                                                                          \
        break

GLIM_VECTOR void glim_blend_plane(glim_blend mode, float *restrict back, const float *restrict top,
                                  const float *restrict weight, size_t count) {
    switch (mode) {
        LOOP_FOR(GLIM_BLEND_NORMAL);
        LOOP_FOR(GLIM_BLEND_ADD);
        LOOP_FOR(GLIM_BLEND_SUBTRACT);
        LOOP_FOR(GLIM_BLEND_MULTIPLY);
        LOOP_FOR(GLIM_BLEND_SCREEN);
        LOOP_FOR(GLIM_BLEND_OVERLAY);
        LOOP_FOR(GLIM_BLEND_DARKEN);
        LOOP_FOR(GLIM_BLEND_LIGHTEN);
        LOOP_FOR(GLIM_BLEND_DIFFERENCE);
        LOOP_FOR(GLIM_BLEND_EXCLUSION);
        LOOP_FOR(GLIM_BLEND_COLOR_DODGE);
        LOOP_FOR(GLIM_BLEND_COLOR_BURN);
        LOOP_FOR(GLIM_BLEND_HARD_LIGHT);
        LOOP_FOR(GLIM_BLEND_SOFT_LIGHT);
    }
}

#endif

GLIM_FOLDED bool is_unit(float x) { return glim_bits_of(x) <= GLIM_BITS_OF_ONE; }

/* Nearly every value is within 0..1 already, and a microcontroller gains by asking first. */
GLIM_FOLDED float unit(float x) {
    return GLIM_MICROCONTROLLER && __builtin_expect(is_unit(x), true) ? x : glim_unit(x);
}

GLIM_VECTOR void glim_cover_leds(float *const back[3], float *const top[3], const float *weight,
                                 size_t count) {
    float *r = back[0], *g = back[1], *b = back[2];
    const float *top_r = top[0], *top_g = top[1], *top_b = top[2];
    for (const float *end = weight + count; weight != end;
         weight++, r++, g++, b++, top_r++, top_g++, top_b++) {
        if (glim_bits_of(*weight)) {
            const float share = unit(*weight);
            *r += (unit(*top_r) - *r) * share;
            *g += (unit(*top_g) - *g) * share;
            *b += (unit(*top_b) - *b) * share;
        }
    }
}

GLIM_VECTOR void glim_tint_leds(float *const back[3], glim_color color, const float *weight,
                                size_t count) {
    float *r = back[0], *g = back[1], *b = back[2];
    for (const float *end = weight + count; weight != end; weight++, r++, g++, b++) {
        if (glim_bits_of(*weight)) {
            const float share = unit(*weight);
            *r += (color.r - *r) * share;
            *g += (color.g - *g) * share;
            *b += (color.b - *b) * share;
        }
    }
}

GLIM_VECTOR void glim_replace_plane(float *restrict back, const float *restrict top, size_t count) {
    for (size_t i = 0; i < count; i++) {
        back[i] = unit(top[i]);
    }
}

GLIM_VECTOR void glim_clamp_plane(float *plane, size_t count) {
    const float *const end = plane + count;
    while (GLIM_SMALL_FPU && plane < end && is_unit(plane[0]) && is_unit(plane[1]) &&
           is_unit(plane[2]) && is_unit(plane[3])) {
        plane += 4;
    }
    for (; plane < end; plane++) {
        *plane = unit(*plane);
    }
}

GLIM_VECTOR void glim_fill_plane(float *plane, float value, size_t count) {
    for (size_t i = 0; i < count; i++) {
        plane[i] = value;
    }
}

GLIM_VECTOR void glim_weigh_plane(float *restrict plane, const float *restrict factor,
                                  size_t count) {
    for (size_t i = 0; i < count; i++) {
        plane[i] *= glim_unit(factor[i]);
    }
}

float glim_blend_neutral(glim_blend mode) {
    switch (mode) {
    case GLIM_BLEND_NORMAL:
        return -1;
    case GLIM_BLEND_MULTIPLY:
    case GLIM_BLEND_DARKEN:
    case GLIM_BLEND_COLOR_BURN:
        return 1;
    case GLIM_BLEND_OVERLAY:
    case GLIM_BLEND_HARD_LIGHT:
    case GLIM_BLEND_SOFT_LIGHT:
        return 0.5f;
    default:
        return 0;
    }
}
