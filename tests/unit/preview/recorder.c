#include "backends/preview/recorder.h"

#include <gif_lib.h>
#include <math.h>
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/preview/boards.h"

SUITE(recorder);

static glim_error error;

/* A GIF as a viewer shows it at its end. */
typedef struct clip {
    int width, height, frames;
    long total_cs, shortest_cs;
    uint8_t *rgb;
} clip;

static void paint(clip *onto, const SavedImage *image, int transparent) {
    const GifImageDesc *area = &image->ImageDesc;
    for (int i = 0; i < area->Width * area->Height; i++) {
        const int at = (area->Top + i / area->Width) * onto->width + area->Left + i % area->Width;
        if (image->RasterBits[i] != transparent) {
            memcpy(onto->rgb + 3 * at, &area->ColorMap->Colors[image->RasterBits[i]], 3);
        }
    }
}

static clip read_gif(const char *path) {
    GifFileType *gif = DGifOpenFileName(path, NULL);
    cr_assert(gif && DGifSlurp(gif) == GIF_OK);
    clip result = {gif->SWidth, gif->SHeight, gif->ImageCount,
                   0,           65535,        test_memory(3 * gif->SWidth * gif->SHeight)};
    for (int i = 0; i < gif->ImageCount; i++) {
        GraphicsControlBlock control;
        DGifSavedExtensionToGCB(gif, i, &control);
        cr_assert(control.DisposalMode <= DISPOSE_DO_NOT);
        result.total_cs += control.DelayTime;
        result.shortest_cs =
            control.DelayTime < result.shortest_cs ? control.DelayTime : result.shortest_cs;
        paint(&result, &gif->SavedImages[i], control.TransparentColor);
    }
    DGifCloseFile(gif, NULL);
    return result;
}

static clip read_png(const char *path) {
    clip result = {0};
    uint8_t *rgb = stbi_load(path, &result.width, &result.height, NULL, 3);
    cr_assert(rgb);
    result.rgb = memcpy(test_memory(3 * result.width * result.height), rgb,
                        3 * result.width * result.height);
    free(rgb);
    return result;
}

static const uint8_t *pixel_at(clip picture, double x, double y) {
    return picture.rgb + 3 * ((int)(y * picture.height) * picture.width + (int)(x * picture.width));
}

static glim_recorder *open_for(const char *path, const glim_board *board, unsigned width_px) {
    glim_recorder *recorder = glim_recorder_open(path, board, width_px, &error);
    cr_assert(recorder, "%s", error.text);
    return recorder;
}

static void record_still(const char *path, const glim_board *board, unsigned width_px,
                         const float *light) {
    glim_recorder *recorder = open_for(path, board, width_px);
    cr_assert(glim_recorder_add(recorder, light, 0, &error) &&
              glim_recorder_finish(recorder, 1, &error));
}

Test(recorder, a_gif_lasts_as_long_as_the_show_at_any_rate) {
    const glim_board board = grid_of(1, 1);
    const int rates[] = {1, 7, 24, 30, 50, 60, 75, 100, 144, 1000};
    for (size_t i = 0; i < sizeof rates / sizeof rates[0]; i++) {
        glim_recorder *recorder = open_for("a.gif", &board, 16);
        for (int frame = 0; frame < 3 * rates[i]; frame++) {
            const float light[3] = {(float)(frame % 11) / 10, (float)(frame % 13) / 12, 0};
            cr_assert(glim_recorder_add(recorder, light, 1000 + (double)frame / rates[i], &error));
        }
        cr_assert(glim_recorder_finish(recorder, 1003, &error));
        const clip gif = read_gif("a.gif");
        cr_assert(gif.total_cs == 300 && gif.shortest_cs >= 2, "%d fps: %ld", rates[i],
                  gif.total_cs);
        cr_assert(gif.frames == 3 * (rates[i] < 50 ? rates[i] : 50), "%d fps: %d", rates[i],
                  gif.frames);
    }
}

Test(recorder, a_still_picture_is_one_frame_and_may_outlast_the_longest_delay) {
    const glim_board board = grid_of(2, 2);
    glim_recorder *recorder = open_for("a.gif", &board, 0);
    for (int second = 0; second < 600; second++) {
        cr_assert(glim_recorder_add(recorder, light_of(&board, 0, 0, 1), second, &error));
    }
    cr_assert(glim_recorder_add(recorder, light_of(&board, 1, 0, 0), 600, &error));
    cr_assert(glim_recorder_finish(recorder, 1500, &error));
    const clip gif = read_gif("a.gif");
    cr_assert_eq(gif.total_cs, 150000);
    cr_assert_eq(gif.frames, 3);
    cr_assert(pixel_at(gif, 0.3, 0.3)[0] > 250);
}

