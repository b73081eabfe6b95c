/* Fades and their offload, through Lua and the command. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(fades);

static void write_show(const char *layers) {
    write_text("show.lua", text_of("return show {\n%s\n}", layers));
}

/* The mean clocks of the frames after the first. */
static double clocks_of(const char *arguments) {
    assert_succeeds(shell("glim render %s --refresh 0 --trace trace.txt", arguments));
    const outcome mean =
        shell("awk '$2 == \"frame\" { n++ } n && $2 ~ /^[wr]$/ { c += 9 * (NF - 2) + 2 } "
              "END { print c / (n - 1) }' trace.txt");
    assert_succeeds(mean);
    return strtod(mean.out, NULL);
}

Test(fades, the_bundled_shows_send_nothing_after_their_first_frame) {
    cr_assert_eq(clocks_of("night-keys --board tkl --duration 20"), 0);
    const char *const states[] = {"ready", "busy", "warning", "fault"};
    for (int i = 0; i < 4; i++) {
        cr_assert_eq(clocks_of(text_of("status --board status-light --set state=%s --duration 20",
                                       states[i])),
                     0);
    }
    cr_assert_gt(clocks_of("status --board evaluation-3741 --duration 2 --set state=busy"), 0);
}

Test(fades, a_breath_over_a_still_picture_averages_at_most_40_clocks) {
    write_show(
        "shader { function(x, y) return hsv(x, 1 - y / 2, 1) end },\n"
        "breathe { color = 'white', blend = 'multiply', rise = 2, hold = 0, fall = 2, off = 0 }");
    cr_assert_leq(clocks_of("show.lua --board adafruit-13x9 --duration 4"), 40);
    cr_assert_leq(clocks_of("show.lua --board is31fl3741 --duration 4"), 40);
}

/* One letter for each second: the colour that is fully lit, or a dot. */
static char *seconds_of(const char *layer, int count) {
    write_show(layer);
    const outcome frames =
        shell("glim render show.lua --board grid:1x1 --start 0.5 --fps 1 --frames %d -o -", count);
    assert_succeeds(frames);
    char *letters = test_memory((size_t)count + 1);
    for (int i = 0; i < count; i++) {
        const unsigned char *rgb = (unsigned char *)frames.out + 3 * i;
        letters[i] = ".rgybmcw"[rgb[0] / 255 | rgb[1] / 255 << 1 | rgb[2] / 255 << 2];
    }
    return letters;
}

#define BLINK "rise = 0, hold = 1, fall = 0, off = 0"

Test(fades, a_pattern_takes_colours_counts_repeats_and_further_phrases) {
    cr_assert_str_eq(
        seconds_of("pattern { 'red', { { 0, 1, 0 }, pulses = 2 }, { 0, 0, 1 }, " BLINK
                   ", repeats = 2, pause = 1, times = 1, next = { 'white', off = 1, hold = 2 } }",
                   14),
        "rggbrggb.ww...");
    cr_assert_str_eq(
        seconds_of("pattern { 'red', 'lime', 'blue', 'cyan', 'yellow', pause = 2, " BLINK " }", 9),
        "rgbcy..rg");
    cr_assert_str_eq(seconds_of("fade { 'blue', from = 'red', delay = 2, duration = 1 }", 5),
                     "rr.bb");
}

Test(fades, nine_colours_fit_a_3195) {
    write_show("pattern { 'red', 'orange', 'yellow', 'lime', 'cyan', 'blue', 'purple', 'pink', "
               "'white', offload = 'require' }");
    cr_assert_eq(clocks_of("show.lua --board status-light --duration 20"), 0);
}

static void assert_refused(const char *layer, const char *board, const char *message) {
    write_show(layer);
    const outcome result = shell("glim check show.lua --board %s --frames 2", board);
    cr_assert_eq(result.status, 1, "%s", layer);
    assert_contains(result.err, "show.lua:2:");
    assert_contains(result.err, message);
}

Test(fades, require_fails_with_the_reason_and_a_timing_that_then_works) {
    assert_refused("breathe { rise = 1.2, hold = 0.3, fall = 5, offload = 'require' }", "tkl",
                   "rise = 0.84, hold = 0.21, fall = 3.36, off = 0");
    assert_refused("breathe { offload = 'require' }", "adafruit-13x9", "has no engine for fades");
    assert_refused("breathe { offload = 'require' }", "grid:2x2", "has no chips");
    write_show("breathe { 'red', rise = 0.84, hold = 0.21, fall = 3.36, off = 0, offload = "
               "'require', tolerance = 0 }");
    const outcome result = shell("glim check show.lua --board tkl");
    assert_succeeds(result);
    assert_contains(result.out, "runs on the is31fl3733");
}

Test(fades, require_bears_with_a_transition) {
    write_show("playlist { duration = 2, solid 'red', breathe { 'blue', offload = 'require' } }");
    assert_succeeds(shell("glim check show.lua --board tkl --duration 8"));
}

Test(fades, mistakes_are_named) {
    assert_refused("breathe { rize = 1 }", "tkl", "rise");
    assert_refused("breathe { offload = 'required' }", "tkl", "require");
    assert_refused("pattern { rise = 1 }", "tkl", "1 to 256 colours");
    assert_refused("pattern { 'red', 'gren' }", "tkl", "green");
    assert_refused("pattern { { 'red', pulse = 2 } }", "tkl", "pulses");
    assert_refused("pattern { { 'red', 2 } }", "tkl", "pulses = 2");
    assert_refused("pattern { { 1, 0, 0, pulses = 2 } }", "tkl", "a colour comes first");
    assert_refused("pattern { { 'red', pulses = 0 } }", "tkl", "pulses");
    assert_refused("pattern { 'red', rise = -1 }", "tkl", "rise");
    assert_refused("pattern { 'red', next = 'blue' }", "tkl", "next");
    assert_refused("pattern { 'red', next = { 'blue', times = 2 } }", "tkl", "times");
    assert_refused("pattern { { 'red', pulses = 1000 }, repeats = 1000 }", "tkl", "40000 seconds");
    assert_refused("(function() local p = { 'red' }; p.next = p; return pattern(p) end)()", "tkl",
                   "256 phrases");
}
