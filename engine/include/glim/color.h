/* Colours, as a colour picker gives them: 0..1, not yet gamma-corrected. */
#ifndef GLIM_COLOR_H
#define GLIM_COLOR_H

#include <stdint.h>

typedef struct glim_color {
    float r, g, b;
} glim_color;

/* An initialiser for a glim_color, from 0xRRGGBB. */
#define GLIM_RGB(hex)                                                                              \
    { (float)((hex) >> 16 & 255) / 255, (float)((hex) >> 8 & 255) / 255, (float)((hex)&255) / 255 }

/* A gradient through two or more evenly spaced colours, the first at 0 and the last at 1. */
typedef struct glim_palette {
    const glim_color *colors;
    uint16_t color_count;
} glim_palette;

#endif
