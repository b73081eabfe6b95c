/* Values that change while a show plays: inputs, keyframes, and arithmetic on them. */
#ifndef GLIM_SIGNAL_H
#define GLIM_SIGNAL_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>

#include "glim/color.h"

/* Show time is a double, in seconds. This one never comes. */
#define GLIM_NEVER DBL_MAX

/* The bytes that a text input holds, its terminator included. */
#define GLIM_TEXT_SIZE 256

typedef enum glim_type {
    GLIM_TYPE_NUMBER, /* .number */
    GLIM_TYPE_FLAG,   /* .number, 0 or 1 */
    GLIM_TYPE_COLOR,  /* .color */
    GLIM_TYPE_TEXT,   /* .text, UTF-8 */
    GLIM_TYPE_CHOICE, /* .text, one of a list of words */
    GLIM_TYPE_PALETTE /* .palette */
} glim_type;

typedef union glim_value {
    glim_color color;
    float number;
    const char *text;
    const glim_palette *palette;
} glim_value;

/* A named, typed value: an option that an effect offers, or an input of a show. */
typedef struct glim_param {
    const char *name;
    glim_type type;
    glim_value initial;
    float min, max;             /* A number is kept within these, unless they are equal. */
    const char *const *choices; /* A choice's words, ending in NULL. */
    const char *help;
} glim_param;

/* What a signal may depend on. One that changes with time lowers `until` to the moment at which
 * its value next changes: `time` itself while it moves. */
typedef struct glim_moment {
    double time; /* Since the start of the show, or of the scene. */
    double until;
    const glim_value *inputs;
} glim_moment;

/* The result of `follow` on `data`; or, without a function, the show's input at this index. */
typedef struct glim_signal {
    glim_value (*follow)(const void *data, glim_moment *now);
    const void *data;
    uint16_t input;
} glim_signal;

typedef enum glim_ease {
    GLIM_EASE_LINEAR,
    GLIM_EASE_STEP, /* Keeps the old value, then jumps. */
    GLIM_EASE_IN,
    GLIM_EASE_OUT,
    GLIM_EASE_IN_OUT,
    GLIM_EASE_SINE,
    GLIM_EASE_BACK,
    GLIM_EASE_BOUNCE,
    GLIM_EASE_ELASTIC
} glim_ease;

typedef enum glim_repeat { GLIM_REPEAT_ONCE, GLIM_REPEAT_LOOP, GLIM_REPEAT_PING_PONG } glim_repeat;

typedef struct glim_keyframe {
    double time;
    glim_value value;
    glim_ease ease; /* How the value gets here from the keyframe before. */
} glim_keyframe;

/* One or more numbers or colours, in order of time. A round lasts from 0 to the last time. */
typedef struct glim_keyframes {
    const glim_keyframe *frames;
    uint16_t frame_count;
    glim_type type;
    glim_repeat repeat;
} glim_keyframes;

glim_value glim_follow_keyframes(const void *keyframes, glim_moment *now);

/* Arithmetic on two numbers. Each is its signal's value or, with no signal, the constant. */
typedef struct glim_formula {
    char operation; /* + - * / % ^, or < for the lesser and > for the greater */
    struct glim_operand {
        const glim_signal *signal;
        float constant;
    } left, right;
} glim_formula;

glim_value glim_follow_formula(const void *formula, glim_moment *now);

#endif
