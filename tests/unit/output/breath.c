/* Offload to the timers of the 3733 and 3736. */
#include <math.h>

#include "tests/unit/output/watching.h"

SUITE(breath);

/* The chip starts a few milliseconds after its frame, and its ramp has 128 steps. */
#define CLOSE 0.04

#define SLOW TIMES(1.68f, 0.42f, 1.68f, 0.84f)

static glim_board *keypad(void) { return board_with(&glim_is31fl3733, 0, 8, RGB); }

Test(breath, an_offloaded_show_sends_nothing_and_needs_no_frames) {
    for (int type = 0; type < 2; type++) {
        const glim_show show = {
            LAYERS({SOLID(0x102040)}, {BREATHE(SLOW, COLOR(color, 0x0000ff)), ZONE(2, 3)})};
        rig *bench = rig_showing(board_with(all_types[type], 0, 8, RGB), NULL, &show);
        cr_assert_eq(glim_output_until(bench->output), GLIM_NEVER);
        cr_assert_eq(play_within(bench, 0, 10, CLOSE), 0);
        cr_assert(is_offloaded(bench, 2) && !is_offloaded(bench, 1));
        cr_assert_eq(engine_starts(bench, 0), 1);
        assert_contains(report_of(bench, 0).text,
                        "at 0x50 with rise = 1.68, hold = 0.42, fall = 1.68, off = 0.84");
        rig_stop(bench);
    }
}

Test(breath, registers_follow_tables_15_to_18) {
    const glim_show show = {LAYERS(
        {BREATHE(TIMES(0.84f, 0.21f, 3.36f, 107.52f), NUMBER(times, 612), WORD(start, "fall")),
         ZONE(0, 1)},
        {BREATHE(TIMES(26.88f, 26.88f, 0.21f, 0), NUMBER(times, 3), WORD(finish, "lit")),
         ZONE(1, 2)})};
    rig *bench = rig_showing(keypad(), NULL, &show);
    const int first = 0x02 + 4 * (register_of(bench, 2, 0) - 1);
    const int second = 0x02 + 4 * (register_of(bench, 2, 3) - 1);
    const int wanted[2][4] = {{2 << 5 | 1 << 1, 4 << 5 | 10 << 1, 2 << 4 | 2, 100},
                              {7 << 5 | 8 << 1, 0, 1 << 6, 2}};
    for (int i = 0; i < 4; i++) {
        cr_assert_eq(register_of(bench, 3, first + i), wanted[0][i], "%d", i);
        cr_assert_eq(register_of(bench, 3, second + i), wanted[1][i], "%d", i);
    }
    cr_assert_eq(register_of(bench, 3, 0x00), 0x03);
    cr_assert_eq(register_of(bench, 3, 0x01), 32);
    rig_stop(bench);
}

Test(breath, every_start_and_finish_ends_as_in_software) {
    const char *const starts[] = {"rise", "hold", "fall", "off"};
    for (int i = 0; i < 8; i++) {
        const glim_show show = {
            LAYERS({BREATHE(TIMES(0.84f, 0.21f, 0.84f, 0.42f), NUMBER(times, 2),
                            WORD(start, starts[i / 2]), WORD(finish, i % 2 ? "lit" : "dark"))})};
        rig *bench = rig_showing(keypad(), NULL, &show);
        cr_assert_eq(play_within(bench, 0, 8, CLOSE), 0, "case %d", i);
        cr_assert(is_offloaded(bench, 0));
        rig_stop(bench);
    }
}

