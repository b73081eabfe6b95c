/* Decodes one file, and hands over its frames one at a time. */
#ifndef GLIM_MEDIA_DECODE_H
#define GLIM_MEDIA_DECODE_H

#include <stdio.h>

#include "engine/host/error.h"
#include "engine/media/bitmap.h"

/* What a file's headers promise. Fewer frames may follow if it is damaged. */
typedef struct glim_contents {
    uint32_t width, height;
    uint32_t frame_count;
    uint32_t times; /* How often it is meant to play; 0 for ever. */
} glim_contents;

/* Either function ends the decoding by filling in `error` and returning false. */
typedef struct glim_decoding {
    const char *name; /* For messages. */
    bool (*begin)(void *user, const glim_contents *contents);
    /* The bitmap lasts until this returns. A still picture has 0 seconds. */
    bool (*frame)(void *user, const glim_bitmap *bitmap, double seconds);
    void *user;
    const glim_reporter *reporter;
    glim_error *error;
} glim_decoding;

/* Chooses the decoder by content. The stream must be able to seek. */
bool glim_decode(FILE *stream, const glim_decoding *decoding);

#endif
