/* Finding layers in the compositor's tree. */
#include "engine/core/inspect.h"
#include "engine/core/names.h"
#include "engine/core/node.h"

static const glim_context *find_context(const glim_node *nodes, size_t count,
                                        const glim_layer *layer) {
    const glim_context *found = NULL;
    for (const glim_node *node = nodes; !found && node != nodes + count; node++) {
        if (node->context.layer == layer) {
            return &node->context;
        }
        found = node->mask ? find_context(node->mask, 1, layer) : NULL;
        if (!found) {
            found = find_context(node->children, node->context.layer->layer_count, layer);
        }
    }
    return found;
}

const glim_context *glim_compositor_context(const glim_compositor *compositor,
                                            const glim_layer *layer) {
    return find_context(compositor->nodes, compositor->show->layer_count, layer);
}

/* Asks for the scene wherever it is, and for the scenes that it lies in. */
static bool want_scene(glim_node *node, const char *name) {
    const glim_layer *layer = node->context.layer;
    const bool takes_turns = layer->effect->container && layer->effect->container->takes_turns;
    bool found = node->mask && want_scene(node->mask, name);
    for (size_t i = layer->layer_count; i-- > 0;) {
        const char *own_name = layer->layers[i].name;
        if (want_scene(&node->children[i], name) ||
            (takes_turns && own_name && glim_name_equal(own_name, name))) {
            node->wanted = takes_turns ? (uint32_t)i + 1 : 0;
            found = true;
        }
    }
    return found;
}

glim_status glim_compositor_set_scene(glim_compositor *compositor, const char *name) {
    bool found = false;
    for (size_t i = 0; i < compositor->show->layer_count; i++) {
        found |= want_scene(&compositor->nodes[i], name);
    }
    return found ? GLIM_OK : GLIM_ERROR_NAME;
}
