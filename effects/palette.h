/* Looking colours up in a palette, and making a palette from a gradient's stops. */
#ifndef GLIM_EFFECTS_PALETTE_H
#define GLIM_EFFECTS_PALETTE_H

#include "engine/core/maths.h"
#include "glim/show.h"

GLIM_INLINE glim_color glim_mix_colors(glim_color a, glim_color b, float share) {
    return (glim_color){glim_mix(a.r, b.r, share), glim_mix(a.g, b.g, share),
                        glim_mix(a.b, b.b, share)};
}

/* The colour at a position, which is kept within 0..1. */
GLIM_INLINE glim_color glim_palette_at(const glim_palette *palette, float position) {
    const int32_t last = palette->color_count - 1;
    const float place = glim_unit(position) * (float)last;
    const int32_t whole = (int32_t)place;
    const int32_t index = whole < last ? whole : last - 1;
    const float share = place - (float)index;
    const glim_color *colors = palette->colors;
    return (glim_color){glim_mix(colors[index].r, colors[index + 1].r, share),
                        glim_mix(colors[index].g, colors[index + 1].g, share),
                        glim_mix(colors[index].b, colors[index + 1].b, share)};
}

/* Replaces the positions in span->r with their colours, in r, g and b. */
void glim_palette_apply(const glim_palette *palette, const glim_span *span);

/* The same for positions that repeat after 1, with no seam: a palette that ends in its first colour
 * goes round, and any other goes there and back. */
void glim_palette_cycle(const glim_palette *palette, const glim_span *span);

typedef struct glim_stop {
    float position; /* 0..1 */
    glim_color color;
} glim_stop;

typedef enum glim_mixing { GLIM_MIXING_SRGB, GLIM_MIXING_OKLAB } glim_mixing;

/* In the order of glim_mixing, ending in NULL. */
extern const char *const glim_mixing_names[];

/* One or more stops, whose positions never fall. Two at one position make a hard edge. The first
 * and last colours carry on to the ends. */
typedef struct glim_gradient {
    const glim_stop *stops;
    size_t stop_count;
    glim_mixing mixing;
} glim_gradient;

#define GLIM_GRADIENT_MAX_COLORS 257

/* How many evenly spaced colours the gradient needs: from 2 to GLIM_GRADIENT_MAX_COLORS. */
uint16_t glim_gradient_size(const glim_gradient *gradient);

/* Fills glim_gradient_size colours, and returns the palette that points to them. */
glim_palette glim_gradient_bake(const glim_gradient *gradient, glim_color *colors);

#endif
