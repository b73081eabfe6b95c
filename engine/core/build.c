/* Lays a compositor out in the caller's memory. With no memory, the same code measures it. */
#include "engine/core/maths.h"
#include "engine/core/node.h"
#include "glim/tables.h"

/* Copies of still layers stop at this many bytes; later layers are drawn each time instead. */
#define MAX_COPY_BYTES ((size_t)64 << 20)

#define EVENT_ROOM 256
#define SMALL_EVENT_ROOM 16

typedef struct builder {
    glim_arena arena;
    glim_compositor *compositor;
    uint32_t seed; /* Of the layer built last. */
    size_t copy_bytes_left;
    size_t scratch_planes, spare_planes;
    glim_status status;
} builder;

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }

static float *take_floats(builder *build, size_t count) {
    const bool aligned =
        glim_has(GLIM_FEATURE_OTHER_SHOWS) && build->compositor->stage.block == GLIM_BLOCK;
    void *floats =
        glim_arena_take(&build->arena, count * sizeof(float) + aligned * GLIM_CACHE_LINE);
    return floats && aligned ? glim_at_cache_line(floats) : floats;
}

static bool is_sound(const glim_layer *layer, size_t led_count) {
    size_t end = 0;
    for (size_t i = 0; i < layer->zone.run_count; i++) {
        const glim_run run = layer->zone.runs[i];
        if (run.first < end || run.first > led_count || run.count > led_count - run.first) {
            return false;
        }
        end = (size_t)run.first + run.count;
    }
    return layer->effect && (layer->effect->container || layer->layer_count == 0) &&
           (unsigned)layer->blend <= GLIM_BLEND_SOFT_LIGHT;
}

static float *take_copy(builder *build, const glim_effect *effect) {
    const size_t floats = 4 * build->compositor->stride;
    if (!glim_has(GLIM_FEATURE_OTHER_SHOWS) || effect->container || effect->fade || effect->flat ||
        floats * sizeof(float) > build->copy_bytes_left) {
        return NULL;
    }
    build->copy_bytes_left -= floats * sizeof(float);
    return take_floats(build, floats);
}

static glim_node *build_nodes(builder *build, const glim_layer *layers, size_t count, int depth,
                              size_t spare_planes);

/* `spare_planes` are in use by the layers around this one. */
static glim_node build_node(builder *build, const glim_layer *layer, int depth,
                            size_t spare_planes) {
    glim_compositor *compositor = build->compositor;
    const glim_stage *stage = &compositor->stage;
    const glim_effect *effect = layer->effect;
    const glim_needs needs =
        effect->measure ? effect->measure(layer, &stage->layout, stage->block) : effect->needs;
    build->scratch_planes = larger(build->scratch_planes, needs.scratch_planes);
    build->seed = glim_hash(build->seed + 1);

    glim_node node = {.context = {stage, layer, .seed = build->seed},
                      .state_size = needs.state_size};
    node.values = glim_arena_take(&build->arena, (effect->param_count + 1u) * sizeof(glim_value));
    node.context.values = node.values;
    node.context.state = glim_arena_take(&build->arena, needs.state_size);
    node.option_param = glim_arena_take(&build->arena, layer->option_count);
    node.copy = take_copy(build, effect);
    if (effect->fade && compositor->fades.count < GLIM_MAX_FADES) {
        node.fade = (uint8_t)++compositor->fades.count;
    }
    if (node.values && build->status == GLIM_OK) {
        build->status = glim_options_bind(&node, compositor->show);
    }

    spare_planes += 1; /* Its weight. */
    if (!glim_has(GLIM_FEATURE_GROUPS)) {
        build->spare_planes = spare_planes;
        return node;
    }
    if (layer->mask) {
        node.mask = build_nodes(build, layer->mask, 1, depth + 1, spare_planes + 3);
    }
    spare_planes += effect->container ? effect->container->spare_planes : 0;
    build->spare_planes = larger(build->spare_planes, spare_planes);
    node.children = build_nodes(build, layer->layers, layer->layer_count, depth + 1, spare_planes);
    return node;
}

static glim_node *build_nodes(builder *build, const glim_layer *layers, size_t count, int depth,
                              size_t spare_planes) {
    glim_node *nodes = glim_arena_take(&build->arena, count * sizeof(glim_node));
    for (size_t i = 0; i < count && build->status == GLIM_OK; i++) {
        if (glim_has(GLIM_FEATURE_OTHER_SHOWS) &&
            (depth > GLIM_MAX_DEPTH || !is_sound(&layers[i], build->compositor->frame.led_count))) {
            build->status = GLIM_ERROR_INVALID;
            break;
        }
        const glim_node node = build_node(build, &layers[i], depth, spare_planes);
        if (nodes) {
            nodes[i] = node;
        }
        if (depth == 0 && build->compositor->fades.count == 0) {
            build->compositor->backdrop.limit = i + 1;
        }
    }
    return nodes;
}

