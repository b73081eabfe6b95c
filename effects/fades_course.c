/* Where a fade is at a given time, and the other way round. Only whole rounds need doubles. */
#include "effects/fades.h"
#include "engine/core/maths.h"

uint32_t glim_phrase_pulses(const glim_phrase *phrase) {
    uint32_t pulses = 0;
    for (size_t i = 0; i < phrase->color_count; i++) {
        pulses += glim_count_or_one(phrase->colors[i].count);
    }
    return pulses;
}

/* An endless breath is one phrase of one pulse. */
GLIM_FOLDED bool has_courses(void) { return glim_has(GLIM_FEATURE_FADE_COURSES); }

GLIM_FOLDED uint32_t all_pulses(const glim_phrase *phrase) {
    return has_courses() ? glim_phrase_pulses(phrase) * glim_count_or_one(phrase->repeats) : 1;
}

bool glim_pattern_is_playable(const glim_pattern *pattern) {
    float seconds = 0;
    for (size_t i = 0; i < pattern->phrase_count; i++) {
        const glim_phrase *own = &pattern->phrases[i];
        const float pulses =
            (float)glim_phrase_pulses(own) * (float)glim_count_or_one(own->repeats);
        const float times[] = {own->rise, own->hold, own->fall, own->off, own->pause};
        for (unsigned part = 0; part < GLIM_PARTS; part++) {
            if (!(times[part] >= 0) || pulses < 1 || pulses > 1e9f) {
                return false;
            }
            seconds += part == GLIM_PAUSE ? times[part] : times[part] * pulses;
        }
    }
    return pattern->phrase_count > 0 && seconds <= GLIM_MAX_ROUND_S;
}

uint32_t glim_fade_ticks(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase,
                         unsigned part) {
    if (clock && clock->real) {
        return clock->ticks[phrase][part];
    }
    const glim_phrase *own = &fade->pattern.phrases[phrase];
    const float seconds = part == GLIM_RISE   ? own->rise
                          : part == GLIM_HOLD ? own->hold
                          : part == GLIM_FALL ? own->fall
                          : part == GLIM_OFF  ? own->off
                                              : own->pause;
    return (uint32_t)(seconds * GLIM_TICKS_PER_S + 0.5f);
}

/* From the start of a pulse to the start of one of its parts. */
static uint32_t ticks_before(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase,
                             unsigned part) {
    uint32_t ticks = 0;
    while (part-- > 0) {
        ticks += glim_fade_ticks(fade, clock, phrase, part);
    }
    return ticks;
}

static uint32_t phrase_ticks(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase) {
    return all_pulses(&fade->pattern.phrases[phrase]) *
               ticks_before(fade, clock, phrase, GLIM_PAUSE) +
           glim_fade_ticks(fade, clock, phrase, GLIM_PAUSE);
}

/* From the start of a round to the start of a phrase. */
static uint32_t ticks_to(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase) {
    uint32_t ticks = 0;
    while (phrase-- > 0) {
        ticks += phrase_ticks(fade, clock, phrase);
    }
    return ticks;
}

uint32_t glim_fade_round_ticks(const glim_fade *fade, const glim_fade_clock *clock) {
    return has_courses() ? ticks_to(fade, clock, fade->pattern.phrase_count)
                         : ticks_before(fade, clock, 0, GLIM_PAUSE);
}

static uint32_t ticks_into_round(const glim_fade *fade, const glim_fade_clock *clock,
                                 const glim_fade_place *place) {
    const float share = place->into > 0 ? (float)place->into / (float)place->length : 0;
    const uint32_t to_pulse =
        has_courses() ? ticks_to(fade, clock, place->phrase) +
                            place->pulse * ticks_before(fade, clock, place->phrase, GLIM_PAUSE)
                      : 0;
    return to_pulse + ticks_before(fade, clock, place->phrase, place->part) +
           (uint32_t)(share * (float)glim_fade_ticks(fade, clock, place->phrase, place->part) +
                      0.5f);
}

static double tick_of(double time) { return glim_floor_double(time * GLIM_TICKS_PER_S + 0.5); }

void glim_fade_align(const glim_fade *fade, glim_fade_clock *clock, const glim_fade_place *place,
                     double time) {
    const glim_fade_place start = {.part = fade->start};
    place = place ? place : &start;
    clock->zero = tick_of(time) - place->round * glim_fade_round_ticks(fade, clock) -
                  ticks_into_round(fade, clock, place);
}

/* Takes the ticks since the start of the round, and returns those since the start of the pulse. */
static uint32_t find_pulse(const glim_fade *fade, const glim_fade_clock *clock, uint32_t left,
                           glim_fade_place *place) {
    for (uint32_t ticks = 0; left >= (ticks = phrase_ticks(fade, clock, place->phrase));) {
        left -= ticks;
        place->phrase++;
    }
    const uint32_t last_pulse = all_pulses(&fade->pattern.phrases[place->phrase]) - 1;
    const uint32_t period = ticks_before(fade, clock, place->phrase, GLIM_PAUSE);
    place->pulse = left < last_pulse * period ? left / period : last_pulse;
    return left - place->pulse * period;
}

static void locate_in_round(const glim_fade *fade, const glim_fade_clock *clock, uint32_t left,
                            glim_fade_place *place) {
    if (has_courses()) {
        left = find_pulse(fade, clock, left, place);
    }
    while (left >= (place->length = glim_fade_ticks(fade, clock, place->phrase, place->part))) {
        left -= place->length;
        place->part++;
    }
    place->into = left;
}

glim_fade_place glim_fade_locate(const glim_fade *fade, const glim_fade_clock *clock, double time) {
    const uint32_t round_ticks = glim_fade_round_ticks(fade, clock);
    const uint16_t last_phrase = (uint16_t)(has_courses() ? fade->pattern.phrase_count - 1 : 0);
    const bool endless = !glim_fade_ends(fade);
    const glim_fade_place end = {.round = endless ? -1 : (double)fade->last_round,
                                 .pulse = all_pulses(&fade->pattern.phrases[last_phrase]) - 1,
                                 .phrase = last_phrase,
                                 .part = fade->ends_lit || endless ? GLIM_HOLD : GLIM_OFF,
                                 .finished = true};
    if (round_ticks == 0) {
        return end; /* An endless fade that takes no time is simply lit. */
    }
    const double ticks = tick_of(time) - clock->zero;
    const double length = round_ticks;
    if (!endless && ticks >= end.round * length + ticks_into_round(fade, clock, &end)) {
        return end;
    }
    glim_fade_place place = {.round = glim_floor_double(ticks / length)};
    const double left = ticks - place.round * length; /* Out of range only after 3,000 years. */
    locate_in_round(fade, clock,
                    !glim_before(left, 0) && glim_before(left, length) ? (uint32_t)left : 0,
                    &place);
    return place;
}
