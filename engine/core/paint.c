/* The second half of a frame: draws a layer for some LEDs and blends it into a target. */
#include "engine/core/blend.h"
#include "engine/core/maths.h"
#include "engine/core/node.h"

GLIM_FOLDED float *coverage_of(const glim_target *target) {
    return glim_has(GLIM_FEATURE_GROUPS) ? target->coverage : NULL;
}

void glim_paint_blend(const glim_target *target, glim_blend mode, float *const top[3],
                      const float *weight) {
    if (GLIM_MICROCONTROLLER && weight &&
        (!glim_has(GLIM_FEATURE_BLENDS) || mode == GLIM_BLEND_NORMAL)) {
        glim_cover_leds(target->rgb, top, weight, target->count);
        return;
    }
    for (int c = 0; c < 3; c++) {
        if (weight && (!GLIM_MICROCONTROLLER || glim_has(GLIM_FEATURE_BLENDS))) {
            glim_blend_plane(mode, target->rgb[c], top[c], weight, target->count);
        } else if (top[c] == target->rgb[c]) {
            glim_clamp_plane(top[c], target->count);
        } else {
            glim_replace_plane(target->rgb[c], top[c], target->count);
        }
    }
}

static void release_owners(const glim_target *target, glim_blend mode, float *const top[3],
                           const float *weight, bool hides) {
    const bool has_neutral = glim_has(GLIM_FEATURE_BLENDS) && mode != GLIM_BLEND_NORMAL;
    const float neutral = has_neutral ? glim_blend_neutral(mode) : 0;
    for (size_t i = 0; i < target->count; i++) {
        if (target->owner[i] && weight[i] > 0 &&
            (!has_neutral || glim_unit(top[0][i]) != neutral || glim_unit(top[1][i]) != neutral ||
             glim_unit(top[2][i]) != neutral)) {
            target->slots[target->owner[i] - 1].shared |= !hides || weight[i] < 1;
            target->owner[i] = 0;
        }
    }
}

void glim_paint_mark(const glim_target *target, glim_blend mode, float *const top[3],
                     const float *weight, bool hides) {
    float *coverage = coverage_of(target);
    if (coverage && weight) {
        for (size_t i = 0; i < target->count; i++) {
            coverage[i] = glim_mix(coverage[i], 1, weight[i]);
        }
    } else if (coverage) {
        glim_fill_plane(coverage, 1, target->count);
    }
    if (target->owner && weight) {
        release_owners(target, mode, top, weight, hides);
    } else if (target->owner) {
        __builtin_memset(target->owner, 0, target->count);
    }
}

glim_target glim_paint_aside(const glim_target *target, size_t block) {
    glim_target aside = {target->first, target->count, .spare = target->spare + 3 * block};
    for (size_t c = 0; c < 3; c++) {
        aside.rgb[c] = target->spare + c * block;
        glim_fill_plane(aside.rgb[c], 0, aside.count);
    }
    return aside;
}

GLIM_FOLDED bool keeps_copy(const glim_node *node) {
    return glim_has(GLIM_FEATURE_OTHER_SHOWS) && node->copy && node->until > node->context.time;
}

/* Points `planes` at the layer's r, g, b and alpha, drawing them unless a copy holds them. */
static void draw(glim_compositor *compositor, glim_node *node, const glim_target *target,
                 bool in_place, float *planes[4]) {
    const bool keep = keeps_copy(node);
    for (size_t c = 0; c < 4; c++) {
        planes[c] = keep ? node->copy + c * compositor->stride + target->first
                         : compositor->drawn + c * compositor->stage.block;
    }
    if (in_place && !keep) {
        __builtin_memcpy(planes, target->rgb, sizeof target->rgb);
    }
    if (glim_has(GLIM_FEATURE_OTHER_SHOWS) && node->copied_in &&
        node->copied_in != compositor->painting) {
        return;
    }
    const glim_layout *layout = &compositor->stage.layout;
    const glim_span span = {target->first,
                            target->count,
                            layout->x + target->first,
                            layout->y + target->first,
                            planes[0],
                            planes[1],
                            planes[2],
                            planes[3]};
    node->context.layer->effect->draw(&node->context, &span);
    compositor->dropped |= glim_node_failed(node);
    node->copied_in = keep ? compositor->painting : 0;
}

/* Whether the layer's alpha can be its weight as it stands, which only glim_cover_leds clamps. */
GLIM_FOLDED bool weighs_by_alpha(const glim_node *node, const glim_target *target) {
    return GLIM_MICROCONTROLLER && glim_node_is_plain(node) && !coverage_of(target) &&
           !glim_container_of(node->context.layer);
}

