#include "backends/preview/mosaic.h"

#include <stdlib.h>
#include <string.h>

#include "backends/preview/placement.h"
#include "backends/preview/srgb.h"

#define MAX_PITCH_PX 14
#define BACKGROUND 0x08080bu
#define NO_COLOR UINT32_MAX
#define UNLIT 0.009f  /* The light of a dark LED, by which it can be told from the background. */
#define CELL_BYTES 56 /* A cursor move, two colours and a half block. */

typedef struct pixel {
    float r, g, b; /* The light of the LEDs that cover it, each times its share. */
    float cover;
} pixel;

struct glim_mosaic {
    size_t led_count;
    int width, rows; /* The picture, in cells. */
    int left, top;   /* Its place on the screen, from 1. */
    int led_px;
    float shape[MAX_PITCH_PX][MAX_PITCH_PX]; /* How much of each pixel an LED covers. */
    size_t *corners;                         /* For each LED, its top left pixel. */
    pixel *pixels;
    uint32_t *shown;
    glim_srgb srgb;
};

/* What the terminal is known to be set to. */
typedef struct pen {
    char *out;
    uint32_t ink, paper;
    int column, row;
} pen;

/* Small LEDs are squares, since a few pixels cannot draw a disc. */
static void shape_led(glim_mosaic *mosaic) {
    const float half = (float)mosaic->led_px / 2;
    for (int y = 0; y < mosaic->led_px; y++) {
        for (int x = 0; x < mosaic->led_px; x++) {
            const float distance = hypotf((float)x + 0.5f - half, (float)y + 0.5f - half);
            const float cover = glim_unit(half + 0.6f - distance);
            mosaic->shape[y][x] = mosaic->led_px < 4 ? 1 : cover;
        }
    }
}

static double fit_axis(double extent, int room_px) {
    const double with_leds = room_px / (extent + 1);
    return with_leds >= 1 || extent == 0 ? with_leds : (room_px - 1) / extent;
}

/* Whole pixels where there is room, so that a grid stays even. */
static double fit_pitch(const glim_placement *placement, int columns, int rows) {
    const double fit =
        fmin(fit_axis(placement->width, columns), fit_axis(placement->height, 2 * rows));
    return fit >= 1 ? fmin(floor(fit), MAX_PITCH_PX) : fit;
}

glim_mosaic *glim_mosaic_create(const glim_board *board, int columns, int rows) {
    glim_mosaic *mosaic = calloc(1, sizeof *mosaic);
    if (!mosaic) {
        return NULL;
    }
    const glim_placement placement = glim_placement_of(board);
    const double pitch_px = fit_pitch(&placement, columns, rows);
    const int whole_px = pitch_px < 1 ? 1 : (int)pitch_px;
    mosaic->led_count = board->led_count;
    mosaic->led_px = whole_px < 3 ? whole_px : whole_px - 1 - whole_px / 9;
    mosaic->width = (int)lround(placement.width * pitch_px) + mosaic->led_px;
    mosaic->rows = ((int)lround(placement.height * pitch_px) + mosaic->led_px + 1) / 2;
    mosaic->left = 1 + (columns - mosaic->width) / 2;
    mosaic->top = 1 + (rows - mosaic->rows + 1) / 2;

    const size_t pixel_count = (size_t)mosaic->width * (size_t)mosaic->rows * 2;
    mosaic->corners = calloc(board->led_count + 1, sizeof *mosaic->corners);
    mosaic->pixels = calloc(pixel_count, sizeof *mosaic->pixels);
    mosaic->shown = calloc(pixel_count, sizeof *mosaic->shown);
    if (!mosaic->corners || !mosaic->pixels || !mosaic->shown) {
        glim_mosaic_destroy(mosaic);
        return NULL;
    }
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_pixel at = glim_placement_pixel(&placement, &board->leds[i], pitch_px);
        mosaic->corners[i] = (size_t)at.y * (size_t)mosaic->width + (size_t)at.x;
    }
    for (size_t i = 0; i < pixel_count; i++) {
        mosaic->shown[i] = BACKGROUND;
    }
    shape_led(mosaic);
    glim_srgb_init(&mosaic->srgb);
    return mosaic;
}

