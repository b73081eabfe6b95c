/* A compiled shader, as constant data. `glim export` writes these from Lua.
 *
 * A program is three lists of steps. Each step applies an operation to operands:
 *
 *     {&glim_op_add, .to = {GLIM_PLANE(0)}, .from = {GLIM_X, GLIM_NUMBER(2)}}
 *
 * Frame steps work in doubles, as does any step whose first result or first argument is a wide
 * plane. All others work in floats, on many LEDs at once, and cannot read wide planes.
 * Programs are trusted as the rest of a C file is: operands are not checked against the counts. */
#ifndef GLIM_SHADER_H
#define GLIM_SHADER_H

#include "glim/show.h"

typedef uint16_t glim_operand;

#define GLIM_OPERAND(bank, index) ((glim_operand)((bank) << 12 | (index)))

#define GLIM_NUMBER(n) GLIM_OPERAND(1, n) /* One double for the whole frame. */
#define GLIM_PLANE(n) GLIM_OPERAND(2, n)  /* A float for each LED, until the list ends. */
#define GLIM_KEPT(n) GLIM_OPERAND(3, n)   /* The same, from the place steps to the pixel steps. */
#define GLIM_WIDE_PLANE(n) GLIM_OPERAND(4, n) /* A double for each LED, in planes n and n + 1. */
#define GLIM_WIDE_KEPT(n) GLIM_OPERAND(5, n)
#define GLIM_X GLIM_OPERAND(6, 0)
#define GLIM_Y GLIM_OPERAND(7, 0)
#define GLIM_RED GLIM_OPERAND(8, 0)
#define GLIM_GREEN GLIM_OPERAND(9, 0)
#define GLIM_BLUE GLIM_OPERAND(10, 0)
#define GLIM_ALPHA GLIM_OPERAND(11, 0)

/* An operation takes flash only if a program uses it. */
typedef struct glim_op glim_op;

typedef struct glim_step {
    const glim_op *op;
    glim_operand to[3];   /* As many as the operation has results. */
    glim_operand from[3]; /* a, b and c, as far as it has arguments. */
    const glim_signal *signal;
    const glim_palette *palette;
    const char *const *words; /* Ends in NULL. */
} glim_step;

typedef struct glim_step_list {
    const glim_step *steps;
    uint16_t count;
} glim_step_list;

typedef struct glim_shader {
    glim_step_list frame; /* Once a frame. They write numbers, each only once. */
    glim_step_list place; /* For each LED, but only when a number that they read has changed. */
    glim_step_list
        pixel; /* For each LED and frame. They write red, green, blue and perhaps alpha. */
    const double *constants; /* The first numbers. */
    uint16_t constant_count;
    uint16_t number_count; /* Constants included. */
    uint16_t plane_count;
    uint16_t kept_count;
    bool has_alpha;
} glim_shader;

/* Plays the glim_shader in a layer's `data`. */
extern const glim_effect glim_effect_shader;

/* For frame steps only. */
extern const glim_op glim_op_time; /* Seconds. Without it or a moving signal, a shader is still. */
extern const glim_op glim_op_number; /* The value of the step's `signal`. */
extern const glim_op glim_op_color;  /* The same, as three results. */
extern const glim_op glim_op_word;   /* The index of its text in the step's `words`. */

extern const glim_op glim_op_copy;         /* a */
extern const glim_op glim_op_add;          /* a + b */
extern const glim_op glim_op_subtract;     /* a - b */
extern const glim_op glim_op_multiply;     /* a * b */
extern const glim_op glim_op_multiply_add; /* a * b + c */
extern const glim_op glim_op_divide;       /* a / b */
extern const glim_op glim_op_modulo;       /* a - floor(a / b) * b */
extern const glim_op glim_op_floor;
extern const glim_op glim_op_fract; /* a - floor(a) */
extern const glim_op glim_op_abs;
extern const glim_op glim_op_min;        /* b < a ? b : a */
extern const glim_op glim_op_max;        /* b > a ? b : a */
extern const glim_op glim_op_clamp;      /* a, kept within b..c; NaN gives b */
extern const glim_op glim_op_mix;        /* a + (b - a) * c */
extern const glim_op glim_op_smoothstep; /* Eases from 0 to 1 as c goes from a to b. */
extern const glim_op glim_op_less;       /* a < b ? 1 : 0 */
extern const glim_op glim_op_at_most;    /* a <= b ? 1 : 0 */
extern const glim_op glim_op_equal;      /* a == b ? 1 : 0 */
extern const glim_op glim_op_choose;     /* a != 0 ? b : c */
extern const glim_op glim_op_sqrt;
extern const glim_op glim_op_pow; /* a ^ b */
extern const glim_op glim_op_exp;
extern const glim_op glim_op_log;
extern const glim_op glim_op_sin; /* Of radians, as is cos. */
extern const glim_op glim_op_cos;
extern const glim_op glim_op_wave;    /* cos(2 pi (a * b + c)) */
extern const glim_op glim_op_atan;    /* The angle of the point (b, a), in radians. */
extern const glim_op glim_op_noise;   /* At the point (a, b, c), in 0..1. */
extern const glim_op glim_op_hsv;     /* Red, green and blue for hue a, saturation b, value c. */
extern const glim_op glim_op_palette; /* The colour at a of the step's `palette`. */

#endif
