/* Pictures and clips that were brought to the size of the LEDs, as constant data. */
#ifndef GLIM_IMAGE_H
#define GLIM_IMAGE_H

#include <stdbool.h>
#include <stdint.h>

#include "glim/show.h"

/* The `data` of glim_effect_image. A field left at zero takes its default. */
typedef struct glim_image {
    /* Frame after frame. A pixel is red, green, blue and, with `has_alpha`, a straight alpha. */
    const uint8_t *pixels;
    bool has_alpha;

    /* A frame's size, row by row. With both 0 a frame has one pixel for each LED, in the board's
     * order, and the picture cannot move. */
    uint16_t width, height;
    float left, top;  /* In cells, from the top left corner of the board's first cell. */
    float pixel_size; /* In cells; 1 by default. */

    uint32_t frame_count;   /* At least 1. */
    float ticks_per_second; /* Needed with several frames. */
    const uint32_t *ends;   /* The tick at which each frame ends, rising; or NULL for one each. */
    uint32_t times;         /* After so many passes the last frame stays. 0 plays for ever. */
    bool ping_pong;         /* A pass runs forwards and then backwards. */
} glim_image;

/* Options: "speed", a factor; "smooth", which blends between frames and between steps; "x" and
 * "y", a shift in cells; "scroll" (none, left, right, up or down); "scroll_speed" in cells a
 * second; and "gap", the cells before a scrolling picture comes round again. */
extern const glim_effect glim_effect_image;

/* Returns the length of one pass at speed 1, or 0 for a still picture. */
double glim_image_pass_seconds(const glim_image *image);

/* Returns the bytes of one frame on a board with so many LEDs. */
size_t glim_image_frame_size(const glim_image *image, size_t led_count);

#endif
