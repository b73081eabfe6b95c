/* The figures of a status line. */
#ifndef GLIM_CLI_PULSE_H
#define GLIM_CLI_PULSE_H

#include "cli/player.h"

/* Each figure is negative while it is not known, as the last two stay on a board without chips. */
typedef struct glim_pulse {
    double fps;        /* Over about the last second, like the next. */
    double bus_load;   /* Of the busiest bus, 0..1. */
    double current_ma; /* Now. */

    /* Private: the counts at the start of this second. */
    double since;
    uint64_t frames, clocks[GLIM_MAX_BUSES];
} glim_pulse;

/* `now` is on glim_clock_seconds. Start with all zero. */
void glim_pulse_take(glim_pulse *pulse, const glim_player *player, double now);

#endif
