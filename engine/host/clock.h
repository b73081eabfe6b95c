#ifndef GLIM_HOST_CLOCK_H
#define GLIM_HOST_CLOCK_H

#include <time.h>

static inline double glim_seconds_on(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Seconds on a clock that is never set. */
static inline double glim_clock_seconds(void) { return glim_seconds_on(CLOCK_MONOTONIC); }

#endif
