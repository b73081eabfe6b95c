/* Paints a board as a photograph would show it: round LEDs that glow on a dark panel. */
#ifndef GLIM_PREVIEW_GLOW_H
#define GLIM_PREVIEW_GLOW_H

#include <stdbool.h>

#include "backends/preview/placement.h"
#include "backends/preview/srgb.h"

typedef struct glim_glow {
    int width, height;
    uint8_t *rgb; /* The picture, row by row. */

    /* Private. */
    size_t led_count;
    glim_pixel *corners; /* For each LED, its sprite's top left in the plane. */
    int sprite_px;
    float *body, *halo, *core; /* The sprite: the package, all its light, and its white heat. */
    float *plane;              /* One channel's light, with a sprite's margin all round. */
    glim_srgb srgb;
} glim_glow;

/* `width_px` is 0 for a size that suits the board. `flat` gives each LED one colour, for formats in
 * which shading would turn into rings. Returns NULL without memory. */
glim_glow *glim_glow_create(const glim_board *board, unsigned width_px, bool flat);
void glim_glow_destroy(glim_glow *glow);

void glim_glow_paint(glim_glow *glow, const float *light);

#endif
