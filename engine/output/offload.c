#include "engine/output/offload.h"

#include "backends/wire/driver.h"

/* A chip's time may be this far from a declared one, however short that is: the 3195 has no time
 * below 30 ms. The whole round must still be within the tolerance. */
#define SHORTEST_TICKS (31U * GLIM_TICKS_PER_MS)

size_t glim_next_owned(const uint8_t *owners, size_t led, size_t end) {
    if (led >= end || owners[led]) {
        return led;
    }
    return led + glim_length_of_run(owners + led, end - led);
}

bool glim_fade_is_simple(const glim_fade *fade) {
    const glim_phrase *phrase = fade->pattern.phrases;
    return !glim_has(GLIM_FEATURE_FADE_COURSES) ||
           (fade->pattern.phrase_count == 1 && glim_phrase_pulses(phrase) == 1 &&
            phrase->repeats <= 1 && phrase->pause <= 0);
}

bool glim_fade_plays(const glim_fade *fade, unsigned part) {
    if (!glim_fade_ends(fade) || !glim_fade_is_simple(fade)) {
        return true;
    }
    const int32_t first_round = part < fade->start;
    const unsigned last_part = fade->ends_lit ? GLIM_RISE : GLIM_FALL;
    return first_round < fade->last_round || (first_round == fade->last_round && part <= last_part);
}

static bool is_near(const glim_fade *fade, uint32_t real, uint32_t declared, uint32_t least) {
    const uint32_t distance = real > declared ? real - declared : declared - real;
    return distance <= least || (float)distance <= (float)declared * fade->tolerance + 1;
}

/* A pause between phrases is two of a chip's times. */
static bool is_within_tolerance(const glim_fade *fade, const glim_fade_clock *nearest) {
    bool whole_rounds = true;
    for (size_t i = 0; i < fade->pattern.phrase_count; i++) {
        for (unsigned part = 0; part < GLIM_PARTS; part++) {
            const bool plays = glim_fade_plays(fade, part);
            const uint32_t least = part == GLIM_PAUSE ? 2 * SHORTEST_TICKS : SHORTEST_TICKS;
            if (plays && !is_near(fade, nearest->ticks[i][part], glim_declared_ticks(fade, i, part),
                                  least)) {
                return false;
            }
            whole_rounds &= plays;
        }
    }
    return !whole_rounds || is_near(fade, glim_fade_round_ticks(fade, nearest),
                                    glim_fade_round_ticks(fade, NULL), 0);
}

glim_refusal glim_consider(const glim_output_chip *chip, const glim_fade_slot *slot) {
    glim_fade *fade = glim_fade_in(slot);
    if (fade->wish == GLIM_OFFLOAD_NEVER) {
        return GLIM_REFUSED_NEVER;
    }
    if (glim_has(GLIM_FEATURE_FADE_COURSES) && !glim_is_black(fade->base)) {
        return GLIM_REFUSED_BASE;
    }
    glim_fade_clock nearest = {.real = true};
    const glim_refusal refusal = chip->offload->fit(chip->driver->chip, fade, &nearest);
    if (refusal != GLIM_ACCEPTED) {
        return refusal;
    }
    if (!is_within_tolerance(fade, &nearest)) {
        return GLIM_REFUSED_TIMING;
    }
    if (fade->clock.real) {
        fade->offer = fade->clock;
    }
    if (fade->clock.real || fade->verdict.accepted) {
        const size_t size = fade->pattern.phrase_count * sizeof nearest.ticks[0];
        const bool same = __builtin_memcmp(nearest.ticks, fade->offer.ticks, size) == 0;
        return same ? GLIM_ACCEPTED : GLIM_REFUSED_OTHER_CLOCK;
    }
    /* One that is on show goes on from where it is. A new one has had these times all along, and so
     * is in step with its like after a reload, and on other hosts. */
    const double time = slot->context->time;
    const glim_fade_place place = glim_fade_locate(fade, &fade->clock, time);
    glim_fade_align(fade, &nearest, fade->seen ? &place : NULL, fade->seen ? time : 0);
    fade->offer = nearest;
    return GLIM_ACCEPTED;
}

