/* Which way up a camera was held: EXIF tag 0112h, from 1 (upright) to 8. */
#ifndef GLIM_MEDIA_EXIF_H
#define GLIM_MEDIA_EXIF_H

#include "engine/media/bitmap.h"

#define GLIM_EXIF_UPRIGHT 1

/* From a block that starts with a TIFF header, and from a whole JPEG file. Whatever is missing or
 * malformed counts as upright. */
unsigned glim_exif_orientation(const uint8_t *tiff, size_t size);
unsigned glim_exif_jpeg_orientation(const uint8_t *jpeg, size_t size);

static inline bool glim_exif_is_sideways(unsigned orientation) { return orientation >= 5; }

glim_bitmap glim_exif_upright(glim_bitmap stored, unsigned orientation);

#endif
