/* One run of the shader compiler: its memory, its allowance of work, and how it gives up.
 *
 * The way from a Lua function to a program:
 *
 *     bytecode.c    reads the function's instructions
 *     execute.c     runs them on symbols instead of numbers, down both sides of every branch,
 *                   which leaves a graph of terms (graph.c) that means just what the Lua does
 *     lower.c       rewrites the terms of an LED so that floats will do
 *     precision.c   tries that against the original, and has doubles used where they will not
 *     emit.c        sorts the terms into steps, and gives each result a place */
#ifndef GLIM_COMPILER_JOB_H
#define GLIM_COMPILER_JOB_H

#include <lua.h>

#include "engine/host/error.h"

typedef struct glim_site {
    const char *file;
    int line;
} glim_site;

typedef struct glim_job {
    lua_State *lua;
    int anchors; /* Stack index of a table that keeps blocks and Lua values, by their address. */
    int watches; /* Stack index of the table of watch.h. */
    glim_site site;
    glim_error *error;

    unsigned char *block;
    size_t block_left;
    size_t bytes_taken;
    size_t work_left;
    size_t call_depth;
    size_t watch_count;

    struct glim_graph *graph;
    struct glim_chunk *chunks; /* The functions that were read so far. */
} glim_job;

/* Ends the job with a Lua error. The message is a cause, "; " and a way to rewrite the shader. */
_Noreturn void glim_give_up(glim_job *job, const char *format, ...) GLIM_PRINTF(2, 3);
_Noreturn void glim_give_up_on_size(glim_job *job);
_Noreturn void glim_give_up_on_assignment(glim_job *job, const char *name);

/* Returns zeroed memory, which the garbage collector takes back after the job. */
__attribute__((returns_nonnull)) void *glim_job_take(glim_job *job, size_t count, size_t size);

/* Charges work, in steps of some ten nanoseconds. */
void glim_job_spend(glim_job *job, size_t steps);

#endif
