/* What the evaluator asks of an operation: one result in doubles, or many in floats. */
#ifndef GLIM_SHADER_OP_H
#define GLIM_SHADER_OP_H

#include "glim/shader.h"

/* How many floats the loops take at a time. */
#if defined(__SSE2__) || defined(__ARM_NEON)
#define GLIM_CHUNK 8
#else
#define GLIM_CHUNK 1
#endif

/* The upper part of a glim_operand. */
typedef enum glim_bank {
    GLIM_BANK_NONE,
    GLIM_BANK_NUMBER,
    GLIM_BANK_PLANE,
    GLIM_BANK_KEPT,
    GLIM_BANK_WIDE_PLANE,
    GLIM_BANK_WIDE_KEPT,
    GLIM_BANK_X,
    GLIM_BANK_Y,
    GLIM_BANK_RED,
    GLIM_BANK_GREEN,
    GLIM_BANK_BLUE,
    GLIM_BANK_ALPHA,
    GLIM_BANK_COUNT
} glim_bank;

static inline glim_bank glim_bank_of(glim_operand operand) { return (glim_bank)(operand >> 12); }
static inline unsigned glim_index_of(glim_operand operand) { return operand & 0xfffu; }

typedef struct glim_doubles {
    double from[3];
    double to[3];
    const glim_step *step;
    glim_moment *now; /* In frame steps. */
} glim_doubles;

/* A result may take the place of an argument. */
typedef struct glim_floats {
    float *to[3];
    const float *from[3];
    size_t stride[3]; /* GLIM_CHUNK, or 0 for one chunk that stands for all. */
    size_t count;     /* A multiple of GLIM_CHUNK, above 0. */
    const glim_palette *palette;
} glim_floats;

struct glim_op {
    void (*doubles)(glim_doubles *one);
    void (*floats)(const glim_floats *many); /* NULL if it is for frame steps only. */
    bool heavy;                              /* `doubles` needs GLIM_FEATURE_PRECISE_MATHS. */
};

#endif
