/* Offload to the pattern engine of the 3195. */
#include "tests/unit/output/watching.h"

SUITE(pattern);

/* The chip begins 30 ms late, with its shortest TS, and its gamma is 2.4. */
#define CLOSE 0.13

static const glim_pulses colors[] = {{{1, 0, 0}, 2}, {{0, 1, 0.5f}}, {{0, 0, 1}, 3}, {{1, 1, 1}}};

#define PULSE 0.77f, 0.26f, 1.04f, 0.13f
#define PATTERN(...)                                                                               \
    .effect = &glim_effect_pattern, .data = &(glim_pattern) {                                      \
        (const glim_phrase[]){__VA_ARGS__},                                                        \
            sizeof((const glim_phrase[]){__VA_ARGS__}) / sizeof(glim_phrase)                       \
    }

static glim_board *status_light(void) { return board_with(&glim_is31fl3195, 1, 1, RGB); }

static glim_board *with_fourth_output(void) {
    glim_board *board = status_light();
    ((glim_led *)board->leds)[board->led_count++] = (glim_led){1, 0, .w = {1, 4}};
    return board;
}

static void assert_silent(const glim_board *board, const glim_show *show, double seconds,
                          int mode) {
    rig *bench = rig_showing(board, NULL, show);
    cr_assert_eq(glim_output_until(bench->output), GLIM_NEVER, "%s", report_of(bench, 0).text);
    cr_assert_eq(play_within(bench, 0, seconds, CLOSE), 0);
    cr_assert_eq(register_of(bench, 0, 0x02), mode, "%x", register_of(bench, 0, 0x02));
    rig_stop(bench);
}

Test(pattern, registers_follow_tables_12_to_25) {
    const glim_show show = {LAYERS({PATTERN({colors, 3, 5, PULSE, 2.1f}),
                                    GLIM_OPTIONS(NUMBER(times, 160), WORD(finish, "lit"))})};
    rig *bench = rig_showing(status_light(), NULL, &show);
    const int wanted[16] = {255, 0,    0,    0,    255,  55,   0,    0,
                            255, 0x50, 0x62, 0x81, 0x07, 0x36, 0x50, 0x8a};
    for (unsigned i = 0; i < 16; i++) {
        cr_expect_eq(register_of(bench, 0, 0x10 + i), wanted[i], "%xh is %xh", 0x10 + i,
                     register_of(bench, 0, 0x10 + i));
    }
    cr_assert_eq(register_of(bench, 0, 0x02) & 3, 1);
    cr_assert_eq(register_of(bench, 0, 0x06), 0x3f);
    rig_stop(bench);
}

Test(pattern, the_ramp_is_the_one_nearest_to_the_gamma) {
    const float gammas[] = {2.2f, 3.2f, 1.2f};
    for (int i = 0; i < 3; i++) {
        glim_board *board = status_light();
        set_gamma(board, (glim_curve){gammas[i]});
        rig *bench = rig_showing(board, NULL, ONE_LAYER(BREATHE(TIMES(1, 0, 1, 0))));
        cr_assert_eq(register_of(bench, 0, 0x1e) >> 2 & 3, i);
        rig_stop(bench);
    }
}

Test(pattern, a_breath_of_any_colour_runs_in_rgb_mode) {
    assert_silent(status_light(),
                  ONE_LAYER(BREATHE(TIMES(1.68f, 0.42f, 1.68f, 0.84f), COLOR(color, 0xff8020))), 20,
                  0x01);
}

Test(pattern, counted_breaths_end_dark_or_lit) {
    const float counts[] = {1, 2, 17};
    for (int i = 0; i < 12; i++) {
        assert_silent(status_light(),
                      ONE_LAYER(BREATHE(TIMES(0.77f, 0, 0.77f, 0.26f), NUMBER(times, counts[i % 3]),
                                        WORD(finish, i / 3 % 2 ? "lit" : "dark"),
                                        WORD(start, i / 6 ? "off" : "rise"))),
                      2 * counts[i % 3] + 3, 0x01);
    }
}

Test(pattern, a_fade_from_black_holds_its_colour) {
    assert_silent(status_light(),
                  ONE_LAYER(&glim_effect_fade, GLIM_OPTIONS(COLOR(to, 0x40c0ff),
                                                            NUMBER(duration, 2), NUMBER(delay, 1))),
                  20, 0x01);
}

Test(pattern, colours_pulses_repeats_and_pauses_play_as_in_software) {
    assert_silent(status_light(), ONE_LAYER(PATTERN({colors, 3, 1, PULSE})), 30, 0x01);
    assert_silent(status_light(), ONE_LAYER(PATTERN({colors, 2, 2, PULSE, 1.6f})), 32, 0x01);
    static const glim_pulses seven[] = {{{1, 0, 1}, 7}};
    assert_silent(status_light(), ONE_LAYER(PATTERN({seven, 1, 3, PULSE, 3.1f})), 55, 0x01);
}

