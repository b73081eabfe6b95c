#include <string.h>

#include "engine/media/decode.h"
#include "engine/media/resample.h"
#include "tests/fuzz/support/fuzz.h"

enum { COLUMNS = 5, ROWS = 3 };

typedef struct viewer {
    glim_contents contents;
    uint32_t frame_count;
    glim_targets targets;
    glim_light_table light;
    uint8_t shown[COLUMNS * ROWS * 4];
} viewer;

static bool begin(void *user, const glim_contents *contents) {
    ((viewer *)user)->contents = *contents;
    return true;
}

/* Resampling only what a decoder says has changed must give what resampling everything does. */
static bool take_frame(void *user, const glim_bitmap *bitmap, double seconds) {
    viewer *view = user;
    fuzz_require(bitmap->width == view->contents.width && bitmap->height == view->contents.height);
    fuzz_require(++view->frame_count <= view->contents.frame_count && seconds >= 0);
    const glim_placement placement = {.quarter_turns = bitmap->height % 4};
    glim_bitmap turned = glim_fit_turn(*bitmap, &placement);
    const glim_rectangle place =
        glim_fit_place(&view->targets, &placement, turned.width, turned.height);
    glim_resample(&turned, place, &view->targets, &view->light, view->shown);
    uint8_t afresh[sizeof view->shown];
    turned.changed = (glim_box){0, 0, turned.width, turned.height};
    glim_resample(&turned, place, &view->targets, &view->light, afresh);
    fuzz_require(memcmp(afresh, view->shown, sizeof afresh) == 0);
    return true;
}

void fuzz_picture(const uint8_t *data, size_t size) {
    FILE *stream = size > 0 ? fmemopen((void *)data, size, "rb") : NULL;
    if (!stream) {
        return;
    }
    viewer view = {0};
    glim_light_table_init(&view.light);
    fuzz_require(
        glim_targets_of_raster(&view.targets, &(glim_targets){.cell_shape = 1}, COLUMNS, ROWS));
    glim_error error = {0};
    const glim_decoding decoding = {"input", begin, take_frame, &view, .error = &error};
    fuzz_require(glim_decode(stream, &decoding) ? view.frame_count > 0 : error.text[0] != '\0');
    free(view.targets.points);
    fclose(stream);
}
