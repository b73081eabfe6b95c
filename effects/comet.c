/* A bright head with a tail that narrows and fades. */
#include "effects/common.h"

enum { TINT = 1, COLORS, PATH, COUNT, LENGTH, WIDTH, ANGLE_DEGREES };
enum { FLY, BOUNCE, ORBIT };
static const char *const paths[] = {"fly", "bounce", "orbit", NULL};

static const glim_param options[] = {
    FORWARD_SPEED,
    COLOR(0x30a0ff, "The tail's colour"),
    PALETTE(NULL, "Colours from the tail to the head, in place of color"),
    CHOICE("path", paths, "fly", "Across in a new lane each time, to and fro, or round the edge"),
    NUMBER("count", 2, 1, 8, "How many fly or orbit; only one bounces"),
    NUMBER("length", 0.7f, 0.02f, 1, "The tail's length, as a share of the way across or round"),
    NUMBER("width", 0.12f, 0, 4, "The head's width, as a share of the board"),
    ANGLE};

typedef struct figure {
    float length, radius; /* Of the tail, and of the head across its path. */
    float nose;           /* The head's radius along its path. */
} figure;

/* The light at a place `behind` the head and `aside` from its path. */
GLIM_INLINE float light_of(figure comet, float behind, float aside) {
    const float left = glim_unit(1 - behind / comet.length);
    const float ahead = glim_min(behind, 0) / comet.nose;
    const float off = aside / (comet.radius * (0.55f + 0.45f * left));
    return left * glim_max(1 - ahead * ahead - off * off, 0);
}

/* Adds a comet whose head has come `travelled` from the board's middle, in a lane beside it. */
GLIM_INLINE void add_straight(figure comet, glim_xy size, glim_xy way, float travelled, float lane,
                              const glim_span *span) {
    EACH_LED(i, span) {
        const float x = (span->x[i] - 0.5f) * size.x;
        const float y = (span->y[i] - 0.5f) * size.y;
        const float light =
            light_of(comet, travelled - (x * way.x + y * way.y), y * way.x - x * way.y - lane);
        span->a[i] = glim_max(span->a[i], light);
    }
}

GLIM_INLINE void draw_straight(const glim_context *context, figure comet, const glim_span *span) {
    const glim_value *values = context->values;
    const glim_xy size = glim_size_of(context);
    const glim_xy way = glim_direction(values[ANGLE_DEGREES].number / 360);
    const float extent = glim_max(glim_extent(size, way), 0.2f);
    /* A slanted path keeps away from the corners, which it would only graze. */
    const float breadth =
        glim_extent(size, (glim_xy){way.y, way.x}) * (1 - glim_abs(way.x * way.y));
    comet.length *= extent;
    if (values[PATH].number == BOUNCE) { /* One leaves the board just as its reflection enters. */
        const float cycle = glim_cycle(context, 3);
        add_straight(comet, size, way, (2 * cycle - 0.5f) * extent, 0, span);
        add_straight(comet, size, (glim_xy){-way.x, -way.y},
                     (2 * glim_fract(cycle + 0.5f) - 0.5f) * extent, 0, span);
        return;
    }
    const glim_steps now = glim_steps_of(context->phase / 2.4);
    const uint32_t count = (uint32_t)values[COUNT].number;
    const float pitch = glim_pitch(&context->stage->layout);
    for (uint32_t n = 0; n < count; n++) {
        const glim_steps pass = glim_steps_after(now, ((float)n + 0.5f) / (float)count);
        const float lot = glim_random(glim_seed_of(context->seed, n), pass.whole);
        /* A lane that follows a row of LEDs is sharper than one between two. */
        const float lane =
            glim_floor((0.1f + 0.8f * lot) * breadth / pitch + 0.5f) * pitch - breadth / 2;
        const float travelled =
            pass.part * (extent + comet.length + comet.nose) - extent / 2 - comet.nose;
        add_straight(comet, size, way, travelled, lane, span);
    }
}

GLIM_INLINE void draw_orbit(const glim_context *context, figure comet, const glim_span *span) {
    const glim_xy size = glim_size_of(context);
    const float count = glim_floor(context->values[COUNT].number);
    const float lap = GLIM_TAU / 2 * glim_girth(size) / count; /* From one head to the next. */
    const float thickness = glim_min(size.x, size.y);
    const float turned = glim_cycle(context, 2.4) + context->values[ANGLE_DEGREES].number / 360;
    comet.length *= lap;
    EACH_LED(i, span) {
        const float x = span->x[i] - 0.5f;
        const float y = span->y[i] - 0.5f;
        const float behind = glim_fract((turned - glim_atan2_turns(y, x)) * count) * lap;
        const float aside = glim_min(glim_length(x, y) - 0.46f, 0) * thickness;
        span->a[i] = glim_max(light_of(comet, behind, aside), light_of(comet, behind - lap, aside));
    }
}

GLIM_VECTOR static void draw(glim_context *context, const glim_span *span) {
    const glim_value *values = context->values;
    const float finest = glim_min(1.3f * glim_pitch(&context->stage->layout), 0.25f);
    const float radius = glim_max(values[WIDTH].number / 2, finest);
    const figure comet = {values[LENGTH].number, radius, glim_max(glim_min(radius, 0.1f), finest)};
    EACH_LED(i, span) { span->a[i] = 0; }
    if (values[PATH].number == ORBIT) {
        draw_orbit(context, comet, span);
    } else {
        draw_straight(context, comet, span);
    }
    if (values[COLORS].palette) {
        EACH_LED(i, span) { span->r[i] = span->a[i]; }
        glim_palette_apply(values[COLORS].palette, span);
        return;
    }
    const glim_color color = values[TINT].color;
    EACH_LED(i, span) {
        const float glare = 0.8f * glim_smoothstep(0.7f, 1, span->a[i]);
        glim_put(span, i, glim_mix_colors(color, (glim_color){1, 1, 1}, glare));
    }
}

const glim_effect glim_effect_comet = {
    .name = "comet",
    .help = GLIM_HELP("A bright head with a fading tail, which flies, bounces or orbits"),
    GLIM_PARAMS(options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw,
};
