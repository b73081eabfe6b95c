/* The output's insides. A frame goes through them in this order:
 *
 *     calibrate.c   values -> a level for each channel of a chip -> PWM bytes and a gain
 *     breath.c, pattern.c   which channels the chip's own engine can take
 *     gain.c        the same PWM bytes with another gain, if that will do
 *     limit.c       a lower brightness, if the board would draw too much
 *     submit.c      all of that -> the wires, in an order that keeps the limit */
#ifndef GLIM_OUTPUT_STATE_H
#define GLIM_OUTPUT_STATE_H

#include "backends/chips/facts.h"
#include "engine/output/levels.h"
#include "glim/features.h"
#include "glim/output.h"
#include "glim/tables.h"

/* The pins of an LED, in the order of glim_led. */
enum { GLIM_RED, GLIM_GREEN, GLIM_BLUE, GLIM_MONO, GLIM_PIN_KINDS };

/* Marks an entry of `overrides` that holds a colour in its low 24 bits. */
#define GLIM_OVERRIDDEN (1U << 24)

/* Three figures that all change by the same factor if a picture does. */
typedef struct glim_outline {
    uint32_t peak, sum, sample;
} glim_outline;

/* The arrays have an entry for each channel, strip after strip. */
typedef struct glim_output_chip {
    glim_driver *driver;
    glim_controls controls;
    const glim_offload *offload; /* NULL if no listed planner suits it. */
    void *planner;               /* That planner's memory. */
    const glim_strip *strips;
    uint32_t *levels;
    const void *slots; /* See glim_slot_of. */
    uint8_t *pwm;      /* The draft. Where there are none, it is the driver's, by slot. */
    uint8_t *scalings; /* NULL on a chip without them. */
    uint16_t *trims;   /* Each channel's own factor, less 1; NULL if `factors` is enough. */
    uint32_t factors[GLIM_PIN_KINDS];
    glim_outline outline; /* Of the frame before. */
    float unit_ma;        /* What pwm * scaling * gain = 1 draws. */
    float planned_ma, rise_ma;
    float held_ma; /* The most that it may draw until its wire has caught up. */
    uint16_t strip_count, count;
    uint8_t top_gain, gain;
    uint8_t top_bands[GLIM_IS31FL3195_SLOTS]; /* Only where the bands follow the brightness. */
    uint8_t notices;                          /* GLIM_EVENT_... bits yet to be handed over. */
    uint8_t running; /* A bit for each timer or pattern that was started and has not stopped. */
    bool banded, reported_lost;
    bool seen;                       /* It has had a frame. */
    bool following;                  /* The gain follows the picture, not just the brightness. */
    bool provisional;                /* The plan will not do if the picture stays as it is. */
    bool offloading, was_offloading; /* In the plan, and in what the wire was last told. */
} glim_output_chip;

/* Fills in the chip's pwm and gain from its levels. */
typedef void glim_chip_planner(glim_output_chip *chip, uint32_t brightness);

typedef struct glim_output_bus {
    glim_wire wire;
    uint32_t flushed_ms;
    bool done;  /* The wire has caught up with the last commit. */
    bool ready; /* It has done so at least once. */
} glim_output_bus;

struct glim_output {
    const glim_board *board;
    glim_output_chip *chips;
    glim_output_bus *buses;
    size_t bus_count;
    const uint32_t *overrides; /* Optional: for each LED, 0 or GLIM_OVERRIDDEN | 0xRRGGBB. */
    const struct glim_fade_review *review; /* NULL without planners. */
    glim_chip_planner *plan;
    double time, until;           /* Of the frame that was planned last. */
    uint32_t brightness, allowed; /* As asked for, and as the limit leaves it; 0..GLIM_FULL. */
    bool dirty;                   /* The next frame must be planned, changed or not. */
    bool provisional;             /* The same, but the plan is good until that frame is due. */
    bool dimming;                 /* The wires have been given only what falls. */
    bool disturbed;               /* A chip was lost since the last commit. */
    bool reviewed;                /* The last frame had fades, and there are planners for them. */
    bool suspended;
};

struct glim_fade;
struct glim_fade_clock;

/* A planner for one kind of engine; or else one for the gain, which has nothing but `plan`. */
struct glim_offload {
    glim_chip_planner *plan;
    const struct glim_fade_review *review;
    bool for_patterns; /* Which of the chip's facts it needs: has_patterns or has_breath. */
    size_t size;
    void (*attach)(glim_output_chip *chip);
    /* Fills in the engine's nearest times, and returns a glim_refusal if it has no such course. */
    unsigned (*fit)(const glim_chip *chip, const struct glim_fade *fade,
                    struct glim_fade_clock *nearest);
    /* If the engine can take anything, fills in the chip's pwm, gain and planned_ma, with its fades
     * at their peaks, and returns true. */
    bool (*offer)(const glim_output *output, glim_output_chip *chip, const glim_frame *frame);
    /* Before each commit: the offer stands if `offloading` is still set, and else nothing does. */
    void (*grant)(glim_output_chip *chip);
};

