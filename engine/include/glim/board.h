/* A board: its chips, where its LEDs are, how they are wired, and their calibration.
 * All of it is constant data. A field left at zero takes its default. */
#ifndef GLIM_BOARD_H
#define GLIM_BOARD_H

#include <stddef.h>
#include <stdint.h>

#include "glim/chip.h"
#include "glim/color.h"

/* An LED has some of r, g and b, or else w alone, which shows the picture's luma. */
typedef struct glim_led {
    float x, y;    /* In any unit, with y growing downwards. */
    uint16_t chip; /* Index into the board's chips. */
    glim_pin r, g, b, w;
} glim_led;

/* Turns a value into light: through `points` if there are any, or else as value ^ exponent. */
typedef struct glim_curve {
    float exponent; /* 2.2 by default, and 64 at most */
    uint16_t point_count;
    const float *points; /* Light in 0..1, never falling, at evenly spaced values from 0 to 1. */
} glim_curve;

/* Initialisers for the named curves. The last two are the datasheets' tables for software fades. */
#define GLIM_CURVE_LINEAR                                                                          \
    { .exponent = 1 }
#define GLIM_CURVE_SRGB GLIM_CURVE_THROUGH(glim_srgb_points)
#define GLIM_CURVE_CIE GLIM_CURVE_THROUGH(glim_cie_points)
#define GLIM_CURVE_STEPS32 GLIM_CURVE_THROUGH(glim_steps32_points)
#define GLIM_CURVE_STEPS64 GLIM_CURVE_THROUGH(glim_steps64_points)

#define GLIM_CURVE_THROUGH(array)                                                                  \
    { .points = (array), .point_count = sizeof(array) / sizeof(float) }

extern const float glim_srgb_points[65], glim_cie_points[65];
extern const float glim_steps32_points[32], glim_steps64_points[64];

typedef struct glim_board {
    const glim_chip *chips; /* A board without chips is only drawn. */
    size_t chip_count;
    const glim_led *leds;
    size_t led_count;
    const char *const *names; /* Optional: a name or NULL for each LED. */

    /* The grid of cells on which text, pictures and simulations are laid out, with the outer LEDs
     * in the middle of the outer cells. By default a cell is one unit of x and y. */
    uint16_t columns, rows;

    glim_curve gamma[3];     /* For red, green and blue. A single-colour LED takes green's. */
    glim_color white;        /* White balance of RGB LEDs; all zero means 1, 1, 1. */
    const glim_color *trims; /* Optional: factors for each LED. A single-colour LED takes .g. */
    float max_ma;            /* The most current that the LEDs may draw together; 0 for any. */

    /* From `glim export`: see glim/tables.h. Set it to NULL in a copy that you change. */
    const struct glim_board_tables *tables;
} glim_board;

/* Returns the index of the LED with this name, in any letter case, or -1. */
long glim_board_find_led(const glim_board *board, const char *name);

#endif
