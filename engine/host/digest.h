#ifndef GLIM_HOST_DIGEST_H
#define GLIM_HOST_DIGEST_H

#include <stddef.h>
#include <stdint.h>

/* FNV-1a: tells things apart that differ by chance, not by design. */
static inline uint64_t glim_digest(const void *bytes, size_t size) {
    uint64_t digest = 0xcbf29ce484222325u;
    for (size_t i = 0; i < size; i++) {
        digest = (digest ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3u;
    }
    return digest;
}

#endif
