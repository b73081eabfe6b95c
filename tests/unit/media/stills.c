#include <string.h>
#include <sys/stat.h>

#include "tests/unit/media/screen.h"

SUITE(stills);

static const char *still(const char *path, unsigned columns, unsigned rows) {
    return shown(play_file(path, columns, rows, AS_IT_IS), 0);
}

static const char *refusal_of(const void *bytes, size_t size) {
    write_bytes("picture.png", bytes, size);
    return refusal("picture.png", grid(1, 1), AS_IT_IS);
}

Test(stills, a_png_named_jpg_plays) {
    write_png("photo.jpg", 3, 1, "rgb");
    assert_shows(still("photo.jpg", 3, 1), "rgb");
}

Test(stills, transparent_white_lights_nothing_and_shows_the_layer_beneath) {
    write_png("a.png", 2, 1, ".w");
    assert_shows(still("a.png", 2, 1), ".w");
    const glim_layer layers[] = {
        {&glim_effect_solid, GLIM_OPTIONS({"color", {.color = {0, 0, 1}}})},
        {.effect = &glim_effect_image, .data = load("a.png", grid(2, 1), AS_IT_IS)}};
    assert_shows(shown(play_show(grid(2, 1), &(glim_show){layers, 2}), 0), "bw");
}

Test(stills, a_still_picture_never_asks_for_another_frame) {
    write_png("a.png", 1, 1, "r");
    cr_assert_eq(glim_compositor_draw(play_file("a.png", 1, 1, AS_IT_IS), 0)->until, GLIM_NEVER);
}

/* JPEG is lossy, so each LED is read as the nearest corner of the colour cube. */
static const char *roughly(glim_compositor *compositor, size_t count) {
    char *letters = test_memory(count + 1);
    for (size_t i = 0; i < count; i++) {
        const unsigned color = color_at(compositor, 0, i);
        letters[i] =
            letter_of(color & 0x800000 ? 255 : 0, color & 0x8000 ? 255 : 0, color & 0x80 ? 255 : 0);
    }
    return letters;
}

Test(stills, all_eight_exif_orientations_come_out_upright) {
    /* Stored as rgb over wy. by EXIF's table of where row 0 and column 0 lie. */
    const char *const upright[] = {"rgbwy.", "bgr.yw", ".ywbgr", "wy.rgb",
                                   "rwgyb.", "wryg.b", ".bygwr", "b.gyrw"};
    for (unsigned tag = 1; tag <= 8; tag++) {
        const unsigned columns = tag < 5 ? 3 : 2;
        WRITE("a.jpg", put_jpeg(out, 3, 2, "rgbwyk", tag, tag % 2));
        assert_shows(roughly(play_file("a.jpg", columns, 6 / columns, AS_IT_IS), 6),
                     upright[tag - 1]);
        WRITE("a.png", put_png(out, 3, 2, "rgbwyk", tag));
        assert_shows(still("a.png", columns, 6 / columns), upright[tag - 1]);
    }
}

Test(stills, an_orientation_that_exif_does_not_define_is_ignored) {
    WRITE("a.png", put_png(out, 2, 1, "rg", 9));
    assert_shows(still("a.png", 2, 1), "rg");
}

Test(stills, an_rle8_bmp_has_runs_literals_and_jumps) {
    const uint8_t runs[] = {4, 0, 0, 0,                   /* The bottom row: four red. */
                            0, 3, 1, 2, 3, 0, 0, 2, 0, 1, /* Three as they are, then one row up. */
                            9, 5, 0, 1};                  /* A run beyond the edge. */
    WRITE("a.bmp", put_bmp(out, 4, 3, 8, 1, runs, sizeof runs));
    assert_shows(still("a.bmp", 4, 3), "...ygbw.rrrr");
}