Test(breath, a_fade_to_black_runs_on_a_timer_but_one_from_black_cannot) {
    const glim_show show = {
        LAYERS({&glim_effect_fade,
                GLIM_OPTIONS(COLOR(from, 0xff0000), COLOR(to, 0), NUMBER(duration, 0.9f),
                             NUMBER(delay, 0.4f)),
                ZONE(0, 1)},
               {&glim_effect_fade, GLIM_OPTIONS(NUMBER(duration, 0.84f)), ZONE(1, 1)},
               {&glim_effect_fade, GLIM_OPTIONS(COLOR(from, 0xff0000), NUMBER(duration, 0.84f)),
                ZONE(2, 1)})};
    rig *bench = rig_showing(keypad(), NULL, &show);
    assert_contains(report_of(bench, 0).text, "with delay = 0.42, duration = 0.84");
    assert_contains(report_of(bench, 1).text, "cannot end lit without a fall first");
    assert_contains(report_of(bench, 2).text, "only fade from or to black");
    play_within(bench, 0, 3, CLOSE);
    cr_assert(is_offloaded(bench, 0));
    rig_stop(bench);
}

Test(breath, the_global_current_is_the_height_and_other_leds_keep_their_light) {
    const glim_show show = {
        LAYERS({SOLID(0x604020)}, {BREATHE(SLOW, COLOR(color, 0x008080)), ZONE(0, 1)})};
    rig *bench = rig_showing(board_with(&glim_is31fl3733, 1, 8, RGB), NULL, &show);
    cr_assert_eq(register_of(bench, 3, 0x01), 56);
    rig_look(bench);
    cr_assert_lt(distance_of(bench, 5), 0.5 / 255);
    rig_brightness(bench, 0.5f);
    play_within(bench, 0, 5, CLOSE / 4);
    cr_assert_eq(register_of(bench, 3, 0x01), 28);
    cr_assert_eq(engine_starts(bench, 0), 1);
    rig_stop(bench);
}

Test(breath, equal_timings_share_a_timer_and_the_least_of_four_stays_in_software) {
    const glim_show show = {
        LAYERS({BREATHE(TIMES(0.84f, 0, 0.84f, 0)), ZONE(0, 1)},
               {BREATHE(TIMES(0.84f, 0.21f, 0.84f, 0), COLOR(color, 0xff0000)), ZONE(1, 2)},
               {BREATHE(TIMES(0.84f, 0.42f, 0.84f, 0)), ZONE(3, 2)},
               {BREATHE(TIMES(0.84f, 0.84f, 0.84f, 0)), ZONE(5, 2)},
               {BREATHE(TIMES(0.8f, 0, 0.9f, 0), COLOR(color, 0x00ff00)), ZONE(7, 1)})};
    rig *bench = rig_showing(keypad(), NULL, &show);
    play_within(bench, 0, 4, CLOSE);
    for (size_t led = 0; led < 8; led++) {
        cr_assert_eq(is_offloaded(bench, led), led != 1 && led != 2, "LED %zu", led);
    }
    assert_contains(report_of(bench, 1).text, "three timers");
    cr_assert_eq(engine_starts(bench, 0), 1);
    rig_stop(bench);
}

static void assert_refused(const glim_board *board, const glim_show *show, const char *reason) {
    rig *bench = rig_showing(board, NULL, show);
    const glim_fade_report report = report_of(bench, 0);
    cr_assert(report.unmet && !report.offloaded, "%s", report.text);
    assert_contains(report.text, reason);
    play_within(bench, 0, 1, 1.0 / 255);
    cr_assert_lt(glim_output_until(bench->output), 2);
    rig_stop(bench);
}

#define REQUIRED(...) BREATHE(WORD(offload, "require"), __VA_ARGS__)

