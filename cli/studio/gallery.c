#include "cli/studio/gallery.h"

#include <math.h>
#include <stdlib.h>

#include "cli/studio/json.h"
#include "effects/catalog.h"
#include "engine/core/maths.h"

enum { COLUMNS = 15, ROWS = 7, LED_COUNT = COLUMNS * ROWS, FPS = 15, FRAME_COUNT = 3 * FPS };
enum { WARM_UP_FRAMES = 2 * FPS, FRAMES_PER_PRESS = 4 };

static cJSON *hex_of(const glim_frame *frame) {
    const float *planes[] = {frame->r, frame->g, frame->b};
    uint8_t bytes[3 * LED_COUNT];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)lroundf(planes[i % 3][i / 3] * 255);
    }
    return glim_json_hex(bytes, sizeof bytes);
}

/* Someone types all the while, or the reactive effects would stay dark. */
static void add_frames(cJSON *frames, glim_compositor *compositor) {
    for (uint32_t i = 0; i < WARM_UP_FRAMES + FRAME_COUNT; i++) {
        if (i % FRAMES_PER_PRESS < 2) {
            glim_compositor_key(compositor, glim_hash(i / FRAMES_PER_PRESS) % LED_COUNT,
                                i % FRAMES_PER_PRESS == 0);
        }
        const glim_frame *frame = glim_compositor_draw(compositor, (double)i / FPS);
        if (i >= WARM_UP_FRAMES) {
            cJSON_AddItemToArray(frames, hex_of(frame));
        }
    }
}

static bool add_effect(cJSON *entry, const glim_effect *effect, const glim_board *board) {
    glim_json_add_text(entry, "name", effect->name);
    glim_json_add_text(entry, "help", effect->help);
    cJSON *options = cJSON_AddArrayToObject(entry, "options");
    for (size_t i = 0; i < effect->param_count; i++) {
        glim_json_describe(glim_json_append(options), &effect->params[i],
                           effect->params[i].initial);
    }
    const glim_layer layer = {.effect = effect};
    const glim_show show = {.layers = &layer, .layer_count = 1};
    const glim_compositor_config config = {.board = board, .show = &show};
    const size_t size = glim_compositor_size(&config);
    void *memory = malloc(size);
    glim_compositor *compositor = NULL;
    const bool ready =
        memory && glim_compositor_init(&compositor, &config, memory, size) == GLIM_OK;
    if (ready) {
        add_frames(cJSON_AddArrayToObject(entry, "frames"), compositor);
    }
    free(memory);
    return ready;
}

void glim_answer_gallery(glim_exchange *exchange) {
    glim_led leds[LED_COUNT];
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < COLUMNS; column++) {
            leds[row * COLUMNS + column] = (glim_led){.x = (float)column, .y = (float)row};
        }
    }
    const glim_board board = {.leds = leds, .led_count = LED_COUNT};
    cJSON_AddNumberToObject(exchange->reply, "columns", COLUMNS);
    cJSON_AddNumberToObject(exchange->reply, "rows", ROWS);
    cJSON_AddNumberToObject(exchange->reply, "fps", FPS);
    cJSON *effects = cJSON_AddArrayToObject(exchange->reply, "effects");
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        if (!add_effect(glim_json_append(effects), *effect, &board)) {
            glim_reject(exchange, GLIM_HTTP_FAILED, "cannot draw the effect \"%s\"",
                        (*effect)->name);
        }
    }
}
