/* The compositor draws a show's layers into a frame. It lives in memory that the caller owns. */
#ifndef GLIM_COMPOSITOR_H
#define GLIM_COMPOSITOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "glim/board.h"
#include "glim/show.h"
#include "glim/status.h"

typedef struct glim_compositor glim_compositor;

/* Makes the board a part of a larger canvas. All four are in the board's cells. */
typedef struct glim_window {
    uint16_t canvas_columns, canvas_rows;
    uint16_t left, top;
} glim_window;

/* The board and the show must outlive the compositor; this struct need not. */
typedef struct glim_compositor_config {
    const glim_board *board;
    const glim_show *show;
    uint32_t seed;
    glim_window window; /* All zero: the board is the whole canvas. */
    /* For microcontrollers: keeps no copies of still layers, draws in shorter slices, and holds
     * 16 key events between frames instead of 256. The frames are the same. */
    bool save_memory;
} glim_compositor_config;

/* One value in 0..1 for each LED and channel, before calibration. */
typedef struct glim_frame {
    size_t led_count;
    const float *r, *g, *b;
    double time;
    double until; /* Without input the picture stays as it is up to this time, or GLIM_NEVER. */
    bool changed; /* False if nothing had to be drawn again. */
    struct glim_fades *fades; /* Private: what the output needs to hand fades to the chips. */
} glim_frame;

/* Returns the bytes that glim_compositor_init needs, at any alignment. */
size_t glim_compositor_size(const glim_compositor_config *config);

/* Fails with GLIM_ERROR_NAME for an option or a choice that an effect lacks, and with
 * GLIM_ERROR_INVALID for a zone, an input or a nesting that is out of range. */
glim_status glim_compositor_init(glim_compositor **compositor, const glim_compositor_config *config,
                                 void *memory, size_t size);

/* Draws the show at a time in seconds. The frame holds until the next call. */
const glim_frame *glim_compositor_draw(glim_compositor *compositor, double time);

/* A key was pressed or released: at an LED, or at a place in 0..1. The next frame shows it. */
void glim_compositor_key(glim_compositor *compositor, size_t led, bool down);
void glim_compositor_key_at(glim_compositor *compositor, float x, float y, bool down);

/* Set an input by its name, in any letter case. Numbers are kept within the input's range, and
 * text is copied. A flag is set as a number, and a choice as text. */
glim_status glim_compositor_set_number(glim_compositor *compositor, const char *name, float number);
glim_status glim_compositor_set_color(glim_compositor *compositor, const char *name,
                                      glim_color color);
glim_status glim_compositor_set_text(glim_compositor *compositor, const char *name,
                                     const char *text);

/* Starts the transition to the scene of this name. */
glim_status glim_compositor_set_scene(glim_compositor *compositor, const char *name);

#endif
