/* Points of light with tails. An effect's `update` lists them, and they are drawn for it. */
#ifndef GLIM_EFFECTS_SPARKS_H
#define GLIM_EFFECTS_SPARKS_H

#include "effects/common.h"

typedef struct glim_spark {
    glim_xy head; /* From the middle of the board. */
    glim_xy tail; /* From the head. */
    float radius, level;
    glim_color color;
} glim_spark;

/* The state of such an effect. */
typedef struct glim_sparks {
    size_t count;
    glim_spark list[];
} glim_sparks;

/* How many the state has room for: more on a finer canvas, from 48 to 256. */
uint32_t glim_sparks_room(const glim_layout *layout);

/* The radius of a spark that is `share` of the board's girth, or else about one LED. */
float glim_spark_radius(const glim_context *context, float share);

/* An effect's `measure` and `draw`. */
glim_needs glim_sparks_measure(const glim_layer *layer, const glim_layout *layout, size_t block);
void glim_sparks_draw(glim_context *context, const glim_span *span);

#endif
