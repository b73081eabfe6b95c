/* The surface on which the patches of a GIF or an APNG build up its frames. */
#ifndef GLIM_MEDIA_BACKDROP_H
#define GLIM_MEDIA_BACKDROP_H

#include "engine/media/decode.h"

/* What becomes of a patch once it was shown. */
typedef enum glim_disposal {
    GLIM_DISPOSE_KEEP,
    GLIM_DISPOSE_CLEAR,
    GLIM_DISPOSE_RESTORE
} glim_disposal;

typedef struct glim_backdrop {
    uint8_t *rgba;
    uint8_t *saved; /* What lay beneath the latest patch. Untouched pages cost no memory. */
    uint32_t width, height;
    glim_box patch; /* The latest one, as far as it is on the backdrop. */
    glim_disposal disposal;
    glim_box changed; /* Since it was last shown. */
} glim_backdrop;

/* Starts transparent. Returns false without memory; it must be closed either way. */
bool glim_backdrop_open(glim_backdrop *backdrop, uint32_t width, uint32_t height);
void glim_backdrop_close(glim_backdrop *backdrop);

/* Disposes of the latest patch and makes ready for this one, which the caller then paints. */
void glim_backdrop_next(glim_backdrop *backdrop, glim_box patch, glim_disposal disposal);

/* The first pixel in a row of the latest patch. */
uint8_t *glim_backdrop_row(const glim_backdrop *backdrop, uint32_t row);

/* Hands the picture over as a frame. */
bool glim_backdrop_show(glim_backdrop *backdrop, double seconds, const glim_decoding *decoding);

#endif
