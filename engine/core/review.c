/* The first half of a frame: updates the layers that may have changed, and finds those that show.
 */
#include "engine/core/node.h"

static const glim_review unseen = {.until = GLIM_NEVER};

static void start_over(glim_node *node, double origin) {
    __builtin_memset(node->context.state, 0, node->state_size);
    node->context.fresh = node->context.changed = true;
    node->origin = origin;
    node->phase_offset = 0;
    node->started = true;
}

static void keep_pace(glim_node *node) {
    glim_context *context = &node->context;
    const float speed = node->values[0].number;
    if (!context->fresh) {
        node->phase_offset += ((double)node->speed - (double)speed) * context->time;
    }
    node->speed = speed;
    context->phase = node->phase_offset + (double)speed * context->time;
}

static void update(glim_node *node) {
    glim_context *context = &node->context;
    const glim_effect *effect = context->layer->effect;
    if (effect->paced) {
        keep_pace(node);
    }
    glim_outlook outlook = {node->speed != 0 ? context->time : GLIM_NEVER, GLIM_COVER_OPAQUE};
    if (effect->update) {
        outlook = effect->update(context);
    }
    node->until = outlook.until;
    node->cover = outlook.cover;
    node->stale = false;
    node->copied_in = 0;
}

static glim_review review_leaf(glim_node *node, glim_pass pass) {
    glim_context *context = &node->context;
    const glim_effect *effect = context->layer->effect;
    glim_fade_slot *slot = node->fade ? &pass.compositor->fades.slots[node->fade - 1] : NULL;
    const bool due = context->changed || node->until <= context->time ||
                     (effect->reactive && context->stage->event_count > 0) ||
                     (effect->reads_inputs && node->stale) || (slot && slot->stale);
    if (due) {
        update(node);
    }
    glim_review review = {.until = node->until + node->origin,
                          .changed = due,
                          .visible = node->cover != GLIM_COVER_NONE && !context->failed,
                          .opaque = node->cover == GLIM_COVER_OPAQUE};
    if (slot) {
        const bool drawn = review.visible && !pass.hidden;
        review.changed |= slot->plain != pass.plain; /* Its LEDs change owner. */
        *slot =
            (glim_fade_slot){context, drawn, pass.plain, node->origin, review.until, slot->shared};
        review.until = drawn ? GLIM_NEVER : review.until;
    }
    return review;
}

/* Whether a layer that cannot be seen must be updated all the same. */
static bool listens(const glim_node *node) {
    const glim_effect *effect = node->context.layer->effect;
    return node->context.stage->event_count > 0 && (effect->reactive || effect->container);
}

static glim_review review_shown(glim_node *node, glim_pass pass) {
    const glim_layer *layer = node->context.layer;
    pass.plain &= glim_node_opacity(node) >= 1 && layer->blend == GLIM_BLEND_NORMAL && !node->mask;
    const glim_container *container = layer->effect->container;
    glim_review review = container ? container->review(node, pass) : review_leaf(node, pass);
    node->context.fresh = node->context.changed = false;
    review.opaque &= glim_node_opacity(node) >= 1 && layer->blend == GLIM_BLEND_NORMAL &&
                     !node->mask && !layer->zone.runs;
    if (node->mask) {
        pass.hidden |= !review.visible;
        const glim_review mask = glim_review_node(node->mask, pass);
        review.until = glim_sooner(review.until, mask.until);
        review.changed |= mask.changed;
    }
    return review;
}

static glim_review review_alive(glim_node *node, glim_pass pass) {
    const glim_compositor *compositor = pass.compositor;
    glim_moment now = {compositor->frame.time - pass.origin, GLIM_NEVER, compositor->inputs};
    if (!node->started || node->origin != pass.origin || now.time < node->context.time) {
        start_over(node, pass.origin);
    }
    node->context.time = now.time;
    const bool inputs_changed = node->inputs_seen != compositor->inputs_version;
    node->inputs_seen = compositor->inputs_version;
    node->stale |= inputs_changed;
    const bool opacity_changed = glim_options_follow(node, &now, inputs_changed);

    pass.hidden |= glim_node_opacity(node) <= 0;
    glim_review review = unseen;
    if (!pass.hidden || listens(node)) {
        review = review_shown(node, pass);
    }
    if (pass.hidden || node->context.failed) {
        review = unseen;
    }
    review.changed |= opacity_changed;
    review.until = glim_sooner(review.until, now.until + pass.origin);
    return review;
}

glim_review glim_review_node(glim_node *node, glim_pass pass) {
    glim_review review = unseen;
    if (!node->context.failed && (!pass.hidden || listens(node))) {
        review = review_alive(node, pass);
    }
    if (pass.hidden) {
        review = unseen;
    }
    review.changed = review.visible ? review.changed || !node->visible : node->visible;
    review.opaque &= review.visible;
    node->visible = review.visible;
    return review;
}

glim_review glim_review_nodes(glim_node *nodes, size_t count, glim_pass pass, size_t *still) {
    glim_review all = unseen;
    size_t lowest_changed = count;
    for (size_t i = count; i-- > 0;) {
        const glim_review review = glim_review_node(&nodes[i], pass);
        all.until = glim_sooner(all.until, review.until);
        all.changed |= review.changed;
        all.visible |= review.visible;
        all.opaque |= review.opaque;
        pass.hidden |= review.opaque;
        lowest_changed = review.changed ? i : lowest_changed;
    }
    if (still) {
        *still = lowest_changed;
    }
    return all;
}
