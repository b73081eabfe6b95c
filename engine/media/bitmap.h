/* A view of decoded pixels. Turning, mirroring and cutting change the view and copy nothing. */
#ifndef GLIM_MEDIA_BITMAP_H
#define GLIM_MEDIA_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct glim_box {
    uint32_t left, top, width, height;
} glim_box;

typedef struct glim_bitmap {
    const uint8_t *origin; /* The top left pixel. */
    uint32_t width, height;
    ptrdiff_t step_x, step_y; /* In bytes. */
    unsigned channels;        /* 1 for grey, 3 for RGB, 4 for RGB and a straight alpha. */
    glim_box changed;         /* Outside this it equals the frame before. */
} glim_bitmap;

/* Rows that follow each other from the top, all of them changed. */
glim_bitmap glim_bitmap_of(const uint8_t *pixels, uint32_t width, uint32_t height,
                           unsigned channels);

static inline const uint8_t *glim_bitmap_pixel(const glim_bitmap *bitmap, uint32_t x, uint32_t y) {
    return bitmap->origin + ((ptrdiff_t)x * bitmap->step_x + (ptrdiff_t)y * bitmap->step_y);
}

glim_bitmap glim_bitmap_transposed(glim_bitmap bitmap);
glim_bitmap glim_bitmap_mirrored_x(glim_bitmap bitmap);
glim_bitmap glim_bitmap_mirrored_y(glim_bitmap bitmap);

/* A box inside the bitmap, all of it changed. */
glim_bitmap glim_bitmap_part(glim_bitmap bitmap, glim_box box);

/* The smallest box that holds both. An empty box adds nothing. */
glim_box glim_box_around(glim_box a, glim_box b);

/* The part of a box that lies on a canvas of this size. */
glim_box glim_box_within(glim_box box, uint32_t width, uint32_t height);

#endif
