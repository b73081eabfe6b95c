#include "engine/media/bitmap.h"

static uint32_t lesser(uint32_t a, uint32_t b) { return a < b ? a : b; }
static uint32_t greater(uint32_t a, uint32_t b) { return a > b ? a : b; }

glim_bitmap glim_bitmap_of(const uint8_t *pixels, uint32_t width, uint32_t height,
                           unsigned channels) {
    return (glim_bitmap){.origin = pixels,
                         .width = width,
                         .height = height,
                         .step_x = (ptrdiff_t)channels,
                         .step_y = (ptrdiff_t)width * (ptrdiff_t)channels,
                         .channels = channels,
                         .changed = {0, 0, width, height}};
}

glim_bitmap glim_bitmap_transposed(glim_bitmap bitmap) {
    const glim_box box = bitmap.changed;
    return (glim_bitmap){.origin = bitmap.origin,
                         .width = bitmap.height,
                         .height = bitmap.width,
                         .step_x = bitmap.step_y,
                         .step_y = bitmap.step_x,
                         .channels = bitmap.channels,
                         .changed = {box.top, box.left, box.height, box.width}};
}

glim_bitmap glim_bitmap_mirrored_x(glim_bitmap bitmap) {
    bitmap.origin = glim_bitmap_pixel(&bitmap, bitmap.width - 1, 0);
    bitmap.step_x = -bitmap.step_x;
    bitmap.changed.left = bitmap.width - bitmap.changed.left - bitmap.changed.width;
    return bitmap;
}

glim_bitmap glim_bitmap_mirrored_y(glim_bitmap bitmap) {
    return glim_bitmap_transposed(glim_bitmap_mirrored_x(glim_bitmap_transposed(bitmap)));
}

glim_bitmap glim_bitmap_part(glim_bitmap bitmap, glim_box box) {
    bitmap.origin = glim_bitmap_pixel(&bitmap, box.left, box.top);
    bitmap.width = box.width;
    bitmap.height = box.height;
    bitmap.changed = (glim_box){0, 0, box.width, box.height};
    return bitmap;
}

glim_box glim_box_around(glim_box a, glim_box b) {
    if (a.width == 0 || a.height == 0) {
        return b;
    }
    if (b.width == 0 || b.height == 0) {
        return a;
    }
    const uint32_t left = lesser(a.left, b.left);
    const uint32_t top = lesser(a.top, b.top);
    return (glim_box){left, top, greater(a.left + a.width, b.left + b.width) - left,
                      greater(a.top + a.height, b.top + b.height) - top};
}

glim_box glim_box_within(glim_box box, uint32_t width, uint32_t height) {
    if (box.left >= width || box.top >= height) {
        return (glim_box){0};
    }
    return (glim_box){box.left, box.top, lesser(box.width, width - box.left),
                      lesser(box.height, height - box.top)};
}
