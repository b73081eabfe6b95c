#include "tests/unit/media/screen.h"

SUITE(playback);

static const uint8_t rgbw[] = {255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255};

/* Red for 0.1 s, green for 0.2 s, blue for 0.1 s and white for 0.1 s. */
static glim_image four_frames(void) {
    static const uint32_t ends[] = {1, 3, 4, 5};
    return (glim_image){rgbw, .frame_count = 4, .ticks_per_second = 10, .ends = ends};
}

#define PLAY(columns, rows, image, ...)                                                            \
    play(grid(columns, rows),                                                                      \
         (glim_layer){&glim_effect_image, GLIM_OPTIONS(__VA_ARGS__), .data = image})

Test(playback, frames_keep_their_times_at_any_fps_and_after_a_year) {
    const glim_image image = four_frames();
    const int rates[] = {7, 10, 24, 30, 60, 144};
    for (size_t i = 0; i < 2 * GLIM_COUNT(rates); i++) {
        const int fps = rates[i / 2];
        const double start = i % 2 ? 400 * 86400.0 : 0;
        glim_compositor *clip = PLAY(1, 1, &image, {"speed", {.number = 1}});
        for (int frame = 0; frame < 3 * fps; frame++) {
            cr_assert_eq(shown(clip, start + (double)frame / fps)[0], "rggbw"[frame * 10 / fps % 5],
                         "frame %d at %d fps", frame, fps);
        }
    }
}

Test(playback, a_stall_skips_frames_and_makes_nothing_late) {
    const glim_image image = four_frames();
    glim_compositor *clip = PLAY(1, 1, &image, {"speed", {.number = 1}});
    assert_shows(shown(clip, 0.05), "r");
    assert_shows(shown(clip, 0.35), "b");
}

Test(playback, a_held_frame_says_when_it_ends) {
    glim_image image = four_frames();
    image.times = 1;
    glim_compositor *clip = PLAY(1, 1, &image, {"speed", {.number = 2}});
    cr_assert_float_eq(glim_compositor_draw(clip, 0.06)->until, 0.15, 1e-5);
    cr_assert_not(glim_compositor_draw(clip, 0.1)->changed);
    cr_assert_eq(glim_compositor_draw(clip, 0.21)->until, GLIM_NEVER);
}

Test(playback, ping_pong_shows_the_outer_frames_once) {
    glim_image image = four_frames();
    image.ping_pong = true;
    image.times = 2;
    cr_assert_float_eq(glim_image_pass_seconds(&image), 0.8, 1e-9);
    assert_shows(timeline(PLAY(1, 1, &image, {"speed", {.number = 1}}), 0.1, 19),
                 "rggbwbggrggbwbggrrr");
    image.frame_count = 2;
    assert_shows(timeline(PLAY(1, 1, &image, {"speed", {.number = 1}}), 0.1, 8), "rggrggrr");
}

Test(playback, smooth_blends_towards_the_next_frame) {
    glim_image image = four_frames();
    glim_compositor *clip = PLAY(1, 1, &image, {"smooth", {.number = 1}});
    cr_assert_eq(color_at(clip, 0.15, 0), 0x00bf40);
    cr_assert_eq(color_at(clip, 0.475, 0), 0xff4040);
    image.times = 1;
    cr_assert_eq(color_at(PLAY(1, 1, &image, {"smooth", {.number = 1}}), 0.475, 0), 0xffffff);
}

static glim_compositor *scrolled(unsigned columns, unsigned rows, glim_scroll way, float gap,
                                 float smooth) {
    glim_clip_options options = {0};
    glim_clip_scroll(&options, way);
    return PLAY(columns, rows, load("a.png", grid(columns, rows), options),
                {"scroll", {.text = glim_scroll_names[way]}}, {"gap", {.number = gap}},
                {"smooth", {.number = smooth}});
}

Test(playback, a_banner_keeps_its_length_and_comes_round_again) {
    write_png("a.png", 5, 1, "rgbwy");
    glim_compositor *left = scrolled(3, 1, GLIM_SCROLL_LEFT, 0, 0);
    assert_shows(shown(left, 0), "rgb");
    cr_assert_float_eq(glim_compositor_draw(left, 0.02)->until, 0.1, 1e-5);
    assert_shows(shown(left, 0.3), "wyr");
    assert_shows(shown(left, 400 * 86400 + 0.1), "gbw");
    assert_shows(shown(scrolled(3, 1, GLIM_SCROLL_RIGHT, 1, 0), 0.2), "y.r");
}

Test(playback, a_small_picture_crosses_the_whole_board) {
    write_png("a.png", 1, 1, "r");
    assert_shows(timeline(scrolled(1, 3, GLIM_SCROLL_UP, 0, 0), 0.1, 5), ".r..r");
    assert_shows(timeline(scrolled(1, 3, GLIM_SCROLL_DOWN, 0, 0), 0.1, 5), "..r..");
}

Test(playback, a_smooth_scroll_shares_a_pixel_between_two_leds) {
    write_png("a.png", 2, 1, "rb");
    cr_assert_eq(color_at(scrolled(1, 1, GLIM_SCROLL_LEFT, 0, 1), 0.025, 0), 0xbf0040);
}

Test(playback, a_movable_picture_follows_x_and_y) {
    write_png("a.png", 2, 1, "rg");
    const glim_image *image = load("a.png", grid(2, 3), (glim_clip_options){.movable = true});
    assert_shows(shown(PLAY(2, 3, image, {"x", {.number = 1}}, {"y", {.number = -1}}), 0),
                 ".r....");
}
