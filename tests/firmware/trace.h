/* What the rig reports: records as they lie in memory, the same on the host and on a Cortex-M. */
#ifndef GLIM_TESTS_TRACE_H
#define GLIM_TESTS_TRACE_H

#include <stdint.h>

enum { TRACE_WRITE, TRACE_READ, TRACE_FRAME, TRACE_END };

/* Its `size` bytes follow: those of a transaction after the register, or trace_figures. */
typedef struct trace_record {
    uint32_t now_ms;
    uint8_t kind, address, reg, size;
} trace_record;

#define RUN_MS 10000u
#define TYPING_MS 8000u /* Then the ripples die away. */
#define IDLE_FROM_MS 9000u
#define FRAMES_IN(ms) ((ms)*60 / 1000)

typedef struct trace_figures {
    uint32_t typing, idle, longest_call; /* Instructions */
    uint32_t most_clocks, stack;
} trace_figures;

#endif
