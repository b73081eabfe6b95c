/* Flowing fields: smooth functions of place and time, seen through a palette. */
#include "effects/common.h"

#define DETAIL NUMBER("scale", 1, 0, 32, "How fine the pattern is")

static const glim_param noise_options[] = {
    SPEED, DETAIL, PALETTE(&glim_palette_ocean, "Colours from the troughs to the peaks"),
    NUMBER("contrast", 1, 0, 8, "How readily it reaches the ends of the palette")};

GLIM_VECTOR static void draw_noise(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, COLORS, CONTRAST };
    const glim_value *values = context->values;
    const glim_xy size = glim_size_of(context);
    const float scale = 2.6f * values[SCALE].number / glim_girth(size);
    const float gain = 1.4f * values[CONTRAST].number;
    const float slide = glim_drift(context, 0.11);
    const float depth = glim_drift(context, 0.4);
    EACH_LED(i, span) {
        const float x = (span->x[i] - 0.5f) * (size.x * scale);
        const float y = (span->y[i] - 0.5f) * (size.y * scale);
        /* A slanted cut hides the lattice, which would show as squares that all pause at once. */
        const float level =
            glim_noise(slide + 0.8f * x - 0.33f * y, 0.82f * y, depth + 0.6f * x + 0.45f * y);
        span->r[i] = 0.5f + (level - 0.5f) * gain;
    }
    glim_palette_apply(values[COLORS].palette, span);
}

const glim_effect glim_effect_noise = {
    .name = "noise",
    .help = GLIM_HELP("Soft clouds of colour that drift and change"),
    GLIM_PARAMS(noise_options),
    .paced = true,
    .draw = draw_noise,
};

static const glim_param plasma_options[] = {
    SPEED, DETAIL, PALETTE(&glim_palette_neon, "The colours of the bands")};

GLIM_VECTOR static void draw_plasma(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, COLORS };
    const glim_xy size = glim_size_of(context);
    const float scale = 0.8f * context->values[SCALE].number / glim_girth(size);
    const float first = glim_cycle(context, 7.3) + glim_random(context->seed, 0);
    const float second = glim_cycle(context, 5.9) + glim_random(context->seed, 1);
    const float rings = glim_cycle(context, 4.7);
    const float shift = glim_cycle(context, 19);
    const glim_xy eye = {0.45f * glim_sin_turns(glim_cycle(context, 13.1)),
                         0.3f * glim_cos_turns(glim_cycle(context, 10.7))};
    EACH_LED(i, span) {
        const float x = (span->x[i] - 0.5f) * (size.x * scale);
        const float y = (span->y[i] - 0.5f) * (size.y * scale);
        const float sum = glim_sin_turns(0.9f * x + 0.3f * y + first) +
                          glim_sin_turns(1.1f * y - 0.4f * x - second) +
                          glim_sin_turns(1.3f * glim_length(x - eye.x, y - eye.y) - rings);
        span->r[i] = shift + 0.15f * sum;
    }
    glim_palette_cycle(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_plasma = {
    .name = "plasma",
    .help = GLIM_HELP("Bands of colour that swirl through each other"),
    GLIM_PARAMS(plasma_options),
    .paced = true,
    .draw = draw_plasma,
};

static const glim_param fire_options[] = {
    SPEED, DETAIL, PALETTE(&glim_palette_fire, "Colours from the flames' tips to their roots"),
    NUMBER("height", 0.8f, 0.05f, 4, "How high the flames reach, as a share of the board")};

GLIM_VECTOR static void draw_fire(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, COLORS, HEIGHT };
    const glim_value *values = context->values;
    const glim_xy size = glim_size_of(context);
    /* Flames keep their proportions, so a wide board has more of them. */
    const float across = 3.4f * values[SCALE].number * size.x / glim_max(size.y, 0.25f);
    const float down = 1.7f * values[SCALE].number;
    const float per_height = 1 / values[HEIGHT].number;
    const float rise = glim_drift(context, 2.3);
    const float lick = glim_drift(context, 5.1);
    const float churn = glim_drift(context, 0.9);
    EACH_LED(i, span) {
        const float x = (span->x[i] - 0.5f) * across;
        const float y = span->y[i] * down;
        const float altitude = (1 - span->y[i]) * per_height;
        const float tongues = glim_noise(x + 0.2f * y, y + rise + 0.37f * x, churn + 0.43f * x);
        const float flicker =
            glim_noise(1.9f * x + 7 - 0.5f * y, 2.2f * y + lick + 0.8f * x, churn);
        const float fuel = 0.7f * tongues + 0.3f * flicker;
        const float heat = 0.68f + 0.5f * fuel - altitude * (1.65f - 1.35f * fuel);
        span->r[i] = heat * 0.9f;
        span->a[i] = heat * 6;
    }
    glim_palette_apply(values[COLORS].palette, span);
}

const glim_effect glim_effect_fire = {
    .name = "fire",
    .help = GLIM_HELP("Flames that rise from the bottom edge"),
    GLIM_PARAMS(fire_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_fire,
};

static const glim_param aurora_options[] = {
    SPEED, DETAIL, PALETTE(&glim_palette_aurora, "Colours from a curtain's hem upwards")};

GLIM_VECTOR static void draw_aurora(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, COLORS };
    const float across =
        context->values[SCALE].number * glim_size_of(context).x / glim_girth(glim_size_of(context));
    const float swell = glim_drift(context, 0.23);
    const float slide = glim_drift(context, 0.5);
    const float shimmer = glim_drift(context, 0.8);
    const float fold = glim_cycle(context, 9);
    EACH_LED(i, span) {
        const float x = (span->x[i] - 0.5f) * across;
        const float bend = glim_noise(1.5f * x, swell + 0.6f * x, 0) - 0.5f;
        const float hem =
            0.68f + 0.4f * bend + 0.15f * glim_sin_turns(0.8f * x + 0.6f * bend + fold);
        const float above = hem - span->y[i];
        const float rays = glim_noise(6 * x + slide + 1.2f * above, shimmer + 2.3f * x, 9);
        const float fading = glim_unit(1 - above / (0.55f + 1.3f * rays));
        span->r[i] = above * 1.25f - 0.08f;
        span->a[i] = glim_smoothstep(-0.2f, 0.04f, above) * fading * (0.45f + 0.95f * rays);
    }
    glim_palette_apply(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_aurora = {
    .name = "aurora",
    .help = GLIM_HELP("A curtain of northern lights, folding and shimmering"),
    GLIM_PARAMS(aurora_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_aurora,
};
