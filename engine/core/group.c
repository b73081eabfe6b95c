/* Groups: several layers that share one zone, opacity, blend mode and mask. */
#include "engine/core/blend.h"
#include "engine/core/maths.h"
#include "engine/core/node.h"

/* Colours painted onto black are premultiplied by their coverage. */
static void unpremultiply(const glim_target *painted) {
    for (int c = 0; c < 3; c++) {
        for (size_t i = 0; i < painted->count; i++) {
            painted->rgb[c][i] /= glim_max(painted->coverage[i], FLT_MIN);
        }
    }
}

glim_target glim_group_target(const glim_target *target, size_t block, bool on_backdrop) {
    glim_target own = glim_paint_aside(target, block);
    own.coverage = own.spare;
    own.spare += block;
    glim_fill_plane(own.coverage, 0, own.count);
    if (on_backdrop) {
        glim_paint_blend(&own, GLIM_BLEND_NORMAL, target->rgb, NULL);
    }
    return own;
}

/* In the normal mode the contents see the backdrop, so that an "add" inside a group still adds to
 * what lies below. In any other they are painted on their own, and blended as one picture. */
void glim_paint_together(glim_compositor *compositor, glim_node *node, glim_contents_painter *paint,
                         const glim_target *target, glim_blend mode, const float *weight) {
    if (!weight) {
        paint(compositor, node, target);
        return;
    }
    const glim_target own =
        glim_group_target(target, compositor->stage.block, mode == GLIM_BLEND_NORMAL);
    paint(compositor, node, &own);
    if (mode != GLIM_BLEND_NORMAL) {
        unpremultiply(&own);
    }
    glim_weigh_plane(own.coverage, weight, own.count);
    glim_paint_blend(target, mode, own.rgb, mode == GLIM_BLEND_NORMAL ? weight : own.coverage);
    glim_paint_mark(target, mode, own.rgb, own.coverage, false);
}

static void paint_layers(glim_compositor *compositor, glim_node *node, const glim_target *target) {
    for (size_t i = 0; i < node->context.layer->layer_count; i++) {
        glim_paint_node(compositor, &node->children[i], target);
    }
}

static void paint(glim_compositor *compositor, glim_node *node, const glim_target *target,
                  const float *weight) {
    glim_paint_together(compositor, node, paint_layers, target, node->context.layer->blend, weight);
}

static glim_review review(glim_node *node, glim_pass pass) {
    return glim_review_nodes(node->children, node->context.layer->layer_count, pass, NULL);
}

static const glim_param params[] = {
    {"duration",
     GLIM_TYPE_NUMBER,
     {.number = 0},
     0,
     1e9f,
     .help = GLIM_HELP("As a scene: seconds until the next one, or 0 to stay")},
};

const glim_effect glim_effect_group = {
    .name = "group",
    .help = GLIM_HELP("Several layers as one"),
    GLIM_PARAMS(params),
    .container = &(const glim_container){review, paint, GLIM_GROUP_PLANES},
};
