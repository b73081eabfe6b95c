/* Snow, stars and fireworks. Each particle's place is a function of time, so nothing is simulated.
 */
#include "effects/sparks.h"

enum { SHARE = 1, COLORS, TINT };

static glim_color color_for(const glim_context *context, uint32_t lots) {
    const glim_palette *palette = context->values[COLORS].palette;
    return palette ? glim_palette_at(palette, glim_random(lots, 9)) : context->values[TINT].color;
}

/* Rounded up, so that only a density of 0 gives none. */
static uint32_t count_for(const glim_context *context) {
    const glim_layout *layout = &context->stage->layout;
    const float most =
        glim_min((float)glim_sparks_room(layout), (float)layout->columns * (float)layout->rows / 2);
    return (uint32_t)(most * context->values[SHARE].number + 0.999f);
}

static const glim_param snow_options[] = {
    SPEED, DENSITY(0.3f, "How thickly it snows"),
    PALETTE(NULL, "Each flake takes one of these colours, in place of color"),
    COLOR(0xe8f4ff, "The flakes' colour"),
    NUMBER("wind", 0, -2, 2, "How far a flake is blown to the right for each step down")};

static glim_outlook let_snow_fall(glim_context *context) {
    enum { WIND = TINT + 1 };
    const glim_xy size = glim_size_of(context);
    const float margin = glim_spark_radius(context, 0.022f);
    const glim_xy sky = {size.x + 2 * margin, size.y + 2 * margin};
    glim_sparks *flakes = context->state;
    flakes->count = count_for(context);
    for (uint32_t n = 0; n < flakes->count; n++) {
        const uint32_t flake = glim_seed_of(context->seed, n);
        const float near =
            glim_fract(0.9f + 0.618f * (float)n); /* Near flakes are bright and fast. */
        const glim_steps fall = glim_steps_of(context->phase * (double)(0.13f + 0.15f * near) +
                                              (double)glim_random(flake, 0));
        const uint32_t lots = glim_seed_of(flake, fall.whole);
        const float sway = 0.035f * glim_sin_turns(1.6f * fall.part + glim_random(lots, 1));
        const float blown = context->values[WIND].number * fall.part * sky.y;
        const float across = glim_fract(glim_random(lots, 2) + (sway + blown) / sky.x);
        flakes->list[n] =
            (glim_spark){.head = {(across - 0.5f) * sky.x, (fall.part - 0.5f) * sky.y},
                         .radius = glim_spark_radius(context, 0.022f * near) * 0.9f,
                         .level = 0.5f + 0.65f * near,
                         .color = color_for(context, lots)};
    }
    return glim_overlay_update(context);
}

const glim_effect glim_effect_snow = {
    .name = "snow",
    .help = GLIM_HELP("Flakes, near and far, that sway as they fall"),
    GLIM_PARAMS(snow_options),
    .paced = true,
    .measure = glim_sparks_measure,
    .update = let_snow_fall,
    .draw = glim_sparks_draw,
};

static const glim_param starfield_options[] = {
    SPEED, DENSITY(0.2f, "How many stars there are"),
    PALETTE(NULL, "Each star takes one of these colours, in place of color"),
    COLOR(0xd8e8ff, "The stars' colour"),
    NUMBER("length", 0.35f, 0, 1, "A star's streak, as a share of its way from the centre")};

static glim_outlook pass_stars(glim_context *context) {
    enum { LENGTH = TINT + 1 };
    const glim_xy size = glim_size_of(context);
    const float margin = 2 * glim_spark_radius(context, 0.014f);
    const float streak = context->values[LENGTH].number;
    const glim_steps now = glim_steps_of(context->phase / 2.4);
    glim_sparks *stars = context->state;
    stars->count = count_for(context);
    for (uint32_t n = 0; n < stars->count; n++) {
        const glim_steps flight = glim_steps_after(now, 0.618034f * (float)n);
        const uint32_t lots = glim_seed_of(glim_seed_of(context->seed, n), flight.whole);
        /* Irrational steps spread the stars evenly, where chance would leave clumps. */
        const uint32_t bearing = context->seed + n * 0xc13fa9a9u + flight.whole * 0x91e10da5u;
        const glim_xy way = glim_direction((float)(bearing >> 8) / (1 << 24));
        const float depth = 1 - 0.82f * flight.part;
        const float out = (0.1f + 0.1f * glim_random(lots, 1)) / depth;
        const glim_xy head = {way.x * out * (size.x + margin), way.y * out * (size.y + margin)};
        stars->list[n] = (glim_spark){
            .head = head,
            .tail = {-head.x * streak * flight.part, -head.y * streak * flight.part},
            .radius = glim_spark_radius(context, 0.014f * flight.part) * 0.85f,
            .level = glim_unit(glim_min(2 * flight.part, 16 * (1 - flight.part))) * 1.2f,
            .color = color_for(context, lots)};
    }
    return glim_overlay_update(context);
}