/* What all planners share: the start and the end of a frame's planning, and the output's `until`.
 */
typedef struct glim_fade_review {
    void (*open)(const glim_output *output, const glim_frame *frame);
    void (*close)(const glim_frame *frame, bool over_limit);
    double (*until)(const glim_frame *frame);
} glim_fade_review;

static inline glim_pin glim_pin_of(const glim_led *led, unsigned kind) {
    return kind == GLIM_RED     ? led->r
           : kind == GLIM_GREEN ? led->g
           : kind == GLIM_BLUE  ? led->b
                                : led->w;
}

static inline float glim_current_of(const glim_chip *chip) {
    return chip->current > 0 ? chip->current : GLIM_DEFAULT_CURRENT;
}

static inline bool glim_is_lost(const glim_output_chip *chip) {
    return chip->driver->status != GLIM_OK;
}

/* In firmware that lacks a feature these are constants, and the code behind them drops out. */

GLIM_FOLDED size_t glim_buses_of(const glim_output *output) {
    return glim_has(GLIM_FEATURE_SEVERAL_BUSES) ? output->bus_count : 1;
}

/* Whether every wire has caught up with its last commit. */
GLIM_FOLDED bool glim_output_flushed(const glim_output *output) {
    bool done = true;
    for (size_t i = 0; i < glim_buses_of(output); i++) {
        done &= output->buses[i].done;
    }
    return done;
}

GLIM_FOLDED bool glim_is_limited(const glim_board *board) {
    return glim_has(GLIM_FEATURE_LIMIT) && board->max_ma > 0;
}

GLIM_FOLDED const uint32_t *glim_overrides_of(const glim_output *output) {
    return glim_has(GLIM_FEATURE_OVERRIDES) ? output->overrides : NULL;
}

GLIM_FOLDED unsigned glim_slot_of(const glim_output_chip *chip, size_t channel) {
    return glim_has(GLIM_FEATURE_DRAFTS) ? ((const uint16_t *)chip->slots)[channel]
                                         : ((const uint8_t *)chip->slots)[channel];
}

GLIM_FOLDED glim_pwm_bytes glim_pwm_of(const glim_output_chip *chip) {
    return (glim_pwm_bytes){chip->pwm, chip->slots};
}

GLIM_FOLDED bool glim_is_scaled(const glim_output_chip *chip) {
    return glim_has(GLIM_FEATURE_SCALING) && chip->scalings;
}

GLIM_FOLDED bool glim_is_banded(const glim_output_chip *chip) {
    return glim_has(GLIM_FEATURE_SCALING) && chip->banded;
}

GLIM_FOLDED bool glim_is_trimmed(const glim_output_chip *chip) {
    return glim_has(GLIM_FEATURE_TRIMS | GLIM_FEATURE_SCALING) && chip->trims;
}

/* calibrate.c */
/* white * trim */
float glim_balance_of(const glim_board *board, size_t led, unsigned kind);
/* Sets the scaling registers, the top gain and the factors. */
void glim_balance_chip(const glim_board *board, glim_output_chip *chip);
void glim_calibrate_chip(const glim_output *output, glim_output_chip *chip,
                         const glim_frame *frame);
/* The plan that depends on the levels and the brightness alone. */
glim_chip_planner glim_plan_plainly;
/* The level of a colour on a chip's channels of one kind, before each channel's own factor. */
uint32_t glim_level_of(const glim_board *board, const glim_output_chip *chip, unsigned kind,
                       glim_color color);

GLIM_FOLDED uint32_t glim_trimmed(const glim_output_chip *chip, size_t channel, uint32_t level) {
    return glim_is_trimmed(chip) ? (uint32_t)((uint64_t)level * (chip->trims[channel] + 1U) >> 16)
                                 : level;
}

/* limit.c */
/* What the chip draws with its planned gain and these bytes. */
float glim_draw_ma(const glim_output_chip *chip, const uint8_t *pwm);
/* Plans again, with no offload and as bright as fits, if the board would draw too much.
 * Returns whether it did. */
bool glim_keep_limit(glim_output *output);
/* Returns the cheapest order in which the plan can reach the chips within the limit. */
glim_order glim_safe_order(glim_output *output);

/* submit.c: glim_output_submit in bounded slices. Unless `begin` returns false, plan every chip
 * and then finish, with no flush in between. */
bool glim_output_begin(glim_output *output, const glim_frame *frame);
void glim_output_plan(glim_output *output, size_t index, const glim_frame *frame);
void glim_output_finish(glim_output *output, const glim_frame *frame);
/* Copies a chip's plan into its driver. */
void glim_state_plan(glim_output_chip *chip);
/* Takes the drivers' events. */
void glim_collect_events(glim_output *output);

#endif
