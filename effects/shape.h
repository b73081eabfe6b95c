/* The shapes along which patterns are laid: each gives every LED a position, mostly in 0..1. */
#ifndef GLIM_EFFECTS_SHAPE_H
#define GLIM_EFFECTS_SHAPE_H

#include "effects/common.h"

extern const char *const glim_shape_names[];

/* The options that describe a shape, which end an effect's table. */
#define SHAPE_OPTIONS                                                                              \
    CHOICE("shape", glim_shape_names, "linear", "What it is laid along"), ANGLE,                   \
        NUMBER("center_x", 0.5f, -1, 2, "The shape's centre, from the left"),                      \
        NUMBER("center_y", 0.5f, -1, 2, "The shape's centre, from the top"),                       \
        FLAG("mirror", "Draws it on the right half, and its reflection on the left")

/* Writes position * repeats + offset to span->r. `options` are the values of SHAPE_OPTIONS. A shape
 * that closes on itself repeats a whole number of times, so that it has no seam. */
void glim_shape_lay(const glim_context *context, const glim_value *options, float repeats,
                    float offset, const glim_span *span);

/* About how far apart neighbouring LEDs lie along a shape that is laid once: up to 1. */
float glim_shape_step(const glim_context *context, const glim_value *options);

#endif
