/* What a frame tells the output about its declared fades, so that chips can take them over. */
#ifndef GLIM_CORE_FADES_H
#define GLIM_CORE_FADES_H

#include "engine/core/effect.h"

/* Fades after this many are drawn like any other layer. */
#define GLIM_MAX_FADES 255

typedef struct glim_fade_slot {
    glim_context *context; /* The layer, its options, its own time and its state. */
    bool drawn;            /* It took part in this frame. */
    bool plain;            /* Normal blend and full opacity, and so has every group around it. */
    double origin;         /* The frame time at which the context's time was 0. */
    double until;          /* The frame time at which its software rendering next changes. */
    bool shared;           /* It may colour an LED that it does not own, so it needs frames. */
    bool stale; /* The output sets this after it changed the state, to ask for an update. */
} glim_fade_slot;

typedef struct glim_fades {
    glim_fade_slot *slots; /* From the bottom of the show up. */
    size_t count;
    /* For each LED, 1 + the index of the fade that alone decides its colour, or 0. A layer above
     * takes an LED away unless it is transparent there, or its blend mode's neutral colour. */
    uint8_t *owner;
    double others_until; /* The frame's `until` if the fades' own motion is left out. */
} glim_fades;

GLIM_FOLDED size_t glim_slot_count(const glim_fades *fades) {
    return glim_has(GLIM_FEATURE_SEVERAL_FADES) ? fades->count : fades->count > 0;
}

#endif
