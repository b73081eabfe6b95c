/* Where a fade is at a given time, and the other way round. */
#include "effects/fades.h"
#include "engine/core/maths.h"

uint32_t glim_phrase_pulses(const glim_phrase *phrase) {
    uint32_t pulses = 0;
    for (size_t i = 0; i < phrase->color_count; i++) {
        pulses += glim_count_or_one(phrase->colors[i].count);
    }
    return pulses;
}

static uint32_t all_pulses(const glim_phrase *phrase) {
    const uint64_t pulses =
        (uint64_t)glim_phrase_pulses(phrase) * glim_count_or_one(phrase->repeats);
    return pulses < UINT32_MAX ? (uint32_t)pulses : UINT32_MAX;
}

uint32_t glim_fade_ticks(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase,
                         unsigned part) {
    if (clock->real) {
        return clock->ticks[phrase][part];
    }
    const glim_phrase *own = &fade->pattern.phrases[phrase];
    const float seconds[] = {own->rise, own->hold, own->fall, own->off, own->pause};
    return (uint32_t)(glim_clamp(seconds[part], 0, GLIM_MAX_FADE_S) * GLIM_TICKS_PER_S + 0.5f);
}

/* From the start of a pulse to the start of one of its parts. */
static double ticks_before(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase,
                           unsigned part) {
    double ticks = 0;
    while (part-- > 0) {
        ticks += glim_fade_ticks(fade, clock, phrase, part);
    }
    return ticks;
}

static double phrase_ticks(const glim_fade *fade, const glim_fade_clock *clock, size_t phrase) {
    return all_pulses(&fade->pattern.phrases[phrase]) *
               ticks_before(fade, clock, phrase, GLIM_PAUSE) +
           glim_fade_ticks(fade, clock, phrase, GLIM_PAUSE);
}

double glim_fade_round_ticks(const glim_fade *fade, const glim_fade_clock *clock) {
    double ticks = 0;
    for (size_t i = 0; i < fade->pattern.phrase_count; i++) {
        ticks += phrase_ticks(fade, clock, i);
    }
    return ticks;
}

/* From the clock's zero. */
static double ticks_to(const glim_fade *fade, const glim_fade_clock *clock,
                       const glim_fade_place *place) {
    double ticks = place->round * glim_fade_round_ticks(fade, clock) +
                   place->pulse * ticks_before(fade, clock, place->phrase, GLIM_PAUSE) +
                   ticks_before(fade, clock, place->phrase, place->part);
    for (size_t i = 0; i < place->phrase; i++) {
        ticks += phrase_ticks(fade, clock, i);
    }
    if (place->into > 0) {
        const double length = glim_fade_ticks(fade, clock, place->phrase, place->part);
        ticks += glim_floor_double(place->into * length / place->length);
    }
    return ticks;
}

static double tick_of(double time) { return glim_floor_double(time * GLIM_TICKS_PER_S + 0.5); }

void glim_fade_align(const glim_fade *fade, glim_fade_clock *clock, const glim_fade_place *place,
                     double time) {
    const glim_fade_place start = {.part = fade->start};
    clock->zero = tick_of(time) - ticks_to(fade, clock, place ? place : &start);
}

/* `left` is the ticks since the start of the round. */
static void locate_in_round(const glim_fade *fade, const glim_fade_clock *clock, double left,
                            glim_fade_place *place) {
    while (place->phrase + 1 < fade->pattern.phrase_count &&
           left >= phrase_ticks(fade, clock, place->phrase)) {
        left -= phrase_ticks(fade, clock, place->phrase++);
    }
    const uint32_t last_pulse = all_pulses(&fade->pattern.phrases[place->phrase]) - 1;
    if (last_pulse > 0) {
        const double period = ticks_before(fade, clock, place->phrase, GLIM_PAUSE);
        place->pulse = left < last_pulse * period ? (uint32_t)(left / period) : last_pulse;
        left -= place->pulse * period;
    }
    for (;; place->part++) {
        place->length = glim_fade_ticks(fade, clock, place->phrase, place->part);
        if (left < place->length || place->part == GLIM_PAUSE) {
            break;
        }
        left -= place->length;
    }
    place->into = left > 0 && left < place->length ? (uint32_t)left : 0;
}

glim_fade_place glim_fade_locate(const glim_fade *fade, const glim_fade_clock *clock, double time) {
    const double ticks = tick_of(time) - clock->zero;
    const double round_ticks = glim_fade_round_ticks(fade, clock);
    const uint16_t last_phrase = (uint16_t)(fade->pattern.phrase_count - 1);
    const bool endless = fade->last_round < 0;
    const glim_fade_place end = {.round = fade->last_round,
                                 .pulse = all_pulses(&fade->pattern.phrases[last_phrase]) - 1,
                                 .phrase = last_phrase,
                                 .part = fade->ends_lit || endless ? GLIM_HOLD : GLIM_OFF,
                                 .finished = true};
    /* An endless fade that takes no time is simply lit. */
    if (round_ticks == 0 || (!endless && ticks >= ticks_to(fade, clock, &end))) {
        return end;
    }
    glim_fade_place place = {.round = glim_floor_double(ticks / round_ticks)};
    locate_in_round(fade, clock, ticks - place.round * round_ticks, &place);
    return place;
}
