/* How a board's LEDs are spread, which decides how large a preview draws them. */
#ifndef GLIM_PREVIEW_PLACEMENT_H
#define GLIM_PREVIEW_PLACEMENT_H

#include "glim/board.h"

typedef struct glim_placement {
    double left, top;     /* In the board's units. */
    double pitch;         /* The usual distance between near neighbours, in the board's units. */
    double width, height; /* From the first LED's centre to the last's, in pitches. */
} glim_placement;

glim_placement glim_placement_of(const glim_board *board);

typedef struct glim_pixel {
    int x, y;
} glim_pixel;

/* An LED's distance from the board's top left, where one pitch is `pitch_px` pixels. */
glim_pixel glim_placement_pixel(const glim_placement *placement, const glim_led *led,
                                double pitch_px);

#endif
