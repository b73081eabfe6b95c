/* Makes a frame: one review of the layers, then as many blocks of painting as the board has. */
#include "engine/core/blend.h"
#include "engine/core/inspect.h"
#include "engine/core/node.h"

GLIM_FOLDED bool has_backdrop(const glim_compositor *compositor) {
    return glim_has(GLIM_FEATURE_OTHER_SHOWS) && compositor->backdrop.planes;
}

/* The backdrop is worth keeping only if something shows in it, and something above it changes. */
static void plan_backdrop(glim_compositor *compositor, size_t still) {
    glim_backdrop *backdrop = &compositor->backdrop;
    still = still < backdrop->limit ? still : backdrop->limit;
    while (still > 0 && !compositor->nodes[still - 1].visible) {
        still--;
    }
    backdrop->wanted = still;
    if (backdrop->held > backdrop->wanted) {
        backdrop->held = 0;
    }
}

static double fades_until(const glim_fades *fades) {
    double until = GLIM_NEVER;
    for (size_t i = 0; i < glim_slot_count(fades); i++) {
        until = fades->slots[i].drawn ? glim_sooner(until, fades->slots[i].until) : until;
    }
    return until;
}

void glim_compositor_begin(glim_compositor *compositor, double time) {
    glim_frame *frame = &compositor->frame;
    frame->time = time;
    for (size_t i = 0; i < glim_slot_count(&compositor->fades); i++) {
        compositor->fades.slots[i].drawn = false;
    }
    size_t still = 0;
    const glim_review review = glim_review_nodes(compositor->nodes, compositor->show->layer_count,
                                                 (glim_pass){compositor, .plain = true}, &still);
    compositor->stage.event_count = 0;
    compositor->fades.others_until = review.until;
    frame->until = glim_sooner(review.until, fades_until(&compositor->fades));
    frame->changed = review.changed || !compositor->whole;
    if (!frame->changed) {
        return;
    }
    if (has_backdrop(compositor)) {
        plan_backdrop(compositor, compositor->whole ? still : 0);
    }
    /* A painting that was cut short keeps its number, so its half-filled copies are not trusted. */
    if (has_backdrop(compositor) && (compositor->whole || compositor->painting == 0)) {
        compositor->painting = compositor->painting % UINT32_MAX + 1;
    }
    for (size_t i = 0; i < glim_slot_count(&compositor->fades); i++) {
        compositor->fades.slots[i].shared = false;
    }
    compositor->painted = 0;
    compositor->covered = review.opaque;
    compositor->whole = false;
}

static void copy_block(const glim_compositor *compositor, float *to, const float *from,
                       const glim_target *block) {
    for (size_t c = 0; c < 3; c++) {
        const size_t at = c * compositor->stride + block->first;
        __builtin_memcpy(to + at, from + at, block->count * sizeof(float));
    }
}

static glim_target block_of(const glim_compositor *compositor) {
    float *planes = compositor->planes;
    const size_t first = compositor->painted;
    const size_t left = compositor->frame.led_count - first;
    const size_t stride = compositor->stride;
    return (glim_target){
        .first = first,
        .count = left < compositor->stage.block ? left : compositor->stage.block,
        .rgb = {planes + first, planes + stride + first, planes + 2 * stride + first},

        .spare = compositor->spare,
        .slots = compositor->fades.slots};
}

/* Asks for one layer's share of the next block. All of it at once would stall the processor. */
static void fetch_ahead(const glim_compositor *compositor, const glim_target *block, size_t layer) {
    const size_t next = block->first + block->count;
    if (!glim_fetches_ahead(&compositor->stage.layout, next, block->count)) {
        return;
    }
    const size_t line = GLIM_CACHE_LINE / sizeof(float);
    for (size_t at = layer * line; at < block->count; at += compositor->show->layer_count * line) {
        __builtin_prefetch(compositor->stage.layout.x + next + at);
        __builtin_prefetch(compositor->stage.layout.y + next + at);
        for (size_t c = 0; c < 3; c++) {
            __builtin_prefetch(block->rgb[c] + block->count + at, 1);
        }
    }
}

static void paint_block(glim_compositor *compositor) {
    const glim_backdrop *backdrop = &compositor->backdrop;
    const size_t held = has_backdrop(compositor) ? backdrop->held : 0;
    glim_target target = block_of(compositor);
    if (held) {
        copy_block(compositor, compositor->planes, backdrop->planes, &target);
    } else {
        for (int c = 0; c < 3 && !compositor->covered; c++) {
            glim_fill_plane(target.rgb[c], 0, target.count);
        }
    }
    for (size_t i = held; i < compositor->show->layer_count; i++) {
        if (i == backdrop->limit) { /* Below the first fade, no LED has an owner to lose. */
            target.owner = compositor->fades.owner + target.first;
            __builtin_memset(target.owner, 0, target.count);
        }
        fetch_ahead(compositor, &target, i);
        glim_paint_node(compositor, &compositor->nodes[i], &target);
        if (has_backdrop(compositor) && i + 1 == backdrop->wanted) {
            copy_block(compositor, backdrop->planes, compositor->planes, &target);
        }
    }
    compositor->painted += target.count;
}

/* Draws the frame again without a layer that failed halfway. Events keep for the next one. */
static void start_again(glim_compositor *compositor) {
    const size_t waiting = compositor->stage.event_count;
    compositor->stage.event_count = 0;
    compositor->dropped = false;
    glim_compositor_begin(compositor, compositor->frame.time);
    compositor->stage.event_count = waiting;
}

const glim_frame *glim_compositor_step(glim_compositor *compositor) {
    if (!compositor->whole) {
        paint_block(compositor);
        if (glim_has(GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_FADE_COURSES) && compositor->dropped) {
            start_again(compositor);
        } else if (compositor->painted == compositor->frame.led_count) {
            compositor->whole = true;
            compositor->backdrop.held = compositor->backdrop.wanted;
        }
    }
    return compositor->whole ? &compositor->frame : NULL;
}

const glim_frame *glim_compositor_draw(glim_compositor *compositor, double time) {
    glim_compositor_begin(compositor, time);
    const glim_frame *frame = NULL;
    while (!frame) {
        frame = glim_compositor_step(compositor);
    }
    return frame;
}

const glim_stage *glim_compositor_stage(const glim_compositor *compositor) {
    return &compositor->stage;
}
