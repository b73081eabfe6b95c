#include "engine/media/resample.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Times an alpha, it still fits 32 bits. */
#define FULL_LIGHT 16777215.0

/* Edges this near to a pixel's border, in pixels, lie on it. */
#define HAIR 1e-6

/* The pixels that an LED sees along one axis. */
typedef struct reach {
    uint32_t first, count;
    double head, tail; /* How much of the first and of the last pixel it misses, 0..1. */
    double cover;      /* The share of the LED that lies on the picture. */
} reach;

/* Colours are weighted by alpha. */
typedef struct total {
    double r, g, b, a;
} total;

void glim_light_table_init(glim_light_table *light) {
    for (int i = 0; i < 256; i++) {
        const double value = i / 255.0;
        const double linear = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
        light->of[i] = (uint32_t)lround(linear * FULL_LIGHT);
    }
}

static uint8_t value_of(double light) {
    const float linear = (float)(light / FULL_LIGHT);
    const float value =
        linear <= 0.0031308f ? linear * 12.92f : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
    return (uint8_t)(value * 255 + 0.5f);
}

/* All in pixels. */
static reach reach_of(double middle, double side, uint32_t size) {
    if (side <= 1 + HAIR) {
        const double at = middle + HAIR;
        return at >= 0 && at < size ? (reach){(uint32_t)at, 1, 0, 0, 1} : (reach){0};
    }
    const double low = fmax(middle - side / 2, 0);
    const double high = fmin(middle + side / 2, size);
    if (high - low <= 4 * HAIR) {
        return (reach){0};
    }
    const uint32_t first = (uint32_t)(low + HAIR);
    const uint32_t end = (uint32_t)(high - HAIR) + 1;
    return (reach){first, end - first, fmax(low - first, 0), fmax(end - high, 0),
                   (high - low) / side};
}

static bool touches(const reach *seen, uint32_t first, uint32_t count) {
    return seen->first < first + count && first < seen->first + seen->count;
}

static void add_run(total *sum, const glim_bitmap *picture, const uint8_t *start, uint32_t count,
                    double weight, const glim_light_table *light) {
    const size_t next = picture->channels > 1 ? 1 : 0;
    const bool has_alpha = picture->channels == 4;
    uint64_t r = 0, g = 0, b = 0, a = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *pixel = start + (ptrdiff_t)i * picture->step_x;
        const uint32_t alpha = has_alpha ? pixel[3] : 255;
        r += light->of[pixel[0]] * alpha;
        g += light->of[pixel[next]] * alpha;
        b += light->of[pixel[2 * next]] * alpha;
        a += alpha;
    }
    *sum = (total){sum->r + (double)r * weight, sum->g + (double)g * weight,
                   sum->b + (double)b * weight, sum->a + (double)a * weight};
}

static double weight_at(const reach *seen, uint32_t index) {
    return 1 - (index == 0 ? seen->head : 0) - (index == seen->count - 1 ? seen->tail : 0);
}

static void average(const glim_bitmap *picture, const reach *x, const reach *y,
                    const glim_light_table *light, uint8_t *rgba) {
    total sum = {0};
    const uint32_t last = x->count - 1;
    for (uint32_t row = 0; row < y->count; row++) {
        const double weight = weight_at(y, row);
        const uint8_t *start = glim_bitmap_pixel(picture, x->first, y->first + row);
        add_run(&sum, picture, start, 1, weight * weight_at(x, 0), light);
        if (last > 0) {
            add_run(&sum, picture, start + picture->step_x, last - 1, weight, light);
            add_run(&sum, picture, start + (ptrdiff_t)last * picture->step_x, 1,
                    weight * weight_at(x, last), light);
        }
    }
    if (sum.a <= 0) {
        memset(rgba, 0, 4);
        return;
    }
    const double area = (x->count - x->head - x->tail) * (y->count - y->head - y->tail);
    rgba[0] = value_of(sum.r / sum.a);
    rgba[1] = value_of(sum.g / sum.a);
    rgba[2] = value_of(sum.b / sum.a);
    rgba[3] = (uint8_t)lround(sum.a / area * x->cover * y->cover);
}

static void copy(const glim_bitmap *picture, const reach *x, const reach *y, uint8_t *rgba) {
    const uint8_t *pixel = glim_bitmap_pixel(picture, x->first, y->first);
    for (int i = 0; i < 3; i++) {
        rgba[i] = pixel[picture->channels > 1 ? i : 0];
    }
    rgba[3] = (uint8_t)lround((picture->channels == 4 ? pixel[3] : 255) * x->cover * y->cover);
}

void glim_resample(const glim_bitmap *picture, glim_rectangle place, const glim_targets *targets,
                   const glim_light_table *light, uint8_t *rgba) {
    const glim_box changed = picture->changed;
    const bool whole = changed.width == picture->width && changed.height == picture->height;
    const glim_point density = {picture->width / place.width, picture->height / place.height};
    /* A turned picture is summed along its columns, which is the order of its memory. */
    const bool turned = labs(picture->step_x) > labs(picture->step_y);
    const glim_bitmap in_order = turned ? glim_bitmap_transposed(*picture) : *picture;

    for (size_t i = 0; i < targets->count; i++, rgba += 4) {
        const glim_point led = targets->points[i];
        const reach x =
            reach_of((led.x - place.left) * density.x, targets->pitch * density.x, picture->width);
        const reach y =
            reach_of((led.y - place.top) * density.y, targets->pitch * density.y, picture->height);
        if (!whole && !(touches(&x, changed.left, changed.width) &&
                        touches(&y, changed.top, changed.height))) {
            continue;
        }
        if (x.count == 0 || y.count == 0) {
            memset(rgba, 0, 4);
        } else if (x.count == 1 && y.count == 1) {
            copy(picture, &x, &y, rgba);
        } else {
            average(&in_order, turned ? &y : &x, turned ? &x : &y, light, rgba);
        }
    }
}
