/* The two simplest layers: one colour, and a function of the caller's. */
#include "engine/core/blend.h"
#include "engine/core/effect.h"

static void draw_solid(glim_context *context, const glim_span *span) {
    const glim_color color = context->values[0].color;
    glim_fill_plane(span->r, color.r, span->count);
    glim_fill_plane(span->g, color.g, span->count);
    glim_fill_plane(span->b, color.b, span->count);
}

static const glim_param solid_params[] = {
    {"color", GLIM_TYPE_COLOR, {.color = {1, 1, 1}}, .help = GLIM_HELP("The colour")},
};

const glim_effect glim_effect_solid = {
    .name = "solid",
    .help = GLIM_HELP("One colour"),
    GLIM_PARAMS(solid_params),
    .flat = true,
    .draw = draw_solid,
};

static glim_outlook update_callback(glim_context *context) {
    return (glim_outlook){context->time, GLIM_COVER_PARTIAL};
}

static void draw_callback(glim_context *context, const glim_span *span) {
    const glim_callback *callback = context->layer->data;
    glim_fill_plane(span->a, 1, span->count);
    callback->draw(callback->user, span, context->time);
}

const glim_effect glim_effect_callback = {
    .name = "callback",
    .help = GLIM_HELP("Drawn by a C function"),
    .update = update_callback,
    .draw = draw_callback,
};
