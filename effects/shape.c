#include "effects/shape.h"

enum { LINEAR, RADIAL, PINWHEEL, SPIRAL, CHEVRON, DIAMOND, FLOWER, STRIP };
const char *const glim_shape_names[] = {"linear",  "radial", "pinwheel", "spiral", "chevron",
                                        "diamond", "flower", "strip",    NULL};

enum { SHAPE, ANGLE_DEGREES, CENTER_X, CENTER_Y, MIRROR };

/* The size of the area that the shape fills. */
GLIM_INLINE glim_xy area_of(const glim_context *context, const glim_value *options) {
    const glim_xy size = glim_size_of(context);
    return (glim_xy){options[MIRROR].number != 0 ? size.x / 2 : size.x, size.y};
}

/* Leaves each LED's distance from the centre in span->r, along the direction, and in span->g,
 * across it. */
GLIM_INLINE void turn(glim_xy size, const glim_value *options, glim_xy direction,
                      const glim_span *span) {
    const glim_xy center = {options[CENTER_X].number, options[CENTER_Y].number};
    const float *across = span->x;
    if (options[MIRROR].number != 0) {
        EACH_LED(i, span) { span->r[i] = glim_abs(2 * span->x[i] - 1); }
        across = span->r;
    }
    EACH_LED(i, span) {
        const float x = (across[i] - center.x) * size.x;
        const float y = (span->y[i] - center.y) * size.y;
        span->r[i] = x * direction.x + y * direction.y;
        span->g[i] = y * direction.x - x * direction.y;
    }
}

/* 0..1 clockwise, from the top when the angle is 0. */
GLIM_INLINE float bearing(float x, float y) { return 0.5f + glim_atan2_turns(-x, y); }

GLIM_VECTOR void glim_shape_lay(const glim_context *context, const glim_value *options,
                                float repeats, float offset, const glim_span *span) {
    const glim_xy direction = glim_direction(options[ANGLE_DEGREES].number / 360);
    const glim_xy size = area_of(context, options);
    const float extent = glim_extent(size, direction);
    const float along = extent > 1e-4f ? repeats / extent : 0;
    const float outwards = 2 * repeats / glim_max(glim_length(size.x, size.y), 1e-4f);
    const float middle = offset + repeats / 2;
    const float arms = repeats > 0 ? glim_max(glim_floor(repeats + 0.5f), 1) : 0;
    float *x = span->r;
    const float *y = span->g;
    if (options[SHAPE].number == LINEAR && options[MIRROR].number == 0) { /* In one pass. */
        const glim_xy slope = {direction.x * size.x * along, direction.y * size.y * along};
        const float corner =
            middle - options[CENTER_X].number * slope.x - options[CENTER_Y].number * slope.y;
        EACH_LED(i, span) { x[i] = corner + span->x[i] * slope.x + span->y[i] * slope.y; }
        return;
    }
    turn(size, options, direction, span);
    switch ((int)options[SHAPE].number) {
    case LINEAR:
        EACH_LED(i, span) { x[i] = middle + x[i] * along; }
        break;
    case RADIAL:
        EACH_LED(i, span) { x[i] = offset + glim_length(x[i], y[i]) * outwards; }
        break;
    case PINWHEEL:
        EACH_LED(i, span) { x[i] = offset + bearing(x[i], y[i]) * arms; }
        break;
    case SPIRAL:
        EACH_LED(i, span) {
            x[i] = offset + bearing(x[i], y[i]) + glim_length(x[i], y[i]) * outwards;
        }
        break;
    case CHEVRON:
        EACH_LED(i, span) { x[i] = middle + (x[i] + glim_abs(y[i])) * along; }
        break;
    case DIAMOND:
        EACH_LED(i, span) { x[i] = offset + (glim_abs(x[i]) + glim_abs(y[i])) * outwards * 0.75f; }
        break;
    case FLOWER:
        EACH_LED(i, span) {
            const float petals =
                1.1f - 0.45f * glim_abs(glim_cos_turns(2.5f * bearing(x[i], y[i])));
            x[i] = offset + glim_length(x[i], y[i]) * outwards * petals;
        }
        break;
    case STRIP: {
        const float step = repeats / glim_max((float)context->stage->layout.led_count - 1, 1);
        const float first = (float)span->first;
        EACH_LED(i, span) { x[i] = offset + (first + (float)(int32_t)i) * step; }
        break;
    }
    default:
        break;
    }
}

float glim_shape_step(const glim_context *context, const glim_value *options) {
    const glim_layout *layout = &context->stage->layout;
    const glim_xy size = area_of(context, options);
    const float pitch = glim_pitch(layout);
    float length = glim_length(size.x, size.y) / 2;
    switch ((int)options[SHAPE].number) {
    case LINEAR:
    case CHEVRON:
        length = glim_extent(size, glim_direction(options[ANGLE_DEGREES].number / 360));
        break;
    case PINWHEEL:
        length *= GLIM_TAU * 0.7f;
        break;
    case STRIP:
        length = pitch * (float)(layout->led_count - 1);
        break;
    default:
        break;
    }
    return pitch / glim_max(length, pitch);
}