void glim_mosaic_destroy(glim_mosaic *mosaic) {
    if (mosaic) {
        free(mosaic->corners);
        free(mosaic->pixels);
        free(mosaic->shown);
        free(mosaic);
    }
}

size_t glim_mosaic_capacity(const glim_mosaic *mosaic) {
    return (size_t)mosaic->width * (size_t)mosaic->rows * CELL_BYTES;
}

static void stamp_leds(glim_mosaic *mosaic, const float *light) {
    memset(mosaic->pixels, 0, (size_t)mosaic->width * (size_t)mosaic->rows * 2 * sizeof(pixel));
    for (size_t i = 0; i < mosaic->led_count; i++, light += 3) {
        const float unlit = glim_unit(UNLIT - glim_max(light[0], glim_max(light[1], light[2])) / 4);
        pixel *row = mosaic->pixels + mosaic->corners[i];
        for (int y = 0; y < mosaic->led_px; y++, row += mosaic->width) {
            for (int x = 0; x < mosaic->led_px; x++) {
                const float cover = mosaic->shape[y][x];
                row[x].r += cover * (light[0] + unlit);
                row[x].g += cover * (light[1] + unlit);
                row[x].b += cover * (light[2] + unlit);
                row[x].cover += cover;
            }
        }
    }
}

/* LEDs that share a pixel are averaged, in linear light. */
static uint32_t color_of(const glim_mosaic *mosaic, const pixel *at) {
    if (at->cover == 0) {
        return BACKGROUND;
    }
    const float sums[] = {at->r, at->g, at->b};
    uint32_t color = 0;
    for (int channel = 0; channel < 3; channel++) {
        const float led = glim_srgb_byte(&mosaic->srgb, sums[channel] / at->cover);
        const float behind = (float)(BACKGROUND >> (16 - 8 * channel) & 255);
        color = color << 8 | (uint32_t)lroundf(glim_mix(behind, led, glim_unit(at->cover)));
    }
    return color;
}

static char *put_number(char *out, unsigned number, char after) {
    char digits[10];
    int count = 0;
    do {
        digits[count++] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    while (count) {
        *out++ = digits[--count];
    }
    *out++ = after;
    return out;
}

static void set_color(pen *with, uint32_t *current, const char *code, uint32_t color) {
    if (*current != color) {
        *current = color;
        with->out = put_number(stpcpy(with->out, code), color >> 16, ';');
        with->out = put_number(with->out, color >> 8 & 255, ';');
        with->out = put_number(with->out, color & 255, 'm');
    }
}

static void put_cell(pen *with, int column, int row, uint32_t upper, uint32_t lower) {
    if (with->row != row || with->column != column) {
        with->out = put_number(stpcpy(with->out, "\033["), (unsigned)row, ';');
        with->out = put_number(with->out, (unsigned)column, 'H');
    }
    with->row = row;
    with->column = column + 1;
    set_color(with, &with->paper, "\033[48;2;", upper);
    if (upper == lower) {
        *with->out++ = ' ';
    } else {
        set_color(with, &with->ink, "\033[38;2;", lower);
        with->out = stpcpy(with->out, "\u2584"); /* The lower half block. */
    }
}

char *glim_mosaic_update(glim_mosaic *mosaic, const float *light, char *out) {
    stamp_leds(mosaic, light);
    pen with = {out, NO_COLOR, NO_COLOR, 0, 0};
    for (int row = 0; row < mosaic->rows; row++) {
        for (int column = 0; column < mosaic->width; column++) {
            const size_t above = (size_t)row * 2 * (size_t)mosaic->width + (size_t)column;
            const size_t below = above + (size_t)mosaic->width;
            const uint32_t upper = color_of(mosaic, &mosaic->pixels[above]);
            const uint32_t lower = color_of(mosaic, &mosaic->pixels[below]);
            if (upper != mosaic->shown[above] || lower != mosaic->shown[below]) {
                mosaic->shown[above] = upper;
                mosaic->shown[below] = lower;
                put_cell(&with, mosaic->left + column, mosaic->top + row, upper, lower);
            }
        }
    }
    return with.out;
}