Test(pattern, phrases_are_chained_once_or_for_ever) {
    for (int times = 0; times < 2; times++) {
        const glim_show show = {
            LAYERS({PATTERN({colors, 1, 1, PULSE, 1}, {colors + 1, 1, 2, 1.6f, 0, 0.77f, 0.5f},
                            {colors + 3, 1, 1, PULSE}),
                    GLIM_OPTIONS(NUMBER(times, (float)times), WORD(finish, "lit"))})};
        assert_silent(status_light(), &show, 45, 0x01);
        assert_silent(with_fourth_output(), &show, 45, 0x02);
    }
}

Test(pattern, single_leds_and_the_fourth_output_run_by_themselves) {
    const glim_show show = {LAYERS({SOLID(0x808080)}, {BREATHE(TIMES(1, 0, 1, 0)), ZONE(0, 1)},
                                   {PATTERN({colors + 1, 2, 1, PULSE, 1}), ZONE(1, 1)})};
    assert_silent(board_with(&glim_is31fl3195, 1, 4, MONO), &show, 20, 0x30);
    assert_silent(with_fourth_output(), &show, 20, 0x81);
}

Test(pattern, a_covered_led_returns_with_its_next_round_and_its_neighbour_runs_on) {
    for (int mono = 0; mono < 2; mono++) {
        cover splash = {0, 1, 1.2, 2.8};
        const glim_show show = {
            LAYERS({BREATHE(TIMES(1.04f, 0.26f, 1.04f, 0.26f))}, cover_layer(&splash))};
        rig *bench = rig_showing(
            mono ? board_with(&glim_is31fl3195, 1, 2, MONO) : with_fourth_output(), NULL, &show);
        play_within(bench, 0, 4, CLOSE);
        cr_assert(!is_offloaded(bench, 0) && is_offloaded(bench, 1));
        play_within(bench, 4, 5.3, CLOSE);
        cr_assert_eq(play_within(bench, 5.3, 12, CLOSE), 0);
        cr_assert_eq(engine_starts(bench, 0), 3, "%u", engine_starts(bench, 0));
        rig_stop(bench);
    }
}

Test(pattern, brightness_changes_the_colours_and_bands_without_a_restart) {
    rig *bench = rig_showing(status_light(), NULL, ONE_LAYER(PATTERN({colors, 3, 1, PULSE})));
    rig_brightness(bench, 0.2f);
    play_within(bench, 0.5, 10, CLOSE * 0.2);
    cr_assert_eq(engine_starts(bench, 0), 1);
    rig_stop(bench);
}

static void assert_stays(const glim_board *board, const glim_show *show, const char *reason) {
    rig *bench = rig_showing(board, NULL, show);
    assert_contains(report_of(bench, 0).text, reason);
    play_within(bench, 0, 3, 1.0 / 255);
    rig_stop(bench);
}

Test(pattern, what_the_chip_cannot_play_stays_in_software_with_the_reason) {
    assert_stays(status_light(), ONE_LAYER(PATTERN({colors, 4, 2, PULSE})), "three colours");
    assert_stays(status_light(), ONE_LAYER(BREATHE(TIMES(12, 0, 1, 0))),
                 "rise = 8.3, hold = 0.03, fall = 1.04, off = 0.03");
    assert_stays(status_light(), ONE_LAYER(BREATHE(NUMBER(times, 131))), "steps of 16");
    assert_stays(status_light(),
                 ONE_LAYER(&glim_effect_fade, GLIM_OPTIONS(COLOR(from, 0xffffff), COLOR(to, 0))),
                 "with a rise");
    assert_stays(board_with(&glim_is31fl3195, 1, 4, MONO),
                 ONE_LAYER(PATTERN({colors, 1, 1, PULSE}, {colors, 1, 1, PULSE}), ZONE(0, 1)),
                 "OUT1 to OUT3");
    assert_stays(board_with(&glim_is31fl3733, 1, 1, RGB), ONE_LAYER(PATTERN({colors, 2, 1, PULSE})),
                 "one pulse of one colour");
}

Test(pattern, a_fade_keeps_to_one_chips_times) {
    glim_board *board =
        with_chip(board_with(&glim_is31fl3733, 1, 1, RGB), status_light()->chips[0], 1, RGB);
    rig *bench = rig_showing(board, NULL, ONE_LAYER(BREATHE(TIMES(1.68f, 0, 1.68f, 0))));
    assert_contains(report_of(bench, 0).text,
                    "in part it runs in software: the is31fl3195 at 0x54 lacks the times");
    play_within(bench, 0, 8, CLOSE);
    rig_stop(bench);
}
