#include "engine/media/fit.h"

#include <math.h>
#include <stdlib.h>

#include "engine/core/layout.h"

/* How many LEDs are asked for the distance to their nearest neighbour. */
#define PITCH_SAMPLES 31

/* Up to this distance between neighbours, a board counts as having an LED in each cell. */
#define DENSE_PITCH 1.4

/* Positions are rounded to this share of a cell, which takes the noise of floats off a grid. */
#define POSITION_STEP (1.0 / 64)

static int compare_doubles(const void *a, const void *b) {
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The side of the largest square around one LED that does not overlap its neighbour's. */
static double room_around(const glim_targets *targets, glim_point led) {
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < targets->count; i++) {
        const double across = fabs(targets->points[i].x - led.x);
        const double down = fabs(targets->points[i].y - led.y);
        const double distance = across > down ? across : down;
        nearest = distance > 0 && distance < nearest ? distance : nearest;
    }
    return isinf(nearest) ? 1 : nearest;
}

/* The median, so that neither a lone status light nor a tight pair decides for the whole board. */
static double usual_pitch(const glim_targets *targets) {
    double rooms[PITCH_SAMPLES];
    for (size_t i = 0; i < PITCH_SAMPLES; i++) {
        rooms[i] = room_around(targets, targets->points[i * targets->count / PITCH_SAMPLES]);
    }
    qsort(rooms, PITCH_SAMPLES, sizeof rooms[0], compare_doubles);
    const double median = rooms[PITCH_SAMPLES / 2];
    return median < DENSE_PITCH ? 1 : median;
}

/* The layout caps the cells along a side, for the sake of simulations. A picture needs them all. */
static glim_point steps_across(const glim_board *board, const glim_layout *layout) {
    glim_point low = {HUGE_VAL, HUGE_VAL};
    glim_point high = {-HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_point led = {(double)board->leds[i].x, (double)board->leds[i].y};
        low = (glim_point){fmin(low.x, led.x), fmin(low.y, led.y)};
        high = (glim_point){fmax(high.x, led.x), fmax(high.y, led.y)};
    }
    const glim_point steps = {layout->columns - 1, layout->rows - 1};
    return (glim_point){
        layout->columns == GLIM_MAX_CELLS ? fmax(steps.x, round(high.x - low.x)) : steps.x,
        layout->rows == GLIM_MAX_CELLS ? fmax(steps.y, round(high.y - low.y)) : steps.y};
}

static double cell_shape_of(const glim_layout *layout, glim_point steps) {
    if (steps.x == 0 || steps.y == 0 || layout->width == 0 || layout->height == 0) {
        return 1;
    }
    return (double)layout->width / steps.x / ((double)layout->height / steps.y);
}

static double cell_position(float share, double steps) {
    return round((double)share * steps / POSITION_STEP) * POSITION_STEP + 0.5;
}

bool glim_targets_of_board(glim_targets *targets, const glim_board *board, glim_window window) {
    const size_t count = board->led_count;
    float *shares = calloc(2 * count, sizeof *shares);
    *targets = (glim_targets){.points = calloc(count, sizeof(glim_point)), .count = count};
    if (!shares || !targets->points) {
        free(shares);
        free(targets->points);
        targets->points = NULL;
        return false;
    }
    const glim_layout layout = glim_layout_of(board, window, shares, shares + count);
    const glim_point steps = steps_across(board, &layout);
    for (size_t i = 0; i < count; i++) {
        targets->points[i] = (glim_point){cell_position(shares[i], steps.x),
                                          cell_position(shares[count + i], steps.y)};
    }
    free(shares);
    const double pitch = usual_pitch(targets);
    targets->pitch = pitch;
    targets->area =
        (glim_rectangle){0.5 - pitch / 2, 0.5 - pitch / 2, steps.x + pitch, steps.y + pitch};
    targets->cell_shape = cell_shape_of(&layout, steps);
    return true;
}

bool glim_targets_of_raster(glim_targets *targets, const glim_targets *board, uint32_t columns,
                            uint32_t rows) {
    const size_t count = (size_t)columns * rows;
    *targets = (glim_targets){.points = calloc(count, sizeof(glim_point)),
                              .count = count,
                              .pitch = 1,
                              .area = {0, 0, columns, rows},
                              .cell_shape = board->cell_shape};
    for (uint32_t y = 0; targets->points && y < rows; y++) {
        for (uint32_t x = 0; x < columns; x++) {
            targets->points[(size_t)y * columns + x] = (glim_point){x + 0.5, y + 0.5};
        }
    }
    return targets->points != NULL;
}

glim_bitmap glim_fit_turn(glim_bitmap picture, const glim_placement *placement) {
    for (unsigned turn = 0; turn < placement->quarter_turns; turn++) {
        picture = glim_bitmap_mirrored_x(glim_bitmap_transposed(picture));
    }
    if (placement->flip & GLIM_FLIP_HORIZONTAL) {
        picture = glim_bitmap_mirrored_x(picture);
    }
    if (placement->flip & GLIM_FLIP_VERTICAL) {
        picture = glim_bitmap_mirrored_y(picture);
    }
    return picture;
}

/* Where the LEDs form no grid, there is nothing to be gained by whole numbers. */
static bool is_grid(double room) { return room == floor(room); }

static double snapped(double size, double room) {
    return fmax(1, is_grid(room) ? round(size) : size);
}

/* `room` and the result count in the pitch of the LEDs. */
static glim_point fitted_size(glim_point room, glim_point own, double cell_shape,
                              const glim_placement *placement) {
    if (placement->fit == GLIM_FIT_NONE) {
        return own;
    }
    if (placement->fit == GLIM_FIT_STRETCH) {
        return room;
    }
    const double to_fill_x = room.x * cell_shape / own.x;
    const double to_fill_y = room.y / own.y;
    const double contained = placement->free_x   ? to_fill_y
                             : placement->free_y ? to_fill_x
                                                 : fmin(to_fill_x, to_fill_y);
    double scale = placement->fit == GLIM_FIT_COVER ? fmax(to_fill_x, to_fill_y) : contained;
    /* Pixel art is spoilt when only some of its rows are doubled. */
    if (placement->fit == GLIM_FIT_AUTO && is_grid(room.x) && is_grid(room.y) &&
        fabs(cell_shape - 1) < 1e-3 && floor(scale + 1e-3) >= 0.75 * scale) {
        scale = floor(scale + 1e-3);
    }
    return (glim_point){snapped(own.x * scale / cell_shape, room.x),
                        snapped(own.y * scale, room.y)};
}

static double aligned(double room, double size, int align, bool scrolls) {
    if (align < 0 || (scrolls && align == 0 && size > room)) {
        return 0;
    }
    const double half = (room - size) / 2;
    return align > 0 ? room - size : is_grid(room) ? trunc(half) : half;
}

glim_rectangle glim_fit_place(const glim_targets *targets, const glim_placement *placement,
                              uint32_t width, uint32_t height) {
    const glim_rectangle area = targets->area;
    const double pitch = targets->pitch;
    const glim_point room = {area.width / pitch, area.height / pitch};
    const glim_point size =
        fitted_size(room, (glim_point){width, height}, targets->cell_shape, placement);
    const double left = aligned(room.x, size.x, placement->align_x, placement->free_x);
    const double top = aligned(room.y, size.y, placement->align_y, placement->free_y);
    return (glim_rectangle){area.left + left * pitch + placement->x,
                            area.top + top * pitch + placement->y, size.x * pitch, size.y * pitch};
}
