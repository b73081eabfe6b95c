#include <unistd.h>

#include "tests/unit/media/screen.h"

SUITE(animations);

Test(animations, a_sprite_that_is_disposed_of_leaves_no_trail) {
    WRITE_GIF("a.gif", 3, 1, 0, {"r", 1, 1, 0, .delay_cs = 10, .disposal = 2},
              {"r", 1, 1, 1, .delay_cs = 10, .disposal = 2}, {"r", 1, 1, 2, .delay_cs = 10});
    glim_compositor *clip = play_file("a.gif", 3, 1, AS_IT_IS);
    assert_shows(shown(clip, 0), "r..");
    assert_shows(shown(clip, 0.1), ".r.");
    assert_shows(shown(clip, 0.2), "..r");
    assert_shows(shown(clip, 0.3), "r..");
}

Test(animations, restoring_brings_back_what_lay_beneath) {
    WRITE_GIF("a.gif", 3, 1, 0, {"rgb", 3, 1, .delay_cs = 10},
              {"ww", 2, 1, 0, .delay_cs = 10, .disposal = 3}, {".y", 2, 1, 1, .delay_cs = 10});
    glim_compositor *clip = play_file("a.gif", 3, 1, AS_IT_IS);
    assert_shows(shown(clip, 0.1), "wwb");
    assert_shows(shown(clip, 0.2), "rgy");
}

Test(animations, partial_frames_land_in_their_place_and_every_frame_is_scaled) {
    WRITE_GIF("a.gif", 4, 4, 0, {"b", 4, 4, .delay_cs = 10}, {"r", 2, 2, 2, 0, .delay_cs = 10},
              {"g", 5, 5, 2, 2, .delay_cs = 10}, {"w", 2, 2, 9, 9, .delay_cs = 10});
    glim_compositor *clip = play_file("a.gif", 2, 2, AS_IT_IS);
    assert_shows(shown(clip, 0.1), "brbb");
    assert_shows(shown(clip, 0.2), "brbg");
    assert_shows(shown(clip, 0.3), "brbg");
}

Test(animations, transparency_and_disposal_hold_for_one_image_only) {
    WRITE_GIF("a.gif", 2, 1, 0, {"r.", 2, 1, .delay_cs = 10, .disposal = 2},
              {".", 1, 1, 1, .bare = true}, {"g", 1, 1, .delay_cs = 10});
    assert_shows(shown(play_file("a.gif", 2, 1, AS_IT_IS), 0.1), "gw");
}

Test(animations, interlaced_rows_are_put_in_order) {
    WRITE_GIF("a.gif", 1, 11, 0, {"rgbwymbgrwy", 1, 11, .interlaced = true});
    assert_shows(shown(play_file("a.gif", 1, 11, AS_IT_IS), 0), "rgbwymbgrwy");
}

Test(animations, every_code_size_gives_the_same_pixels) {
    uint64_t seed = 1;
    char *pixels = test_memory(150 * 100 + 1);
    for (int i = 0; i < 150 * 100; i++) {
        pixels[i] = "rrrrrrgbwym"[random_below(&seed, 11)];
    }
    for (unsigned size = 3; size <= 11; size++) {
        WRITE_GIF("a.gif", 150, 100, 0, {pixels, 150, 100, .code_size = size});
        assert_shows(shown(play_file("a.gif", 150, 100, AS_IT_IS), 0), pixels);
    }
}

Test(animations, delays_of_0_and_10_ms_last_100_ms_as_in_a_browser) {
    WRITE_GIF("a.gif", 1, 1, 0, {"r", 1, 1, .delay_cs = 0}, {"g", 1, 1, .delay_cs = 2},
              {"b", 1, 1, .delay_cs = 1}, {"w", 1, 1, .delay_cs = 4});
    assert_shows(timeline(play_file("a.gif", 1, 1, AS_IT_IS), 0.02, 14), "rrrrrgbbbbbwwr");
}

Test(animations, tiles_with_no_timing_are_one_picture) {
    WRITE_GIF("a.gif", 2, 1, NO_LOOP, {"r", 1, 1, 0, .bare = true}, {"g", 1, 1, 1, .bare = true});
    cr_assert_eq(load("a.gif", grid(2, 1), AS_IT_IS)->frame_count, 1);
    assert_shows(shown(play_file("a.gif", 2, 1, AS_IT_IS), 0), "rg");
}

Test(animations, whole_images_with_no_timing_are_frames) {
    WRITE_GIF("a.gif", 1, 1, NO_LOOP, {"r", 1, 1, .bare = true}, {"g", 1, 1, .bare = true},
              {"b", 1, 1, .bare = true});
    assert_shows(timeline(play_file("a.gif", 1, 1, AS_IT_IS), 0.1, 4), "rgbb");
}

