/* The latest key presses, for effects that play an animation at each. */
#ifndef GLIM_EFFECTS_PRESSES_H
#define GLIM_EFFECTS_PRESSES_H

#include "effects/common.h"

/* Fast typing is about twelve keys a second, and an animation lasts about one. */
#define GLIM_MAX_PRESSES 16

#define PRESS_COUNT                                                                                \
    NUMBER("count", GLIM_MAX_PRESSES, 1, GLIM_MAX_PRESSES, "How many presses show at once")

typedef struct glim_press {
    float x, y; /* 0..1 */
    float age;  /* 0..1 through its animation */
} glim_press;

typedef struct glim_presses {
    double phase;
    size_t count;
    glim_press list[GLIM_MAX_PRESSES]; /* Oldest first. */
} glim_presses;

/* The outlook of a reaction, which costs nothing once it has died away. */
static inline glim_outlook glim_outlook_while(const glim_context *context, bool alive) {
    return alive ? (glim_outlook){context->time, GLIM_COVER_PARTIAL}
                 : (glim_outlook){GLIM_NEVER, GLIM_COVER_NONE};
}

/* Ages the presses, which last `seconds` at speed 1, adds the new ones and keeps at most `limit`.
 */
glim_outlook glim_presses_update(glim_presses *presses, const glim_context *context, float seconds,
                                 size_t limit);

#endif
