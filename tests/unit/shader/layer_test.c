/* The shader layer and its functions, as a show sees them. */
#include "tests/unit/shader/player.h"

#include <math.h>

static glim_loaded_board *board;

static void enter(void) {
    test_enter();
    board = scattered_board(40);
}

static void leave(void) {
    glim_board_free(board);
    test_leave();
}

TestSuite(layer, .init = enter, .fini = leave, .timeout = 600);

/* LED 1 is at x = y = 1, which keeps a call from being folded into a constant. */
Test(layer, the_functions_give_their_stated_values_compiled_and_in_lua) {
    static const struct {
        const char *call;
        double value;
    } cases[] = {{"fract(-1.25 * x)", 0.75},
                 {"mod(-x, 0.75)", 0.5},
                 {"round(0.5 * x)", 1},
                 {"-sign(-3 * x)", 1},
                 {"clamp(x, 0.1, 0.4)", 0.4},
                 {"clamp(3 * x) / 2", 0.5},
                 {"mix(0.2, 0.6, x / 4)", 0.3},
                 {"remap(3 * x, 2, 6)", 0.25},
                 {"remap(3 * x, 2, 6, 1, 0.6)", 0.9},
                 {"step(1, x)", 1},
                 {"smoothstep(0, 4, x)", 5.0 / 32},
                 {"less(x, 1) + greater(x, 0) / 2 + equal(x, y) / 4", 0.75},
                 {"between(x, 1, 1)", 1},
                 {"choose(x - 1, 1, 0.3) + choose(x > 0, 0.1, 0) + choose(nil, x, 0)", 0.4},
                 {"length(0.3 * x, 0.4)", 0.5},
                 {"distance(x, y, 0.4, 0.2)", 1},
                 {"wave(x / 12)", 0.75},
                 {"triangle(x * 1.875)", 0.25},
                 {"square(x * 1.4) + square(x * 1.4, 0.3)", 1},
                 {"atan2(x, -y) / tau", 0.375},
                 {"log(8 * x, 2) / 4", 0.75},
                 {"pow(x / 4, 1.5)", 0.125},
                 {"(hsv(x / 4, 0.5, 0.8))", 0.6},
                 {"cell_noise(x + 0.2, 0.9) == noise(1, 0, 0) and 1 or 0", 1}};
    for (size_t i = 0; i < 2 * (sizeof cases / sizeof *cases); i++) {
        const char *chunk = text_of("function f(x, y) return %s, 0, 0 end", cases[i / 2].call);
        player playing = play(i % 2 ? show_in_lua(chunk) : compiled_show(chunk), board);
        cr_assert(draw_at(&playing, 0), "%s", playing.error.text);
        cr_expect((report_of(&playing)->program == NULL) == i % 2, "%s", chunk);
        cr_expect_float_eq(playing.frame->r[1], cases[i / 2].value, 1e-5, "%s", chunk);
        stop(&playing);
    }
}

Test(layer, a_shader_without_time_is_drawn_once_and_again_when_a_param_changes) {
    player playing = play("local p = param { 'p', 0.5 }\n"
                          "on_key(function() end)\n"
                          "return show { shader { function(x) return sqrt(x) * p, 0, 0 end } }",
                          board);
    draw_at(&playing, 0);
    glim_compositor_key(playing.compositor, 0, true);
    draw_at(&playing, 1);
    cr_assert(!playing.frame->changed && playing.frame->until == GLIM_NEVER);
    glim_compositor_set_number(playing.compositor, "p", 0.25f);
    draw_at(&playing, 2);
    cr_assert(playing.frame->changed && playing.frame->r[1] == 0.25f);
    cr_assert(report_of(&playing)->program);
    stop(&playing);
}

Test(layer, kept_terms_follow_a_param) {
    player playing = play("local p = param { 'p', 0.25, min = 0, max = 1 }\n"
                          "return show { shader { function(x, y, t)\n"
                          "  return math.sqrt(x * math.abs(p)) + t, 0, 0 end } }",
                          board);
    cr_assert_gt(report_of(&playing)->program->kept_count, 0);
    draw_at(&playing, 0.125);
    cr_assert_eq(playing.frame->r[1], 0.625f);
    glim_compositor_set_number(playing.compositor, "p", 0.0625f);
    draw_at(&playing, 0.25);
    cr_assert_eq(playing.frame->r[1], 0.5f);
    stop(&playing);
}