Test(recorder, a_gif_of_one_short_frame_or_none_is_still_a_picture) {
    const glim_board board = grid_of(1, 1);
    for (int frames = 0; frames < 2; frames++) {
        glim_recorder *recorder = open_for("a.gif", &board, 0);
        cr_assert(frames == 0 || glim_recorder_add(recorder, light_of(&board, 1, 1, 1), 0, &error));
        cr_assert(glim_recorder_finish(recorder, 0.001, &error));
        cr_assert_eq(pixel_at(read_gif("a.gif"), 0.5, 0.5)[0] > 250, frames == 1);
    }
}

Test(recorder, motion_leaves_no_trail_in_a_gif) {
    const glim_board board = grid_of(13, 9);
    uint64_t seed = 5;
    float *light = light_of(&board, 0, 0, 0);
    glim_recorder *recorder = open_for("moved.gif", &board, 150);
    for (int frame = 0; frame < 40; frame++) {
        for (size_t i = 0; i < board.led_count * 3; i++) {
            light[i] = frame < 30 || i < 3 ? random_unit(&seed) : 0;
        }
        cr_assert(glim_recorder_add(recorder, light, frame / 25.0, &error));
    }
    cr_assert(glim_recorder_finish(recorder, 2, &error));
    record_still("still.gif", &board, 150, light);
    const clip moved = read_gif("moved.gif");
    const clip still = read_gif("still.gif");
    int worst = 0;
    for (int i = 0; i < 3 * moved.width * moved.height; i++) {
        worst = (int)fmax(worst, abs(moved.rgb[i] - still.rgb[i]));
    }
    cr_assert(worst <= 6, "off by %d", worst);
}

Test(recorder, a_slow_fade_keeps_its_time_and_comes_to_rest_on_its_colour) {
    const glim_board board = grid_of(1, 1);
    glim_recorder *recorder = open_for("a.gif", &board, 0);
    for (int frame = 0; frame <= 100; frame++) {
        const float light[3] = {0, 0, 0.2159f + (float)(100 - frame) / 1000};
        cr_assert(glim_recorder_add(recorder, light, frame / 50.0, &error));
    }
    cr_assert(glim_recorder_finish(recorder, 3, &error));
    const clip gif = read_gif("a.gif");
    cr_assert_eq(gif.total_cs, 300);
    cr_assert(abs(pixel_at(gif, 0.5, 0.5)[2] - 128) <= 4);
}

Test(recorder, an_led_shows_its_light_in_srgb_and_glows_beyond_its_edge) {
    const glim_board board = grid_of(1, 1);
    record_still("a.GIF", &board, 0, light_of(&board, 1, 0.2159f, 0));
    const clip gif = read_gif("a.GIF");
    const uint8_t *centre = pixel_at(gif, 0.5, 0.5);
    cr_assert(centre[0] >= 253 && abs(centre[1] - 128) <= 2 && centre[2] < 16);
    const uint8_t *halo = pixel_at(gif, 0.75, 0.5);
    cr_assert(halo[0] > 40 && halo[0] < 160 && halo[1] < halo[0]);
    cr_assert(pixel_at(gif, 0, 0)[0] < 16);
}

Test(recorder, a_png_shows_the_last_frame_the_right_way_up) {
    const glim_board board = grid_of(2, 2);
    glim_recorder *recorder = open_for("a.png", &board, 200);
    const float last[] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
    cr_assert(glim_recorder_add(recorder, light_of(&board, 1, 1, 1), 0, &error));
    cr_assert(glim_recorder_add(recorder, last, 1, &error) &&
              glim_recorder_finish(recorder, 2, &error));
    const clip png = read_png("a.png");
    cr_assert_eq(png.width, 200);
    cr_assert(pixel_at(png, 0.32, 0.32)[0] > 250 && pixel_at(png, 0.32, 0.32)[1] < 100);
    cr_assert(pixel_at(png, 0.68, 0.32)[1] > 250 && pixel_at(png, 0.32, 0.68)[2] > 250);
    cr_assert(pixel_at(png, 0.68, 0.68)[0] < 40);
}

Test(recorder, any_board_gives_a_picture_of_the_width_asked_for) {
    uint64_t seed = 2;
    for (int round = 0; round < 100; round++) {
        const glim_board board = round % 10 ? scattered_board(&seed) : grid_of(1 + 3 * round, 20);
        const unsigned width_px = 16 + random_below(&seed, 60);
        record_still("a.gif", &board, width_px, light_of(&board, 1, NAN, 7));
        const clip gif = read_gif("a.gif");
        cr_assert(gif.width == (int)width_px && gif.height <= 4096);
    }
}

Test(recorder, nothing_is_left_of_a_discarded_or_refused_picture) {
    const glim_board board = grid_of(2, 2);
    glim_recorder_discard(open_for("a.gif", &board, 0));
    cr_assert_null(glim_recorder_open("a.jpg", &board, 0, &error));
    assert_contains(error.text, "a.jpg: a picture's name must end in .gif or .png");
    cr_assert_null(glim_recorder_open("a.png", &board, 5000, &error));
    cr_assert_null(glim_recorder_open("missing/a.png", &board, 0, &error));
    cr_assert_str_empty(shell("ls -A | grep -v -e out -e err").out);
}
