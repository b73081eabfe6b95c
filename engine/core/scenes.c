/* Scenes: groups that take turns, by the clock or on request, with a transition between them.
 * Each scene has its own time, which starts when its transition does. */
#include "engine/core/inspect.h"
#include "engine/core/maths.h"
#include "engine/core/names.h"
#include "engine/core/node.h"

enum { TRANSITION, TRANSITION_TIME, LOOP, SCENE };
enum { CROSSFADE, WIPE, DISSOLVE, CUT };

typedef struct turn {
    size_t scene;
    double start; /* In the time of the scenes layer. */
} turn;

typedef struct playlist {
    turn current, previous; /* The same scene twice means that there is no transition. */
    double changed_at;
    long named;     /* The scene that the "scene" option named last, or -1. */
    float progress; /* Of the transition, 0..1. */
    size_t shown;   /* The current scene of the last frame. */
} playlist;

static long find_scene(const glim_layer *scenes, const char *name) {
    for (size_t i = 0; name && i < scenes->layer_count; i++) {
        if (scenes->layers[i].name && glim_name_equal(scenes->layers[i].name, name)) {
            return (long)i;
        }
    }
    return -1;
}

/* Returns how long a scene lasts, or 0 if the playlist stops at it. */
static double duration_of(const glim_node *node, size_t scene) {
    const glim_node *child = &node->children[scene];
    const bool last = scene + 1 == node->context.layer->layer_count;
    if (child->context.layer->effect != &glim_effect_group ||
        (last && node->values[LOOP].number == 0)) {
        return 0;
    }
    return (double)child->values[0].number;
}

/* After a long gap, leaves less than two rounds to walk through. */
static void skip_rounds(const glim_node *node, playlist *list) {
    double round = 0;
    for (size_t i = 0; i < node->context.layer->layer_count; i++) {
        if (duration_of(node, i) <= 0) {
            return;
        }
        round += duration_of(node, i);
    }
    const double rounds = glim_floor_double((node->context.time - list->current.start) / round);
    list->current.start += rounds > 1 ? (rounds - 1) * round : 0;
}

/* Moves on to the scene that is due, and returns when that one ends. */
static double follow_clock(const glim_node *node, playlist *list) {
    const size_t count = node->context.layer->layer_count;
    for (size_t steps = 0;; steps++) {
        const double duration = duration_of(node, list->current.scene);
        if (duration <= 0) {
            return GLIM_NEVER;
        }
        if (node->context.time < list->current.start + duration || steps > 2 * count) {
            return list->current.start + duration;
        }
        if (steps == 0) {
            skip_rounds(node, list);
        }
        list->previous = list->current;
        list->current = (turn){(list->current.scene + 1) % count, list->current.start + duration};
        list->changed_at = list->current.start;
    }
}

static void change_to(const glim_node *node, playlist *list, size_t scene) {
    const double time = node->context.time;
    const turn leaving = list->current;
    if (node->context.fresh) {
        list->current = list->previous = (turn){scene, time};
    } else if (scene == list->previous.scene && list->progress < 1) { /* Turn back smoothly. */
        list->current = list->previous;
        list->previous = leaving;
        list->changed_at =
            time - (double)((1 - list->progress) * node->values[TRANSITION_TIME].number);
    } else if (scene != leaving.scene) {
        list->previous = list->progress < 0.5f ? list->previous : leaving;
        list->current = (turn){scene, time};
        list->changed_at = time;
    }
}

static void follow_requests(glim_node *node, playlist *list) {
    if (node->context.changed) {
        const long named = find_scene(node->context.layer, node->values[SCENE].text);
        if (named >= 0 && node->context.fresh) {
            list->current.scene = list->previous.scene = (size_t)named;
        } else if (named >= 0 && named != list->named) {
            change_to(node, list, (size_t)named);
        }
        list->named = named;
    }
    if (node->wanted) {
        change_to(node, list, node->wanted - 1);
        node->wanted = 0;
    }
}

static float progress_of(const glim_node *node, const playlist *list) {
    const double length = (double)node->values[TRANSITION_TIME].number;
    const double elapsed = node->context.time - list->changed_at;
    if (list->previous.scene == list->current.scene || node->values[TRANSITION].number == CUT ||
        elapsed >= length) {
        return 1;
    }
    return (float)(elapsed / length);
}

static glim_review review_turn(glim_node *node, turn which, glim_pass pass) {
    pass.origin += which.start;
    /* Rounding must not start a scene after the frame that shows it. */
    pass.origin = glim_sooner(pass.origin, pass.compositor->frame.time);
    return glim_review_node(&node->children[which.scene], pass);
}

