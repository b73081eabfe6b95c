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
    const float scale = 2.8f * values[SCALE].number;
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
