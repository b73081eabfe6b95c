#include "engine/media/backdrop.h"

#include <stdlib.h>
#include <string.h>

bool glim_backdrop_open(glim_backdrop *backdrop, uint32_t width, uint32_t height) {
    *backdrop = (glim_backdrop){.rgba = calloc((size_t)width * height, 4),
                                .saved = malloc((size_t)width * height * 4),
                                .width = width,
                                .height = height,
                                .changed = {0, 0, width, height}};
    return backdrop->rgba && backdrop->saved;
}

void glim_backdrop_close(glim_backdrop *backdrop) {
    free(backdrop->rgba);
    free(backdrop->saved);
}

uint8_t *glim_backdrop_row(const glim_backdrop *backdrop, uint32_t row) {
    const glim_box patch = backdrop->patch;
    return backdrop->rgba + ((size_t)(patch.top + row) * backdrop->width + patch.left) * 4;
}

static void dispose(glim_backdrop *backdrop) {
    if (backdrop->disposal == GLIM_DISPOSE_KEEP) {
        return;
    }
    const size_t row_size = (size_t)backdrop->patch.width * 4;
    for (uint32_t row = 0; row < backdrop->patch.height; row++) {
        if (backdrop->disposal == GLIM_DISPOSE_CLEAR) {
            memset(glim_backdrop_row(backdrop, row), 0, row_size);
        } else {
            memcpy(glim_backdrop_row(backdrop, row), backdrop->saved + row * row_size, row_size);
        }
    }
    backdrop->changed = glim_box_around(backdrop->changed, backdrop->patch);
}

void glim_backdrop_next(glim_backdrop *backdrop, glim_box patch, glim_disposal disposal) {
    dispose(backdrop);
    backdrop->patch = glim_box_within(patch, backdrop->width, backdrop->height);
    backdrop->disposal = disposal;
    backdrop->changed = glim_box_around(backdrop->changed, backdrop->patch);
    const size_t row_size = (size_t)backdrop->patch.width * 4;
    for (uint32_t row = 0; disposal == GLIM_DISPOSE_RESTORE && row < backdrop->patch.height;
         row++) {
        memcpy(backdrop->saved + row * row_size, glim_backdrop_row(backdrop, row), row_size);
    }
}

bool glim_backdrop_show(glim_backdrop *backdrop, double seconds, const glim_decoding *decoding) {
    glim_bitmap bitmap = glim_bitmap_of(backdrop->rgba, backdrop->width, backdrop->height, 4);
    bitmap.changed = backdrop->changed;
    backdrop->changed = (glim_box){0};
    return decoding->frame(decoding->user, &bitmap, seconds);
}
