#include "effects/sparks.h"

uint32_t glim_sparks_room(const glim_layout *layout) {
    return (uint32_t)glim_clamp((float)layout->columns * (float)layout->rows / 4, 48, 256);
}

float glim_spark_radius(const glim_context *context, float share) {
    return glim_max(share * glim_girth(glim_size_of(context)),
                    glim_min(glim_pitch(&context->stage->layout), 0.2f));
}

glim_needs glim_sparks_measure(const glim_layer *layer, const glim_layout *layout, size_t block) {
    (void)layer;
    (void)block;
    return (glim_needs){sizeof(glim_sparks) + glim_sparks_room(layout) * sizeof(glim_spark), 0};
}

typedef struct range {
    float low, high;
} range;

static range range_of(const float *positions, size_t count, float side) {
    range found = {1, 0};
    for (size_t i = 0; i < count; i++) {
        found = (range){glim_min(found.low, positions[i]), glim_max(found.high, positions[i])};
    }
    return (range){(found.low - 0.5f) * side, (found.high - 0.5f) * side};
}

GLIM_INLINE bool reaches(range leds, float head, float tail, float radius) {
    return head + glim_min(tail, 0) - radius < leds.high &&
           head + glim_max(tail, 0) + radius > leds.low;
}

/* After gamma, this profile gives about the same light wherever a spark lies between LEDs. */
GLIM_INLINE void add_spark(glim_spark spark, glim_xy size, const glim_span *span) {
    const float per_area = 1 / (spark.radius * spark.radius);
    const float per_tail = 1 / (spark.tail.x * spark.tail.x + spark.tail.y * spark.tail.y + 1e-9f);
    const float fading = glim_unit(glim_length(spark.tail.x, spark.tail.y) / (2 * spark.radius));
    EACH_LED(i, span) {
        const float x = (span->x[i] - 0.5f) * size.x - spark.head.x;
        const float y = (span->y[i] - 0.5f) * size.y - spark.head.y;
        const float behind = glim_unit((x * spark.tail.x + y * spark.tail.y) * per_tail);
        const float dx = x - behind * spark.tail.x;
        const float dy = y - behind * spark.tail.y;
        const float level =
            glim_max(1 - (dx * dx + dy * dy) * per_area, 0) * (1 - behind * fading) * spark.level;
        span->r[i] += level * spark.color.r;
        span->g[i] += level * spark.color.g;
        span->b[i] += level * spark.color.b;
        span->a[i] += level;
    }
}

GLIM_VECTOR void glim_sparks_draw(glim_context *context, const glim_span *span) {
    const glim_sparks *sparks = context->state;
    const glim_xy size = glim_size_of(context);
    const range across = range_of(span->x, span->count, size.x);
    const range down = range_of(span->y, span->count, size.y);
    EACH_LED(i, span) { span->r[i] = span->g[i] = span->b[i] = span->a[i] = 0; }
    for (size_t n = 0; n < sparks->count; n++) {
        const glim_spark *spark = &sparks->list[n];
        if (reaches(down, spark->head.y, spark->tail.y, spark->radius) &&
            reaches(across, spark->head.x, spark->tail.x, spark->radius)) {
            add_spark(*spark, size, span);
        }
    }
    EACH_LED(i, span) {
        const float share = 1 / glim_max(span->a[i], 1e-6f);
        glim_put(span, i, (glim_color){span->r[i] * share, span->g[i] * share, span->b[i] * share});
    }
}
