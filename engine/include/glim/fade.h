/* Declared fades: opaque layers whose course is known ahead, so that a chip may run them by itself
 * (docs/offload.md). Times are in seconds. Each also takes these options:
 *
 *     "offload"    auto, require or never. The engine treats require as auto; glim check fails.
 *     "tolerance"  how far a chip's times may be from the declared ones: 0.2 by default
 */
#ifndef GLIM_FADE_H
#define GLIM_FADE_H

#include "glim/show.h"

/* "color" times a level that goes through "rise", "hold", "fall" and "off", beginning with the one
 * that "start" names. With "times" it stops after so many falls, or if "finish" is lit and not
 * dark, after so many rises. */
extern const glim_effect glim_effect_breathe;

/* Shows "from" during "delay", changes evenly to "to" during "duration", and stays there. */
extern const glim_effect glim_effect_fade;

/* Plays its `data`, a glim_pattern, for ever or so many "times". If "finish" is lit and not dark,
 * it stops at the top of its last pulse. */
extern const glim_effect glim_effect_pattern;

typedef struct glim_pulses {
    glim_color color;
    uint16_t count; /* 1 by default */
} glim_pulses;

/* Runs `repeats` times through one or more colours, and then pauses. Each pulse is a rise, a hold,
 * a fall and an off time. */
typedef struct glim_phrase {
    const glim_pulses *colors;
    uint16_t color_count;
    uint16_t repeats; /* 1 by default */
    float rise, hold, fall, off, pause;
} glim_phrase;

/* One or more phrases, played in turn, in 40,000 s at most. The layer is dropped if it is not. */
typedef struct glim_pattern {
    const glim_phrase *phrases;
    uint16_t phrase_count;
} glim_pattern;

#endif
