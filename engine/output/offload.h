/* What the planners of the chips' engines share.
 *
 * A fade that a chip accepts takes on that chip's times in software too, so that an LED can change
 * hands at any moment. An engine can only begin at the start of a part, so it waits for one. A
 * planner keeps no pointer to a fade: an engine is running a fade if starting that fade at the
 * engine's start time would have given the same registers. */
#ifndef GLIM_OUTPUT_OFFLOAD_H
#define GLIM_OUTPUT_OFFLOAD_H

#include "effects/fades.h"
#include "engine/core/fades.h"
#include "engine/output/state.h"

#define GLIM_TICKS_PER_MS (GLIM_TICKS_PER_S / 1000)

extern const glim_fade_review glim_reviewer;

static inline glim_fade *glim_fade_in(const glim_fade_slot *slot) { return slot->context->state; }

/* 1 + the index of the fade that alone colours an LED, or 0. */
__attribute__((always_inline)) static inline uint8_t
glim_owner_of(const uint8_t *owners, const uint32_t *overrides, size_t led) {
    return owners[led] && !(overrides && overrides[led]) ? owners[led] : 0;
}

/* The first LED from `led` on that has an owner, or `end`. */
size_t glim_next_owned(const uint8_t *owners, size_t led, size_t end);

/* One pulse of one colour in each round. */
bool glim_fade_is_simple(const glim_fade *fade);

/* Whether a part is played at all, which is not so for some of a fade that ends early. */
bool glim_fade_plays(const glim_fade *fade, unsigned part);

static inline uint32_t glim_declared_ticks(const glim_fade *fade, size_t phrase, unsigned part) {
    return glim_fade_ticks(fade, NULL, phrase, part);
}

/* Decides whether a chip's engine could keep to the fade's course and times. If so, the fade's
 * `offer` is the clock that it would have. */
glim_refusal glim_consider(const glim_output_chip *chip, const glim_fade_slot *slot);

/* Finds the fade's place on its offered clock at a frame time. True if an engine that began that
 * part then would be in step with it. */
bool glim_can_start(const glim_fade_slot *slot, double time, glim_fade_place *place);

/* Record a chip's answer. `leds` are those that its engine drives in this frame. */
void glim_refuse(const glim_output *output, const glim_output_chip *chip, glim_fade *fade,
                 glim_refusal refusal);
void glim_accept(const glim_output *output, const glim_output_chip *chip, glim_fade *fade,
                 uint32_t leds);

#endif
