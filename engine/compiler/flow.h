/* A call of a Lua function on symbols. Where a branch could go either way, both ways are followed,
 * each by a strand with registers of its own; strands that meet again are merged into one, whose
 * registers choose between theirs. The strand that is furthest behind always runs next. */
#ifndef GLIM_COMPILER_FLOW_H
#define GLIM_COMPILER_FLOW_H

#include "engine/compiler/bytecode.h"

/* The condition on which a strand runs, within its call. */
typedef struct glim_path {
    glim_term *when;
    /* If it is one side of a branch: the path before, the test, and which side. */
    const struct glim_path *before;
    glim_term *test;
    bool passed;
} glim_path;

typedef struct glim_strand {
    int pc; /* The size of the code, once it has returned. */
    const glim_path *path;
    glim_symbol *registers;
    glim_symbols *results; /* Once it has returned. */
    struct glim_strand *next;
} glim_strand;

/* A variable that a closure has captured: a register of a call, or an upvalue of the show's. */
typedef struct glim_cell {
    struct glim_call *call; /* NULL for an upvalue. */
    glim_symbol function;
    int index;
    bool ended; /* The register has gone out of scope. */
    struct glim_cell *next;
} glim_cell;

typedef struct glim_closure {
    const glim_prototype *prototype;
    glim_cell **cells;
} glim_closure;

typedef struct glim_call {
    glim_job *job;
    const glim_prototype *prototype;
    glim_cell **cells;
    const glim_symbols *arguments;
    glim_term *when; /* The condition on which it is made at all. */
    glim_path whole;
    glim_strand *running;
    glim_strand *waiting; /* By rising pc, and the latest first. */
    glim_cell *captured;  /* Its registers that closures have captured. */
    int top;              /* The end of the results of the last call, for the next instruction. */
} glim_call;

/* ---- flow.c ---- */

void glim_flow_start(glim_call *call);

/* Lets the running strand go on if the test is 0, and returns one that goes to `pc` if it is 1.
 * With a constant test, that is NULL or the running strand itself. */
glim_strand *glim_flow_branch(glim_call *call, glim_term *test, int pc);

/* Makes the strand that is furthest behind the running one. */
void glim_flow_settle(glim_call *call);

/* The condition on which the running strand runs, its callers' included. */
glim_term *glim_flow_condition(const glim_call *call);

/* ---- execute.c ---- */

void glim_execute(glim_job *job, const glim_closure *closure, const glim_symbols *arguments,
                  glim_term *when, glim_symbols *results);

/* ---- branches.c ---- */

/* Runs a comparison, a test, a jump or a part of a `for` loop. */
void glim_execute_branch(glim_call *call, glim_instruction op);

/* ---- calls.c ---- */

/* Calls whatever the symbol stands for. `results` starts out empty. */
void glim_call_symbol(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                      glim_term *when, glim_symbols *results);

#endif
