#include "effects/common.h"

GLIM_VECTOR void glim_colorize(glim_context *context, const glim_palette *palette, glim_color color,
                               const glim_span *span) {
    if (glim_has(GLIM_FEATURE_PALETTES) && palette) {
        glim_palette_apply(palette, span);
        return;
    }
    if (GLIM_SMALL_FPU && context->may_tint) {
        glim_put(span, 0, color);
        context->tinted = true;
        return;
    }
    EACH_LED(i, span) { glim_put(span, i, color); }
}

glim_outlook glim_overlay_update(glim_context *context) {
    return (glim_outlook){context->values[0].number != 0 ? context->time : GLIM_NEVER,
                          GLIM_COVER_PARTIAL};
}

float glim_pitch(const glim_layout *layout) {
    const float across = layout->columns > 1 ? layout->width / (float)(layout->columns - 1) : 0;
    const float down = layout->rows > 1 ? layout->height / (float)(layout->rows - 1) : 0;
    const float pitch = glim_max(across, down);
    return pitch > 0 ? pitch : 1;
}

float glim_drift(const glim_context *context, double rate) {
    const float start = glim_random(context->seed, glim_bits_of((float)rate)) * GLIM_NOISE_PERIOD;
    return glim_wrap(context->phase * rate + (double)start, GLIM_NOISE_PERIOD);
}

glim_steps glim_steps_of(double steps) {
    const double range = 4294967296.0;
    const double whole = glim_floor_double(steps);
    const double wrapped = whole - range * glim_floor_double(whole / range);
    if (!(wrapped >= 0 && wrapped < range)) {
        return (glim_steps){0, 0};
    }
    return (glim_steps){(uint32_t)wrapped, (float)(steps - whole)};
}
