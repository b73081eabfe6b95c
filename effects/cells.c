/* Effects in which each cell of the canvas draws its own lots. They keep no state: a hash of the
 * cell and the step stands for all that happened before. */
#include "effects/common.h"

enum { SHARE = 1, COLORS };

GLIM_INLINE uint32_t seed_of_cell(uint32_t seed, float x, float y, glim_xy last) {
    return glim_seed_of(seed, glim_cell(x, last.x) + glim_cell(y, last.y) * GLIM_MAX_CELLS);
}

static const glim_param twinkle_options[] = {
    SPEED, DENSITY(0.35f, "The share of LEDs that twinkle at once"),
    PALETTE(NULL, "Each twinkle takes one of these colours, in place of color"),
    COLOR(0xffe0a0, "The twinkles' colour"),
    NUMBER("tail", 0.7f, 0.02f, 0.98f, "The share of a twinkle that is spent fading")};

GLIM_VECTOR static void draw_twinkle(glim_context *context, const glim_span *span) {
    enum { TINT = COLORS + 1, TAIL };
    const glim_value *values = context->values;
    const glim_xy last = glim_last_cell(context);
    const glim_steps now = glim_steps_of(context->phase / 1.8);
    const float density = values[SHARE].number;
    const float rise = 1 / (1 - values[TAIL].number);
    const float fall = 1 / values[TAIL].number;
    const uint32_t seed = context->seed;
    EACH_LED(i, span) {
        const uint32_t cell = seed_of_cell(seed, span->x[i], span->y[i], last);
        const glim_steps life = glim_steps_after(now, glim_random(cell, 0));
        const uint32_t lots = glim_seed_of(cell, life.whole);
        const float level =
            glim_smoothstep(0, 1, glim_min(life.part * rise, (1 - life.part) * fall));
        span->a[i] = glim_random(lots, 1) < density ? level : 0;
        span->r[i] = glim_random(lots, 2);
    }
    glim_colorize(context, values[COLORS].palette, values[TINT].color, span);
}

const glim_effect glim_effect_twinkle = {
    .name = "twinkle",
    .help = GLIM_HELP("LEDs light up and fade away at random"),
    GLIM_PARAMS(twinkle_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_twinkle,
};

static const glim_param mosaic_options[] = {
    SPEED, DENSITY(1, "The share of LEDs that are lit"),
    PALETTE(&glim_palette_tropical, "The colours to choose from"),
    NUMBER("fade", 0.3f, 0, 1, "The share of its time that an LED spends changing")};

GLIM_VECTOR static void draw_mosaic(glim_context *context, const glim_span *span) {
    enum { FADE = COLORS + 1 };
    const glim_value *values = context->values;
    const glim_palette palette = *values[COLORS].palette;
    const glim_xy last = glim_last_cell(context);
    const glim_steps now = glim_steps_of(context->phase / 3);
    const float density = values[SHARE].number;
    const float haste = 1 / glim_max(values[FADE].number, 1e-6f);
    const uint32_t seed = context->seed;
    EACH_LED(i, span) {
        const uint32_t cell = seed_of_cell(seed, span->x[i], span->y[i], last);
        const glim_steps life = glim_steps_after(now, glim_random(cell, 0));
        const uint32_t before = glim_seed_of(cell, life.whole);
        const uint32_t after = glim_seed_of(cell, life.whole + 1);
        const float change = glim_smoothstep(0, 1, life.part * haste);
        const float going = glim_random(before, 1) < density ? 1 - change : 0;
        const float coming = glim_random(after, 1) < density ? change : 0;
        span->a[i] = going + coming;
        glim_put(span, i,
                 glim_mix_colors(glim_palette_at(&palette, glim_random(before, 2)),
                                 glim_palette_at(&palette, glim_random(after, 2)),
                                 coming / glim_max(going + coming, 1e-6f)));
    }
}

const glim_effect glim_effect_mosaic = {
    .name = "mosaic",
    .help = GLIM_HELP("Each LED holds a colour, and takes a new one in its own time"),
    GLIM_PARAMS(mosaic_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_mosaic,
};

static const glim_param march_options[] = {
    SPEED, DENSITY(0.4f, "The share of LEDs that are lit"),
    PALETTE(NULL, "Each dot takes one of these colours, in place of color"),
    COLOR(0xff6010, "The dots' colour"),
    FLAG("mirror", "They march from the middle to both sides")};

GLIM_VECTOR static void draw_march(glim_context *context, const glim_span *span) {
    enum { TINT = COLORS + 1, MIRROR };
    const glim_value *values = context->values;
    const glim_xy last = glim_last_cell(context);
    const uint32_t steps = glim_steps_of(context->phase * 6).whole;
    const float density = values[SHARE].number;
    const bool mirror = values[MIRROR].number != 0;
    const int32_t last_column = (int32_t)last.x;
    const uint32_t seed = context->seed;
    EACH_LED(i, span) {
        const int32_t column = (int32_t)glim_cell(span->x[i], last.x);
        const int32_t opposite = mirror ? last_column - column : 0;
        const uint32_t place = (uint32_t)(column > opposite ? column : opposite);
        const uint32_t row = glim_seed_of(seed, glim_cell(span->y[i], last.y));
        const uint32_t lots = glim_seed_of(row, place - steps);
        span->a[i] = glim_random(lots, 1) < density ? 1 : 0;
        span->r[i] = glim_random(lots, 2);
    }
    glim_colorize(context, values[COLORS].palette, values[TINT].color, span);
}

const glim_effect glim_effect_march = {
    .name = "march",
    .help = GLIM_HELP("A random pattern of dots that steps sideways"),
    GLIM_PARAMS(march_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_march,
};

static const glim_param rain_options[] = {
    SPEED, DENSITY(0.5f, "How hard it rains"),
    PALETTE(NULL, "Colours from a streak's tail to its head, in place of color"),
    COLOR(0x4090ff, "The streaks' colour"),
    NUMBER("length", 0.55f, 0.05f, 1, "A streak's length, as a share of the board's height")};

GLIM_VECTOR static void draw_rain(glim_context *context, const glim_span *span) {
    enum { TINT = COLORS + 1, LENGTH };
    const glim_value *values = context->values;
    const glim_xy last = glim_last_cell(context);
    const glim_steps now = glim_steps_of(context->phase / 7);
    const float density = values[SHARE].number;
    /* A column is a chain of slots, each as tall as the board, which may hold a streak. */
    const float slot_rows = glim_max(last.y + 1, 6);
    const float per_length = 1 / glim_max(values[LENGTH].number * slot_rows - 1, 1);
    const uint32_t seed = context->seed;
    EACH_LED(i, span) {
        const uint32_t column = glim_seed_of(seed, glim_cell(span->x[i], last.x));
        const uint32_t pace = 5 + (column >> 30); /* A whole number, so that `whole` may wrap. */
        const glim_steps fallen = {now.whole * pace, now.part * (float)(int32_t)pace};
        const glim_steps slot = glim_steps_after(
            fallen, glim_random(column, 0) + (1 - span->y[i]) * (last.y / slot_rows));
        const float rows_behind = slot.part * slot_rows - 1;
        const float level = glim_unit(glim_min(1 + rows_behind, 1 - rows_behind * per_length));
        span->a[i] = glim_random(glim_seed_of(column, slot.whole), 1) < density ? level : 0;
        span->r[i] = level;
    }
    glim_colorize(context, values[COLORS].palette, values[TINT].color, span);
}

const glim_effect glim_effect_rain = {
    .name = "rain",
    .help = GLIM_HELP("Streaks that run down the columns"),
    GLIM_PARAMS(rain_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_rain,
};
