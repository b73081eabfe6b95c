#include "backends/preview/gif.h"

#include <cgif.h>
#include <stdlib.h>
#include <string.h>

#include "backends/preview/quantizer.h"

#define CLOSE_ENOUGH 3     /* The sum of the differences of red, green and blue. */
#define MAX_DELAY_CS 60000 /* Leaves a rest that is never too short, within the format's 65535. */

struct glim_gif_writer {
    CGIF *gif;
    glim_quantizer *quantizer;
    size_t pixel_count;
    uint8_t *rgb;    /* The last picture. */
    uint8_t *misses; /* For each of its pixels, whether the palette had no colour close to it. */

    /* A frame is held until the next one settles how long it lasts. Its palette has only the
     * colours of the pixels that changed, and after them the index that leaves a pixel as it was.
     */
    bool holds_frame;
    int64_t start_cs;
    uint8_t *indices;
    uint8_t palette[GLIM_QUANTIZER_MAX_COLORS][3];
    size_t color_count;
    bool is_first;
};

static int write_bytes(void *stream, const uint8_t *bytes, size_t size) {
    fwrite(bytes, 1, size, stream);
    return 0;
}

static void destroy(glim_gif_writer *writer) {
    free(writer->quantizer);
    free(writer->rgb);
    free(writer->misses);
    free(writer->indices);
    free(writer);
}

glim_gif_writer *glim_gif_writer_open(FILE *stream, int width, int height) {
    glim_gif_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        return NULL;
    }
    writer->pixel_count = (size_t)width * (size_t)height;
    writer->quantizer = glim_quantizer_create();
    writer->rgb = malloc(writer->pixel_count * 3);
    writer->misses = malloc(writer->pixel_count);
    writer->indices = malloc(writer->pixel_count);
    CGIF_Config config = {.attrFlags = CGIF_ATTR_IS_ANIMATED | CGIF_ATTR_NO_GLOBAL_TABLE,
                          .width = (uint16_t)width,
                          .height = (uint16_t)height,
                          .numLoops = CGIF_INFINITE_LOOP,
                          .pWriteFn = write_bytes,
                          .pContext = stream};
    if (writer->quantizer && writer->rgb && writer->misses && writer->indices) {
        writer->gif = cgif_newgif(&config);
    }
    if (!writer->gif) {
        destroy(writer);
        return NULL;
    }
    return writer;
}

static bool write_held_frame(glim_gif_writer *writer, int64_t end_cs) {
    int64_t left_cs = end_cs - writer->start_cs;
    left_cs = left_cs < GLIM_GIF_MIN_DELAY_CS ? GLIM_GIF_MIN_DELAY_CS : left_cs;
    while (left_cs > 0) {
        CGIF_FrameConfig frame = {
            .pLocalPalette = &writer->palette[0][0],
            .pImageData = writer->indices,
            .attrFlags = CGIF_FRAME_ATTR_USE_LOCAL_TABLE |
                         (writer->is_first ? 0 : CGIF_FRAME_ATTR_HAS_SET_TRANS),
            .genFlags = CGIF_FRAME_GEN_USE_DIFF_WINDOW,
            .delay = (uint16_t)(left_cs > UINT16_MAX ? MAX_DELAY_CS : left_cs),
            .numLocalPaletteEntries = (uint16_t)(writer->color_count + 1),
            .transIndex = (uint8_t)writer->color_count};
        if (cgif_addframe(writer->gif, &frame) != CGIF_OK) {
            return false;
        }
        left_cs -= frame.delay;
    }
    return true;
}

/* A pixel that was painted badly is painted again, or it would stay as a ghost of the motion. */
static bool pixel_changed(const glim_gif_writer *writer, const uint8_t *rgb, size_t pixel) {
    return writer->is_first || writer->misses[pixel] ||
           memcmp(rgb + 3 * pixel, writer->rgb + 3 * pixel, 3) != 0;
}

static bool is_close(const uint8_t a[3], const uint8_t b[3]) {
    return abs(a[0] - b[0]) + abs(a[1] - b[1]) + abs(a[2] - b[2]) <= CLOSE_ENOUGH;
}

static void hold_frame(glim_gif_writer *writer, const uint8_t *rgb) {
    glim_quantizer_reset(writer->quantizer);
    for (size_t i = 0; i < writer->pixel_count; i++) {
        if (pixel_changed(writer, rgb, i)) {
            glim_quantizer_count(writer->quantizer, rgb + 3 * i);
        }
    }
    writer->color_count =
        glim_quantizer_choose(writer->quantizer, writer->palette, GLIM_QUANTIZER_MAX_COLORS - 1);
    for (size_t i = 0; i < writer->pixel_count; i++) {
        writer->indices[i] = (uint8_t)writer->color_count;
        if (pixel_changed(writer, rgb, i)) {
            writer->indices[i] = glim_quantizer_index(writer->quantizer, rgb + 3 * i);
            writer->misses[i] = !is_close(writer->palette[writer->indices[i]], rgb + 3 * i);
        }
    }
    memcpy(writer->rgb, rgb, writer->pixel_count * 3);
}

bool glim_gif_writer_add(glim_gif_writer *writer, const uint8_t *rgb, int64_t start_cs) {
    if (writer->holds_frame && memcmp(rgb, writer->rgb, writer->pixel_count * 3) == 0) {
        return true;
    }
    if (writer->holds_frame && !write_held_frame(writer, start_cs)) {
        return false;
    }
    writer->is_first = !writer->holds_frame;
    writer->holds_frame = true;
    writer->start_cs = start_cs;
    hold_frame(writer, rgb);
    return true;
}

bool glim_gif_writer_close(glim_gif_writer *writer, int64_t end_cs) {
    const bool written = writer->holds_frame && write_held_frame(writer, end_cs);
    const bool closed = cgif_close(writer->gif) == CGIF_OK;
    destroy(writer);
    return written && closed;
}
