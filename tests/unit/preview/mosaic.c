#include "backends/preview/mosaic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/preview/boards.h"

SUITE(mosaic);

#define UNTOUCHED 0x08080b

/* What a terminal makes of the codes, as two pixels for each cell. */
typedef struct screen {
    int columns, rows, column, row;
    long ink, paper;
    long *pixels;
    glim_mosaic *mosaic;
} screen;

static screen screen_for(const glim_board *board, int columns, int rows) {
    screen result = {columns, rows, .pixels = test_memory(columns * rows * 2 * sizeof(long)),
                     .mosaic = glim_mosaic_create(board, columns, rows)};
    for (int i = 0; i < columns * rows * 2; i++) {
        result.pixels[i] = UNTOUCHED;
    }
    return result;
}

static char *obey_code(screen *on, char *at) {
    long numbers[5] = {0};
    at++;
    for (int i = 0; i < 5 && (*at == '[' || *at == ';'); i++) {
        numbers[i] = strtol(at + 1, &at, 10);
    }
    if (*at == 'H') {
        on->row = (int)numbers[0] - 1;
        on->column = (int)numbers[1] - 1;
    } else {
        *(numbers[0] == 38 ? &on->ink : &on->paper) =
            numbers[2] << 16 | numbers[3] << 8 | numbers[4];
    }
    return at + 1;
}

static size_t update(screen *on, const float *light) {
    char *codes = test_memory(glim_mosaic_capacity(on->mosaic) + 1);
    const char *end = glim_mosaic_update(on->mosaic, light, codes);
    cr_assert((size_t)(end - codes) <= glim_mosaic_capacity(on->mosaic));
    for (char *at = codes; at < end;) {
        if (*at == '\033') {
            at = obey_code(on, at);
            continue;
        }
        if (on->column < 0 || on->column >= on->columns || on->row < 0 || on->row >= on->rows) {
            cr_assert_fail("cell %d, %d is off the screen", on->column, on->row);
        }
        long *upper = &on->pixels[on->row * 2 * on->columns + on->column++];
        upper[0] = on->paper;
        upper[on->columns] = *at == ' ' ? on->paper : on->ink;
        at += *at == ' ' ? 1 : 3;
    }
    return (size_t)(end - codes);
}

static int first_pixel(const screen *on, long color) {
    for (int i = 0; i < on->columns * on->rows * 2; i++) {
        if (on->pixels[i] == color) {
            return i;
        }
    }
    cr_assert_fail("no pixel is %06lx", color);
    return -1;
}

Test(mosaic, leds_stand_where_they_are_on_the_board) {
    const glim_board board = grid_of(13, 9);
    float *light = light_of(&board, 0, 0, 0);
    light[0] = light[12 * 3 + 1] = light[8 * 13 * 3 + 2] = 1;
    screen on = screen_for(&board, 80, 22);
    update(&on, light);
    /* 44 pixels of height leave 4 for each of 9 rows. */
    cr_assert_eq(first_pixel(&on, 0x00ff00) - first_pixel(&on, 0xff0000), 12 * 4);
    cr_assert_eq(first_pixel(&on, 0x0000ff) - first_pixel(&on, 0xff0000), 8 * 4 * 80);
    glim_mosaic_destroy(on.mosaic);
}

Test(mosaic, leds_that_share_a_pixel_are_averaged_in_linear_light) {
    const glim_board board = grid_of(64, 64);
    float *light = light_of(&board, 0, 0, 0);
    for (size_t i = 0; i < board.led_count; i++) {
        light[3 * i + i % 2] = 1;
    }
    screen on = screen_for(&board, 1, 1);
    update(&on, light);
    cr_assert_eq(on.pixels[0], 0xbcbc00); /* sRGB encodes half the light as 188. */
    glim_mosaic_destroy(on.mosaic);
}

Test(mosaic, only_changes_are_sent) {
    const glim_board board = grid_of(13, 9);
    float *light = light_of(&board, 1, 0.5f, 0);
    screen on = screen_for(&board, 80, 22);
    const size_t whole = update(&on, light);
    cr_assert_eq(update(&on, light), 0);
    light[50] = 1;
    const size_t one = update(&on, light);
    cr_assert(one > 0 && one < whole / 20, "%zu of %zu bytes", one, whole);
    glim_mosaic_destroy(on.mosaic);
}

Test(mosaic, any_board_fits_any_window_and_updates_add_up_to_the_picture) {
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        const glim_board board = round % 10 ? scattered_board(&seed) : grid_of(1 + round / 2, 40);
        const int columns = 1 + (int)random_below(&seed, 120);
        const int rows = 1 + (int)random_below(&seed, 40);
        screen updated = screen_for(&board, columns, rows);
        screen fresh = screen_for(&board, columns, rows);
        float *light = light_of(&board, NAN, 2, -1);
        for (int frame = 0; frame < 3; frame++) {
            for (size_t i = 0; i < board.led_count * 3; i++) {
                light[i] = random_below(&seed, 4) ? light[i] : random_unit(&seed);
            }
            update(&updated, light);
        }
        update(&fresh, light);
        cr_assert(memcmp(updated.pixels, fresh.pixels, columns * rows * 2 * sizeof(long)) == 0);
        glim_mosaic_destroy(updated.mosaic);
        glim_mosaic_destroy(fresh.mosaic);
    }
}
