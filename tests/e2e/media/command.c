#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "tests/support/pictures.h"
#include "tests/support/test.h"

SUITE(command);

/* A letter for each LED of each frame, at 10 fps. */
static const char *render(const char *grid, const char *arguments) {
    assert_succeeds(shell("glim render --board grid:%s --fps 10 -o out.rgb %s", grid, arguments));
    size_t size;
    const uint8_t *rgb = (const uint8_t *)read_file("out.rgb", &size);
    char *letters = test_memory(size / 3 + 1);
    for (size_t i = 0; i < size / 3; i++) {
        letters[i] = letter_of(rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2]);
    }
    return letters;
}

static void expect_render(const char *grid, const char *arguments, const char *expected) {
    const char *actual = render(grid, arguments);
    cr_expect(strcmp(actual, expected) == 0, "%s gives %s, not %s", arguments, actual, expected);
}

static void expect_layer(const char *grid, const char *layer, int frames, const char *expected) {
    write_text("show.lua", text_of("return show { %s }", layer));
    const char *actual = render(grid, text_of("show.lua --frames %d", frames));
    cr_expect(strcmp(actual, expected) == 0, "%s gives %s, not %s", layer, actual, expected);
}

static void expect_failure(const char *arguments, int status, const char *message) {
    const outcome run = shell("glim render --board grid:4x5 %s", arguments);
    cr_expect(run.status == status && strstr(run.err, message), "%s: %d, %s", arguments, run.status,
              run.err);
}

static void expect_layer_failure(const char *layer, const char *message) {
    write_text("show.lua", text_of("return show {\n%s }", layer));
    expect_failure("show.lua", 1, "show.lua:2:");
    expect_failure("show.lua", 1, message);
}

static void write_rgb_gif(int repeats) {
    WRITE_GIF("a.gif", 1, 1, repeats, {"r", 1, 1, .delay_cs = 10}, {"g", 1, 1, .delay_cs = 20},
              {"b", 1, 1, .delay_cs = 10});
}

Test(command, a_render_is_one_pass_unless_told_otherwise) {
    write_rgb_gif(0);
    expect_render("1x1", "a.gif", "rggb");
    expect_render("1x1", "a.gif --speed 0.5", "rrggggbb");
    expect_render("1x1", "a.gif --ping-pong", "rggbgg");
    expect_render("1x1", "a.gif --times 2", "rggbrggb");
    expect_render("1x1", "a.gif --rate 10", "rgb");
    expect_render("1x1", "a.gif --frames 6", "rggbrg");
    expect_render("1x1", "a.gif --once --frames 6", "rggbbb");
    write_rgb_gif(NO_LOOP);
    expect_render("1x1", "a.gif --loop --start 0.3 --frames 3", "brg");
}

Test(command, play_ends_with_a_clip_that_does_not_loop) {
    write_rgb_gif(NO_LOOP);
    assert_succeeds(shell("glim play a.gif --board grid:1x1 -o out.rgb"));
}

Test(command, a_picture_is_placed_by_its_flags) {
    write_png("a", 2, 1, "rg");
    expect_render("2x2", "a --fit stretch --rotate -90", "ggrr");
    expect_render("3x2", "a --fit NONE --flip horizontal --align bottom-right --offset -1,0",
                  "...gr.");
    expect_render("1x1", "a --scroll left --gap 1", "rg.");
    expect_render("1x1", "a --sprite 1x1", "rg");
}

Test(command, a_list_of_files_plays_in_natural_order) {
    mkdir("clip", 0700);
    write_png("clip/f1.png", 1, 1, "r");
    write_png("clip/f2.png", 1, 1, "g");
    write_png("clip/f10.png", 1, 1, "b");
    write_bytes("clip/Thumbs.db", "\xd0\xcf\x11\xe0", 4);
    expect_render("1x1", "clip/*", "rgb");
    expect_render("1x1", "clip/ --rate 5", "rrggbb");
}

