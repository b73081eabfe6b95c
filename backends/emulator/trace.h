/* Writes down what passes over any bus, real or emulated: an event a line, its time in us first.
 *
 *     16667 w 30 fe c5     a write: the address and the bytes
 *     16790 r 30 60        a read; its head is the write before it
 *     16800 failed w 30 fd 00
 *     16900 bus 1          the lines that follow are on that bus; on bus 0 until it is said
 *     19020 frame 1
 *
 * Buses that share a trace may be used from different threads. */
#ifndef GLIM_EMULATOR_TRACE_H
#define GLIM_EMULATOR_TRACE_H

#include <stdio.h>

#include "glim/bus.h"

/* Start with {.stream = file}. */
typedef struct glim_trace {
    FILE *stream;
    unsigned bus;       /* Of the last transaction written. */
    uint64_t latest_ns; /* No frame is given an earlier time than a line before it. */
} glim_trace;

/* Sits between a bus and its user. The caller fills in all but the last two fields. */
typedef struct glim_tracer {
    glim_trace *trace;
    glim_bus inner;
    unsigned bus;
    uint64_t (*now_ns)(void *clock);
    void *clock;
    const glim_transfer *under_way;
    uint64_t started_ns;
} glim_tracer;

/* Returns a bus that does what `inner` does. A transaction bears the time at which it started. */
glim_bus glim_tracer_bus(glim_tracer *tracer);

void glim_trace_frame(glim_trace *trace, uint64_t time_ns, uint64_t frame);

#endif
