/* A show: layers from the bottom up, as constant data. A field left at zero takes its default. */
#ifndef GLIM_SHOW_H
#define GLIM_SHOW_H

#include <stddef.h>
#include <stdint.h>

#include "glim/signal.h"

/* How deep groups, masks and scenes may nest. */
#define GLIM_MAX_DEPTH 16

/* The separable modes of W3C Compositing, and clamped addition and subtraction. */
typedef enum glim_blend {
    GLIM_BLEND_NORMAL,
    GLIM_BLEND_ADD,
    GLIM_BLEND_SUBTRACT,
    GLIM_BLEND_MULTIPLY,
    GLIM_BLEND_SCREEN,
    GLIM_BLEND_OVERLAY,
    GLIM_BLEND_DARKEN,
    GLIM_BLEND_LIGHTEN,
    GLIM_BLEND_DIFFERENCE,
    GLIM_BLEND_EXCLUSION,
    GLIM_BLEND_COLOR_DODGE,
    GLIM_BLEND_COLOR_BURN,
    GLIM_BLEND_HARD_LIGHT,
    GLIM_BLEND_SOFT_LIGHT
} glim_blend;

/* Neighbours in the board's list of LEDs. */
typedef struct glim_run {
    uint32_t first, count;
} glim_run;

/* Runs in rising order that do not overlap. With `runs` NULL, the zone is the whole board. */
typedef struct glim_zone {
    const glim_run *runs;
    size_t run_count;
} glim_zone;

/* Sets one of an effect's options, or "opacity", to a constant or to follow a signal. */
typedef struct glim_option {
    const char *name;
    glim_value value;
    const glim_signal *signal;
} glim_option;

typedef struct glim_effect glim_effect;

typedef struct glim_layer {
    const glim_effect *effect;
    const char *name; /* Optional, except that a scene is chosen by it. */
    const glim_option *options;
    size_t option_count;
    const void *data; /* What the effect plays, if it takes more than options. */
    glim_zone zone;
    glim_blend blend;
    const struct glim_layer *layers; /* The contents of a group, or the scenes. */
    size_t layer_count;
    const struct glim_layer *mask; /* A group shows where this layer is bright. */
} glim_layer;

/* Inside a layer's initialiser: GLIM_OPTIONS({.name = "speed", .value.number = 2}, ...) */
#define GLIM_OPTIONS(...)                                                                          \
    .options = (const glim_option[]){__VA_ARGS__},                                                 \
    .option_count = sizeof((const glim_option[]){__VA_ARGS__}) / sizeof(glim_option)

typedef struct glim_show {
    const glim_layer *layers;
    size_t layer_count;
    const glim_param *inputs; /* Parameters and live values, which are set by name. */
    size_t input_count;
} glim_show;

/* One "color". */
extern const glim_effect glim_effect_solid;

/* Its `layers` as one layer, through an optional `mask`. As a scene, it lasts for "duration"
 * seconds, or until another is chosen if that is 0. */
extern const glim_effect glim_effect_group;

/* Shows one of its `layers`, which are groups, at a time. Options: "transition" (crossfade, wipe,
 * dissolve or cut), "transition_time" in seconds, "loop", and "scene" to choose one by name. */
extern const glim_effect glim_effect_scenes;

/* Some LEDs that follow each other in the board's list, and the arrays to draw them into. */
typedef struct glim_span {
    size_t first, count;
    const float *x, *y; /* 0..1 across the board, with y = 0 on top */
    float *r, *g, *b, *a;
} glim_span;

/* The `data` of glim_effect_callback: your own function, which fills in r, g and b, and may lower
 * `a` from 1. It is called for each span of each frame. */
typedef struct glim_callback {
    void (*draw)(void *user, const glim_span *span, double time);
    void *user;
} glim_callback;

extern const glim_effect glim_effect_callback;

#endif
