/* The bundled shows and docs/effects.md, through the command. */
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(shows);

static outcome frames_of(const char *arguments) {
    const outcome result = shell("glim render %s -o -", arguments);
    cr_assert(result.status == 0 && result.out_size > 0, "%s: %s", arguments, result.err);
    cr_assert(!strstr(result.err, "warning"), "%s: %s", arguments, result.err);
    return result;
}

static int brightest(const char *bytes, size_t size) {
    int most = 0;
    for (size_t i = 0; i < size; i++) {
        most = (unsigned char)bytes[i] > most ? (unsigned char)bytes[i] : most;
    }
    return most;
}

static bool are_equal(outcome a, outcome b) {
    return a.out_size == b.out_size && memcmp(a.out, b.out, a.out_size) == 0;
}

static size_t for_each_file(const char *pattern, void (*check)(const char *path)) {
    glob_t found;
    cr_assert_eq(glob(text_of("%s/%s", TEST_SOURCE_DIR, pattern), 0, NULL, &found), 0);
    const size_t count = found.gl_pathc;
    for (size_t i = 0; i < count; i++) {
        check(found.gl_pathv[i]);
    }
    globfree(&found);
    return count;
}

static void expect_finished(const char *path) {
    const char *text = read_file(path, NULL);
    cr_expect(strncmp(text, "-- ", 3) == 0 && strcspn(text, "\n") > 20, "%s has no description",
              path);
    const outcome report = shell("glim check '%s' --board tkl --frames 5 2>&1", path);
    assert_succeeds(report);
    for (const char *at = report.out; (at = strstr(at, ": shader: ")); at++) {
        cr_expect(strncmp(at, ": shader: compiled\n", 19) == 0, "%s", report.out);
    }
    cr_expect(!strstr(text, "shader {") || strstr(report.out, ": shader: "), "%s", report.out);
}

Test(shows, there_are_a_dozen_with_descriptions_and_all_their_shaders_compile) {
    cr_assert_geq(for_each_file("scripts/*.lua", expect_finished), 12);
}

static void expect_light_everywhere(const char *path) {
    const char *boards[] = {"adafruit-13x9", "tkl",       "adafruit-eyelights", "status-light",
                            "grid:1x20",     "grid:20x1", "grid:128x128"};
    write_text("keys", "0.5 tap 0.3 0.6\n");
    for (size_t i = 0; i < sizeof boards / sizeof *boards; i++) {
        const outcome frames = frames_of(
            text_of("'%s' --board %s --events keys --fps 2 --duration 4", path, boards[i]));
        cr_expect(brightest(frames.out, frames.out_size) > 20, "%s is dark on %s", path, boards[i]);
    }
}

Test(shows, each_plays_and_gives_light_on_boards_of_any_shape) {
    for_each_file("scripts/*.lua", expect_light_everywhere);
}

static void expect_repeatable(const char *path) {
    const char *arguments =
        text_of("'%s' --board tkl --start 34560000 --seed 3 --fps 10 --duration 3", path);
    cr_expect(are_equal(frames_of(arguments), frames_of(arguments)), "%s", path);
}

Test(shows, each_gives_the_same_frames_twice_on_day_400) {
    for_each_file("scripts/*.lua", expect_repeatable);
}

static void expect_lively_demo(const char *board) {
    const size_t seconds = 40;
    const outcome frames =
        frames_of(text_of("demo --board '%s' --fps 1 --frames %zu", board, seconds));
    const size_t size = frames.out_size / seconds;
    size_t changes = 0;
    for (size_t n = 1; n < seconds; n++) {
        changes += memcmp(frames.out + n * size, frames.out + (n - 1) * size, size) != 0;
    }
    cr_expect(brightest(frames.out, size) > 150, "the first frame is dim on %s", board);
    cr_expect(changes > seconds * 3 / 4, "%zu changes on %s", changes, board);
}

Test(shows, the_demo_is_bright_from_its_first_frame_and_keeps_moving_on_every_board) {
    for_each_file("assets/boards/*.lua", expect_lively_demo);
}

/* The keyboard's first row is Esc, F1 to F12 and three more; its second is `, 1 to 9 and 0. */
Test(shows, the_clock_lights_a_keyboards_hour_and_minute_keys) {
    const outcome frame = frames_of("clock --board tkl --set clock=15:47 --frames 1");
    for (size_t key = 0; key < 30; key++) {
        const bool wanted = key == 3 || key == 16 + 4 || key == 16 + 7;
        cr_expect_eq(brightest(frame.out + 3 * key, 3) == 255, wanted, "key %zu", key);
    }
}

Test(shows, a_ripple_fades_to_exactly_its_background_and_the_bus_falls_silent) {
    write_text("show.lua", "return show { effect { 'gradient' }, effect { 'ripple' } }");
    write_text("keys", "0.5 tap g\n");
    const outcome frames =
        frames_of("show.lua --board tkl --events keys --duration 3 --refresh 0 --trace trace");
    const size_t size = frames.out_size / 180;
    cr_assert(memcmp(frames.out, frames.out + 50 * size, size) != 0);
    cr_assert(memcmp(frames.out, frames.out + 91 * size, size) == 0);
    const char *trace = read_file("trace", NULL);
    const char *pressed = strstr(trace, " frame 30\n");
    const char *over = strstr(trace, " frame 91\n");
    cr_assert(pressed && over && strstr(pressed, " w ") && strstr(over, " frame 179\n"));
    cr_assert(!strstr(over, " w ") && !strstr(over, " r "));
}

Test(shows, the_reference_matches_the_effects_tables) {
    assert_succeeds(
        shell("'%s/tools/effects-docs.sh' --check '%s'", TEST_SOURCE_DIR, TEST_BUILD_DIR));
}

/* What a row's name says about it. */
static void expect_qmk_look(const char *name, outcome idle, outcome typed) {
    const size_t size = idle.out_size / 20;
    const bool reacts =
        strstr(name, "reactive") || strstr(name, "splash") || strstr(name, "typing");
    const bool rests =
        reacts || strstr(name, "gradient") || strstr(name, "solid") || strstr(name, "alphas");
    cr_expect(brightest(typed.out, typed.out_size) > 200, "%s is dim", name);
    cr_expect_eq(!are_equal(idle, typed), reacts, "%s and keys", name);
    cr_expect_eq(memcmp(idle.out, idle.out + size, idle.out_size - size) == 0, rests, "%s and time",
                 name);
}

Test(shows, each_of_qmks_50_effects_has_a_row_with_a_look_of_its_own) {
    char *table = strstr(read_file(TEST_SOURCE_DIR "/docs/effects.md", NULL), "| QMK | glim |");
    *strstr(table, "\n\n") = '\0';
    write_text("keys", "0.2 tap f\n0.4 tap j\n");
    outcome looks[50];
    size_t count = 0;
    char name[64];
    char layers[256];
    for (const char *row = table; (row = strstr(row + 1, "\n| `")); count++) {
        cr_assert(count < 50 && sscanf(row, " | `%63[^`]` | `%255[^`]", name, layers) == 2);
        write_text("show.lua", text_of("return show { %s }", layers));
        const char *arguments = "show.lua --board tkl --fps 10 --frames 20";
        looks[count] = frames_of(text_of("%s --events keys", arguments));
        expect_qmk_look(name, frames_of(arguments), looks[count]);
        for (size_t other = 0; other < count; other++) {
            cr_expect(!are_equal(looks[other], looks[count]), "%s repeats row %zu", name,
                      other + 1);
        }
    }
    cr_assert_eq(count, 50);
}
