#include "tests/bench/support/timing.h"

#include <time.h>

enum { ROUNDS = 25 };
static const double ROUND_NS = 2e6; /* Long against the clock's cost, short against a time slice. */

static double cpu_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double ns_for_each_call(const bench_job *job) {
    const double start = cpu_ns();
    for (long i = 0; i < job->calls; i++) {
        job->run(job->user);
    }
    return (cpu_ns() - start) / (double)job->calls;
}

void bench_race(bench_job *jobs, size_t count) {
    for (bench_job *job = jobs; job < jobs + count; job++) {
        job->run(job->user); /* The first frame fills caches. */
        for (job->calls = 1;; job->calls *= 2) {
            job->best_ns = ns_for_each_call(job);
            if (job->best_ns * (double)job->calls >= ROUND_NS) {
                break;
            }
        }
    }
    for (int round = 0; round < ROUNDS; round++) {
        for (bench_job *job = jobs; job < jobs + count; job++) {
            const double ns = ns_for_each_call(job);
            job->best_ns = ns < job->best_ns ? ns : job->best_ns;
        }
    }
}
