#include "engine/lua/canvas.h"

#include <math.h>
#include <string.h>

#define INVISIBLE                                                                                  \
    (1.0f / 1024) /* A fading pixel ends here, and leaves exactly what lies below.                 \
                   */

static size_t pixel_count(const glim_canvas *canvas) {
    return (size_t)canvas->width * (size_t)canvas->height;
}

static glim_ink scaled(glim_ink paint, float factor) {
    return (glim_ink){paint.r * factor, paint.g * factor, paint.b * factor, paint.a * factor};
}

static glim_ink sum(glim_ink first, glim_ink second) {
    return (glim_ink){first.r + second.r, first.g + second.g, first.b + second.b,
                      first.a + second.a};
}

static double unit(double share) { return share > 0 ? (share < 1 ? share : 1) : 0; }

glim_ink glim_canvas_get(const glim_canvas *canvas, int x, int y) {
    const bool inside = x >= 0 && x < canvas->width && y >= 0 && y < canvas->height;
    return inside ? canvas->pixels[y * canvas->width + x] : (glim_ink){0};
}

size_t glim_canvas_clear(const glim_canvas *canvas, glim_ink paint) {
    for (size_t i = 0; i < pixel_count(canvas); i++) {
        canvas->pixels[i] = paint;
    }
    return pixel_count(canvas);
}

typedef struct shape {
    double (*coverage)(const struct shape *shape, glim_point pixel);
    glim_point from, to; /* Opposite corners of a box around it, less the stroke. */
    double stroke;
    const glim_point *corners;
    size_t corner_count;
} shape;

static int clipped(double place, int size) { return (int)fmin(fmax(place, 0), size); }

static size_t fill(const glim_canvas *canvas, const shape *form, glim_ink paint) {
    const double margin = form->stroke / 2 + 0.5;
    const int left = clipped(floor(fmin(form->from.x, form->to.x) - margin) + 1, canvas->width);
    const int right = clipped(ceil(fmax(form->from.x, form->to.x) + margin), canvas->width);
    const int top = clipped(floor(fmin(form->from.y, form->to.y) - margin) + 1, canvas->height);
    const int bottom = clipped(ceil(fmax(form->from.y, form->to.y) + margin), canvas->height);
    for (int y = top; y < bottom; y++) {
        for (int x = left; x < right; x++) {
            const glim_ink over =
                scaled(paint, (float)unit(form->coverage(form, (glim_point){x, y})));
            glim_ink *pixel = &canvas->pixels[y * canvas->width + x];
            *pixel = sum(over, scaled(*pixel, 1 - over.a));
        }
    }
    return (size_t)(right - left) * (size_t)(bottom - top);
}

/* The share of a pixel's width that lies between two edges. */
static double overlap(double pixel, double low, double high) {
    return unit(fmin(pixel + 0.5, high) - fmax(pixel - 0.5, low));
}

static double area_inside(const shape *box, glim_point pixel, double inset) {
    return overlap(pixel.x, box->from.x + inset, box->to.x - inset) *
           overlap(pixel.y, box->from.y + inset, box->to.y - inset);
}

static double rectangle_coverage(const shape *box, glim_point pixel) {
    return area_inside(box, pixel, 0) -
           (box->stroke > 0 ? area_inside(box, pixel, box->stroke) : 0);
}

size_t glim_canvas_rectangle(const glim_canvas *canvas, glim_point corner, glim_point size,
                             double stroke, glim_ink paint) {
    const glim_point from = {corner.x - 0.5 + fmin(size.x, 0), corner.y - 0.5 + fmin(size.y, 0)};
    const glim_point to = {from.x + fabs(size.x), from.y + fabs(size.y)};
    return fill(canvas, &(shape){rectangle_coverage, from, to, stroke}, paint);
}

static double length(double x, double y) { return sqrt(x * x + y * y); }

static double circle_coverage(const shape *box, glim_point pixel) {
    const double radius = (box->to.x - box->from.x) / 2;
    const double distance = length(pixel.x - box->from.x - radius, pixel.y - box->from.y - radius);
    return box->stroke > 0 ? overlap(distance, radius - box->stroke / 2, radius + box->stroke / 2)
                           : overlap(distance, -radius, radius);
}

size_t glim_canvas_circle(const glim_canvas *canvas, glim_point centre, double radius,
                          double stroke, glim_ink paint) {
    const glim_point from = {centre.x - radius, centre.y - radius};
    const glim_point to = {centre.x + radius, centre.y + radius};
    return radius < 0 ? 0 : fill(canvas, &(shape){circle_coverage, from, to, stroke}, paint);
}