/* Whether a layer can draw straight into the target. Only the frame's own planes have room after
 * their last LED for the rest of a vector. */
GLIM_FOLDED bool takes_padding(const glim_compositor *compositor, const glim_target *target) {
    return target->count % GLIM_LANES == 0 ||
           target->rgb[0] + target->count == compositor->planes + compositor->frame.led_count;
}

static void paint_leaf(glim_compositor *compositor, glim_node *node, const glim_target *target,
                       float *weight) {
    float *planes[4];
    const bool in_place =
        !weight && node->cover == GLIM_COVER_OPAQUE && takes_padding(compositor, target);
    const bool by_alpha = node->cover == GLIM_COVER_PARTIAL && weighs_by_alpha(node, target);
    if (GLIM_SMALL_FPU) {
        node->context.may_tint = by_alpha && !keeps_copy(node);
        node->context.tinted = false;
    }
    draw(compositor, node, target, in_place, planes);
    if (glim_node_failed(node)) {
        return;
    }
    if (by_alpha) {
        weight = planes[3];
    } else if (node->cover == GLIM_COVER_PARTIAL) {
        glim_weigh_plane(weight, planes[3], target->count);
    }
    const glim_blend mode = glim_node_blend(node);
    if (GLIM_SMALL_FPU && node->context.tinted) {
        glim_tint_leds(target->rgb, (glim_color){*planes[0], *planes[1], *planes[2]}, weight,
                       target->count);
    } else {
        glim_paint_blend(target, mode, planes, weight);
    }
    glim_paint_mark(target, mode, planes, weight, mode == GLIM_BLEND_NORMAL);
    glim_fade_slot *slot = node->fade ? &compositor->fades.slots[node->fade - 1] : NULL;
    if (slot && slot->plain && target->owner && !weight) {
        __builtin_memset(target->owner, node->fade, target->count);
    } else if (slot) {
        slot->shared = true;
    }
}

/* Fills the target's first spare plane with the opacity times the mask, and takes it. */
static float *take_weight(glim_compositor *compositor, glim_node *node, glim_target *target) {
    float *weight = target->spare;
    target->spare += compositor->stage.block;
    glim_fill_plane(weight, glim_node_opacity(node), target->count);
    if (glim_node_mask(node)) {
        const glim_target mask = glim_paint_aside(target, compositor->stage.block);
        glim_paint_node(compositor, node->mask, &mask);
        for (size_t i = 0; i < mask.count; i++) {
            weight[i] *= glim_unit(glim_luma(mask.rgb[0][i], mask.rgb[1][i], mask.rgb[2][i]));
        }
    }
    return weight;
}

static glim_target part_of(const glim_target *whole, size_t first, size_t end) {
    const size_t skip = first - whole->first;
    return (glim_target){first,
                         end - first,
                         {whole->rgb[0] + skip, whole->rgb[1] + skip, whole->rgb[2] + skip},
                         coverage_of(whole) ? whole->coverage + skip : NULL,
                         whole->owner ? whole->owner + skip : NULL,
                         whole->spare,
                         whole->slots};
}

static void paint_part(glim_compositor *compositor, glim_node *node, glim_target part) {
    const glim_container *container = glim_container_of(node->context.layer);
    const bool weighed = !glim_node_is_plain(node) ||
                         (node->cover == GLIM_COVER_PARTIAL && !weighs_by_alpha(node, &part));
    float *weight = weighed ? take_weight(compositor, node, &part) : NULL;
    if (container) {
        container->paint(compositor, node, &part, weight);
    } else {
        paint_leaf(compositor, node, &part, weight);
    }
}

static size_t first_run_past(const glim_zone *zone, size_t led) {
    size_t low = 0;
    size_t high = zone->run_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (zone->runs[middle].first + zone->runs[middle].count <= led) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void glim_paint_node(glim_compositor *compositor, glim_node *node, const glim_target *target) {
    if (!node->visible || glim_node_failed(node)) {
        return;
    }
    const glim_zone zone = node->context.layer->zone;
    if (!zone.runs) {
        paint_part(compositor, node, *target);
        return;
    }
    const size_t end = target->first + target->count;
    for (size_t i = first_run_past(&zone, target->first);
         i < zone.run_count && zone.runs[i].first < end && !glim_node_failed(node); i++) {
        const size_t run_first = zone.runs[i].first;
        const size_t run_end = run_first + zone.runs[i].count;
        paint_part(compositor, node,
                   part_of(target, run_first > target->first ? run_first : target->first,
                           run_end < end ? run_end : end));
    }
}
