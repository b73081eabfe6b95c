/* A bar that shows a level, as on a mixing desk. */
#include "effects/shape.h"

enum { LEVEL, COLORS, FALL, HOLD, SHAPE };

static const glim_param options[] = {
    NUMBER("level", 0.75f, 0, 1, "How full it is; give it a live value"),
    PALETTE(&glim_palette_traffic, "Colours from empty to full"),
    NUMBER("fall", 0.5f, 0, 60, "Seconds in which the bar sinks from full to empty"),
    NUMBER("hold", 0, 0, 60, "Seconds for which a mark stays at the peak; 0 for no mark"),
    SHAPE_OPTIONS};

typedef struct meter {
    double time, peak_time;
    float level, bar, peak;
} meter;

static float sunk(float from, float floor, double seconds, float fall) {
    return fall > 0 ? glim_max(from - glim_max((float)seconds, 0) / fall, floor) : floor;
}

static glim_outlook update(glim_context *context) {
    const glim_value *values = context->values;
    const float fall = values[FALL].number;
    const double now = context->time;
    meter *state = context->state;
    /* The old level held until now, however long ago the last update was. */
    if (state->level >= state->peak) {
        state->peak_time = now;
    }
    const double release = state->peak_time + (double)values[HOLD].number;
    state->bar = sunk(state->bar, state->level, now - state->time, fall);
    if (now >= release) {
        state->peak = sunk(state->peak, state->bar,
                           now - (release > state->time ? release : state->time), fall);
    }
    state->time = now;
    state->level = values[LEVEL].number;
    state->bar = fall > 0 ? glim_max(state->bar, state->level) : state->level;
    state->peak = values[HOLD].number > 0 ? glim_max(state->peak, state->bar) : state->bar;

    glim_outlook outlook = {GLIM_NEVER, state->peak > 0 ? GLIM_COVER_PARTIAL : GLIM_COVER_NONE};
    if (state->peak > state->level) {
        outlook.until = state->bar > state->level || release < now ? now : release;
    }
    return outlook;
}

GLIM_VECTOR static void draw(glim_context *context, const glim_span *span) {
    const meter state = *(const meter *)context->state;
    const float step = glim_shape_step(context, context->values + SHAPE);
    glim_shape_lay(context, context->values + SHAPE, 1, 0, span);
    if (step >= 1) { /* With no room for a bar, the level shows as a colour. */
        EACH_LED(i, span) {
            span->r[i] = state.bar;
            span->a[i] = glim_sqrt(state.bar);
        }
    } else {
        const float mark = state.peak > state.bar ? 1 : 0;
        EACH_LED(i, span) {
            const float leds = span->r[i] / step;
            const float filled = state.bar * (1 / step + 1) - leds;
            const float from_peak = glim_abs(state.peak * (1 / step + 1) - 1 - leds);
            span->a[i] = glim_max(filled, mark * (1 - from_peak * from_peak));
        }
    }
    glim_palette_apply(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_meter = {
    .name = "meter",
    .help = GLIM_HELP("A level meter: a bar, a dial or a disc that fills"),
    GLIM_PARAMS(options),
    .needs = {.state_size = sizeof(meter)},
    .update = update,
    .draw = draw,
};