Test(stills, an_rle4_bmp_alternates_two_colours) {
    const uint8_t runs[] = {5, 0x01, 0, 0, 0, 5, 0x23, 0x50, 0x10, 0, 0, 1};
    WRITE("a.bmp", put_bmp(out, 5, 2, 4, 2, runs, sizeof runs));
    assert_shows(still("a.bmp", 5, 2), "bwyrgrgrgr");
}

Test(stills, a_true_colour_bmp_may_carry_a_palette_and_run_downwards) {
    const uint8_t rows[] = {0, 0, 255, 0, 255, 0, 0, 0};
    WRITE("a.bmp", put_bmp(out, 1, 2, 24, 0, rows, sizeof rows));
    assert_shows(still("a.bmp", 1, 2), "br");
    WRITE("a.bmp", put_bmp(out, 1, -2, 24, 0, rows, sizeof rows));
    assert_shows(still("a.bmp", 1, 2), "rb");
}

Test(stills, a_picture_that_is_cut_short_is_an_error_that_names_it) {
    WRITE("0", put_bmp(out, 4, 3, 8, 1, "\4\1\0\0\4\1\0\0\4\1\0\1", 12));
    WRITE("1", put_bmp(out, 1, 3, 24, 0, "123456789012", 12));
    write_png("2", 16, 16, "rgbwy");
    WRITE("3", put_jpeg(out, 2, 2, "rgbw", 0, false));
    for (int i = 0; i < 4; i++) {
        size_t size;
        const char *bytes = read_file(text_of("%d", i), &size);
        assert_contains(refusal_of(bytes, size - (i < 2 ? 6 : 30)), "picture.png: this ");
    }
}

Test(stills, a_file_that_claims_60000_pixels_a_side_is_refused_from_its_header) {
    size_t size;
    write_png("a", 1, 1, "r");
    char *png = read_file("a", &size);
    memcpy(png + 16, (uint8_t[]){0, 0, 0xea, 0x60, 0, 0, 0xea, 0x60}, 8);
    write_bytes("0", png, size);
    WRITE("a", put_jpeg(out, 1, 1, "r", 0, false));
    char *jpeg = read_file("a", &size);
    memcpy((char *)memmem(jpeg, size, "\xff\xc0", 2) + 5, (uint8_t[]){0xea, 0x60, 0xea, 0x60}, 4);
    write_bytes("1", jpeg, size);
    WRITE("2", put_bmp(out, 60000, 60000, 8, 1, "\0\1", 2));
    WRITE("3", put_bmp(out, 60000, 60000, 24, 0, "", 0));
    WRITE_GIF("4", 60000, 60000, 0, {"r", 1, 1});
    for (int i = 0; i < 5; i++) {
        assert_contains(refusal(text_of("%d", i), grid(1, 1), AS_IT_IS),
                        "60000 x 60000 pixels is too large: the limit is 128 million pixels");
    }
}

Test(stills, another_format_is_named_with_a_command_that_converts_it) {
    const char *webp = refusal_of("RIFF\0\0\0\0WEBPVP8 ", 16);
    assert_contains(webp, "WebP");
    assert_contains(webp, "convert 'picture.png'");
    assert_contains(refusal_of("\0\0\0\x20"
                               "ftypisom",
                               12),
                    "MP4 video; convert it with: ffmpeg -i");
    assert_contains(refusal_of("\0\0\0\x18"
                               "ftypheic",
                               12),
                    "HEIC");
    assert_contains(refusal_of("P6\n1 1\n65535\n", 13), "PPM");
    assert_contains(refusal_of("<?xml version='1.0'?><svg", 25), "SVG");
    assert_contains(refusal_of("<!DOCTYPE html><svg>", 20), "this is a web page");
    assert_contains(refusal_of("BMW owners' club", 16), "not a PNG, JPEG, BMP or GIF");
    assert_contains(refusal_of("", 0), "empty");
}

Test(stills, a_pipe_is_refused_and_not_waited_for) {
    cr_assert_eq(mkfifo("pipe.gif", 0600), 0);
    assert_contains(refusal("pipe.gif", grid(1, 1), AS_IT_IS), "plain file");
}
