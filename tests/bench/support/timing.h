/* Timing that holds up on a busy machine: CPU time, the best of many short rounds, taken in turns.
 */
#ifndef GLIM_BENCH_TIMING_H
#define GLIM_BENCH_TIMING_H

#include <stddef.h>

typedef struct bench_job {
    void (*run)(void *user);
    void *user;
    double best_ns; /* The result: the time of one call. */
    long calls;     /* Private: how many make a round. */
} bench_job;

/* Runs the jobs in turns, so that all meet the same conditions. */
void bench_race(bench_job *jobs, size_t count);

#endif
