/* Numbers as files hold them. */
#ifndef GLIM_MEDIA_BYTES_H
#define GLIM_MEDIA_BYTES_H

#include <stdint.h>

static inline uint32_t glim_le16(const uint8_t *at) { return at[0] | (uint32_t)at[1] << 8; }
static inline uint32_t glim_be16(const uint8_t *at) { return at[1] | (uint32_t)at[0] << 8; }
static inline uint32_t glim_le32(const uint8_t *at) {
    return glim_le16(at) | glim_le16(at + 2) << 16;
}
static inline uint32_t glim_be32(const uint8_t *at) {
    return glim_be16(at) << 16 | glim_be16(at + 2);
}

static inline void glim_put_le32(uint8_t *at, uint32_t number) {
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(number >> 8 * i);
    }
}

static inline void glim_put_be32(uint8_t *at, uint32_t number) {
    glim_put_le32(at, __builtin_bswap32(number));
}

#endif
