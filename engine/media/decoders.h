/* The decoder of each format, and what they share. */
#ifndef GLIM_MEDIA_DECODERS_H
#define GLIM_MEDIA_DECODERS_H

#include "engine/media/decode.h"

bool glim_decode_gif(FILE *stream, const glim_decoding *decoding);
bool glim_decode_png(const uint8_t *bytes, size_t size, const glim_decoding *decoding);
bool glim_decode_jpeg(const uint8_t *bytes, size_t size, const glim_decoding *decoding);
bool glim_decode_bmp(const uint8_t *bytes, size_t size, const glim_decoding *decoding);

/* Both fill in the error and return false. */
bool glim_decode_damaged(const glim_decoding *decoding, const char *format, const char *why);
bool glim_decode_no_memory(const glim_decoding *decoding);

/* Fails if a picture of this size is beyond the limits. */
bool glim_decode_admit(const glim_decoding *decoding, uint32_t width, uint32_t height);

/* Checks the contents against the limits, and announces them. */
bool glim_decode_begin(const glim_decoding *decoding, glim_contents contents);

/* Has stb_image decode a still picture of the stated size, and hands it over turned by an EXIF
 * orientation. */
bool glim_decode_still(const uint8_t *bytes, size_t size, const char *format, uint32_t width,
                       uint32_t height, unsigned orientation, const glim_decoding *decoding);

/* Browsers show a frame of 10 ms or less for 100 ms, and clips are made to look right in them. */
static inline double glim_browser_seconds(double stated) { return stated < 0.0105 ? 0.1 : stated; }

#endif
