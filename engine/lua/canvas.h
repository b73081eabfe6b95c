/* A small picture to draw on, with anti-aliasing. The middle of the top left pixel is (0, 0).
 * Coordinates may lie far outside, but must be finite. Each function returns how many pixels it
 * looked at, as a measure of its work. */
#ifndef GLIM_LUA_CANVAS_H
#define GLIM_LUA_CANVAS_H

#include <stdbool.h>
#include <stddef.h>

/* The colour is premultiplied by the alpha. */
typedef struct glim_ink {
    float r, g, b, a;
} glim_ink;

typedef struct glim_canvas {
    int width, height;
    glim_ink *pixels;
    glim_ink *spare; /* As large again. */
} glim_canvas;

typedef struct glim_point {
    double x, y;
} glim_point;

/* Transparent outside the canvas. */
glim_ink glim_canvas_get(const glim_canvas *canvas, int x, int y);

size_t glim_canvas_clear(const glim_canvas *canvas, glim_ink paint);

/* Covers the pixels from `corner` on. With a `stroke` of 0 a shape is filled; otherwise only a band
 * of that width is: inside a rectangle's edge, and astride a circle's. */
size_t glim_canvas_rectangle(const glim_canvas *canvas, glim_point corner, glim_point size,
                             double stroke, glim_ink paint);
size_t glim_canvas_circle(const glim_canvas *canvas, glim_point centre, double radius,
                          double stroke, glim_ink paint);

size_t glim_canvas_line(const glim_canvas *canvas, glim_point from, glim_point to, double stroke,
                        glim_ink paint);

/* Fills by the even-odd rule. */
size_t glim_canvas_polygon(const glim_canvas *canvas, const glim_point *corners, size_t count,
                           glim_ink paint);

/* `share` is 0..1: of the light that goes, and of the way to a full 1-2-1 blur. */
size_t glim_canvas_fade(const glim_canvas *canvas, float share);
size_t glim_canvas_blur(const glim_canvas *canvas, float share);

size_t glim_canvas_scroll(const glim_canvas *canvas, glim_point by, bool wrap);

#endif
