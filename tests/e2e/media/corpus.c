/* Public test pictures, where they are at hand, through the built command and at their own size. */
#include <glob.h>
#include <stb_image.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(corpus);

typedef struct picture {
    const uint8_t *bytes;
    int width, height;
    size_t frame_count;
} picture;

static const char *file(const char *folder, const char *name) {
    return shared_path(text_of("images/%s/%s", folder, name));
}

/* RGB */
static picture rendered(const char *path, int width, int height, int fps) {
    const outcome run =
        shell("glim render '%s' --board grid:%dx%d --fps %d -o out.rgb", path, width, height, fps);
    cr_assert(run.status == 0 && !strstr(run.err, "warning"), "%s: %s", path, run.err);
    size_t size;
    const char *bytes = read_file("out.rgb", &size);
    return (picture){(const uint8_t *)bytes, width, height, size / ((size_t)width * height * 3)};
}

/* RGBA */
static picture reference_png(const char *path) {
    picture result = {0};
    int channels;
    uint8_t *pixels = stbi_load(path, &result.width, &result.height, &channels, 4);
    cr_assert(pixels, "%s", path);
    const size_t size = (size_t)result.width * result.height * 4;
    result.bytes = memcpy(test_memory(size), pixels, size);
    stbi_image_free(pixels);
    return result;
}

typedef struct errors {
    int worst;
    double mean;
} errors;

/* The expected pixels are laid over black. */
static errors compared(picture actual, size_t frame, const void *rgba) {
    const size_t count = (size_t)actual.width * actual.height;
    errors found = {0};
    for (size_t i = 0; i < count * 3; i++) {
        const uint8_t *pixel = (const uint8_t *)rgba + i / 3 * 4;
        const int error =
            abs(actual.bytes[frame * count * 3 + i] - (pixel[i % 3] * pixel[3] + 127) / 255);
        found.worst = error > found.worst ? error : found.worst;
        found.mean += error / (3.0 * (double)count);
    }
    return found;
}

static void expect_still(const char *path, picture expected, int tolerance) {
    const picture actual = rendered(path, expected.width, expected.height, 60);
    cr_assert_eq(actual.frame_count, 1, "%s", path);
    const int worst = compared(actual, 0, expected.bytes).worst;
    cr_expect_leq(worst, tolerance, "%s is off by %d", path, worst);
}

static picture reference_rgba(const char *path, int width, int height) {
    return (picture){(const uint8_t *)read_file(path, NULL), width, height};
}

static int number_in(const char *text) { return (int)strtol(text, NULL, 10); }

/* Splits the next row of a table. */
static bool next_row(char **rest, char *fields[5]) {
    char *line = strsep(rest, "\n");
    for (int i = 0; i < 5; i++) {
        fields[i] = strsep(&line, "\t");
    }
    return fields[1] != NULL;
}

Test(corpus, png_suite) {
    char *table = strchr(read_file(file("png", "expected.tsv"), NULL), '\n') + 1;
    int count = 0;
    for (char *row[5]; next_row(&table, row); count++) {
        expect_still(file("png", row[0]),
                     reference_rgba(file("png", row[3]), number_in(row[1]), number_in(row[2])),
                     number_in(row[4]));
    }
    cr_assert_eq(count, 48);
}

Test(corpus, bmp_suite) {
    char *table = strchr(read_file(file("bmp", "expected.tsv"), NULL), '\n') + 1;
    int count = 0;
    for (char *row[5]; next_row(&table, row); count++) {
        expect_still(file("bmp", row[0]), reference_png(file("bmp", row[1])), number_in(row[2]));
    }
    cr_assert_eq(count, 27);
}

