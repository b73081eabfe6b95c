#ifndef GLIM_CHIPS_NEAREST_H
#define GLIM_CHIPS_NEAREST_H

#include <stdint.h>

/* Returns the register code, of a list of what each code means, that comes nearest to a value. */
static inline uint8_t glim_nearest(const uint16_t *meanings, uint8_t count, uint16_t value) {
    uint8_t best = 0;
    unsigned least = UINT16_MAX;
    for (uint8_t code = 0; code < count; code++) {
        const unsigned meaning = meanings[code];
        const unsigned distance = meaning > value ? meaning - value : value - meaning;
        if (distance < least) {
            least = distance;
            best = code;
        }
    }
    return best;
}

#endif
