/* Where the LEDs are, in the terms that effects draw in. */
#ifndef GLIM_CORE_LAYOUT_H
#define GLIM_CORE_LAYOUT_H

#include "glim/compositor.h"

/* The most cells along one side of a canvas. */
#define GLIM_MAX_CELLS 4096

typedef struct glim_layout {
    size_t led_count;
    /* 0..1 across the canvas; an axis with no extent reads 0.5. NULL while memory is measured. */
    const float *x, *y;
    /* The canvas's true shape, with its longer side 1, so that (x * width, y * height) has square
     * units. A side with no extent is 0; a single LED has 0 for both. */
    float width, height;
    /* An LED lies in the cell (round(x * (columns - 1)), round(y * (rows - 1))). At least 1. */
    uint16_t columns, rows;
} glim_layout;

/* Works out a board's layout. `x` and `y` receive a value for each LED, unless they are NULL. */
glim_layout glim_layout_of(const glim_board *board, glim_window window, float *x, float *y);

#endif
