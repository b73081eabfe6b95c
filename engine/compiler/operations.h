/* The operations that terms are made of, and what Lua would compute for each. */
#ifndef GLIM_COMPILER_OPERATIONS_H
#define GLIM_COMPILER_OPERATIONS_H

#include "glim/shader.h"

typedef enum glim_code {
    /* These take no step. */
    GLIM_CODE_CONSTANT,
    GLIM_CODE_X,
    GLIM_CODE_Y,
    GLIM_CODE_PART, /* The second or third result of its argument. */

    /* These are those of glim/shader.h. */
    GLIM_CODE_TIME,
    GLIM_CODE_NUMBER,
    GLIM_CODE_COLOR,
    GLIM_CODE_WORD,
    GLIM_CODE_COPY,
    GLIM_CODE_ADD,
    GLIM_CODE_SUBTRACT,
    GLIM_CODE_MULTIPLY,
    GLIM_CODE_MULTIPLY_ADD,
    GLIM_CODE_DIVIDE,
    GLIM_CODE_MODULO,
    GLIM_CODE_FLOOR,
    GLIM_CODE_FRACT,
    GLIM_CODE_ABS,
    GLIM_CODE_MIN,
    GLIM_CODE_MAX,
    GLIM_CODE_CLAMP,
    GLIM_CODE_MIX,
    GLIM_CODE_SMOOTHSTEP,
    GLIM_CODE_LESS,
    GLIM_CODE_AT_MOST,
    GLIM_CODE_EQUAL,
    GLIM_CODE_CHOOSE,
    GLIM_CODE_SQRT,
    GLIM_CODE_POW,
    GLIM_CODE_EXP,
    GLIM_CODE_LOG,
    GLIM_CODE_SIN,
    GLIM_CODE_COS,
    GLIM_CODE_WAVE,
    GLIM_CODE_ATAN,
    GLIM_CODE_NOISE,
    GLIM_CODE_HSV,
    GLIM_CODE_PALETTE,
    GLIM_CODE_COUNT
} glim_code;

typedef struct glim_operation {
    const glim_op *op;
    const char *name; /* That of `op` in C. */
    int arity;
    int results;
} glim_operation;

extern const glim_operation glim_operations[GLIM_CODE_COUNT];

/* Works out an operation with arguments as Lua does: in doubles, and with libm. */
void glim_compute(glim_code code, const double from[3], const glim_palette *palette, double to[3]);

#endif
