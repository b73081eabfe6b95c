/* Terms: the arithmetic of a shader, with constants folded and equal terms shared. Nothing is
 * simplified here unless the result is the same double in every case. */
#ifndef GLIM_COMPILER_GRAPH_H
#define GLIM_COMPILER_GRAPH_H

#include "engine/compiler/job.h"
#include "engine/compiler/range.h"

/* What a term depends on. */
enum { GLIM_ON_PLACE = 1, GLIM_ON_TIME = 2, GLIM_ON_INPUT = 4 };

typedef struct glim_term glim_term;

/* What makes a term the term that it is. */
typedef struct glim_makeup {
    glim_code code;
    int part;
    glim_term *from[3];
    double constant;
    const glim_signal *signal;
    const glim_palette *palette;
    const char *const *words; /* They go with the signal. */
} glim_makeup;

struct glim_term {
    glim_makeup is;
    size_t index; /* Above those of its arguments. */
    unsigned depends;
    size_t depth;
    glim_range range;
    double by_default; /* An input's value until it is set. */
    bool has_default;
    glim_site site;
    bool wide;    /* It depends on the place, and yet is worked out in doubles. */
    bool derived; /* Lowering relies on how this uniform term follows from others. */
    glim_term *same_hash, *older;
};

typedef struct glim_graph {
    size_t count;
    glim_term *buckets[1024];
    glim_term *newest;
} glim_graph;

static inline bool glim_is_comparison(const glim_term *term) {
    return term->is.code >= GLIM_CODE_LESS && term->is.code <= GLIM_CODE_EQUAL;
}

/* A shader's results. Without alpha, the last is NULL. */
typedef struct glim_outputs {
    glim_term *channels[4];
} glim_outputs;

glim_term *glim_term_of(glim_job *job, glim_makeup makeup);
glim_term *glim_constant(glim_job *job, double value);
glim_term *glim_leaf(glim_job *job, glim_makeup makeup, glim_range range);
glim_term *glim_unary(glim_job *job, glim_code code, glim_term *a);
glim_term *glim_binary(glim_job *job, glim_code code, glim_term *a, glim_term *b);
glim_term *glim_ternary(glim_job *job, glim_code code, glim_term *a, glim_term *b, glim_term *c);
glim_term *glim_by_constant(glim_job *job, glim_code code, glim_term *a, double b);

/* Result 0, 1 or 2 of a term that has three. */
glim_term *glim_part(glim_job *job, glim_term *color, int part);

/* For terms that are 0 or 1. */
glim_term *glim_not(glim_job *job, glim_term *truth);
glim_term *glim_and(glim_job *job, glim_term *a, glim_term *b);

static inline bool glim_is_constant(const glim_term *term, double value) {
    return term->is.code == GLIM_CODE_CONSTANT && term->is.constant == value;
}

/* Whether it is the same for all LEDs. */
static inline bool glim_is_uniform(const glim_term *term) {
    return !(term->depends & GLIM_ON_PLACE);
}

/* Whether it is a - floor(a). */
bool glim_is_fraction(const glim_makeup *makeup);

/* Some terms, each after its arguments. */
typedef struct glim_term_list {
    glim_term **terms;
    size_t count;
} glim_term_list;

/* Lists the terms that the outputs need, in an order that holds few results at a time. */
glim_term_list glim_needed_terms(glim_job *job, const glim_outputs *outputs);

#endif