Test(layer, a_variable_that_other_code_changes_shows_in_the_same_frame) {
    static const char *const variables[][2] = {{"local v = 0", "v"},
                                               {"v = 0", "v"},
                                               {"local c = { v = 0 }", "c.v"},
                                               {"local c = {}", "c[1]"}};
    static const char *const changers[] = {
        "sequence(function() wait(1) %s = 1 end)",
        "layers[2] = draw { function(canvas, t) if t >= 1 then %s = 1 end end }",
        "layers[2] = solid { opacity = function(t) if t >= 1 then %s = 1 end return 0 end }"};
    for (size_t i = 0; i < 12; i++) {
        const char *const *variable = variables[i / 3];
        const char *text =
            text_of("%s\nlocal layers = { shader { function() return %s or 0, 0, 0 end } }\n%s\n"
                    "return show(layers)",
                    variable[0], variable[1], text_of(changers[i % 3], variable[1]));
        player playing = play(text, board);
        draw_at(&playing, 0);
        draw_at(&playing, 0.5);
        cr_assert(report_of(&playing)->program && playing.frame->r[0] == 0, "%s", text);
        draw_at(&playing, 1);
        cr_assert(!report_of(&playing)->program && playing.frame->r[0] == 1, "%s", text);
        assert_contains(report_of(&playing)->remark, "show.lua:2: it reads ");
        stop(&playing);
    }
}

Test(layer, a_replaced_function_is_not_taken_for_the_original) {
    player playing = play("local layer = shader { function(x) return sin(x), math.cos(x), 0 end }\n"
                          "sin, math.cos = function(v) return v / 4 end, math.sqrt\n"
                          "return show { layer }",
                          board);
    draw_at(&playing, 0);
    cr_assert(report_of(&playing)->program);
    cr_assert(playing.frame->r[1] == 0.25f && playing.frame->g[1] == 1);
    stop(&playing);
}

Test(layer, only_a_shader_in_lua_makes_the_show_need_lua) {
    glim_error why;
    player compiled = play(compiled_show("function f(x) return x, x, x end"), board);
    player plain = play(compiled_show("function f(x)\nreturn math.random(), x, x end"), board);
    cr_assert_not(glim_script_needs_lua(compiled.script, &why));
    cr_assert(glim_script_needs_lua(plain.script, &why));
    assert_contains(why.text, "show.lua:2: random");
    cr_assert_eq(report_of(&plain)->line, 2);
    stop(&compiled);
    stop(&plain);
}

Test(layer, wrong_results_are_errors_that_say_what_to_write) {
    static const char *const cases[][2] = {
        {"return x", "but g is nil; for a grey, return v, v, v"},
        {"return hsv(x, 1, 1), 0.5", "write hsv(h, s, v, alpha)"},
        {"return 'red'", "but r is \"red\""},
        {"return x, x, x, true", "but alpha is true"},
        {"return mix(x, nil, 1)", "show.lua:1: bad argument #2 to 'mix'"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        player playing = play(compiled_show(text_of("function f(x) %s end", cases[i][0])), board);
        cr_assert_not(draw_at(&playing, 0));
        assert_contains(playing.error.text, cases[i][1]);
        stop(&playing);
    }
}

Test(layer, while_loading_a_param_is_never_frozen_without_a_word) {
    glim_error error;
    cr_assert_not(glim_script_load_text("return show { solid { opacity = sin(param { 'p', 1 }) } }",
                                        "show.lua", ".", &(glim_script_config){board}, &error));
    assert_contains(error.text, "show.lua:1: a changing value cannot be passed");
    player playing =
        play("return show { solid { 'red', opacity = max(param { 'p', 0 }, 0.25) } }", board);
    draw_at(&playing, 0);
    cr_assert_eq(playing.frame->r[0], 0.25f);
    glim_compositor_set_number(playing.compositor, "p", 0.5f);
    draw_at(&playing, 1);
    cr_assert_eq(playing.frame->r[0], 0.5f);
    stop(&playing);
}

Test(layer, a_fast_wave_keeps_its_phase_on_day_400) {
    player playing = play(compiled_show("function f(x, y, t)\n"
                                        "  return 0.5 + 0.5 * sin(x * 9 + t * 40), 0, 0 end"),
                          board);
    for (int frame = 0; frame < 60; frame++) {
        const double time = 400 * DAY + frame / 60.0;
        draw_at(&playing, time);
        cr_assert_float_eq(playing.frame->r[1], 0.5 + 0.5 * sin(9 + time * 40), 1e-5);
    }
    stop(&playing);
}
