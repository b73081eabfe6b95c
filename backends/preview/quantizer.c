/* Splits the box of colours with the largest squared error at its mean, until the palette is full.
 */
#include "backends/preview/quantizer.h"

#include <math.h>
#include <stdlib.h>

#define BITS 6 /* For each channel. Colours that agree in these share a bin. */
#define BIN_COUNT (1 << 3 * BITS)

typedef struct bin {
    uint32_t key, count;
    uint32_t sums[3]; /* Room for 4096 x 4096 pixels. */
    float mean[3];
} bin;

typedef struct box {
    size_t first, count; /* Its bins. */
    double mean[3];
    double error;
    int axis; /* The channel along which it is widest. */
} box;

struct glim_quantizer {
    uint32_t places[BIN_COUNT]; /* By key: 1 + the index of its bin, or 0. */
    uint8_t indices[BIN_COUNT]; /* By key. */
    bin bins[BIN_COUNT];
    size_t bin_count;
};

static uint32_t key_of(const uint8_t rgb[3]) {
    const int drop = 8 - BITS;
    return (uint32_t)(rgb[0] >> drop << 2 * BITS | rgb[1] >> drop << BITS | rgb[2] >> drop);
}

glim_quantizer *glim_quantizer_create(void) { return calloc(1, sizeof(glim_quantizer)); }

void glim_quantizer_reset(glim_quantizer *quantizer) {
    while (quantizer->bin_count > 0) {
        quantizer->places[quantizer->bins[--quantizer->bin_count].key] = 0;
    }
}

void glim_quantizer_count(glim_quantizer *quantizer, const uint8_t rgb[3]) {
    const uint32_t key = key_of(rgb);
    if (quantizer->places[key] == 0) {
        quantizer->bins[quantizer->bin_count++] = (bin){.key = key};
        quantizer->places[key] = (uint32_t)quantizer->bin_count;
    }
    bin *into = &quantizer->bins[quantizer->places[key] - 1];
    into->count++;
    for (int channel = 0; channel < 3; channel++) {
        into->sums[channel] += rgb[channel];
    }
}

static box box_of(const bin *bins, size_t first, size_t count) {
    double weight = 0;
    double sums[3] = {0};
    double squares[3] = {0};
    for (const bin *each = bins + first; each < bins + first + count; each++) {
        weight += each->count;
        for (int channel = 0; channel < 3; channel++) {
            sums[channel] += each->sums[channel];
            squares[channel] += each->sums[channel] * (double)each->mean[channel];
        }
    }
    box result = {.first = first, .count = count};
    double widest = 0;
    for (int channel = 0; channel < 3; channel++) {
        result.mean[channel] = sums[channel] / weight;
        const double error = squares[channel] - sums[channel] * result.mean[channel];
        result.error += count > 1 ? error : 0;
        if (error > widest) {
            widest = error;
            result.axis = channel;
        }
    }
    return result;
}

/* Moves the bins below the box's mean to its front, and returns how many there are. */
static size_t partition(bin *bins, const box *whole) {
    bin *inside = bins + whole->first;
    size_t below = 0;
    for (size_t i = 0; i < whole->count; i++) {
        if ((double)inside[i].mean[whole->axis] < whole->mean[whole->axis]) {
            const bin moved = inside[i];
            inside[i] = inside[below];
            inside[below++] = moved;
        }
    }
    return below;
}

static size_t split_boxes(glim_quantizer *quantizer, box *boxes, size_t limit) {
    size_t count = 1;
    boxes[0] = box_of(quantizer->bins, 0, quantizer->bin_count);
    while (count < limit) {
        box *worst = boxes;
        for (box *each = boxes; each < boxes + count; each++) {
            worst = each->error > worst->error ? each : worst;
        }
        if (worst->error <= 0) {
            break;
        }
        const size_t below = partition(quantizer->bins, worst);
        if (below == 0 || below == worst->count) {
            worst->error = 0; /* Its bins differ only by rounding. */
            continue;
        }
        boxes[count++] = box_of(quantizer->bins, worst->first + below, worst->count - below);
        *worst = box_of(quantizer->bins, worst->first, below);
    }
    return count;
}

size_t glim_quantizer_choose(glim_quantizer *quantizer, uint8_t (*palette)[3], size_t limit) {
    if (quantizer->bin_count == 0) {
        return 0;
    }
    for (bin *each = quantizer->bins; each < quantizer->bins + quantizer->bin_count; each++) {
        for (int channel = 0; channel < 3; channel++) {
            each->mean[channel] = (float)each->sums[channel] / (float)each->count;
        }
    }
    box boxes[GLIM_QUANTIZER_MAX_COLORS];
    const size_t count = split_boxes(quantizer, boxes, limit);
    for (size_t i = 0; i < count; i++) {
        for (int channel = 0; channel < 3; channel++) {
            palette[i][channel] = (uint8_t)lround(boxes[i].mean[channel]);
        }
        for (size_t j = 0; j < boxes[i].count; j++) {
            quantizer->indices[quantizer->bins[boxes[i].first + j].key] = (uint8_t)i;
        }
    }
    return count;
}

uint8_t glim_quantizer_index(const glim_quantizer *quantizer, const uint8_t rgb[3]) {
    return quantizer->indices[key_of(rgb)];
}