bool glim_can_start(const glim_fade_slot *slot, double time, glim_fade_place *place) {
    const glim_fade *fade = glim_fade_in(slot);
    const uint32_t *ticks = fade->offer.ticks[0];
    const uint32_t ramp = ticks[GLIM_RISE] < ticks[GLIM_FALL] ? ticks[GLIM_RISE] : ticks[GLIM_FALL];
    const uint32_t frame = 20 * GLIM_TICKS_PER_MS;
    if (glim_before(time, slot->origin)) {
        return false;
    }
    *place = glim_fade_locate(fade, &fade->offer,
                              glim_has(GLIM_FEATURE_GROUPS) ? time - slot->origin : time);
    return !place->finished && place->into <= (ramp / 64 > frame ? ramp / 64 : frame);
}

/* They are for `glim check` and the studio. */
GLIM_FOLDED bool gives_reasons(void) { return glim_has(GLIM_FEATURE_OTHER_SHOWS); }

void glim_refuse(const glim_output *output, const glim_output_chip *chip, glim_fade *fade,
                 glim_refusal refusal) {
    if (gives_reasons()) {
        fade->verdict.refusal = (uint8_t)refusal;
        fade->verdict.refused_chip = (uint16_t)(chip - output->chips);
    }
}

void glim_accept(const glim_output *output, const glim_output_chip *chip, glim_fade *fade,
                 uint32_t leds) {
    fade->verdict.accepted = true;
    if (gives_reasons()) {
        fade->verdict.accepted_chip = (uint16_t)(chip - output->chips);
        fade->verdict.waiting |= leds == 0;
    }
    fade->verdict.software_leds -= leds;
}

static void open_review(const glim_output *output, const glim_frame *frame) {
    const glim_fades *fades = frame->fades;
    for (size_t i = 0; i < glim_slot_count(fades); i++) {
        if (fades->slots[i].drawn) {
            glim_fade_in(&fades->slots[i])->verdict = (glim_verdict){0};
        }
    }
    const uint8_t *owners = fades->owner;
    const size_t count = frame->led_count;
    for (size_t led = 0; (led = glim_next_owned(owners, led, count)) < count; led++) {
        if (glim_owner_of(owners, glim_overrides_of(output), led)) {
            glim_fade_in(&fades->slots[owners[led] - 1])->verdict.software_leds++;
        }
    }
}

static void close_review(const glim_frame *frame, bool over_limit) {
    for (size_t i = 0; i < glim_slot_count(frame->fades); i++) {
        glim_fade_slot *slot = &frame->fades->slots[i];
        if (!slot->drawn) {
            continue;
        }
        glim_fade *fade = glim_fade_in(slot);
        if (glim_has(GLIM_FEATURE_LIMIT) && fade->verdict.accepted && over_limit) {
            fade->verdict = (glim_verdict){1, .refused_chip = fade->verdict.accepted_chip,
                                           .refusal = GLIM_REFUSED_LIMIT};
        } else if (fade->verdict.accepted && !fade->clock.real) {
            fade->clock = fade->offer;
            slot->stale = true;
        }
        fade->seen = true;
    }
}

static double next_frame(const glim_frame *frame) {
    double until = frame->fades->others_until;
    for (size_t i = 0; i < glim_slot_count(frame->fades); i++) {
        const glim_fade_slot *slot = &frame->fades->slots[i];
        if (slot->drawn && (slot->shared || glim_fade_in(slot)->verdict.software_leds > 0)) {
            until = glim_sooner(until, slot->stale ? frame->time : slot->until);
        }
    }
    return until;
}

const glim_fade_review glim_reviewer = {open_review, close_review, next_frame};
