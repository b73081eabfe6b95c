/* The first half of a frame: updates the layers that may have changed, and finds those that show.
 */
#include "engine/core/node.h"

static const glim_review unseen = {.until = GLIM_NEVER};

/* Only a scene has a time of its own. */
GLIM_FOLDED double frame_time(double own, double origin) {
    return glim_has(GLIM_FEATURE_GROUPS) ? own + origin : own;
}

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
    context->phase = (double)speed * context->time;
    if (glim_has(GLIM_FEATURE_SIGNALS) && !context->fresh) {
        if (speed != node->speed) {
            node->phase_offset += ((double)node->speed - (double)speed) * context->time;
        }
        context->phase += node->phase_offset;
    }
    node->speed = speed;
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
    const bool due = context->changed || !glim_before(context->time, node->until) ||
                     (effect->reactive && context->stage->event_count > 0) ||
                     (glim_has(GLIM_FEATURE_SIGNALS) && effect->reads_inputs && node->stale) ||
                     (slot && slot->stale);
    if (due) {
        update(node);
    }
    glim_review review = {.until = frame_time(node->until, node->origin),
                          .changed = due,
                          .visible = node->cover != GLIM_COVER_NONE && !glim_node_failed(node),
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
    const glim_layer *layer = node->context.layer;
    return node->context.stage->event_count > 0 &&
           (layer->effect->reactive || glim_container_of(layer));
}

static glim_review review_shown(glim_node *node, glim_pass pass) {
    const glim_layer *layer = node->context.layer;
    pass.plain &= glim_node_is_plain(node);
    const glim_container *container = glim_container_of(layer);
    glim_review review = container ? container->review(node, pass) : review_leaf(node, pass);
    node->context.fresh = node->context.changed = false;
    review.opaque &= glim_node_is_plain(node) && !layer->zone.runs;
    if (glim_node_mask(node)) {
        pass.hidden |= !review.visible;
        const glim_review mask = glim_review_node(node->mask, pass);
        review.until = glim_sooner(review.until, mask.until);
        review.changed |= mask.changed;
    }
    return review;
}

/* Returns whether the opacity changed. */
static bool follow_signals(glim_node *node, const glim_compositor *compositor, glim_moment *now) {
    const bool inputs_changed = node->inputs_seen != compositor->inputs_version;
    node->inputs_seen = compositor->inputs_version;
    node->stale |= inputs_changed;
    return glim_options_follow(node, now, inputs_changed);
}

static glim_review review_alive(glim_node *node, glim_pass pass) {
    const glim_compositor *compositor = pass.compositor;
    glim_moment now = {frame_time(compositor->frame.time, -pass.origin), GLIM_NEVER,
                       compositor->inputs};
    if (!node->started || (glim_has(GLIM_FEATURE_GROUPS) && node->origin != pass.origin) ||
        glim_before(now.time, node->context.time)) {
        start_over(node, pass.origin);
    }
    node->context.time = now.time;
    const bool opacity_changed =
        glim_has(GLIM_FEATURE_SIGNALS) && follow_signals(node, compositor, &now);

    pass.hidden |= glim_node_opacity(node) <= 0;
    glim_review review = unseen;
    if (!pass.hidden || listens(node)) {
        review = review_shown(node, pass);
    }
    if (pass.hidden || glim_node_failed(node)) {
        review = unseen;
    }
    review.changed |= opacity_changed;
    if (glim_has(GLIM_FEATURE_SIGNALS)) {
        review.until = glim_sooner(review.until, frame_time(now.until, pass.origin));
    }
    return review;
}

glim_review glim_review_node(glim_node *node, glim_pass pass) {
    glim_review review = unseen;
    if (!glim_node_failed(node) && (!pass.hidden || listens(node))) {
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