static double distance_to_line(glim_point pixel, glim_point from, glim_point to) {
    const glim_point way = {to.x - from.x, to.y - from.y};
    const glim_point off = {pixel.x - from.x, pixel.y - from.y};
    const double square = way.x * way.x + way.y * way.y;
    const double along = square > 0 ? unit((off.x * way.x + off.y * way.y) / square) : 0;
    return length(off.x - along * way.x, off.y - along * way.y);
}

static double line_coverage(const shape *line, glim_point pixel) {
    return overlap(distance_to_line(pixel, line->from, line->to), -line->stroke / 2,
                   line->stroke / 2);
}

size_t glim_canvas_line(const glim_canvas *canvas, glim_point from, glim_point to, double stroke,
                        glim_ink paint) {
    return fill(canvas, &(shape){line_coverage, from, to, stroke}, paint);
}

static double polygon_coverage(const shape *polygon, glim_point pixel) {
    double distance = HUGE_VAL;
    bool inside = false;
    glim_point from = polygon->corners[polygon->corner_count - 1];
    for (size_t i = 0; i < polygon->corner_count; i++) {
        const glim_point to = polygon->corners[i];
        distance = fmin(distance, distance_to_line(pixel, from, to));
        if ((from.y > pixel.y) != (to.y > pixel.y)) {
            inside ^= pixel.x < from.x + (pixel.y - from.y) * (to.x - from.x) / (to.y - from.y);
        }
        from = to;
    }
    return 0.5 + (inside ? distance : -distance);
}

size_t glim_canvas_polygon(const glim_canvas *canvas, const glim_point *corners, size_t count,
                           glim_ink paint) {
    shape polygon = {polygon_coverage, corners[0], corners[0], 0, corners, count};
    for (size_t i = 1; i < count; i++) {
        polygon.from =
            (glim_point){fmin(polygon.from.x, corners[i].x), fmin(polygon.from.y, corners[i].y)};
        polygon.to =
            (glim_point){fmax(polygon.to.x, corners[i].x), fmax(polygon.to.y, corners[i].y)};
    }
    return count * fill(canvas, &polygon, paint);
}

static glim_ink unless_invisible(glim_ink paint) {
    return paint.a < INVISIBLE ? (glim_ink){0} : paint;
}

size_t glim_canvas_fade(const glim_canvas *canvas, float share) {
    for (size_t i = 0; i < pixel_count(canvas); i++) {
        canvas->pixels[i] = unless_invisible(scaled(canvas->pixels[i], 1 - share));
    }
    return pixel_count(canvas);
}

/* What lies beyond the edges. */
typedef enum beyond { NOTHING, EDGE, OTHER_SIDE } beyond;

/* Three neighbours along one axis, the first of them `offset` from the pixel that they make. */
typedef struct filter {
    float weights[3];
    int offset;
    beyond edges;
} filter;

static int source_place(int place, int size, beyond edges) {
    if (edges == OTHER_SIDE) {
        return (place % size + size) % size;
    }
    return edges == NOTHING ? place : place < 0 ? 0 : place < size ? place : size - 1;
}

static size_t apply(const glim_canvas *canvas, filter taps, bool across) {
    const int size = across ? canvas->width : canvas->height;
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++) {
            glim_ink mixed = {0};
            for (int i = 0; i < 3; i++) {
                const int place =
                    source_place((across ? x : y) + taps.offset + i, size, taps.edges);
                const glim_ink tap =
                    glim_canvas_get(canvas, across ? place : x, across ? y : place);
                mixed = sum(mixed, scaled(tap, taps.weights[i]));
            }
            canvas->spare[y * canvas->width + x] = unless_invisible(mixed);
        }
    }
    memcpy(canvas->pixels, canvas->spare, pixel_count(canvas) * sizeof(glim_ink));
    return pixel_count(canvas);
}

size_t glim_canvas_blur(const glim_canvas *canvas, float share) {
    const filter taps = {{share / 4, 1 - share / 2, share / 4}, -1, EDGE};
    const size_t work = apply(canvas, taps, true);
    return work + apply(canvas, taps, false);
}

static size_t shift(const glim_canvas *canvas, double by, bool wrap, bool across) {
    const double size = across ? canvas->width : canvas->height;
    const double back = -(wrap ? fmod(by, size) : fmin(fmax(by, -size), size));
    const float part = (float)(back - floor(back));
    const filter taps = {{1 - part, part, 0}, (int)floor(back), wrap ? OTHER_SIDE : NOTHING};
    return by == 0 ? 0 : apply(canvas, taps, across);
}

size_t glim_canvas_scroll(const glim_canvas *canvas, glim_point by, bool wrap) {
    const size_t work = shift(canvas, by.x, wrap, true);
    return work + shift(canvas, by.y, wrap, false);
}
