/* The compositor's insides: a tree of nodes that mirrors the show's layers.
 *
 * A frame first reviews the tree from the top down, which updates what may have changed and finds
 * what is hidden. If anything changed, it then paints a block of LEDs at a time, from the bottom
 * up. */
#ifndef GLIM_CORE_NODE_H
#define GLIM_CORE_NODE_H

#include "engine/core/arena.h"
#include "engine/core/fades.h"

typedef struct glim_node {
    glim_context context;
    double origin;       /* The frame time at which the node's own time was 0. */
    double until;        /* In its own time: when the effect's picture next changes. */
    double phase_offset; /* phase - time * speed */
    float speed;
    struct glim_node *children, *mask;
    glim_value *values;    /* The effect's params, and then the opacity. */
    uint8_t *option_param; /* For each of the layer's options, its index in `values`. */
    float *copy;           /* Four planes that keep a still picture, or NULL. */
    size_t state_size;
    uint32_t inputs_seen; /* The inputs' version at the last review. */
    uint32_t copied_in;   /* The painting that filled `copy`, or 0. */
    uint32_t wanted;      /* 1 + the index of a scene that was asked for, or 0. */
    glim_cover cover;
    uint8_t fade; /* 1 + the index of its fade slot, or 0. */
    bool started;
    bool stale;   /* An input changed since the last update. */
    bool visible; /* It is painted in this frame. */
} glim_node;

/* What a node inherits from the groups and scenes around it. */
typedef struct glim_pass {
    glim_compositor *compositor;
    double origin;
    bool plain;  /* As in glim_fade_slot. */
    bool hidden; /* Nothing of it can be seen, but key events must still arrive. */
} glim_pass;

typedef struct glim_review {
    double until; /* The frame time of the next change, fades left out. */
    bool changed; /* It may look different than in the last frame. */
    bool visible;
    bool opaque; /* It hides all that lies below. */
} glim_review;

/* Up to a block of LEDs that are being painted. The arrays start at LED `first`. */
typedef struct glim_target {
    size_t first, count;
    float *rgb[3];
    float *coverage; /* Within a group: how much of each LED has been painted. Otherwise NULL. */
    uint8_t *owner;  /* As in glim_fades, or NULL. */
    float *spare;    /* Free planes of a block each, for groups and masks. */
    glim_fade_slot *slots;
} glim_target;

typedef struct glim_container {
    glim_review (*review)(glim_node *node, glim_pass pass);
    /* `weight` is the opacity times the mask, or NULL where that is 1 throughout. */
    void (*paint)(glim_compositor *compositor, glim_node *node, const glim_target *target,
                  const float *weight);
    size_t spare_planes;
    bool takes_turns; /* Its children are scenes. */
} glim_container;

/* The layers at the bottom that stand still, kept as one picture. */
typedef struct glim_backdrop {
    float *planes; /* NULL when memory is saved. */
    size_t limit;  /* It never holds a fade, nor the layers above one. */
    size_t held;   /* How many layers it holds. */
    size_t wanted; /* How many it will hold after this frame. */
} glim_backdrop;

struct glim_compositor {
    glim_frame frame;
    glim_stage stage;
    glim_fades fades;
    glim_backdrop backdrop;
    const glim_show *show;
    glim_node *nodes;
    size_t stride; /* Floats from one of the frame's planes to the next. */
    float *planes; /* The frame's r, g and b. */
    float *drawn;  /* Four planes of a block, into which a layer draws. */
    float *spare;
    glim_value *inputs;
    uint32_t inputs_version;
    glim_event *events;
    size_t event_room;
    uint32_t painting; /* Counts the frames that were painted, and is never 0 during one. */
    size_t painted;    /* The LEDs of this frame that are done. */
    bool whole;        /* The planes hold a finished frame. */
    bool covered;      /* An opaque layer hides the black that the frame starts as. */
    bool dropped;      /* A layer failed in this block. */
};

/* In firmware that lacks a feature these are constants, and the code behind them drops out. */

GLIM_FOLDED float glim_node_opacity(const glim_node *node) {
    return glim_has(GLIM_FEATURE_OPACITY)
               ? node->values[node->context.layer->effect->param_count].number
               : 1;
}

GLIM_FOLDED glim_blend glim_node_blend(const glim_node *node) {
    return glim_has(GLIM_FEATURE_BLENDS) ? node->context.layer->blend : GLIM_BLEND_NORMAL;
}

GLIM_FOLDED glim_node *glim_node_mask(const glim_node *node) {
    return glim_has(GLIM_FEATURE_GROUPS) ? node->mask : NULL;
}

GLIM_FOLDED const glim_container *glim_container_of(const glim_layer *layer) {
    return glim_has(GLIM_FEATURE_GROUPS) ? layer->effect->container : NULL;
}

GLIM_FOLDED bool glim_node_failed(const glim_node *node) {
    return glim_has(GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_FADE_COURSES) && node->context.failed;
}

/* Whether it lies on the layers below just as it is drawn. */
GLIM_FOLDED bool glim_node_is_plain(const glim_node *node) {
    return glim_node_opacity(node) >= 1 && glim_node_blend(node) == GLIM_BLEND_NORMAL &&
           !glim_node_mask(node);
}

/* options.c */
/* After the effect's own params comes the opacity. */
const glim_param *glim_param_at(const glim_effect *effect, size_t index);
glim_status glim_options_bind(glim_node *node, const glim_show *show);
bool glim_options_follow(glim_node *node, glim_moment *now, bool inputs_changed);
glim_value glim_value_limited(const glim_param *param, glim_value value);

/* inputs.c */
void glim_inputs_build(glim_compositor *compositor, glim_arena *arena);

/* review.c */
glim_review glim_review_node(glim_node *node, glim_pass pass);
/* Reviews layers from the top down. `*still`, if given, receives how many at the bottom are as in
 * the last frame. */
glim_review glim_review_nodes(glim_node *nodes, size_t count, glim_pass pass, size_t *still);

/* paint.c */
void glim_paint_node(glim_compositor *compositor, glim_node *node, const glim_target *target);
/* Blends a picture into the target. A NULL weight is 1, and needs the normal mode. */
void glim_paint_blend(const glim_target *target, glim_blend mode, float *const top[3],
                      const float *weight);
/* Records in the target's coverage and owners that this picture was blended in. `hides` tells
 * whether nothing below shows where the weight is 1. */
void glim_paint_mark(const glim_target *target, glim_blend mode, float *const top[3],
                     const float *weight, bool hides);
/* Returns a black target for the same LEDs in three spare planes, with no coverage or owners. */
glim_target glim_paint_aside(const glim_target *target, size_t block);

/* group.c */
/* Like glim_paint_aside, but with a coverage, and on request with the target's picture. */
glim_target glim_group_target(const glim_target *target, size_t block, bool on_backdrop);
typedef void glim_contents_painter(glim_compositor *compositor, glim_node *node,
                                   const glim_target *target);
/* Paints a node's contents as one layer, in GLIM_GROUP_PLANES spare planes. */
void glim_paint_together(glim_compositor *compositor, glim_node *node, glim_contents_painter *paint,
                         const glim_target *target, glim_blend mode, const float *weight);
#define GLIM_GROUP_PLANES 4

#endif