Test(command, raw_video_of_any_size_is_fitted_like_a_picture) {
    write_bytes("video", "\xff\xff\0\0\xff\xff\0\0\0\0\x80\x80\0\0\x80\x80", 16);
    expect_render("2x1", "- --raw gray8 --size 4x2 <video", "w..m");
    write_bytes("video", "\xff\0\0\0\0\xff", 6);
    expect_render("1x3", "- --raw rgb24 --size 2x1 --rotate 90 <video", "rb.");
}

Test(command, text_turns_clockwise_and_is_shifted_along_the_board) {
    expect_render("3x5", "--text L", "w..w..w..w..www");
    expect_render("5x3", "--text L --rotate 90", "wwwwww....w....");
    expect_render("3x5", "--text L --rotate 180", "www..w..w..w..w");
    expect_render("5x3", "--text L --rotate 270", "....w....wwwwww");
    expect_render("5x3", "--text L --rotate 90 --offset 1,1", "......wwww.w...");
    expect_render("6x3", "--text L --rotate 90 --align bottom", "wwwww.w.....w.....");
    expect_render("6x3", "--text L --rotate 90 --align top", ".wwwww.w.....w....");
    expect_layer("5x3", "text { 'L', rotate = -90 }", 1, "....w....wwwwww");
    expect_layer("5x7", "text { 'L', rotate = 90 }", 1, "..........wwwwww....w..............");
    expect_layer_failure("text { 'L', rotate = 45 }", "rotate must be");
}

Test(command, text_is_a_source) {
    expect_render("3x5", "--text T --color red", "rrr.r..r..r..r.");
    expect_render("1x5", "--text '!' --scroll left --speed 10", "www.w.....");
    write_text("font.bdf", small_bdf);
    expect_render("4x5", "--text Ж --font font.bdf --align bottom", "....w.w..w..w.w.....");
    assert_contains(shell("glim render --text Ж --board grid:4x5").err, "U+0416");
}

Test(command, a_wrong_flag_is_a_wrong_call_that_says_what_would_do) {
    write_rgb_gif(0);
    expect_failure("a.gif --fit covr", 2, "did you mean \"cover\"");
    expect_failure("a.gif --rotate 45", 2, "0, 90, 180 or 270");
    expect_failure("a.gif --sprite 0x4", 2, "such as 16x16");
    expect_failure("a.gif --speed nan", 2, "--speed takes a number");
    expect_failure("a.gif --loop --once", 2, "only one of");
    expect_failure("a.gif --color red", 2, "only for --text");
    expect_failure("--text a --scroll up", 2, "left or right");
}

Test(command, a_file_that_cannot_play_is_a_failure_that_says_why) {
    write_bytes("film.mp4",
                "\0\0\0\x20"
                "ftypisom",
                12);
    expect_failure("film.mp4", 1, "ffmpeg -i 'film.mp4'");
    expect_failure("missing.gif", 1, "missing.gif");
    WRITE_GIF("huge.gif", 60000, 60000, 0, {"r", 1, 1});
    expect_failure("huge.gif", 1, "60000 x 60000");
}

Test(command, a_truncated_gif_plays_with_a_warning) {
    write_rgb_gif(0);
    assert_contains(shell("head -c -4 a.gif >cut.gif; glim render cut.gif --board grid:1x1").err,
                    "truncated");
    expect_render("1x1", "cut.gif", "rgg");
}

Test(command, a_thousand_large_frames_play_in_16_mb) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("the sanitizer's own memory hides glim's");
#endif
    WRITE("big.gif", put_sliding_gif(out, 1000));
    cr_assert_eq(strlen(render("13x9", "big.gif")), 400 * 13 * 9);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    cr_assert_lt(usage.ru_maxrss, 16 * 1024, "%ld KB", usage.ru_maxrss);
}

