/* W3C Compositing over an opaque backdrop, a plane at a time. */
#ifndef GLIM_CORE_BLEND_H
#define GLIM_CORE_BLEND_H

#include "glim/show.h"

/* back += weight * (B(back, top) - back). `top` is clamped to 0..1 first; the others must be. */
void glim_blend_plane(glim_blend mode, float *restrict back, const float *restrict top,
                      const float *restrict weight, size_t count);

/* The same for the normal mode, an LED at a time, which suits a processor without vectors. This
 * one clamps the weight too. */
void glim_cover_leds(float *const back[3], float *const top[3], const float *weight, size_t count);

/* The same again for one colour, which is within 0..1. */
void glim_tint_leds(float *const back[3], glim_color color, const float *weight, size_t count);

/* The same for the normal mode and a weight of 1. */
void glim_replace_plane(float *restrict back, const float *restrict top, size_t count);

/* To 0..1. It may read three floats of padding. */
void glim_clamp_plane(float *plane, size_t count);

void glim_fill_plane(float *plane, float value, size_t count);

/* plane *= factor, where the factor is clamped to 0..1. */
void glim_weigh_plane(float *restrict plane, const float *restrict factor, size_t count);

/* Returns the value with which a mode leaves every backdrop as it is, or -1 if it has none. */
float glim_blend_neutral(glim_blend mode);

#endif
