#include "tests/unit/core/layers.h"

#include <math.h>

static glim_outlook update(glim_context *context) {
    probe *self = (probe *)context->layer->data;
    self->updates++;
    self->starts += context->fresh;
    self->events += (int)context->stage->event_count;
    const double steps = self->step > 0 ? floor(context->time / self->step) : 0;
    *(float *)context->state = (float)(self->step > 0 ? fmod(steps, 4) / 4 : context->phase);
    const double until = self->step > 0 ? (steps + 1) * self->step : context->time;
    return (glim_outlook){until, self->cover};
}

static void draw(glim_context *context, const glim_span *span) {
    probe *self = (probe *)context->layer->data;
    self->draws++;
    /* It uses all the room past the end that an effect is promised. */
    for (size_t i = 0; i < (span->count + GLIM_LANES - 1) / GLIM_LANES * GLIM_LANES; i++) {
        span->r[i] = i < span->count ? span->x[i] : NAN;
        span->g[i] = *(float *)context->state;
        span->b[i] = self->level;
        span->a[i] = self->alpha;
    }
    context->failed = self->fails_from && span->first + span->count > self->fails_from;
}

static const glim_param params[] = {{"speed", GLIM_TYPE_NUMBER, {.number = 1}, -10, 10}};

const glim_effect probe_effect = {
    "probe",          GLIM_PARAMS(params),      .paced = true,
    .reactive = true, .needs = {sizeof(float)}, .update = update,
    .draw = draw,
};

const glim_effect fade_probe_effect = {
    "fade probe", .fade = true, .needs = {sizeof(float)}, .update = update, .draw = draw,
};