Test(command, an_image_layer_takes_the_same_options) {
    write_rgb_gif(0);
    write_png("a.png", 2, 1, "rg");
    write_png("w.png", 1, 1, "w");
    expect_layer("1x1", "image 'a.gif'", 5, "rggbr");
    expect_layer("1x1", "image { 'a.gif', loop = false, speed = 2 }", 4, "rgbb");
    expect_layer("1x1", "image { 'a.gif', ping_pong = true, times = 1 }", 8, "rggbggrr");
    expect_layer("1x1", "image { 'w.png', 'a.gif', rate = 10 }", 5, "wrgbw");
    expect_layer("1x1", "image { { 'w.png', 'a.gif' } }", 3, "wrg");
    expect_layer("1x1", "image { 'a.png', sprite = { 1, 1 } }", 3, "rgr");
    expect_layer("1x1", "image { 'a.png', scroll = 'left', scroll_speed = 5 }", 4, "rrgg");
    expect_layer("2x2", "image { 'a.png', fit = 'stretch', rotate = 90, flip = 'vertical' }", 1,
                 "ggrr");
    expect_layer("3x1", "solid 'blue', image { 'a.png', align = 'right', x = -2 }", 1, "gbb");
    expect_layer("3x1", "image { 'a.png', x = function(t) return t * 10 end }", 3, "rg..rg..r");
}

Test(command, a_text_layer_follows_text_and_numbers) {
    const char *const layers[] = {"text { 42 }", "text { live { 'v', 'x' } }",
                                  "text { param { 'v', 0 } }",
                                  "text { '4{}', value = 2, font = 5 }"};
    const char *expected = render("9x5", "--text 42");
    cr_assert(strchr(expected, 'w'));
    for (size_t i = 0; i < 4; i++) {
        write_text("show.lua", text_of("return show { %s }", layers[i]));
        expect_render("9x5",
                      strstr(layers[i], "'v'") ? "show.lua --frames 1 --set v=42"
                                               : "show.lua --frames 1",
                      expected);
    }
    write_text("font.bdf", small_bdf);
    expect_layer("4x4", "text { 'A', font = 'font.bdf', color = 'red' }", 1, ".r..rrr.r.r.....");
}

Test(command, a_fault_in_a_layer_is_given_with_its_line) {
    write_rgb_gif(0);
    write_text("b.png", "RIFF....WEBP");
    expect_layer_failure("image { 'a.gif', fit = 'covr' }", "cover");
    expect_layer_failure("image { 'a.gif', rotate = 45 }", "rotate must be");
    expect_layer_failure("image { 'a.gfi' }", "a.gif");
    expect_layer_failure("image { 'b.png' }", "WebP");
    expect_layer_failure("image {}", "needs a file");
    expect_layer_failure("text { 'a', font = 6 }", "font must be");
    expect_layer_failure("text {}", "needs something to show");
}

Test(command, a_show_reads_no_picture_outside_its_folder) {
    write_png("private.png", 1, 1, "r");
    assert_succeeds(shell("mkdir -p show/clip && ln -s ../../private.png show/clip/1.png"));
    write_text("show/a.lua", "return show { image 'clip' }");
    expect_failure("show/a.lua", 1, "leads out of the show's folder");
}

Test(command, the_sample_clips_play_by_name) {
    cr_assert_eq(strlen(render("13x9", "heart.gif")), 10 * 13 * 9);
    const char *const layers[] = {"'heart.gif'", "'sunset.gif'", "'coin.png', sprite = 9",
                                  "'skyline.png', scroll = 'left'"};
    for (size_t i = 0; i < 4; i++) {
        write_text("show.lua", text_of("return show { image { %s } }", layers[i]));
        assert_succeeds(
            shell("glim render show.lua --board grid:13x9 --fps 2 --frames 2 -o out.rgb"));
        const char *frames = read_file("out.rgb", NULL);
        cr_expect(memcmp(frames, frames + 13 * 9 * 3, 13 * 9 * 3) != 0, "%s stands still",
                  layers[i]);
    }
}
