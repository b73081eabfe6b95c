/* The numbers of glim_touch: where each goes in the 3801, and which values it offers. */
#ifndef GLIM_CHIPS_TOUCH_H
#define GLIM_CHIPS_TOUCH_H

#include <stddef.h>

#include "glim/chip.h"

typedef struct glim_touch_field {
    uint8_t offset; /* Of a uint16_t in glim_touch. */
    uint8_t reg, shift, default_code;
    uint8_t code_count;
    uint8_t first, step;      /* Code n means first + n * step, */
    const uint16_t *meanings; /* unless this lists them. */
} glim_touch_field;

/* Returns the field at that offset, or NULL. */
const glim_touch_field *glim_touch_field_at(size_t offset);

uint16_t glim_touch_meaning(const glim_touch_field *field, uint8_t code);

/* The key at a place along the slider, from 0. */
uint8_t glim_slider_key(const glim_touch *touch, unsigned place);

#endif
