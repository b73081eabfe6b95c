/* Colours laid along a shape. */
#include "effects/shape.h"

#define REPEATS NUMBER("scale", 1, 0, 32, "How many times it repeats; 0 is all LEDs together")

static const glim_param rainbow_options[] = {
    SPEED, REPEATS, PALETTE(&glim_palette_rainbow, "The colours that flow"), SHAPE_OPTIONS};

GLIM_VECTOR static void draw_rainbow(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, COLORS, SHAPE };
    const glim_value *values = context->values;
    glim_shape_lay(context, values + SHAPE, values[SCALE].number, -glim_cycle(context, 5), span);
    if (values[COLORS].palette == &glim_palette_rainbow) { /* The same, with no table to read. */
        EACH_LED(i, span) { glim_put(span, i, glim_hue(span->r[i])); }
    } else {
        glim_palette_cycle(values[COLORS].palette, span);
    }
}

const glim_effect glim_effect_rainbow = {
    .name = "rainbow",
    .help = GLIM_HELP("Every hue, or any palette, flowing along a shape"),
    GLIM_PARAMS(rainbow_options),
    .paced = true,
    .draw = draw_rainbow,
};

static const glim_param gradient_options[] = {
    PALETTE(&glim_palette_sunset, "The colours, from start to end"), SHAPE_OPTIONS};

static void draw_gradient(glim_context *context, const glim_span *span) {
    enum { COLORS, SHAPE };
    glim_shape_lay(context, context->values + SHAPE, 1, 0, span);
    glim_palette_apply(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_gradient = {
    .name = "gradient",
    .help = GLIM_HELP("A palette laid once along a shape, standing still"),
    GLIM_PARAMS(gradient_options),
    .draw = draw_gradient,
};

static const glim_param wave_options[] = {
    SPEED,
    REPEATS,
    COLOR(0x00b0ff, "The bands' colour"),
    PALETTE(NULL, "Colours from a band's edge to its crest, in place of color"),
    NUMBER("width", 0.7f, 0.02f, 1, "The share of each repeat that a band fills"),
    NUMBER("tail", 0.5f, 0.02f, 0.98f, "The share of a band that lies behind its crest"),
    SHAPE_OPTIONS};

GLIM_VECTOR static void draw_wave(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, TINT, COLORS, WIDTH, TAIL, SHAPE };
    const glim_value *values = context->values;
    const float rise = 1 / (values[WIDTH].number * values[TAIL].number);
    const float fall = 1 / (values[WIDTH].number * (1 - values[TAIL].number));
    const float width = values[WIDTH].number;
    const float way = values[0].number < 0 ? -1 : 1; /* The tail stays behind. */
    glim_shape_lay(context, values + SHAPE, values[SCALE].number, -glim_cycle(context, 3), span);
    EACH_LED(i, span) {
        const float place = glim_fract(span->r[i] * way);
        const float level = glim_unit(glim_min(place * rise, (width - place) * fall));
        span->r[i] = level;
        span->a[i] = level * (2 - level);
    }
    glim_colorize(context, values[COLORS].palette, values[TINT].color, span);
}

const glim_effect glim_effect_wave = {
    .name = "wave",
    .help = GLIM_HELP("Bands of light that travel along a shape"),
    GLIM_PARAMS(wave_options),
    .paced = true,
    .update = glim_overlay_update,
    .draw = draw_wave,
};

static const glim_param sway_options[] = {
    SPEED,
    NUMBER("scale", 0.5f, 0, 32, "How many swings fit on the board; 0 is all LEDs together"),
    NUMBER("hue", 0.9f, -1, 1, "The hue in the middle of the swing, in turns: 0 is red"),
    NUMBER("range", 0.15f, 0, 1, "How far the hue swings to each side, in turns"),
    FLAG("pendulum", "The pattern rocks to and fro instead of travelling"),
    SHAPE_OPTIONS};

GLIM_VECTOR static void draw_sway(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, HUE, RANGE, PENDULUM, SHAPE };
    const glim_value *values = context->values;
    const float hue = values[HUE].number;
    const float range = values[RANGE].number;
    const float cycle = glim_cycle(context, 4);
    const float offset = values[PENDULUM].number != 0 ? 0.3f * glim_sin_turns(cycle) : cycle;
    glim_shape_lay(context, values + SHAPE, values[SCALE].number, -offset, span);
    EACH_LED(i, span) { glim_put(span, i, glim_hue(hue + range * glim_sin_turns(span->r[i]))); }
}

const glim_effect glim_effect_sway = {
    .name = "sway",
    .help = GLIM_HELP("One hue that swings gently towards its neighbours"),
    GLIM_PARAMS(sway_options),
    .paced = true,
    .draw = draw_sway,
};

static const glim_param beacon_options[] = {
    SPEED, NUMBER("scale", 1, 0, 32, "How many times the palette fits on the board"),
    PALETTE(&glim_palette_rainbow, "The colours of the stripes"),
    FLAG("mirror", "Two beacons, which turn against each other")};

GLIM_VECTOR static void draw_beacon(glim_context *context, const glim_span *span) {
    enum { SCALE = 1, COLORS, MIRROR };
    const glim_value *values = context->values;
    const glim_xy size = glim_size_of(context);
    const glim_xy direction = glim_direction(glim_cycle(context, 5));
    const float across = direction.x * size.x * values[SCALE].number;
    const float down = direction.y * size.y * values[SCALE].number;
    const bool mirror = values[MIRROR].number != 0;
    const float shift = glim_cycle(context, 40); /* Or the pivot would never change colour. */
    EACH_LED(i, span) {
        const float x = mirror ? glim_abs(span->x[i] - 0.5f) - 0.25f : span->x[i] - 0.5f;
        span->r[i] = shift + x * across + (span->y[i] - 0.5f) * down;
    }
    glim_palette_cycle(values[COLORS].palette, span);
}

const glim_effect glim_effect_beacon = {
    .name = "beacon",
    .help = GLIM_HELP("Stripes of colour that turn about the centre"),
    GLIM_PARAMS(beacon_options),
    .paced = true,
    .draw = draw_beacon,
};
