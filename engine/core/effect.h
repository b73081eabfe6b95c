/* What every kind of layer implements: solids, effects, shaders, pictures, text and fades.
 *
 * A frame has two steps. `update` runs once, and only if the layer may look different than it did.
 * Then `draw` runs for any number of spans, in any order, and must leave the picture as `update`
 * settled it. Neither runs while the layer is hidden, so time may jump, in both directions. */
#ifndef GLIM_CORE_EFFECT_H
#define GLIM_CORE_EFFECT_H

#include "engine/core/layout.h"
#include "engine/core/maths.h"
#include "glim/show.h"

/* A span's arrays and the scratch planes may be read and written up to its count rounded up to a
 * multiple of this, so that vector loops need no tail. */
#define GLIM_LANES 8

/* The longest span, and the longest when memory is saved. */
#define GLIM_BLOCK 512
#if GLIM_MICROCONTROLLER && defined(__SOFTFP__)
#define GLIM_SMALL_BLOCK 8 /* A task call draws one block, and must stay short. */
#else
#define GLIM_SMALL_BLOCK 32
#endif

/* Wraps a line of help, which firmware has no room for. */
#ifdef GLIM_NO_HELP
#define GLIM_HELP(text) NULL
#else
#define GLIM_HELP(text) text
#endif

#define GLIM_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Inside an effect's initialiser. */
#define GLIM_PARAMS(array) .params = (array), .param_count = GLIM_COUNT(array)

#define GLIM_LED_MASK 0x7fffffffU

typedef struct glim_event {
    float x, y;
    unsigned led : 31; /* The key's LED, or the one nearest to the place. */
    bool down : 1;
} glim_event;

/* What all layers share. */
typedef struct glim_stage {
    glim_layout layout;
    const glim_value *inputs;
    const glim_event *events; /* Those since the last frame. */
    size_t event_count;
    float *scratch; /* Planes of `block` floats, which hold nothing from one call to the next. */
    size_t block;
} glim_stage;

typedef struct glim_context {
    const glim_stage *stage;
    const glim_layer *layer;
    /* The options in the order of the effect's params, within their ranges. A choice is here as
     * the index of its word, in .number. */
    const glim_value *values;
    void *state;  /* Zeroed whenever `fresh` is set; aligned for any type. */
    double time;  /* Seconds since the start of the show, or of the scene. */
    double phase; /* For a paced effect, time * speed, but with no jump when the speed changes. */
    uint32_t seed;
    bool fresh;   /* This is the first update of the show or the scene, or time went back. */
    bool changed; /* Fresh, or an option has another value than in the last update. */
    bool failed;  /* Set by the effect, in either step, to have the layer dropped for good. */
    /* If this is set, a `draw` in one colour need only put it in the first of r, g and b. It then
     * sets `tinted`. */
    bool may_tint : 1, tinted : 1;
} glim_context;

typedef enum glim_cover {
    GLIM_COVER_OPAQUE,  /* `draw` fills r, g and b; `a` is ignored. */
    GLIM_COVER_PARTIAL, /* `draw` fills `a` too. Colours are not premultiplied. */
    GLIM_COVER_NONE     /* There is nothing to see, and `draw` is not called. */
} glim_cover;

typedef struct glim_outlook {
    /* When the picture next changes by itself: the context's `time` while it moves, a later time,
     * or GLIM_NEVER. */
    double until;
    glim_cover cover;
} glim_outlook;

/* What a layer needs, as a function of its constant data and the layout alone. */
typedef struct glim_needs {
    size_t state_size;
    size_t scratch_planes;
} glim_needs;

struct glim_effect {
    const char *name;
    const char *help;
    const glim_param *params;
    uint8_t param_count;
    bool paced;        /* params[0] is a speed, and the context has a phase. */
    bool reactive;     /* Key events call for an update. */
    bool reads_inputs; /* So does a change of any input. */
    bool fade;         /* A declared fade, which a chip may run: see engine/core/fades.h. */
    bool flat;         /* One colour throughout: drawing it is as cheap as keeping a copy. */

    glim_needs needs; /* Used if there is no `measure`. */
    glim_needs (*measure)(const glim_layer *layer, const glim_layout *layout, size_t block);
    /* Optional: without it the layer is opaque, and moves while it has a speed. */
    glim_outlook (*update)(glim_context *context);
    /* What it writes is clamped to 0..1 afterwards, and NaN becomes 0. */
    void (*draw)(glim_context *context, const glim_span *span);

    const struct glim_container *container; /* Groups and scenes have this instead of `draw`. */
};

/* Whether to ask the cache for `count` LEDs from `first` on, some time before they are drawn. It
 * pays once the planes and the positions outgrow a second-level cache. */
GLIM_FOLDED bool glim_fetches_ahead(const glim_layout *layout, size_t first, size_t count) {
    return !GLIM_MICROCONTROLLER && layout->led_count >= 32768 &&
           first + count <= layout->led_count;
}

static inline double glim_sooner(double a, double b) { return glim_before(a, b) ? a : b; }

/* Text is compared by address, and a choice by the index that an effect reads. */
bool glim_value_equal(glim_type type, glim_value a, glim_value b);

/* Returns a signal's value, and lowers now->until if it depends on time. */
static inline glim_value glim_signal_read(const glim_signal *signal, glim_moment *now) {
    return signal->follow ? signal->follow(signal->data, now) : now->inputs[signal->input];
}

#endif
