/* Gives each LED its share of a picture: the nearest pixel where pixels are as large as LEDs or
 * larger, and else the mean over the LED's area, in linear light and weighted by alpha. */
#ifndef GLIM_MEDIA_RESAMPLE_H
#define GLIM_MEDIA_RESAMPLE_H

#include "engine/media/fit.h"

/* The light of each sRGB value, in fixed point. */
typedef struct glim_light_table {
    uint32_t of[256];
} glim_light_table;

void glim_light_table_init(glim_light_table *light);

/* `rgba` has four bytes for each target. Those that the picture's changed box does not touch keep
 * their value, unless all of it changed. */
void glim_resample(const glim_bitmap *picture, glim_rectangle place, const glim_targets *targets,
                   const glim_light_table *light, uint8_t *rgba);

#endif
