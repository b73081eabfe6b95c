/* Stepping and scrolling, which pictures and text have in common. */
#ifndef GLIM_EFFECTS_IMAGE_SCROLL_H
#define GLIM_EFFECTS_IMAGE_SCROLL_H

#include "engine/core/effect.h"
#include "engine/core/maths.h"

typedef enum glim_scroll {
    GLIM_SCROLL_NONE,
    GLIM_SCROLL_LEFT,
    GLIM_SCROLL_RIGHT,
    GLIM_SCROLL_UP,
    GLIM_SCROLL_DOWN
} glim_scroll;

/* In the order of glim_scroll; ends in NULL. */
extern const char *const glim_scroll_names[];

/* A frame's time is a rounded fraction, and may fall this much short of the step that it is on. */
#define GLIM_STEP_SLACK_SECONDS 1e-6

/* Counts a paced layer's phase in steps, at `rate` steps for each unit of phase. */
static inline double glim_steps_at(const glim_context *context, double rate) {
    return (context->phase + GLIM_STEP_SLACK_SECONDS * (double)context->values[0].number) * rate;
}

/* The time at which that count will have grown by `steps`. */
static inline double glim_time_after(const glim_context *context, double rate, double steps) {
    const double per_second = rate * (double)context->values[0].number;
    return per_second > 0 ? context->time + steps / per_second : GLIM_NEVER;
}

/* The cells that a scroll has travelled, whole unless it is smooth, within 0..period. Lowers
 * `until` to its next move. */
float glim_scroll_travel(const glim_context *context, double rate, float period, bool smooth,
                         double *until);

#endif
