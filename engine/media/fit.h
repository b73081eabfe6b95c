/* Where a picture lies on a board. */
#ifndef GLIM_MEDIA_FIT_H
#define GLIM_MEDIA_FIT_H

#include "engine/media/bitmap.h"
#include "glim/compositor.h"

typedef enum glim_fit {
    GLIM_FIT_AUTO, /* Contain, but on a grid it enlarges by a whole factor if little is lost. */
    GLIM_FIT_CONTAIN,
    GLIM_FIT_COVER,
    GLIM_FIT_STRETCH,
    GLIM_FIT_NONE
} glim_fit;

typedef enum glim_flip {
    GLIM_FLIP_NONE,
    GLIM_FLIP_HORIZONTAL,
    GLIM_FLIP_VERTICAL,
    GLIM_FLIP_BOTH
} glim_flip;

/* All zero: whole, upright and in the middle. */
typedef struct glim_placement {
    glim_fit fit;
    unsigned quarter_turns; /* Clockwise; the flip follows them. */
    glim_flip flip;
    int align_x, align_y; /* -1 for left or top, 0 for the middle, 1 for right or bottom. */
    double x, y;          /* A shift in cells. */
    bool free_x, free_y;  /* It scrolls this way, so it may be longer than the board. */
} glim_placement;

typedef struct glim_point {
    double x, y;
} glim_point;

typedef struct glim_rectangle {
    double left, top, width, height;
} glim_rectangle;

/* The places at which a picture is sampled. All lengths are in cells. */
typedef struct glim_targets {
    glim_point *points; /* From malloc. */
    size_t count;
    double pitch;        /* Each point stands for a square with this side. */
    glim_rectangle area; /* What pictures are fitted to. */
    double cell_shape;   /* A cell's true width over its height. */
} glim_targets;

/* The LEDs of a board; or the pixels, row by row, of a raster whose cells have the
 * board's shape. Both return false without memory. */
bool glim_targets_of_board(glim_targets *targets, const glim_board *board, glim_window window);
bool glim_targets_of_raster(glim_targets *targets, const glim_targets *board, uint32_t columns,
                            uint32_t rows);

/* Turns and flips a picture. */
glim_bitmap glim_fit_turn(glim_bitmap picture, const glim_placement *placement);

/* Returns the place of a picture that was turned already. Before the shift it fills whole cells, so
 * that pixel art stays sharp and no edge is half lit. */
glim_rectangle glim_fit_place(const glim_targets *targets, const glim_placement *placement,
                              uint32_t width, uint32_t height);

#endif
