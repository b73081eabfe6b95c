/* Rings that spread from keys. The work for each LED and ring is in integers and takes no square
 * root, because keyboards run it, and many of them have no floating-point unit. */
#include "effects/presses.h"

enum { TINT = 1, COLORS, RADIUS, WIDTH, COUNT };

static const glim_param options[] = {
    FORWARD_SPEED,
    COLOR(0x40d0ff, "The rings' colour"),
    PALETTE(NULL, "Colours that a ring passes through as it grows, in place of color"),
    NUMBER("radius", 0.7f, 0.05f, 2, "How far a ring travels, as a share of the board"),
    NUMBER("width", 0.16f, 0.01f, 1, "A ring's thickness, as a share of the board"),
    PRESS_COUNT};

/* Lengths and levels have 13 bits of fraction. No length is above 3, so its square fits. */
#define BITS 13
#define ONE (1 << BITS)

typedef struct ring {
    /* At (x, y), the distance squared less the inner radius squared is
     * x * x + y * y + per_x * x + per_y * y + offset. The latter square is below 0 until the ring
     * has a hole. */
    int16_t per_x, per_y;
    int32_t offset;
    uint32_t spread; /* The same at the outer radius. */
    uint32_t slope;  /* 2^32 / spread */

    uint16_t strength, tone;
} ring;

/* The board is cut into upright bands of 2^BAND_BITS. On a wide one, few rings cross each. */
#define HAS_BANDS (!GLIM_IS_THUMB_1) /* Its time goes into floats, and its flash is short. */
#define BAND_BITS 8
#define BANDS ((ONE >> BAND_BITS) + 1)

typedef struct ripples {
    ring rings[GLIM_MAX_PRESSES];
    int16_t width, height;
    uint16_t crossing[BANDS + 1]; /* For each band, the rings that may light it, a bit each. */
    glim_presses presses;
} ripples;

_Static_assert(GLIM_MAX_PRESSES <= 16, "A ring is a bit of `crossing`");

GLIM_INLINE int32_t fixed(float x) { return glim_fixed(x, BITS); }

GLIM_FOLDED bool draws_by_leds(const glim_context *context) {
    return GLIM_MICROCONTROLLER || context->stage->block == GLIM_SMALL_BLOCK;
}

/* Notes that a ring begins or ends with the band in which x lies. */
static void mark_edge(ripples *state, size_t index, int32_t x) {
    const int32_t band = x < 0 ? 0 : x >> BAND_BITS;
    state->crossing[band < BANDS ? band : BANDS] ^= (uint16_t)(1U << index);
}

/* A ring reaches from x - outer to x + outer, but for the bands that lie wholly within its hole. */
static void mark_edges(ripples *state, size_t index, int32_t x, int32_t y, int32_t hole,
                       int32_t outer) {
    const int32_t band = 1 << BAND_BITS;
    const int32_t tall = 2 * y > state->height ? y : state->height - y;
    mark_edge(state, index, x - outer);
    mark_edge(state, index, x + outer + band);
    if (hole > tall) { /* This is no more than the hole's half width at the farther side. */
        const int32_t clear = (int32_t)((uint32_t)(hole * hole - tall * tall) / (uint32_t)hole);
        if (2 * clear >= band) {
            mark_edge(state, index, x - clear + band);
            mark_edge(state, index, x + clear);
        }
    }
}

static glim_outlook update(glim_context *context) {
    const glim_value *values = context->values;
    const glim_layout *layout = &context->stage->layout;
    ripples *state = context->state;
    const glim_outlook outlook =
        glim_presses_update(&state->presses, context, 1, (size_t)values[COUNT].number);
    /* A ring thinner than the gaps between LEDs would flicker from one to the next. */
    const int32_t half = fixed(glim_clamp(glim_pitch(layout), values[WIDTH].number / 2, 1));
    const int32_t reach = 2 * fixed(values[RADIUS].number / 2);
    state->width = (int16_t)fixed(layout->width);
    state->height = (int16_t)fixed(layout->height);
    const bool banded = HAS_BANDS && draws_by_leds(context) && state->presses.count > 0;
    if (banded) {
        __builtin_memset(state->crossing, 0, sizeof state->crossing);
    }
    for (size_t i = 0; i < state->presses.count; i++) {
        const glim_press *press = &state->presses.list[i];
        const int32_t age = fixed(press->age);
        const int32_t radius = reach * age >> BITS;
        const int32_t hole = radius - half;
        const int32_t inner = hole * (hole < 0 ? -hole : hole);
        const uint32_t spread = (uint32_t)((radius + half) * (radius + half) - inner);
        const int32_t x = fixed(press->x) * state->width >> BITS;
        const int32_t y = fixed(press->y) * state->height >> BITS;
        state->rings[i] = (ring){.per_x = (int16_t)(-2 * x),
                                 .per_y = (int16_t)(-2 * y),
                                 .offset = x * x + y * y - inner,
                                 .spread = spread,
                                 .slope = UINT32_MAX / spread,

                                 .strength = (uint16_t)(ONE - (age * age >> BITS)),
                                 .tone = (uint16_t)age};
        if (banded) {
            mark_edges(state, i, x, y, hole, radius + half);
        }
    }
    for (size_t band = 1; banded && band < BANDS; band++) {
        state->crossing[band] ^= state->crossing[band - 1];
    }
    return outlook;
}

