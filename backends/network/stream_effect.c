/* The layer that shows a stream, and gives way to what is beneath when the sender goes quiet. */
#include "backends/network/assembler.h"
#include "backends/network/stream.h"
#include "engine/core/effect.h"

enum { TIMEOUT, FADE };

static const glim_param params[] = {
    /* An Art-Net sender may leave 4 s between the packets of a still picture. */
    [TIMEOUT] = {"timeout",
                 GLIM_TYPE_NUMBER,
                 {.number = 5},
                 0,
                 86400,
                 .help = "Seconds without a picture before it gives way; 0 for never"},
    [FADE] = {"fade",
              GLIM_TYPE_NUMBER,
              {.number = 0.5f},
              0,
              60,
              .help = "Seconds that giving way takes"},
};

/* It goes by the stream's clock, since a show's time may be paused or set. */
static float presence(const glim_context *context) {
    const glim_stream_picture *picture = glim_stream_picture_of(context->layer->data);
    const double timeout = (double)context->values[TIMEOUT].number;
    const double fade = (double)context->values[FADE].number;
    if (picture->number == 0 || timeout == 0) {
        return picture->number > 0 ? 1 : 0;
    }
    const double timed_out_at = picture->shown_at + timeout;
    const double gone =
        picture->now - (picture->ended_at < timed_out_at ? picture->ended_at : timed_out_at);
    return gone < 0 ? 1 : gone < fade ? (float)(1 - gone / fade) : 0;
}

static glim_outlook update(glim_context *context) {
    if (!context->layer->data) {
        return (glim_outlook){GLIM_NEVER, GLIM_COVER_NONE};
    }
    const float alpha = presence(context);
    const glim_cover cover = alpha == 0  ? GLIM_COVER_NONE
                             : alpha < 1 ? GLIM_COVER_PARTIAL
                                         : GLIM_COVER_OPAQUE;
    const bool may_give_way = alpha > 0 && context->values[TIMEOUT].number > 0;
    return (glim_outlook){may_give_way ? context->time : GLIM_NEVER, cover};
}

static void draw(glim_context *context, const glim_span *span) {
    const uint8_t *rgb = glim_stream_picture_of(context->layer->data)->rgb + 3 * span->first;
    const float alpha = presence(context);
    for (size_t i = 0; i < span->count; i++, rgb += 3) {
        span->r[i] = (float)rgb[0] / 255;
        span->g[i] = (float)rgb[1] / 255;
        span->b[i] = (float)rgb[2] / 255;
        span->a[i] = alpha;
    }
}

const glim_effect glim_effect_stream = {
    .name = "stream",
    .help = "Pixels from the network, on the ports that --listen opened",
    GLIM_PARAMS(params),
    .reads_inputs = true,
    .update = update,
    .draw = draw,
};
