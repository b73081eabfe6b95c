#include "backends/preview/placement.h"

#include <math.h>
#include <stdlib.h>

/* Measuring from this many LEDs keeps the cost linear on large boards. */
#define SAMPLES 128

/* Returns 0 if every LED is in the same place. */
static double nearest_distance(const glim_board *board, const glim_led *from) {
    double least = HUGE_VAL;
    for (size_t i = 0; i < board->led_count; i++) {
        const double dx = (double)board->leds[i].x - (double)from->x;
        const double dy = (double)board->leds[i].y - (double)from->y;
        const double squared = dx * dx + dy * dy;
        least = squared > 0 && squared < least ? squared : least;
    }
    return isfinite(least) ? sqrt(least) : 0;
}

static int compare_doubles(const void *a, const void *b) {
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* The lower quartile, so that neither a stray close pair nor a sparse rim sets the size. */
static double usual_distance(const glim_board *board) {
    double distances[SAMPLES] = {0};
    const size_t count = board->led_count < SAMPLES ? board->led_count : SAMPLES;
    for (size_t i = 0; i < count; i++) {
        distances[i] = nearest_distance(board, &board->leds[i * board->led_count / count]);
    }
    qsort(distances, count, sizeof distances[0], compare_doubles);
    return distances[count / 4] > 0 ? distances[count / 4] : 1;
}

glim_placement glim_placement_of(const glim_board *board) {
    if (board->led_count == 0) {
        return (glim_placement){.pitch = 1};
    }
    double left = HUGE_VAL;
    double top = HUGE_VAL;
    double right = -HUGE_VAL;
    double bottom = -HUGE_VAL;
    for (size_t i = 0; i < board->led_count; i++) {
        left = fmin(left, (double)board->leds[i].x);
        right = fmax(right, (double)board->leds[i].x);
        top = fmin(top, (double)board->leds[i].y);
        bottom = fmax(bottom, (double)board->leds[i].y);
    }
    const double pitch = usual_distance(board);
    return (glim_placement){left, top, pitch, (right - left) / pitch, (bottom - top) / pitch};
}

glim_pixel glim_placement_pixel(const glim_placement *placement, const glim_led *led,
                                double pitch_px) {
    const double x = ((double)led->x - placement->left) / placement->pitch * pitch_px;
    const double y = ((double)led->y - placement->top) / placement->pitch * pitch_px;
    return (glim_pixel){(int)lround(x), (int)lround(y)};
}
