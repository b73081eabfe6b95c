/* Turns linear light into the bytes that make a screen emit it. */
#ifndef GLIM_PREVIEW_SRGB_H
#define GLIM_PREVIEW_SRGB_H

#include <math.h>
#include <stdint.h>

#include "engine/core/maths.h"

/* Fine enough that no byte is skipped where the curve is steepest. */
#define GLIM_SRGB_STEPS 8192

typedef struct glim_srgb {
    uint8_t bytes[GLIM_SRGB_STEPS + 1];
} glim_srgb;

/* IEC 61966-2-1 */
static inline void glim_srgb_init(glim_srgb *srgb) {
    for (int i = 0; i <= GLIM_SRGB_STEPS; i++) {
        const double light = (double)i / GLIM_SRGB_STEPS;
        const double value =
            light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
        srgb->bytes[i] = (uint8_t)lround(value * 255);
    }
}

static inline uint8_t glim_srgb_byte(const glim_srgb *srgb, float light) {
    return srgb->bytes[(int)(glim_unit(light) * GLIM_SRGB_STEPS + 0.5f)];
}

#endif