/* At 100 fps, so that a frame stands for each hundredth of a second. */
static void expect_gif(const char *conf_path) {
    const char *conf = read_file(conf_path, NULL);
    const char *path = text_of("%.*sgif", (int)strlen(conf_path) - 4, conf_path);
    const picture actual = rendered(path, number_in(strstr(conf, "width = ") + 8),
                                    number_in(strstr(conf, "height = ") + 9), 100);
    const bool still = !strstr(conf, "[frame1]");
    size_t frame = 0;
    for (const char *at = conf; (at = strstr(at + 1, "pixels = "));) {
        const char *rgba =
            read_file(file("gif", text_of("%.*s", (int)strcspn(at + 9, "\n"), at + 9)), NULL);
        const char *delay = strstr(at, "delay = ");
        for (int left = still ? 1 : delay ? number_in(delay + 8) : 10; left > 0; left--, frame++) {
            cr_assert(frame < actual.frame_count && compared(actual, frame, rgba).worst == 0,
                      "%s, at %zu0 ms", path, frame);
        }
    }
    cr_expect_eq(frame, actual.frame_count, "%s", path);
}

Test(corpus, gif_suite) {
    glob_t found;
    cr_assert_eq(glob(text_of("%s/*.conf", shared_path("images/gif")), 0, NULL, &found), 0);
    cr_assert_eq(found.gl_pathc, 54);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        expect_gif(found.gl_pathv[i]);
    }
    globfree(&found);
}

Test(corpus, gifs_from_ordinary_tools) {
    const char *const names[] = {"blink13_gs3", "sprite13_im_bg"};
    for (size_t i = 0; i < 2; i++) {
        const picture actual = rendered(file("gif/made", text_of("%s.gif", names[i])), 13, 9, 60);
        const char *rgba = read_file(file("gif/made", text_of("%s.rgba", names[i])), NULL);
        cr_assert_eq(actual.frame_count, 48);
        for (size_t frame = 0; frame < 48; frame++) {
            cr_expect_eq(compared(actual, frame, rgba + frame / 6 * 13 * 9 * 4).worst, 0);
        }
    }
    cr_expect_eq(rendered(file("gif/made", "sprite160_im_opt.gif"), 160, 120, 10).frame_count, 8);
    cr_expect_eq(rendered(file("gif/made", "big_640_480_1000.gif"), 13, 9, 25).frame_count, 1000);
}

Test(corpus, jpegs_of_every_kind_and_orientation) {
    const char *const kinds[] = {"base", "cmyk", "gray", "prog", "s420", "ycck"};
    const picture upright = reference_png(file("jpeg", "Landscape_upright.png"));
    for (size_t i = 0; i < 6; i++) {
        expect_still(file("jpeg/made", text_of("%s.jpg", kinds[i])),
                     reference_rgba(file("jpeg/made", text_of("%s.rgba", kinds[i])), 16, 24), 2);
        const char *turned = file("jpeg", text_of("Landscape_%c_small.jpg", "123468"[i]));
        cr_expect_leq(compared(rendered(turned, 180, 120, 60), 0, upright.bytes).mean, 5, "%s",
                      turned);
    }
    /* Upright, it fills a board of its shape; on its side it would leave the first row dark. */
    const picture portrait = rendered(file("jpeg", "Portrait_6.jpg"), 12, 18, 60);
    cr_expect_gt(portrait.bytes[0] + portrait.bytes[1] + portrait.bytes[2], 0);
}

Test(corpus, files_that_are_not_what_they_seem) {
    const picture apng = rendered(file("png/made", "apng.png"), 13, 9, 60);
    for (size_t i = 0; i < 3; i++) {
        const uint8_t *led = apng.bytes + apng.frame_count * i / 3 * 13 * 9 * 3;
        cr_expect(led[i] > 0 && led[(i + 1) % 3] == 0 && led[(i + 2) % 3] == 0);
    }
    cr_expect_eq(rendered(file("png/made", "really-png.jpg"), 13, 9, 60).frame_count, 1);
    const outcome webp =
        shell("glim render '%s' --board grid:13x9", file("png/made", "really-webp.png"));
    cr_assert_eq(webp.status, 1);
    assert_contains(webp.err, "WebP");
}