Test(breath, what_the_chip_cannot_show_stays_in_software_with_the_reason) {
    assert_refused(keypad(), ONE_LAYER(REQUIRED(TIMES(1.2f, 0.3f, 2, 0))),
                   "tolerance of 20 %; the nearest timing that works is rise = 0.84, hold = 0.21, "
                   "fall = 1.68, off = 0");
    assert_refused(keypad(), ONE_LAYER(REQUIRED(TIMES(2, 0, 2, 0), NUMBER(tolerance, 0.1f))),
                   "tolerance of 10 %");
    assert_refused(keypad(), ONE_LAYER(REQUIRED(SLOW, COLOR(color, 0xff8000))),
                   "cannot make this colour");
    assert_refused(keypad(), ONE_LAYER(REQUIRED(SLOW, COLOR(color, 0x400000))), "so dim a colour");
    assert_refused(keypad(), ONE_LAYER(REQUIRED(SLOW, NUMBER(times, 4096))), "up to 4095");
    assert_refused(keypad(), ONE_LAYER(REQUIRED(SLOW, NUMBER(opacity, 0.5f))), "opacity");
    assert_refused(keypad(),
                   &(glim_show){LAYERS({SOLID(0xffffff)},
                                       {REQUIRED(SLOW, COLOR(color, 0x800000)), ZONE(0, 1)})},
                   "other LEDs on it need a higher one");
    assert_refused(
        keypad(),
        &(glim_show){LAYERS({REQUIRED(SLOW)}, {SOLID(0x808080), .blend = GLIM_BLEND_MULTIPLY})},
        "other layers");
    assert_refused(board_with(&glim_is31fl3741, 0, 8, RGB), ONE_LAYER(REQUIRED(SLOW)),
                   "is31fl3741 at 0x30 has no engine");
    glim_board *board = keypad();
    board->white = (glim_color){1, 0.8f, 0.7f};
    assert_refused(board, ONE_LAYER(REQUIRED(SLOW)), "white balance");
    board = keypad();
    board->max_ma = 5;
    assert_refused(board, ONE_LAYER(REQUIRED(SLOW)), "current limit");
}

Test(breath, never_keeps_the_declared_times) {
    rig *bench =
        rig_showing(keypad(), NULL, ONE_LAYER(BREATHE(TIMES(2, 0, 2, 0), WORD(offload, "never"))));
    play_within(bench, 0, 1.01, 1.0 / 255);
    cr_assert_float_eq(bench->last->r[0], 0.5, 1e-4);
    cr_assert_eq(engine_starts(bench, 0), 0);
    rig_stop(bench);
}

Test(breath, another_pwm_frequency_gives_other_times) {
    const glim_chip chip = {&glim_is31fl3733, .pwm_frequency = GLIM_PWM_3733_26700_HZ};
    rig *bench = rig_showing(with_chip(empty_board(), chip, 1, RGB), NULL,
                             ONE_LAYER(BREATHE(TIMES(1.2f, 0, 1.2f, 0.07f))));
    assert_contains(report_of(bench, 0).text, "rise = 1.12, hold = 0, fall = 1.12, off = 0.07");
    cr_assert_eq(play_within(bench, 0, 5, CLOSE), 0);
    rig_stop(bench);
}

Test(breath, a_covered_led_alone_goes_to_software_and_returns_in_step) {
    for (int i = 0; i < 4; i++) {
        cover splash = {0, i < 2 ? 1 : 8, 0.9, 2.6};
        const glim_show show = {
            LAYERS({BREATHE(TIMES(2, 0, 2, 0), COLOR(color, 0x00ffff))}, cover_layer(&splash))};
        rig *bench = rig_showing(
            keypad(), &(glim_emulation){.readings = i % 2 ? GLIM_READING_PWM_SCALES_BREATH : 0},
            &show);
        play_within(bench, 0, 2, CLOSE);
        cr_assert(!is_offloaded(bench, 0) && is_offloaded(bench, 1) == (i < 2));
        play_within(bench, 2, 2.7, CLOSE);
        cr_assert(is_offloaded(bench, 0));
        cr_assert_eq(play_within(bench, 2.7, 6, CLOSE), 0);
        cr_assert_eq(engine_starts(bench, 0), 1);
        rig_stop(bench);
    }
}

Test(breath, a_still_layer_over_part_of_it_needs_no_frames) {
    const glim_show show = {LAYERS({BREATHE(SLOW)}, {SOLID(0xff0000), ZONE(0, 1)})};
    rig *bench = rig_showing(keypad(), NULL, &show);
    cr_assert_eq(glim_output_until(bench->output), GLIM_NEVER);
    rig_stop(bench);
}

