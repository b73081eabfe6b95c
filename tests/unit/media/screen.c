#include "tests/unit/media/screen.h"

#include <math.h>
#include <string.h>

char warnings[2048];
double progress[64];
size_t progress_count;

static void *kept(const void *thing, size_t size) { return memcpy(test_memory(size), thing, size); }

const glim_board *grid(unsigned columns, unsigned rows) {
    glim_led *leds = test_memory((size_t)columns * rows * sizeof *leds);
    for (unsigned y = 0; y < rows; y++) {
        for (unsigned x = 0; x < columns; x++) {
            leds[y * columns + x] = (glim_led){(float)x, (float)y};
        }
    }
    return kept(&(glim_board){.leds = leds, .led_count = (size_t)columns * rows},
                sizeof(glim_board));
}

static void note_warning(void *user, const char *text) {
    (void)user;
    snprintf(warnings, sizeof warnings, "%s", text);
}

static void note_progress(void *user, const char *what, double share) {
    (void)user;
    (void)what;
    progress[progress_count++ % GLIM_COUNT(progress)] = share;
}

static glim_image *try_load(const char *path, const glim_board *board, glim_clip_options options,
                            glim_error *error) {
    warnings[0] = '\0';
    progress_count = 0;
    const glim_clip_request request = {&path, 1, board, .options = options,
                                       .reporter = &(glim_reporter){note_warning, note_progress}};
    return glim_clip_load(&request, error);
}

const glim_image *load(const char *path, const glim_board *board, glim_clip_options options) {
    glim_error error;
    glim_image *loaded = try_load(path, board, options, &error);
    cr_assert(loaded, "%s", error.text);
    glim_image *image = kept(loaded, sizeof *loaded);
    image->pixels =
        kept(image->pixels, image->frame_count * glim_image_frame_size(image, board->led_count));
    image->ends = kept(image->ends, image->frame_count * sizeof *image->ends);
    glim_clip_free(loaded);
    return image;
}

const char *refusal(const char *path, const glim_board *board, glim_clip_options options) {
    glim_error error;
    cr_assert_null(try_load(path, board, options, &error), "%s was accepted", path);
    return text_of("%s", error.text);
}

glim_compositor *play_show(const glim_board *board, const glim_show *show) {
    const glim_compositor_config config = {board, show};
    const size_t size = glim_compositor_size(&config);
    glim_compositor *compositor;
    cr_assert_eq(glim_compositor_init(&compositor, &config, test_memory(size), size), GLIM_OK);
    return compositor;
}

glim_compositor *play(const glim_board *board, glim_layer layer) {
    if (layer.option_count > 0) {
        layer.options = kept(layer.options, layer.option_count * sizeof *layer.options);
    }
    return play_show(board, kept(&(glim_show){kept(&layer, sizeof layer), 1}, sizeof(glim_show)));
}

glim_compositor *play_file(const char *path, unsigned columns, unsigned rows,
                           glim_clip_options options) {
    const glim_board *board = grid(columns, rows);
    return play(board,
                (glim_layer){.effect = &glim_effect_image, .data = load(path, board, options)});
}

static uint8_t byte_of(float value) { return (uint8_t)lroundf(value * 255); }

const char *shown(glim_compositor *compositor, double time) {
    const glim_frame *frame = glim_compositor_draw(compositor, time);
    char *letters = test_memory(frame->led_count + 1);
    for (size_t i = 0; i < frame->led_count; i++) {
        letters[i] = letter_of(byte_of(frame->r[i]), byte_of(frame->g[i]), byte_of(frame->b[i]));
    }
    return letters;
}

const char *timeline(glim_compositor *compositor, double step, int count) {
    char *letters = test_memory((size_t)count + 1);
    for (int i = 0; i < count; i++) {
        letters[i] = shown(compositor, i * step)[0];
    }
    return letters;
}

unsigned color_at(glim_compositor *compositor, double time, size_t led) {
    const glim_frame *frame = glim_compositor_draw(compositor, time);
    return (unsigned)(byte_of(frame->r[led]) << 16 | byte_of(frame->g[led]) << 8 |
                      byte_of(frame->b[led]));
}

void assert_text_equal(const char *actual, const char *expected, int line) {
    cr_assert(strcmp(actual, expected) == 0, "line %d: shows %s, not %s", line, actual, expected);
}
