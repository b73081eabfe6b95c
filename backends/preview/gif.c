/* Each frame has a palette of its own, for just the pixels that it paints again. */
#include "backends/preview/gif.h"

#include <cgif.h>
#include <stdlib.h>
#include <string.h>

#include "backends/preview/quantizer.h"

#define MAX_DELAY_CS 60000 /* Leaves a rest that is never too short, within the format's 65535. */

/* How far a pixel may be off, as the sum over red, green and blue. What changes and is seen for a
 * moment only may be further off than what rests, which about halves the file. */
#define RESTING_ERROR 3
#define MOVING_ERROR 12
#define MOMENT_CS 5

typedef uint8_t color[3];

struct glim_gif_writer {
    CGIF *gif;
    glim_quantizer *quantizer;
    size_t pixel_count;
    uint8_t *indices;
    color palette[GLIM_QUANTIZER_MAX_COLORS];
    color *held;     /* This picture waits until the next one settles how long it lasts. */
    color *previous; /* The one before it. */
    color *shown;    /* What a viewer has made of that. */
    bool holds_picture, wrote_frame;
    int64_t start_cs;
};

static int write_bytes(void *stream, const uint8_t *bytes, size_t size) {
    fwrite(bytes, 1, size, stream);
    return 0;
}

static void destroy(glim_gif_writer *writer) {
    free(writer->quantizer);
    free(writer->indices);
    free(writer->held);
    free(writer);
}

glim_gif_writer *glim_gif_writer_open(FILE *stream, int width, int height) {
    glim_gif_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        return NULL;
    }
    writer->pixel_count = (size_t)width * (size_t)height;
    writer->quantizer = glim_quantizer_create();
    writer->indices = malloc(writer->pixel_count);
    writer->held = calloc(3 * writer->pixel_count, sizeof(color));
    CGIF_Config config = {.attrFlags = CGIF_ATTR_IS_ANIMATED | CGIF_ATTR_NO_GLOBAL_TABLE,
                          .width = (uint16_t)width,
                          .height = (uint16_t)height,
                          .numLoops = CGIF_INFINITE_LOOP,
                          .pWriteFn = write_bytes,
                          .pContext = stream};
    if (writer->quantizer && writer->indices && writer->held) {
        writer->gif = cgif_newgif(&config);
    }
    if (!writer->gif) {
        destroy(writer);
        return NULL;
    }
    writer->previous = writer->held + writer->pixel_count;
    writer->shown = writer->previous + writer->pixel_count;
    return writer;
}

static int distance(const color a, const color b) {
    return abs(a[0] - b[0]) + abs(a[1] - b[1]) + abs(a[2] - b[2]);
}

/* Counts the pixels that are too far off, and marks them in `indices`. */
static void find_changes(glim_gif_writer *writer, int moving_error) {
    glim_quantizer_reset(writer->quantizer);
    for (size_t i = 0; i < writer->pixel_count; i++) {
        const uint8_t *wanted = writer->held[i];
        const int allowed = distance(writer->previous[i], wanted) ? moving_error : RESTING_ERROR;
        writer->indices[i] = !writer->wrote_frame || distance(writer->shown[i], wanted) > allowed;
        if (writer->indices[i]) {
            glim_quantizer_count(writer->quantizer, wanted);
        }
    }
}

/* Paints the marked pixels, unless the palette would bring them hardly any closer. */
static void paint_changes(glim_gif_writer *writer, uint8_t transparent, int least_gain) {
    for (size_t i = 0; i < writer->pixel_count; i++) {
        const bool marked = writer->indices[i];
        writer->indices[i] = transparent;
        if (!marked) {
            continue;
        }
        const uint8_t index = glim_quantizer_index(writer->quantizer, writer->held[i]);
        const int error = distance(writer->palette[index], writer->held[i]);
        if (!writer->wrote_frame || error <= RESTING_ERROR ||
            distance(writer->shown[i], writer->held[i]) - error > least_gain) {
            writer->indices[i] = index;
            memcpy(writer->shown[i], writer->palette[index], sizeof(color));
        }
    }
}

static bool write_frame(glim_gif_writer *writer, uint16_t delay_cs) {
    const int moving_error = delay_cs <= MOMENT_CS ? MOVING_ERROR : RESTING_ERROR;
    find_changes(writer, moving_error);
    const uint8_t transparent = (uint8_t)glim_quantizer_choose(writer->quantizer, writer->palette,
                                                               GLIM_QUANTIZER_MAX_COLORS - 1);
    paint_changes(writer, transparent, moving_error / 2);
    CGIF_FrameConfig frame = {.pLocalPalette = &writer->palette[0][0],
                              .pImageData = writer->indices,
                              .attrFlags =
                                  CGIF_FRAME_ATTR_USE_LOCAL_TABLE |
                                  (writer->wrote_frame ? CGIF_FRAME_ATTR_HAS_SET_TRANS : 0),
                              .genFlags = CGIF_FRAME_GEN_USE_DIFF_WINDOW,
                              .delay = delay_cs,
                              .numLocalPaletteEntries = (uint16_t)(transparent + 1),
                              .transIndex = transparent};
    memcpy(writer->previous, writer->held, writer->pixel_count * sizeof(color));
    writer->wrote_frame = true;
    return cgif_addframe(writer->gif, &frame) == CGIF_OK;
}

static bool write_held_picture(glim_gif_writer *writer, int64_t end_cs) {
    int64_t left_cs = end_cs - writer->start_cs;
    for (; left_cs > UINT16_MAX; left_cs -= MAX_DELAY_CS) {
        if (!write_frame(writer, MAX_DELAY_CS)) {
            return false;
        }
    }
    return write_frame(
        writer, (uint16_t)(left_cs < GLIM_GIF_MIN_DELAY_CS ? GLIM_GIF_MIN_DELAY_CS : left_cs));
}

bool glim_gif_writer_add(glim_gif_writer *writer, const uint8_t *rgb, int64_t start_cs) {
    const size_t size = writer->pixel_count * sizeof(color);
    if (writer->holds_picture && memcmp(rgb, writer->held, size) == 0) {
        return true;
    }
    if (writer->holds_picture && !write_held_picture(writer, start_cs)) {
        return false;
    }
    memcpy(writer->held, rgb, size);
    writer->holds_picture = true;
    writer->start_cs = start_cs;
    return true;
}

bool glim_gif_writer_close(glim_gif_writer *writer, int64_t end_cs) {
    const bool written = writer->holds_picture && write_held_picture(writer, end_cs);
    const bool closed = cgif_close(writer->gif) == CGIF_OK;
    destroy(writer);
    return written && closed;
}