static const char *with_repeats(int repeats, glim_clip_options options) {
    WRITE_GIF("a.gif", 1, 1, repeats, {"r", 1, 1, .delay_cs = 10}, {"g", 1, 1, .delay_cs = 10});
    return timeline(play_file("a.gif", 1, 1, options), 0.1, 8);
}

Test(animations, a_loop_count_is_the_repeats_after_the_first_pass) {
    assert_shows(with_repeats(NO_LOOP, AS_IT_IS), "rggggggg");
    assert_shows(with_repeats(1, AS_IT_IS), "rgrggggg");
    assert_shows(with_repeats(0, AS_IT_IS), "rgrgrgrg");
}

Test(animations, options_overrule_the_file) {
    assert_shows(with_repeats(NO_LOOP, (glim_clip_options){.forever = true}), "rgrgrgrg");
    assert_shows(with_repeats(0, (glim_clip_options){.times = 3}), "rgrgrggg");
    assert_shows(with_repeats(0, (glim_clip_options){.rate = 5}), "rrggrrgg");
}

Test(animations, a_gif_cut_anywhere_plays_its_whole_frames_with_a_warning) {
    const patch frames[] = {
        {"r", 2, 2, .delay_cs = 10}, {"g", 2, 2, .delay_cs = 10}, {"b", 2, 2, .delay_cs = 10}};
    long ends[3];
    FILE *out = fopen("a.gif", "wb");
    put_gif_header(out, 2, 2, 0);
    for (int i = 0; i < 3; i++) {
        put_gif_patch(out, frames[i]);
        ends[i] = ftell(out);
    }
    fclose(out);
    for (long size = ends[2]; size > 6; size--) {
        cr_assert_eq(truncate("a.gif", size), 0);
        if (size < ends[0] - 1) {
            assert_contains(refusal("a.gif", grid(2, 2), AS_IT_IS),
                            "a.gif: this GIF file is damaged");
            continue;
        }
        cr_assert_eq(load("a.gif", grid(2, 2), AS_IT_IS)->frame_count,
                     1u + (size >= ends[1]) + (size >= ends[2]));
        assert_contains(warnings, "a.gif: the GIF is truncated");
    }
}

static void write_dots(unsigned side, int count) {
    FILE *out = fopen("a.gif", "wb");
    put_gif_header(out, side, side, 0);
    const long start = ftell(out);
    put_gif_patch(out, (patch){"r", 1, 1, .delay_cs = 2});
    fflush(out);
    size_t size;
    const char *bytes = read_file("a.gif", &size);
    for (int i = 1; i < count; i++) {
        fwrite(bytes + start, 1, size - (size_t)start, out);
    }
    putc(';', out);
    fclose(out);
}

Test(animations, limits_are_checked_before_any_frame_is_decoded) {
    write_dots(1, 100001);
    assert_contains(refusal("a.gif", grid(1, 1), AS_IT_IS), "limit of 100000 frames");
    cr_assert_eq(progress_count, 0);
    write_dots(10000, 201);
    assert_contains(refusal("a.gif", grid(1, 1), AS_IT_IS), "20000 million pixels in all");
    cr_assert_eq(progress_count, 0);
    write_dots(1, 20000);
    assert_contains(refusal("a.gif", grid(128, 128), AS_IT_IS),
                    "1250 MB, and the limit is 1024 MB");
    cr_assert_eq(progress_count, 0);
}

Test(animations, progress_rises_to_one) {
    write_dots(1, 4);
    load("a.gif", grid(1, 1), AS_IT_IS);
    cr_assert(progress_count == 4 && progress[0] == 0.25 && progress[3] == 1);
    assert_shows(warnings, "");
}

static const patch apng[] = {{"rgb", 3, 1, .delay_cs = 10},
                             {"w.", 2, 1, 0, .delay_cs = 20, .disposal = 2, .blends = true},
                             {".", 1, 1, 1, .delay_cs = 10},
                             {"y", 1, 1, 2, .delay_cs = 10, .disposal = 1}};

Test(animations, an_apng_plays_with_its_disposal_blending_and_count) {
    WRITE("a.png", put_apng(out, 2, apng, 4));
    glim_compositor *clip = play_file("a.png", 3, 1, AS_IT_IS);
    assert_shows(shown(clip, 0), "rgb");
    assert_shows(shown(clip, 0.29), "wgb");
    assert_shows(shown(clip, 0.3), "r.b");
    assert_shows(shown(clip, 0.5), "rgb");
    assert_shows(shown(clip, 1), "r.y");
}

Test(animations, a_truncated_apng_plays_what_it_has) {
    size_t size;
    WRITE("a.png", put_apng(out, 0, apng, 4));
    read_file("a.png", &size);
    cr_assert_eq(truncate("a.png", (off_t)size - 20), 0);
    cr_assert_eq(load("a.png", grid(3, 1), AS_IT_IS)->frame_count, 3);
    assert_contains(warnings, "3 of 4 frames");
}
