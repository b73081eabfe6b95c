/* Round things that merge: each LED sums what a few moving centres give it. */
#include "effects/common.h"

#define MAX_CENTERS 12

typedef struct center {
    float x, y; /* From the middle of the board. */
    float radius, strength;
} center;

enum { SIZE = 1, COUNT, COLORS, TINT };

static const glim_param metaballs_options[] = {
    SPEED, NUMBER("size", 1, 0.1f, 4, "How large the blobs are"),
    NUMBER("count", 4, 1, MAX_CENTERS, "How many blobs there are"),
    PALETTE(&glim_palette_lava, "Colours from a blob's rim to its core")};

static glim_outlook move_balls(glim_context *context) {
    const glim_xy size = glim_size_of(context);
    const float girth = glim_girth(size);
    center *balls = context->state;
    for (uint32_t n = 0; n < (uint32_t)context->values[COUNT].number; n++) {
        const uint32_t seed = glim_seed_of(context->seed, n);
        const float across = glim_cycle(context, (double)(8 + 7 * glim_random(seed, 0)));
        const float down = glim_cycle(context, (double)(6 + 6 * glim_random(seed, 1)));
        /* On a strip or one LED, the blobs still come and go. */
        balls[n].x = 0.44f * glim_max(size.x, girth) * glim_sin_turns(across + 0.382f * (float)n);
        balls[n].y = 0.42f * glim_max(size.y, 0.2f) * glim_sin_turns(down + glim_random(seed, 2));
        balls[n].radius =
            context->values[SIZE].number * girth * (0.38f + 0.14f * glim_random(seed, 3));
    }
    return glim_overlay_update(context);
}

GLIM_VECTOR static void draw_metaballs(glim_context *context, const glim_span *span) {
    const glim_xy size = glim_size_of(context);
    const center *balls = context->state;
    EACH_LED(i, span) { span->r[i] = 0; }
    for (size_t n = 0; n < (size_t)context->values[COUNT].number; n++) {
        const center ball = balls[n];
        const float per_area = 1 / (ball.radius * ball.radius);
        EACH_LED(i, span) {
            const float x = (span->x[i] - 0.5f) * size.x - ball.x;
            const float y = (span->y[i] - 0.5f) * size.y - ball.y;
            const float near = glim_max(1 - (x * x + y * y) * per_area, 0);
            span->r[i] += near * near * near;
        }
    }
    EACH_LED(i, span) {
        const float field = span->r[i];
        span->a[i] = glim_smoothstep(0.1f, 0.34f, field);
        span->r[i] = 1.4f * field / (field + 0.75f);
    }
    glim_palette_apply(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_metaballs = {
    .name = "metaballs",
    .help = GLIM_HELP("Blobs that wander, merge and part, as in a lava lamp"),
    GLIM_PARAMS(metaballs_options),
    .paced = true,
    .needs = {.state_size = sizeof(center[MAX_CENTERS])},
    .update = move_balls,
    .draw = draw_metaballs,
};

static const glim_param pond_options[] = {
    SPEED, NUMBER("size", 1, 0.1f, 4, "How far the ripples spread"),
    NUMBER("count", 2, 1, MAX_CENTERS, "How many drops show at once"),
    PALETTE(NULL, "Colours from faint to strong ripples, in place of color"),
    COLOR(0x40b0ff, "The ripples' colour")};

static glim_outlook spread_drops(glim_context *context) {
    const glim_xy size = glim_size_of(context);
    const glim_steps now = glim_steps_of(context->phase / 2.6);
    const uint32_t count = (uint32_t)context->values[COUNT].number;
    center *drops = context->state;
    for (uint32_t n = 0; n < count; n++) {
        const glim_steps life = glim_steps_after(now, ((float)n + 0.3f) / (float)count);
        const uint32_t seed = glim_seed_of(glim_seed_of(context->seed, n), life.whole);
        drops[n] = (center){(glim_random(seed, 0) - 0.5f) * 0.85f * size.x,
                            (glim_random(seed, 1) - 0.5f) * 0.85f * size.y,
                            life.part * context->values[SIZE].number * glim_girth(size),
                            glim_min(life.part * 30, 1) * (1 - life.part * life.part)};
    }
    return glim_overlay_update(context);
}

GLIM_VECTOR static void draw_pond(glim_context *context, const glim_span *span) {
    const glim_value *values = context->values;
    const glim_xy size = glim_size_of(context);
    const float finest = glim_min(3.4f * glim_pitch(&context->stage->layout), 0.4f);
    const float per_wave = 1 / glim_max(0.13f * values[SIZE].number * glim_girth(size), finest);
    const center *drops = context->state;
    EACH_LED(i, span) { span->a[i] = 0; }
    for (size_t n = 0; n < (size_t)values[COUNT].number; n++) {
        const center drop = drops[n];
        EACH_LED(i, span) {
            const float distance = glim_length((span->x[i] - 0.5f) * size.x - drop.x,
                                               (span->y[i] - 0.5f) * size.y - drop.y);
            /* Two crests, the second weaker, with the first at the drop's radius. */
            const float waves = glim_clamp((drop.radius - distance) * per_wave + 0.5f, 0, 2);
            const float crest = (0.5f - 0.5f * glim_cos_turns(waves)) * (1.25f - 0.5f * waves);
            span->a[i] = glim_mix(span->a[i], 1, glim_unit(crest * drop.strength));
        }
    }
    EACH_LED(i, span) { span->r[i] = span->a[i]; }
    glim_colorize(context, values[COLORS].palette, values[TINT].color, span);
}

const glim_effect glim_effect_pond = {
    .name = "pond",
    .help = GLIM_HELP("Ripples from drops that fall here and there"),
    GLIM_PARAMS(pond_options),
    .paced = true,
    .needs = {.state_size = sizeof(center[MAX_CENTERS])},
    .update = spread_drops,
    .draw = draw_pond,
};