/* gcc would unroll so short a loop before it tried to make vector code of it. */
#define EACH_LANE(i) _Pragma("GCC unroll 1") for (size_t i = 0; (i) < GLIM_LANES; (i)++)

/* A few LEDs: their places, the sum of the rings' levels, and that sum weighted by tone. */
typedef struct lanes {
    int32_t x[GLIM_LANES], y[GLIM_LANES], level[GLIM_LANES], tone[GLIM_LANES];
} lanes;

/* Adds what one ring gives an LED. */
GLIM_FOLDED void add_ring(const ring *added, int32_t x, int32_t y, bool toned, int32_t *levels,
                          int32_t *tones) {
    const uint32_t depth =
        (uint32_t)(x * x + y * y + added->offset + added->per_x * x + added->per_y * y);
    if (depth < added->spread) {
        const int32_t across = (int32_t)(depth * added->slope >> (32 - BITS));
        const int32_t level = (across * (ONE - across) >> (BITS - 2)) * added->strength >> BITS;
        *levels += level;
        if (toned) {
            *tones += level * ((3 * added->tone + across) >> 2) >> BITS;
        }
    }
}

GLIM_FOLDED float alpha_of(int32_t level) { return (float)level * (1.0f / ONE); }

GLIM_FOLDED float position_of(int32_t level, int32_t tone) {
    return level ? (float)tone / (float)level : 0;
}

GLIM_FOLDED void draw_by_lanes(const ripples *state, bool toned, const glim_span *span) {
    for (size_t first = 0; first < span->count; first += GLIM_LANES) {
        lanes leds;
        EACH_LANE(i) {
            leds.x[i] = fixed(span->x[first + i]) * state->width >> BITS;
            leds.y[i] = fixed(span->y[first + i]) * state->height >> BITS;
            leds.level[i] = leds.tone[i] = 0;
        }
        for (size_t n = 0; n < state->presses.count; n++) {
            const ring copy = state->rings[n];
            EACH_LANE(i) {
                add_ring(&copy, leds.x[i], leds.y[i], true, &leds.level[i], &leds.tone[i]);
            }
        }
        EACH_LANE(i) { span->a[first + i] = alpha_of(leds.level[i]); }
        if (toned) {
            EACH_LANE(i) { span->r[first + i] = position_of(leds.level[i], leds.tone[i]); }
        }
    }
}

/* Without vectors, an LED's place and sums are best kept in registers. */
GLIM_FOLDED void draw_by_leds(const ripples *state, bool toned, glim_span span) {
    for (const float *end = span.x + span.count; span.x != end; span.x++, span.y++) {
        const int32_t x = glim_fixed(*span.x, BITS) * state->width >> BITS;
        const int32_t y = glim_fixed(*span.y, BITS) * state->height >> BITS;
        int32_t level = 0;
        int32_t tone = 0;
        for (uint32_t left = HAS_BANDS ? state->crossing[x >> BAND_BITS] : 0; left;
             left &= left - 1) {
            add_ring(&state->rings[__builtin_ctz(left)], x, y, toned, &level, &tone);
        }
        for (size_t n = 0; !HAS_BANDS && n < state->presses.count; n++) {
            add_ring(&state->rings[n], x, y, toned, &level, &tone);
        }
        *span.a++ = alpha_of(level);
        if (toned) {
            *span.r++ = position_of(level, tone);
        }
    }
}

GLIM_VECTOR static void draw(glim_context *context, const glim_span *span) {
    const glim_palette *palette = context->values[COLORS].palette;
    const bool toned = glim_has(GLIM_FEATURE_PALETTES) && palette;
    if (draws_by_leds(context)) {
        draw_by_leds(context->state, toned, *span);
    } else {
        draw_by_lanes(context->state, toned, span);
    }
    glim_colorize(context, palette, context->values[TINT].color, span);
}

const glim_effect glim_effect_ripple = {
    .name = "ripple",
    .help = GLIM_HELP("A ring spreads from each key that is pressed"),
    GLIM_PARAMS(options),
    .paced = true,
    .reactive = true,
    .needs = {.state_size = sizeof(ripples)},
    .update = update,
    .draw = draw,
};