static void link_fades(glim_fade_slot *slots, glim_node *nodes, size_t count) {
    for (glim_node *node = nodes; node != nodes + count; node++) {
        if (node->fade) {
            slots[node->fade - 1].context = &node->context;
        }
        if (glim_node_mask(node)) {
            link_fades(slots, node->mask, 1);
        }
        if (glim_container_of(node->context.layer)) {
            link_fades(slots, node->children, node->context.layer->layer_count);
        }
    }
}

static void build_planes(builder *build, bool save_memory) {
    glim_compositor *compositor = build->compositor;
    const size_t block = compositor->stage.block;
    const size_t owners = compositor->fades.count ? compositor->frame.led_count : 0;
    compositor->planes = take_floats(build, 3 * compositor->stride);
    compositor->drawn = take_floats(build, 4 * block);
    compositor->spare = take_floats(build, build->spare_planes * block);
    compositor->stage.scratch = take_floats(build, build->scratch_planes * block);
    compositor->fades.owner = owners ? glim_arena_take(&build->arena, owners) : NULL;
    if (glim_has(GLIM_FEATURE_OTHER_SHOWS) && !save_memory) {
        compositor->backdrop.planes = take_floats(build, 3 * compositor->stride);
    }
}

static glim_layout build_layout(builder *build, const glim_compositor_config *config) {
    const glim_board_tables *tables = config->board->tables;
    _Static_assert(GLIM_POSITION_PADDING >= GLIM_LANES - 1, "Spans are read in whole vectors");
    if (!glim_has(GLIM_FEATURE_OTHER_SHOWS) ||
        (tables && !config->window.canvas_columns && !config->window.canvas_rows)) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): alone, it has tables.
        return (glim_layout){config->board->led_count, tables->x,       tables->y,   tables->width,
                             tables->height,           tables->columns, tables->rows};
    }
    float *x = take_floats(build, build->compositor->stride);
    float *y = take_floats(build, build->compositor->stride);
    return glim_layout_of(config->board, config->window, x, y);
}

static void build_all(builder *build, const glim_compositor_config *config) {
    glim_compositor *compositor = build->compositor;
    const size_t led_count = config->board->led_count;
    build->seed = glim_hash(config->seed);
    build->copy_bytes_left = config->save_memory ? 0 : MAX_COPY_BYTES;
    compositor->show = config->show;
    compositor->frame.led_count = led_count;
    /* A span may start at any LED, and be read or written up to a whole vector past its end. */
    compositor->stride = (led_count + 2 * GLIM_LANES - 2) / GLIM_LANES * GLIM_LANES;
    compositor->stage.block = config->save_memory ? GLIM_SMALL_BLOCK : GLIM_BLOCK;
    compositor->event_room = config->save_memory ? SMALL_EVENT_ROOM : EVENT_ROOM;
    compositor->events =
        glim_arena_take(&build->arena, compositor->event_room * sizeof(glim_event));
    compositor->stage.events = compositor->events;

    compositor->stage.layout = build_layout(build, config);
    if (glim_has(GLIM_FEATURE_SIGNALS)) {
        glim_inputs_build(compositor, &build->arena);
    }
    compositor->nodes = build_nodes(build, config->show->layers, config->show->layer_count, 0, 0);
    compositor->fades.slots =
        glim_arena_take(&build->arena, compositor->fades.count * sizeof(glim_fade_slot));
    build_planes(build, config->save_memory);
}

size_t glim_compositor_size(const glim_compositor_config *config) {
    glim_compositor measured = {0};
    builder build = {.compositor = &measured};
    glim_arena_take(&build.arena, sizeof measured);
    build_all(&build, config);
    return glim_arena_size(&build.arena);
}

glim_status glim_compositor_init(glim_compositor **compositor, const glim_compositor_config *config,
                                 void *memory, size_t size) {
    const size_t needed = glim_compositor_size(config);
    if (!memory || size < needed) {
        return GLIM_ERROR_MEMORY;
    }
    builder build = {.arena = glim_arena_over(memory, needed)};
    glim_compositor *built = build.compositor = glim_arena_take(&build.arena, sizeof *built);
    build_all(&build, config);
    if (build.status != GLIM_OK) {
        return build.status;
    }
    link_fades(built->fades.slots, built->nodes, config->show->layer_count);
    built->frame.r = built->planes;
    built->frame.g = built->planes + built->stride;
    built->frame.b = built->planes + 2 * built->stride;
    built->frame.fades = &built->fades;
    *compositor = built;
    return GLIM_OK;
}
