/* Works out the grid of cells that suits a board, whatever unit its positions are in. */
#include <math.h>
#include <stdlib.h>

#include "engine/core/layout.h"
#include "engine/lua/board_parts.h"

#define SAMPLES 63

typedef struct axis {
    double extent;
    double step; /* Every position is a whole number of these from the first; or 0. */
} axis;

static int compare_floats(const void *first, const void *second) {
    const float a = *(const float *)first;
    const float b = *(const float *)second;
    return (a > b) - (a < b);
}

static axis measure_axis(float *positions, size_t count) {
    qsort(positions, count, sizeof *positions, compare_floats);
    const double extent = (double)positions[count - 1] - (double)positions[0];
    double least = extent;
    for (size_t i = 1; i < count; i++) {
        const double gap = (double)positions[i] - (double)positions[i - 1];
        least = gap > extent * 1e-5 && gap < least ? gap : least;
    }
    if (extent == 0) {
        return (axis){0, 1};
    }
    /* Positions may be rounded to whole units, so the least gap is only the first guess. */
    double steps = 0;
    for (size_t i = 1; i < count; i++) {
        steps += round(((double)positions[i] - (double)positions[i - 1]) / least);
    }
    const double step = extent / steps;
    for (size_t i = 1; i < count; i++) {
        const double place = ((double)positions[i] - (double)positions[0]) / step;
        if (fabs(place - round(place)) > 0.15) {
            return (axis){extent, 0};
        }
    }
    return (axis){extent, step};
}

/* The median distance from an LED to its nearest neighbour, over a sample of them. */
static double usual_spacing(const glim_board *board) {
    float nearest[SAMPLES];
    const size_t count = board->led_count < SAMPLES ? board->led_count : SAMPLES;
    for (size_t i = 0; i < count; i++) {
        const glim_led *from = &board->leds[i * board->led_count / count];
        nearest[i] = FLT_MAX;
        for (const glim_led *to = board->leds; to < board->leds + board->led_count; to++) {
            const float square =
                (to->x - from->x) * (to->x - from->x) + (to->y - from->y) * (to->y - from->y);
            nearest[i] = square > 0 && square < nearest[i] ? square : nearest[i];
        }
    }
    qsort(nearest, count, sizeof nearest[0], compare_floats);
    return sqrt((double)nearest[count / 2]);
}

static double cells_along(axis line) { return round(line.extent / line.step) + 1; }

void glim_lua_find_cells(lua_State *lua, glim_board *board) {
    const size_t count = board->led_count;
    float *positions = lua_newuserdatauv(lua, 2 * count * sizeof *positions, 0);
    for (size_t i = 0; i < count; i++) {
        positions[i] = board->leds[i].x;
        positions[count + i] = board->leds[i].y;
    }
    axis across = measure_axis(positions, count);
    axis down = measure_axis(positions + count, count);
    lua_pop(lua, 1);
    /* A keyboard's staggered keys lie on a lattice too, but fill little of it. */
    const bool is_matrix = across.step > 0 && down.step > 0 &&
                           cells_along(across) * cells_along(down) <= 1.9 * (double)count;
    if (!is_matrix) {
        across.step = down.step = usual_spacing(board);
    }
    if (!board->columns) {
        board->columns = (uint16_t)fmin(cells_along(across), GLIM_MAX_CELLS);
    }
    if (!board->rows) {
        board->rows = (uint16_t)fmin(cells_along(down), GLIM_MAX_CELLS);
    }
}
