/* The state of a declared fade, which its effect and the output's planners share.
 *
 * Every fade is a pattern: a breath is one pulse, and a one-way fade is part of one. Its times are
 * whole ticks, so that its course is as exact after a year as at the start. */
#ifndef GLIM_EFFECTS_FADES_H
#define GLIM_EFFECTS_FADES_H

#include "engine/core/effect.h"
#include "glim/fade.h"

#define GLIM_TICKS_PER_S 100000
#define GLIM_MAX_ROUND_S 40000 /* Its ticks fit in 32 bits. */
#define GLIM_MAX_FADE_S (GLIM_MAX_ROUND_S / 4.0f)
#define GLIM_MAX_CHAIN 3 /* The most phrases that any chip can play. */

typedef enum glim_part {
    GLIM_RISE,
    GLIM_HOLD,
    GLIM_FALL,
    GLIM_OFF,
    GLIM_PAUSE,
    GLIM_PARTS
} glim_part;

typedef enum glim_wish { GLIM_OFFLOAD_AUTO, GLIM_OFFLOAD_REQUIRE, GLIM_OFFLOAD_NEVER } glim_wish;

/* Lays a fade's course out in time. */
typedef struct glim_fade_clock {
    double zero; /* The tick of the layer's time at which round 0 begins to rise. */
    uint32_t ticks[GLIM_MAX_CHAIN][GLIM_PARTS];
    bool real; /* These ticks, which are a chip's, stand in for the declared times. */
} glim_fade_clock;

typedef struct glim_fade_place {
    double round;
    uint32_t pulse; /* Within the phrase. A pause belongs to the last one. */
    uint32_t into, length;
    uint16_t phrase;
    uint8_t part;
    bool finished;
} glim_fade_place;

/* Why a chip does not run a fade. */
typedef enum glim_refusal {
    GLIM_ACCEPTED,
    GLIM_REFUSED_NEVER,
    GLIM_REFUSED_SHAPE,     /* The engine has no such sequence. */
    GLIM_REFUSED_BASE,      /* It does not fade from or to black. */
    GLIM_REFUSED_DIRECTION, /* The engine cannot make a lone rise, or a lone fall. */
    GLIM_REFUSED_COUNT,     /* It cannot count so far. */
    GLIM_REFUSED_TIMING,
    GLIM_REFUSED_OTHER_CLOCK, /* Another chip runs it, with times that this one lacks. */
    GLIM_REFUSED_COLOR,
    GLIM_REFUSED_HEIGHT,   /* No global current is near enough. */
    GLIM_REFUSED_OUTSHONE, /* Other LEDs need a higher one. */
    GLIM_REFUSED_TIMERS,
    GLIM_REFUSED_OUTPUTS, /* A chain needs OUT1 to OUT3 to itself. */
    GLIM_REFUSED_LIMIT
} glim_refusal;

/* What the planners found in the last frame. */
typedef struct glim_verdict {
    uint32_t software_leds; /* Those that it owns and no engine drives. */
    uint16_t accepted_chip, refused_chip;
    uint8_t refusal;
    bool accepted; /* An engine runs it, or will. */
    bool waiting;  /* One of them for the right moment to start. */
} glim_verdict;

/* A planner's notes on the chip that it is working on. */
typedef struct glim_tally {
    uint32_t lowest, highest; /* The peak levels of its lit channels. */
    float saving;
    uint16_t leds, lit;
    uint8_t leader, timer;
    bool fits;
} glim_tally;

typedef struct glim_fade {
    glim_fade_clock clock;
    glim_pattern pattern;
    glim_phrase phrase; /* What `pattern` holds, unless the layer has data. */
    glim_pulses pulses;
    glim_color base;  /* At level 0. */
    glim_color shown; /* In this frame. */
    float tolerance;
    int32_t last_round; /* -1 if it never ends. */
    uint8_t start, wish;
    bool ends_lit, finished;

    /* The output's */
    bool seen; /* It was in an earlier frame. */
    glim_fade_clock offer;
    glim_verdict verdict;
    glim_tally tally;
} glim_fade;

static inline uint32_t glim_count_or_one(uint16_t count) { return count ? count : 1U; }

static inline bool glim_is_black(glim_color color) {
    return color.r <= 0 && color.g <= 0 && color.b <= 0;
}

GLIM_FOLDED bool glim_fade_ends(const glim_fade *fade) {
    return glim_has(GLIM_FEATURE_FADE_COURSES) && fade->last_round >= 0;
}

/* The pulses of one run through a phrase's colours. */
uint32_t glim_phrase_pulses(const glim_phrase *phrase);

/* Whether it has colours in each phrase, no negative time, and a round that is not too long. */
bool glim_pattern_is_playable(const glim_pattern *pattern);

/* A NULL clock gives the declared times. */
uint32_t glim_fade_ticks(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase,
                         unsigned part);
uint32_t glim_fade_round_ticks(const glim_fade *fade, const glim_fade_clock *clock);

/* `time` is the layer's, in seconds. */
glim_fade_place glim_fade_locate(const glim_fade *fade, const glim_fade_clock *clock, double time);

/* Sets the clock's zero so that the fade is at `place` at `time`; NULL is the place of its start.
 */
void glim_fade_align(const glim_fade *fade, glim_fade_clock *clock, const glim_fade_place *place,
                     double time);

#endif
