/* The structure of a GIF, read without decoding a pixel, so that limits are checked first. */
#ifndef GLIM_MEDIA_GIF_PLAN_H
#define GLIM_MEDIA_GIF_PLAN_H

#include <sys/types.h>

#include "engine/media/backdrop.h"

typedef struct glim_gif_image {
    off_t offset; /* Of its descriptor, after the separator. */
    glim_box box;
    glim_disposal disposal;
    int16_t transparent; /* An index, or -1. */
    uint16_t delay_cs;
    uint8_t code_size;
    bool controlled; /* A graphic control block came before it. */
    bool ends_frame; /* False if it is a piece of the same frame as the next image. */
} glim_gif_image;

typedef struct glim_gif_plan {
    glim_contents contents;
    glim_gif_image *images; /* From malloc, also after a failure. */
    size_t image_count;
    bool truncated;
} glim_gif_plan;

bool glim_gif_plan_read(glim_gif_plan *plan, FILE *stream, const glim_decoding *decoding);

#endif
