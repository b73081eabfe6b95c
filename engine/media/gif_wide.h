/* LZW data whose literal codes have 9 to 11 bits. It is wasteful but decodable, and giflib refuses
 * it. */
#ifndef GLIM_MEDIA_GIF_WIDE_H
#define GLIM_MEDIA_GIF_WIDE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define GLIM_LZW_CODES 4096

typedef struct glim_gif_wide {
    FILE *stream;
    unsigned code_size, code_bits, next_code, previous;
    uint32_t bits;
    unsigned bit_count, block_left;
    uint16_t prefixes[GLIM_LZW_CODES];
    uint8_t suffixes[GLIM_LZW_CODES];
    uint8_t pending[GLIM_LZW_CODES]; /* The rest of the latest string, backwards. */
    unsigned pending_count;
} glim_gif_wide;

static inline bool glim_gif_is_wide(unsigned code_size) { return code_size > 8 && code_size < 12; }

/* The stream stands at the first sub-block. */
void glim_gif_wide_start(glim_gif_wide *lzw, FILE *stream, unsigned code_size);

/* Returns false if the data is damaged or ends too soon. */
bool glim_gif_wide_read(glim_gif_wide *lzw, uint8_t *indices, size_t count);

#endif
