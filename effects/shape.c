#include "effects/shape.h"

enum { LINEAR, RADIAL, PINWHEEL, SPIRAL, CHEVRON, DIAMOND, FLOWER, STRIP };
const char *const glim_shape_names[] = {"linear",  "radial", "pinwheel", "spiral", "chevron",
                                        "diamond", "flower", "strip",    NULL};

enum { SHAPE, ANGLE_DEGREES, CENTER_X, CENTER_Y, MIRROR };

/* Leaves each LED's distance from the centre in span->r, along the direction, and in span->g,
 * across it. Returns the size of the area that the shape fills. */
GLIM_INLINE glim_xy turn(glim_xy size, const glim_value *options, glim_xy direction,
                         const glim_span *span) {
    const bool mirror = options[MIRROR].number != 0;
    const float width = mirror ? size.x / 2 : size.x;
    const glim_xy center = {options[CENTER_X].number, options[CENTER_Y].number};
    const float *across = span->x;
    if (mirror) {
        EACH_LED(i, span) { span->r[i] = glim_abs(2 * span->x[i] - 1); }
        across = span->r;
    }
    EACH_LED(i, span) {
        const float x = (across[i] - center.x) * width;
        const float y = (span->y[i] - center.y) * size.y;
        span->r[i] = x * direction.x + y * direction.y;
        span->g[i] = y * direction.x - x * direction.y;
    }
    return (glim_xy){width, size.y};
}

/* 0..1 clockwise, from the top when the angle is 0. */
GLIM_INLINE float bearing(float x, float y) { return 0.5f + glim_atan2_turns(-x, y); }

GLIM_VECTOR void glim_shape_lay(const glim_context *context, const glim_value *options,
                                float repeats, float offset, const glim_span *span) {
    const glim_xy direction = glim_direction(options[ANGLE_DEGREES].number / 360);
    const glim_xy size = turn(glim_size_of(context), options, direction, span);
    const float extent = glim_abs(direction.x) * size.x + glim_abs(direction.y) * size.y;
    const float along = extent > 1e-4f ? repeats / extent : 0;
    const float outwards = 2 * repeats / glim_max(glim_length(size.x, size.y), 1e-4f);
    const float middle = offset + repeats / 2;
    const float arms = repeats > 0 ? glim_max(glim_floor(repeats + 0.5f), 1) : 0;
    float *x = span->r;
    const float *y = span->g;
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
            const float petals = 0.82f - 0.18f * glim_cos_turns(5 * bearing(x[i], y[i]));
            x[i] = offset + glim_length(x[i], y[i]) * outwards * petals;
        }
        break;
    case STRIP: {
        const float step = repeats / (float)context->stage->layout.led_count;
        const float first = (float)span->first + 0.5f;
        EACH_LED(i, span) { x[i] = offset + (first + (float)(int32_t)i) * step; }
        break;
    }
    default:
        break;
    }
}
