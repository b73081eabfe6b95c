/* Boards and light for the previews' tests. */
#ifndef GLIM_TESTS_PREVIEW_BOARDS_H
#define GLIM_TESTS_PREVIEW_BOARDS_H

#include "glim/board.h"
#include "tests/support/test.h"

static inline glim_board grid_of(size_t columns, size_t rows) {
    glim_led *leds = test_memory(columns * rows * sizeof *leds);
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            leds[row * columns + column] = (glim_led){.x = (float)column, .y = (float)row};
        }
    }
    return (glim_board){.leds = leds, .led_count = columns * rows};
}

/* Up to 60 LEDs anywhere, at any scale, with some on one line or in one place. */
static inline glim_board scattered_board(uint64_t *seed) {
    const size_t count = 1 + random_below(seed, 60);
    const float scales[] = {0, 1e-6f, 1, 300, 1e12f};
    const float across = scales[random_below(seed, 5)];
    const float down = scales[random_below(seed, 5)];
    glim_led *leds = test_memory(count * sizeof *leds);
    for (size_t i = 0; i < count; i++) {
        leds[i] =
            (glim_led){.x = (random_unit(seed) - 0.5f) * across, .y = random_unit(seed) * down};
    }
    return (glim_board){.leds = leds, .led_count = count};
}

static inline float *light_of(const glim_board *board, float r, float g, float b) {
    float *light = test_memory(board->led_count * 3 * sizeof *light);
    for (size_t i = 0; i < board->led_count; i++) {
        light[3 * i] = r;
        light[3 * i + 1] = g;
        light[3 * i + 2] = b;
    }
    return light;
}

#endif
