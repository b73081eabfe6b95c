/* Light that lingers where keys were pressed. */
#include "effects/presses.h"

enum { RADIUS = 1, COLORS };

/* A radius of 0 is the key alone: it falls just short of the next LED. */
static float radius_of(const glim_context *context) {
    return glim_max(context->values[RADIUS].number, 0.8f * glim_pitch(&context->stage->layout));
}

enum { TINT = COLORS + 1, SHAPE, COUNT };
enum { SPOT, CROSS, BEAMS };
static const char *const shapes[] = {"spot", "cross", "beams", NULL};

static const glim_param glow_options[] = {
    FORWARD_SPEED,
    NUMBER("radius", 0, 0, 2, "Its reach, as a share of the board; 0 is one key, or 0.6 for lines"),
    PALETTE(NULL, "Colours from faint to bright, in place of color"),
    COLOR(0xffffff, "The light's colour"),
    CHOICE("shape", shapes, "spot", "A disc, the key's row and column, or sparks along those"),
    PRESS_COUNT};

static glim_outlook age_presses(glim_context *context) {
    return glim_presses_update(context->state, context, 0.9f,
                               (size_t)context->values[COUNT].number);
}

GLIM_VECTOR static void draw_glow(glim_context *context, const glim_span *span) {
    const glim_value *values = context->values;
    const glim_presses *presses = context->state;
    const glim_xy size = glim_size_of(context);
    const int shape = (int)values[SHAPE].number;
    const float radius = shape != SPOT && values[RADIUS].number == 0 ? 0.6f : radius_of(context);
    const float per_lane = 1 / (0.8f * glim_pitch(&context->stage->layout));
    const float per_reach = shape == BEAMS ? glim_min(per_lane / 2, 10) : 1 / radius;
    EACH_LED(i, span) { span->a[i] = 0; }
    for (size_t n = 0; n < presses->count; n++) {
        const glim_press press = presses->list[n];
        const float strength = 1 - press.age * press.age;
        const float front = shape == BEAMS ? press.age * radius : 0;
        const float narrowing = shape == SPOT ? 0 : per_lane;
        EACH_LED(i, span) {
            const float x = glim_abs(span->x[i] - press.x) * size.x;
            const float y = glim_abs(span->y[i] - press.y) * size.y;
            const float out = (glim_length(x, y) - front) * per_reach;
            const float aside = glim_min(x, y) * narrowing;
            span->a[i] =
                glim_max(span->a[i], strength * glim_unit(1 - out * out) * (1 - aside * aside));
        }
    }
    EACH_LED(i, span) { span->r[i] = span->a[i]; }
    glim_colorize(context, values[COLORS].palette, values[TINT].color, span);
}

const glim_effect glim_effect_glow = {
    .name = "glow",
    .help = GLIM_HELP("Each key that is pressed lights up, and fades"),
    GLIM_PARAMS(glow_options),
    .paced = true,
    .reactive = true,
    .needs = {.state_size = sizeof(glim_presses)},
    .update = age_presses,
    .draw = draw_glow,
};

enum { WARMTH = COLORS + 1 };

static const glim_param heatmap_options[] = {
    NUMBER("speed", 1, 0.05f, 20, "How fast it cools: at 1, from hottest to dark in ten seconds"),
    NUMBER("radius", 0.15f, 0, 2, "How far a press warms, as a share of the board; 0 is one key"),
    PALETTE(&glim_palette_thermal, "Colours from cool to hot"),
    NUMBER("heat", 0.22f, 0.01f, 1, "How much one press adds")};

typedef struct heatmap {
    double phase;
    float hottest;
    float heat[]; /* For each LED, and a span's padding. */
} heatmap;

static glim_needs measure_heatmap(const glim_layer *layer, const glim_layout *layout,
                                  size_t block) {
    (void)layer;
    (void)block;
    return (glim_needs){sizeof(heatmap) + (layout->led_count + GLIM_LANES) * sizeof(float), 0};
}

static void warm(const glim_context *context, const glim_event *event) {
    const glim_layout *layout = &context->stage->layout;
    const float per_radius = 1 / radius_of(context);
    heatmap *map = context->state;
    for (size_t i = 0; i < layout->led_count; i++) {
        const float distance = glim_length((layout->x[i] - event->x) * layout->width,
                                           (layout->y[i] - event->y) * layout->height);
        const float added = context->values[WARMTH].number * glim_unit(1 - distance * per_radius);
        map->heat[i] = glim_min(map->heat[i] + added, 1);
        map->hottest = glim_max(map->hottest, map->heat[i]);
    }
}

GLIM_VECTOR static glim_outlook update_heatmap(glim_context *context) {
    const glim_stage *stage = context->stage;
    heatmap *map = context->state;
    const float cooling = glim_max((float)(context->phase - map->phase) / 10, 0);
    map->phase = context->phase;
    map->hottest = glim_max(map->hottest - cooling, 0);
    for (size_t i = 0; i < stage->layout.led_count; i++) {
        map->heat[i] = glim_max(map->heat[i] - cooling, 0);
    }
    for (size_t i = 0; i < stage->event_count; i++) {
        if (stage->events[i].down) {
            warm(context, &stage->events[i]);
        }
    }
    return glim_outlook_while(context, map->hottest > 0);
}

GLIM_VECTOR static void draw_heatmap(glim_context *context, const glim_span *span) {
    const float *heat = ((const heatmap *)context->state)->heat + span->first;
    EACH_LED(i, span) {
        span->r[i] = heat[i];
        span->a[i] = glim_sqrt(heat[i] * 5);
    }
    glim_palette_apply(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_heatmap = {
    .name = "heatmap",
    .help = GLIM_HELP("Typing warms the keys, which slowly cool"),
    GLIM_PARAMS(heatmap_options),
    .paced = true,
    .reactive = true,
    .measure = measure_heatmap,
    .update = update_heatmap,
    .draw = draw_heatmap,
};
