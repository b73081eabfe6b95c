/* From terms that mean what the Lua does to terms that floats can work out, and on to steps. */
#ifndef GLIM_COMPILER_LOWER_H
#define GLIM_COMPILER_LOWER_H

#include "engine/compiler/graph.h"

typedef struct glim_lowering {
    glim_outputs outputs;
    glim_term **stand_ins; /* By the index of an original term: the one that now has its value. */
} glim_lowering;

/* lower.c. `original` lists the terms of `outputs`. Those that are wide or uniform stay as they
 * are; a term in floats reads a wide one through a copy. */
glim_lowering glim_lower(glim_job *job, const glim_outputs *outputs, glim_term_list original);

/* precision.c. Lowers the outputs, after making those terms wide for which floats are too coarse.
 * `costly` receives a wide term that changes with time, or NULL. */
glim_outputs glim_lower_faithfully(glim_job *job, const glim_outputs *outputs,
                                   const glim_term **costly);

/* emit.c. The program lies in the script's kept memory. */
glim_shader glim_emit(glim_job *job, const glim_outputs *lowered);

#endif
