#include <string.h>

#include "tests/support/script.h"

SUITE(sequences);

/* `level` is the red of every LED. */
static playing *play_level(const char *board, const char *code) {
    return play_text(board, text_of("local level = live 'level' %s\n"
                                    "return solid { 'red', opacity = level }",
                                    code));
}

#define assert_level(show, time, level) assert_led(frame_at(show, time), 0, level, 0, 0)

static void press(playing *show, const char *name, bool down) {
    glim_compositor_key(show->compositor, (size_t)glim_board_find_led(&show->board->board, name),
                        down);
}

static const char pulse[] = "sequence(function() while true do\n"
                            "wait(1) fade_to(level, 1, 2) wait(0.5) set(level, 0) end end)";

Test(sequences, waits_and_fades_read_as_straight_lines) {
    playing *show = play_level("grid:1x1", pulse);
    assert_level(show, 0, 0);
    cr_assert_float_eq(show->next, 1, 1e-5);
    assert_level(show, 1.5, 0.25);
    cr_assert_eq(show->next, 1.5);
    assert_level(show, 3.25, 1);
    cr_assert_float_eq(show->next, 3.5, 1e-5);
    assert_level(show, 3.5, 0);
    cr_assert(glim_script_needs_lua(show->script, &(glim_error){0}));
}

Test(sequences, the_frame_rate_changes_nothing) {
    const int rates[] = {1, 7, 60};
    for (size_t i = 0; i < 3; i++) {
        playing *show = play_level("grid:1x1", pulse);
        for (int frame = 0; frame < 100 * rates[i]; frame++) {
            frame_at(show, (double)frame / rates[i]);
        }
        assert_level(show, 100, 0.5); /* 28 rounds of 3.5 s, and 2 s */
    }
}

Test(sequences, a_late_start_is_replayed_and_a_very_late_one_goes_on_smoothly) {
    assert_level(play_level("grid:1x1", pulse), 3502, 0.5);
    playing *show = play_level("grid:1x1", pulse);
    const double start = 400 * 86400.0;
    int rising = 0;
    float last = frame_at(show, start)->r[0];
    for (int frame = 1; frame <= 420; frame++) {
        const float level = frame_at(show, start + frame / 60.0)->r[0];
        rising += fabsf(level - last - 1.0f / 120) < 1e-4f;
        last = level;
    }
    cr_assert(rising >= 238 && rising <= 240, "%d", rising);
    cr_assert_str_eq(play_error(show), "");
}

Test(sequences, they_go_on_when_time_goes_back) {
    playing *show = play_level("grid:1x1", pulse);
    assert_level(show, 37, 0.5);
    assert_level(show, 0, 0.5);
    assert_level(show, 0.5, 0.75);
}

Test(sequences, they_run_in_the_order_of_their_clocks) {
    playing *show =
        play_level("grid:1x1", "log = '' every(0.3, function() log = log .. 'a' end)\n"
                               "every(0.2, function(t) log = log .. 'b' wait(0.1) end)\n"
                               "sequence(function() wait(0.55) print(log, now()) end)");
    frame_at(show, 1);
    assert_contains(show->printed, "abbab  0.55\n");
}

Test(sequences, a_wait_of_nothing_lasts_one_frame) {
    playing *show = play_level(
        "grid:1x1", "sequence(function() while true do set(level, level + 0.25) wait() end end)");
    assert_level(show, 0, 0.25);
    assert_level(show, 50, 0.5);
    cr_assert_eq(show->next, 50);
}

Test(sequences, colours_fade_and_the_later_change_wins) {
    playing *show =
        play_text("grid:1x1", "local c = live { 'c', 'red' } return show { solid { c },\n"
                              "sequence(function() fade_to(c, 'blue', 3, 'sine') end),\n"
                              "sequence(function() wait(2) set(c, 0, 1, 0) end) }");
    assert_led(frame_at(show, 1), 0, 0.75, 0, 0.25);
    assert_led(frame_at(show, 2.5), 0, 0, 1, 0);
    assert_led(frame_at(show, 4), 0, 0, 1, 0);
    cr_assert(show->next == GLIM_NEVER);
}

Test(sequences, one_waits_for_a_key_and_changes_scene) {
    playing *show = play_text(
        "tkl", "sequence(function() print(wait_key('arrows').name) set_scene 'b' end)\n"
               "return scenes { scene { 'a', solid 'red' }, scene { 'b', solid 'blue' } }");
    frame_at(show, 0);
    cr_assert(show->next == GLIM_NEVER);
    press(show, "a", true);
    press(show, "up", false);
    assert_led(frame_at(show, 1), 0, 1, 0, 0);
    press(show, "up", true);
    frame_at(show, 2);
    assert_led(frame_at(show, 2.5), 0, 0.5, 0, 0.5);
    cr_assert_str_eq(show->printed, "show.lua:1: up\n");
}

Test(sequences, handlers_get_their_keys_in_order_and_may_wait) {
    playing *show =
        play_level("tkl", "on_key(function(key) print('down', key.name, key.row) end)\n"
                          "on_release('esc', function() set(level, 1) fade_to(level, 0, 2) end)");
    press(show, "esc", true);
    press(show, "a", true);
    press(show, "a", false);
    assert_level(show, 1, 0);
    cr_assert_str_eq(show->printed, "show.lua:1: down  esc  0\nshow.lua:1: down  a  3\n");
    press(show, "esc", false);
    assert_level(show, 2, 1);
    assert_level(show, 3, 0.5);
}

Test(sequences, a_failing_handler_is_reported_once) {
    playing *show = play_level("tkl", "on_key(function()\nset_scene 'nowhere' end)\n"
                                      "on_key(function() set(level, level + 0.25) end)");
    for (int i = 1; i <= 3; i++) {
        press(show, "a", true);
        assert_level(show, i, 0.25 * i);
        cr_assert_str_eq(play_error(show), i == 1 ? "show.lua:2: unknown scene \"nowhere\"" : "");
    }
}

Test(sequences, keys_that_outrun_their_handlers_are_passed_over) {
    playing *show =
        play_level("tkl", "on_key(function() set(level, level + 1 / 512) wait(100) end)");
    for (int i = 0; i < 1000; i++) {
        press(show, "a", true);
        frame_at(show, i / 60.0);
    }
    assert_level(show, 20, 0.5);
    cr_assert_str_eq(play_error(show), "");
}

Test(sequences, waiting_works_inside_pcall_but_not_inside_draw) {
    playing *show = play_level(
        "grid:1x1", "sequence(function() print(pcall(function() wait(1) error('x', 0) end)) end)");
    frame_at(show, 2);
    assert_contains(show->printed, "false  x");
    show = play_text("grid:1x1", "return draw { function() wait(1) end }");
    frame_at(show, 0);
    assert_contains(play_error(show), "wait works only directly inside sequence");
}

Test(sequences, a_long_life_of_short_ones_holds_no_memory) {
    playing *show =
        play_level("tkl", "every(0.01, function() local big = ('x'):rep(4000) .. now()\n"
                          "sequence(function() wait(0.01) set(level, #big > 0) end) end)");
    for (int frame = 0; frame < 4000; frame++) { /* 160 MB in all */
        frame_at(show, frame * 0.1);
    }
    cr_assert_str_eq(play_error(show), "");
    assert_level(show, 400, 1);
}