const glim_effect glim_effect_starfield = {
    .name = "starfield",
    .help = GLIM_HELP("Stars that rush past from the centre"),
    GLIM_PARAMS(starfield_options),
    .paced = true,
    .measure = glim_sparks_measure,
    .update = pass_stars,
    .draw = glim_sparks_draw,
};

static const glim_param fireworks_options[] = {
    SPEED, NUMBER("count", 2, 1, 6, "How many rockets are in the air"),
    PALETTE(&glim_palette_neon, "Each burst takes one of these colours"),
    NUMBER("size", 1, 0.1f, 4, "How large the bursts are")};

/* The share of a rocket's life in which it climbs. */
#define CLIMB 0.22f

typedef struct shell {
    uint32_t lots;
    glim_xy peak;
    float reach, spark_radius;
    glim_color color;
} shell;

static glim_spark rocket_of(const shell *fired, float ground, float age) {
    const float left = (1 - age) * (1 - age);
    const float climb = ground + fired->spark_radius - fired->peak.y;
    return (glim_spark){.head = {fired->peak.x, fired->peak.y + left * climb},
                        .tail = {0, 0.4f * climb * (1 - age)},
                        .radius = fired->spark_radius,
                        .level = 0.75f * glim_unit(8 * age),
                        .color = {1, 0.75f, 0.4f}};
}

static glim_spark ember_of(const shell *fired, uint32_t n, uint32_t count, float age) {
    const glim_xy way = glim_direction((float)n / (float)count + glim_random(fired->lots, 4));
    const float left = 1 - age;
    /* A large burst has room for inner rings. */
    const float ring = count > 24 ? 1 - 0.22f * (float)(n % 3) : 1;
    const float out = fired->reach * ring * (0.85f + 0.15f * glim_random(fired->lots, 16 + n)) *
                      (1 - left * left * left);
    const float sag = 0.45f * fired->reach * age * age;
    const float glitter = 0.5f + 0.5f * glim_sin_turns(7 * age + glim_random(fired->lots, 999 + n));
    const float streak = 0.6f * out * left;
    return (glim_spark){
        .head = {fired->peak.x + way.x * out, fired->peak.y + way.y * out + sag},
        .tail = {-way.x * streak, -way.y * streak - 0.5f * sag},
        .radius = fired->spark_radius,
        .level = 1.5f * (1 - age * age) * (1 - age * glitter),
        .color = glim_mix_colors((glim_color){1, 1, 0.9f}, fired->color, glim_min(age * 5, 0.85f))};
}

static glim_outlook fire_rockets(glim_context *context) {
    enum { COUNT = 1, SIZE = COLORS + 1 };
    const glim_value *values = context->values;
    const glim_layout *layout = &context->stage->layout;
    const glim_xy size = glim_size_of(context);
    const glim_steps now = glim_steps_of(context->phase / 2.6);
    const uint32_t count = (uint32_t)values[COUNT].number;
    const float reach = 0.55f * values[SIZE].number * glim_girth(size);
    const uint32_t embers = (uint32_t)glim_min(glim_clamp(2.2f * reach / glim_pitch(layout), 8, 48),
                                               (float)glim_sparks_room(layout) / (float)count);
    glim_sparks *sparks = context->state;
    sparks->count = 0;
    for (uint32_t n = 0; n < count; n++) {
        const glim_steps life = glim_steps_after(now, CLIMB / 2 + (float)n / (float)count);
        const uint32_t lots = glim_seed_of(glim_seed_of(context->seed, n), life.whole);
        const shell fired = {lots,
                             {(glim_random(lots, 0) - 0.5f) * 0.7f * size.x,
                              (0.3f * glim_random(lots, 1) - 0.27f) * size.y},
                             reach * (0.8f + 0.3f * glim_random(lots, 2)),
                             glim_spark_radius(context, 0.013f) * 0.9f,
                             glim_palette_at(values[COLORS].palette, glim_random(lots, 3))};
        if (life.part < CLIMB) {
            sparks->list[sparks->count++] = rocket_of(&fired, size.y / 2, life.part / CLIMB);
            continue;
        }
        for (uint32_t i = 0; i < embers; i++) {
            sparks->list[sparks->count++] =
                ember_of(&fired, i, embers, (life.part - CLIMB) / (1 - CLIMB));
        }
    }
    return glim_overlay_update(context);
}

const glim_effect glim_effect_fireworks = {
    .name = "fireworks",
    .help = GLIM_HELP("Rockets that climb, burst and glitter away"),
    GLIM_PARAMS(fireworks_options),
    .paced = true,
    .measure = glim_sparks_measure,
    .update = fire_rockets,
    .draw = glim_sparks_draw,
};