static glim_review review(glim_node *node, glim_pass pass) {
    if (node->context.layer->layer_count == 0) {
        return (glim_review){.until = GLIM_NEVER};
    }
    playlist *list = node->context.state;
    const bool was_changing = list->progress < 1;
    follow_requests(node, list);
    const double end = follow_clock(node, list);
    list->progress = progress_of(node, list);

    pass.plain &= list->progress >= 1;
    glim_review result = review_turn(node, list->current, pass);
    result.until = glim_sooner(result.until, end + pass.origin);
    result.changed |= was_changing || list->shown != list->current.scene;
    list->shown = list->current.scene;
    if (list->progress < 1) {
        const glim_review previous = review_turn(node, list->previous, pass);
        result.until = pass.compositor->frame.time;
        result.changed = true;
        result.visible |= previous.visible;
        result.opaque &= previous.opaque;
    } else {
        list->previous = list->current;
    }
    return result;
}

/* Where an LED comes in the order of the transition, 0..1. */
static float place_in_order(const glim_context *context, size_t led) {
    const glim_layout *layout = &context->stage->layout;
    if (context->values[TRANSITION].number == WIPE) {
        return layout->width > 0 ? layout->x[led] : layout->y[led];
    }
    const uint32_t column = (uint32_t)(layout->x[led] * (float)(layout->columns - 1) + 0.5f);
    const uint32_t row = (uint32_t)(layout->y[led] * (float)(layout->rows - 1) + 0.5f);
    return glim_random(context->seed, row * layout->columns + column);
}

static void paint_shown(glim_compositor *compositor, glim_node *node, const glim_target *target) {
    const playlist *list = node->context.state;
    glim_paint_node(compositor, &node->children[list->current.scene], target);
}

/* Both scenes lie on the same backdrop, and the two results are mixed. */
static void paint_transition(glim_compositor *compositor, glim_node *node,
                             const glim_target *target) {
    const playlist *list = node->context.state;
    const size_t block = compositor->stage.block;
    glim_target sides[2];
    glim_target rest = *target;
    for (int side = 0; side < 2; side++) {
        sides[side] = glim_group_target(&rest, block, true);
        rest.spare = sides[side].spare;
        const turn *which = side ? &list->current : &list->previous;
        glim_paint_node(compositor, &node->children[which->scene], &sides[side]);
    }
    const float edge = 0.25f; /* The share of the order that is changing at any moment. */
    const bool even = node->values[TRANSITION].number == CROSSFADE;
    float *weight = rest.spare;
    for (size_t i = 0; i < target->count; i++) {
        const float ahead = list->progress * (1 + edge);
        weight[i] =
            even ? list->progress
                 : glim_unit((ahead - place_in_order(&node->context, target->first + i)) / edge);
        sides[0].coverage[i] = glim_mix(sides[0].coverage[i], sides[1].coverage[i], weight[i]);
    }
    glim_paint_blend(&sides[0], GLIM_BLEND_NORMAL, sides[1].rgb, weight);
    glim_paint_blend(target, GLIM_BLEND_NORMAL, sides[0].rgb, NULL);
    glim_paint_mark(target, GLIM_BLEND_NORMAL, sides[0].rgb, sides[0].coverage, false);
}

static void paint(glim_compositor *compositor, glim_node *node, const glim_target *target,
                  const float *weight) {
    const playlist *list = node->context.state;
    glim_paint_together(compositor, node, list->progress < 1 ? paint_transition : paint_shown,
                        target, node->context.layer->blend, weight);
}

static const char *const transitions[] = {"crossfade", "wipe", "dissolve", "cut", NULL};

static const glim_param params[] = {
    {"transition",
     GLIM_TYPE_CHOICE,
     {.text = "crossfade"},
     .choices = transitions,
     .help = GLIM_HELP("How one scene gives way to the next")},
    {"transition_time",
     GLIM_TYPE_NUMBER,
     {.number = 1},
     0,
     3600,
     .help = GLIM_HELP("Seconds that a transition takes")},
    {"loop", GLIM_TYPE_FLAG, {.number = 1}, .help = GLIM_HELP("Start again after the last scene")},
    {"scene", GLIM_TYPE_TEXT, {.text = ""}, .help = GLIM_HELP("The name of the scene to show")},
};

const glim_effect glim_effect_scenes = {
    .name = "scenes",
    .help = GLIM_HELP("One scene at a time"),
    GLIM_PARAMS(params),
    .needs = {.state_size = sizeof(playlist)},
    .container = &(const glim_container){review, paint, 3 * GLIM_GROUP_PLANES + 1, true},
};

const glim_layer *glim_compositor_scene(const glim_compositor *compositor,
                                        const glim_layer *scenes) {
    const glim_context *context = glim_compositor_context(compositor, scenes);
    if (!context || scenes->effect != &glim_effect_scenes || scenes->layer_count == 0) {
        return NULL;
    }
    const playlist *list = context->state;
    return &scenes->layers[list->current.scene];
}
