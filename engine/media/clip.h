/* Loads pictures, animations, sequences and sprite sheets, and keeps them at the LEDs' size. */
#ifndef GLIM_MEDIA_CLIP_H
#define GLIM_MEDIA_CLIP_H

#include "engine/host/error.h"
#include "engine/media/fit.h"
#include "glim/image.h"

/* Frames a second of a sequence or a sprite sheet, unless another rate is given. */
#define GLIM_DEFAULT_RATE 10
#define GLIM_MIN_RATE 0.001
#define GLIM_MAX_RATE 1000

#define GLIM_MAX_TIMES 100000

/* All zero: as the file says. */
typedef struct glim_clip_options {
    glim_placement placement;
    bool movable; /* Keep the whole picture as a raster, for a layer that shifts or scrolls it. */
    uint32_t sprite_width, sprite_height;
    double rate; /* Frames a second, in place of the file's own times. */
    bool forever;
    uint32_t times;
    bool ping_pong;
} glim_clip_options;

typedef struct glim_clip_request {
    const char *const *paths; /* Files and folders, played in this order. */
    size_t path_count;
    const glim_board *board;
    glim_window window;
    glim_clip_options options;
    /* Optional: decides whether each file may be read. */
    bool (*admit)(void *user, const char *path, glim_error *error);
    void *user;
    const glim_reporter *reporter;
    uint64_t *pixels_decoded; /* Optional: a count that several clips share, towards one limit. */
} glim_clip_request;

/* Returns an image for glim_clip_free, or NULL. It keeps no state, so any thread may call it. */
glim_image *glim_clip_load(const glim_clip_request *request, glim_error *error);
void glim_clip_free(glim_image *image);

#endif