Test(breath, begun_in_mid_ramp_it_plays_in_software_until_the_next_part) {
    const glim_show show = {LAYERS({BREATHE(SLOW)})};
    rig *bench = rig_start(keypad(), NULL);
    rig_load(bench, &show);
    play_within(bench, 47, 47.8, 1.0 / 255); /* The eleventh rise ends at 47.88 s. */
    assert_contains(report_of(bench, 0).text, "from the next moment");
    cr_assert_not(is_offloaded(bench, 0));
    play_within(bench, 47.8, 48, CLOSE);
    cr_assert_eq(play_within(bench, 48, 56, CLOSE), 0);
    rig_stop(bench);
}

Test(breath, a_reload_leaves_an_unchanged_breath_running_and_replaces_a_changed_one) {
    const glim_show show = {LAYERS({BREATHE(TIMES(2, 0, 2, 0))})};
    rig *bench = rig_showing(keypad(), NULL, &show);
    rig_load(bench, &show);
    cr_assert_eq(rig_play(bench, 31), 0);
    cr_assert_eq(play_within(bench, 31.1, 35, CLOSE), 0);
    rig_load(bench, ONE_LAYER(BREATHE(TIMES(0.84f, 0, 0.84f, 0))));
    play_within(bench, 35, 38, 2 * CLOSE);
    cr_assert(is_offloaded(bench, 0) && engine_starts(bench, 0) == 2);
    rig_load(bench, ONE_LAYER(SOLID(0x336699)));
    play_within(bench, 38, 39, 1.0 / 255);
    rig_stop(bench);
}

Test(breath, after_a_pause_or_a_step_back_the_timers_start_anew) {
    for (int pauses = 0; pauses < 2; pauses++) {
        const glim_show show = {LAYERS({BREATHE(SLOW)})};
        rig *bench = rig_showing(keypad(), NULL, &show);
        play_within(bench, 0, 2, CLOSE);
        if (pauses) {
            glim_frame still = *bench->last;
            still.fades = NULL;
            still.changed = false;
            glim_output_submit(bench->output, &still);
        }
        bench->start_ns += 3000000000;
        play_within(bench, pauses ? 2 : 0, 6, CLOSE);
        cr_assert(is_offloaded(bench, 0) && engine_starts(bench, 0) == 2);
        rig_stop(bench);
    }
}

Test(breath, scenes_hand_over_through_their_transitions) {
    const glim_show show = {
        LAYERS({&glim_effect_scenes, GLIM_OPTIONS(NUMBER(transition_time, 0.5f)),
                LAYERS({&glim_effect_group, GLIM_OPTIONS(NUMBER(duration, 5)),
                        LAYERS({BREATHE(SLOW, COLOR(color, 0xff0000))})},
                       {&glim_effect_group, GLIM_OPTIONS(NUMBER(duration, 5)),
                        LAYERS({BREATHE(TIMES(0.9f, 0, 0.9f, 0))})})})};
    rig *bench = rig_showing(keypad(), NULL, &show);
    for (int scene = 0; scene < 4; scene++) {
        play_within(bench, 5 * scene, 5 * scene + 2.5, 2 * CLOSE);
        cr_assert(is_offloaded(bench, 0), "scene %d", scene);
        cr_assert_eq(play_within(bench, 5 * scene + 2.5, 5 * scene + 4.4, 2 * CLOSE), 0);
        play_within(bench, 5 * scene + 4.4, 5 * scene + 5, 2 * CLOSE);
    }
    rig_stop(bench);
}

Test(breath, synchronised_chips_stay_in_step_though_their_own_clocks_differ) {
    glim_board *board =
        with_chip(empty_board(), (glim_chip){&glim_is31fl3733, .sync = GLIM_SYNC_MASTER}, 1, RGB);
    with_chip(board, (glim_chip){&glim_is31fl3733, .sync = GLIM_SYNC_SLAVE}, 1, RGB);
    const glim_show show = {LAYERS({BREATHE(SLOW)})};
    rig *bench = rig_start(board, NULL);
    glim_emulated_set_clock_error(glim_emulated_board_chip(bench->emulated, 1), 0.1);
    rig_load(bench, &show);
    rig_play(bench, 0);
    cr_assert_eq(play_within(bench, 0, 20, CLOSE), 0);
    rig_stop(bench);
}
