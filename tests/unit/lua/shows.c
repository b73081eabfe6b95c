#include <pthread.h>
#include <string.h>

#include "tests/support/script.h"

SUITE(shows);

static const char *lit_leds(const char *board, const char *zone) {
    const glim_frame *frame =
        frame_at(play_text(board, text_of("return show { solid { 'red', zone = %s } }", zone)), 0);
    char *map = test_memory(frame->led_count + 1);
    for (size_t i = 0; i < frame->led_count; i++) {
        map[i] = frame->r[i] > 0 ? '#' : '.';
    }
    return map;
}

Test(shows, layers_blend_from_the_bottom_up) {
    playing *show = play_text(
        "grid:1x1", "return show { solid { color = '#ff0033' },\n"
                    "solid { color = { 0.5, 1, 1 }, blend = 'Multiply', opacity = 0.5 } }");
    assert_led(frame_at(show, 0), 0, 0.75, 0, 0.2);
    cr_assert(frame_at(show, 1)->until == GLIM_NEVER && show->next == GLIM_NEVER);
}

Test(shows, colours_come_in_every_form) {
    const char *forms[] = {"'#663399'",         "'#639'",
                           "'RebeccaPurple'",   "'rebecca purple'",
                           "{ 0.4, 0.2, 0.6 }", "{ r = 0.4, g = 0.2, b = 0.6 }"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        assert_led(
            frame_at(play_text("grid:1x1", text_of("return solid { Color = %s }", forms[i])), 0), 0,
            0.4, 0.2, 0.6);
    }
    assert_led(frame_at(play_text("grid:1x1", "return solid 'green'"), 0), 0, 0, 128 / 255.0, 0);
}

Test(shows, what_was_plainly_meant_just_works) {
    const char *texts[] = {"show { solid 'red' }",
                           "return solid 'red'",
                           "return { solid 'red' }",
                           "return show(solid 'red')",
                           "return show { { solid 'blue', { solid 'red' } } }",
                           "return show { false and solid 'blue', solid 'red' }",
                           "return show { show { solid 'red' } }"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_led(frame_at(play_text("grid:1x1", texts[i]), 0), 0, 1, 0, 0);
    }
    assert_led(frame_at(play_text("grid:1x1", "return show { solid 'red', opacity = 0.5 }"), 0), 0,
               0.5, 0, 0);
    assert_led(frame_at(play_text("grid:1x1", "return show {}"), 0), 0, 0, 0, 0);
}

Test(shows, zones_take_numbers_rectangles_lists_and_exceptions) {
    cr_assert_str_eq(lit_leds("grid:5x1", "{ 1, 4 / 2, 5 }"), "##..#");
    cr_assert_str_eq(lit_leds("grid:5x2", "{ x = 0.25, y = 0, width = 0.5, height = 0.5 }"),
                     ".###......");
    cr_assert_str_eq(lit_leds("grid:5x1", "{ { width = 0.3 }, { x = 1 } }"), "##..#");
    cr_assert_str_eq(lit_leds("grid:5x1", "{ except = 2 }"), "#.###");
    cr_assert_str_eq(lit_leds("grid:5x1", "{ 1, { 1, 2, 3, except = { 1, 2 } } }"), "#.#..");
    cr_assert_str_eq(lit_leds("grid:5x1", "{}"), ".....");
}

Test(shows, zones_take_tags_and_names_in_any_case) {
    const char *lit = lit_leds("tkl", "{ 'ESC', 'Function Keys', except = 'f2' }");
    cr_assert_eq(strncmp(lit, "##.##########.", 14), 0);
    cr_assert_null(strchr(lit + 14, '#'));
}

Test(shows, a_mistake_gives_its_line_and_the_nearest_name) {
    const char *cases[][3] = {
        {"solid {\n  opacity = 1,\n  colour = 'red' }", ":4: solid has no option", "\"color\"?"},
        {"effect { 'rainbw' }", ":2: unknown effect", "\"rainbow\"?"},
        {"effect { 'rainbow',\n sped = 1 }", ":3: rainbow has no option", "\"speed\"?"},
        {"effect { 'solid' }", ":2: ", "write solid {"},
        {"solid { zone = {\n 'wasd',\n 'arows' } }", ":4: unknown zone", "\"arrows\"?"},
        {"solid { 'red' },\nsolid { 'gren' }", ":3: unknown colour", "\"green\"?"},
        {"solid { 'ff8000' }", ":2: ", "\"#ff8000\"?"},
        {"solid { blend = 'scren' }", ":2: blend cannot be", "\"screen\"?"},
        {"effect { 'noise', palette = 'ocen' }", ":2: unknown palette", "\"ocean\"?"},
        {"soild { 'red' }", ":2: ", "\"solid\"?"},
        {"solid { color = { 255, 128, 0 } }", ":2: ", "divide by 255"},
        {"solid { 1, 0, 0 }", ":2: ", "braces of its own"},
        {"solid { color = 0xff0000 }", ":2: ", "#rrggbb"},
        {"solid { color = { 0 / 0, 0, 0 } }", ":2: ", "NaN"},
        {"solid { opacity = 50 }", ":2: opacity must be a number from 0 to 1", "not 50"},
        {"solid { opacity = '1' }", ":2: ", "not \"1\""},
        {"solid('red', 1)", ":2: ", "with braces"},
        {"solid {}\n{ 'red' }", ":2: ", "comma"},
        {"missing, solid {}", ":1: ", "item 1 of show is nil"},
        {"function() end", ":1: ", "shader { ... }"},
        {"{ color = 'red' }", ":1: ", "solid or effect missing"},
        {"solid { zone = { 0, 0, 1, 1 } }", ":2: ", "a rectangle is"},
        {"solid { color = param { 'c', 'gren' } }", ":2: ", "\"green\"?"},
        {"solid { color = param { 'c', 1 } }", ":2: ", "holds a number"},
        {"param { 'a', 1 }, param { 'A', 2 }", ":2: ", "declared twice"},
        {"param { 'a', 3, min = 0, max = 2 }", ":2: ", "from 0 to 2"},
        {"param { 'a=b' }", ":2: ", "--set"},
        {"param { 'a', 1 } < 2", ":2: ", ".value"},
        {"scenes { scene { 'day' }, scene = 'dai' }", ":2: ", "\"day\"?"},
        {"scenes { scene { 'a' }, scene { 'A' } }", ":2: ", "two scenes"},
        {"keyframes { { 2, 0 }, { 1, 1 } }", ":2: ", "keyframe 2"},
        {"keyframes { 0, 1 }", ":2: ", "{ seconds, value }"},
        {"wait(1)", ":2: ", "inside sequence"},
        {"solid { 'red' } solid {}", ":2: ", "'}' expected"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *error = load_error("tkl", text_of("return show {\n%s\n}", cases[i][0]));
        cr_expect(strstr(error, text_of("show.lua%s", cases[i][1])) == error &&
                      strstr(error, cases[i][2]),
                  "%s gives %s", cases[i][0], error);
    }
    assert_contains(load_error("tkl", "solid 'red'"), "return show {");
    assert_contains(load_error("tkl", "return solid 'red', solid 'blue'"), "several layers");
    assert_contains(load_error("tkl", "return { chips = {}, leds = {} }"), "--board");
    assert_contains(load_error("tkl", "\nerror {}"), "show.lua:2: error() was called with a table");
}

Test(shows, an_undefined_name_gets_a_warning) {
    playing *show = play_text(
        "grid:1x1", "local level = 1 count = (count or 0) + 1\nreturn solid { color = red }");
    assert_contains(show->printed, "show.lua:2: \"red\" is not defined");
    cr_assert_null(strstr(show->printed, "count"));
}

Test(shows, a_test_that_cannot_see_a_params_value_gets_a_warning) {
    const char *futile[] = {"if caps then end", "x = caps and 1", "x = not caps",
                            "x = caps == true", "x = 1 ~= caps",  "while caps do end"};
    const char *sound[] = {"if caps.value then end",
                           "x = 1 == caps * 2",
                           "x = 2 * caps == 1",
                           "x = x.caps and 1",
                           "-- if caps then\n",
                           "x = 'if caps then' .. [[\nnot caps ]]",
                           "if fixed == 1 then end",
                           "if caps > 0 and x then end",
                           "if x < caps and x then end",
                           "x = x and caps",
                           "local caps = caps.value if caps then end"};
    const char *format = "local caps = live 'caps_lock' local fixed = param { 'n', 1 }.value\n"
                         "local function f(x) %s end return {}";
    for (size_t i = 0; i < sizeof futile / sizeof *futile; i++) {
        const char *printed = play_text("grid:1x1", text_of(format, futile[i]))->printed;
        cr_expect(strstr(printed, "show.lua:2: ") && strstr(printed, "caps.value"), "%s",
                  futile[i]);
    }
    for (size_t i = 0; i < sizeof sound / sizeof *sound; i++) {
        cr_expect(!*play_text("grid:1x1", text_of(format, sound[i]))->printed, "%s", sound[i]);
    }
}

Test(shows, params_and_live_values_become_typed_inputs) {
    playing *show = play_text(
        "grid:1x1", "param { 'n', 2, min = 1, max = 3, help = 'How many' } param { 'c', 'red' }\n"
                    "param { 'f', true } param { 't', 'red', type = 'text' }\n"
                    "param { 'w', 'B', choices = { 'a', 'b' } } live 'clock' live 'caps_lock'\n"
                    "live 'volume' live 'volume' return show {}");
    const glim_show *data = glim_script_show(show->script);
    const glim_type types[] = {GLIM_TYPE_NUMBER, GLIM_TYPE_COLOR, GLIM_TYPE_FLAG, GLIM_TYPE_TEXT,
                               GLIM_TYPE_CHOICE, GLIM_TYPE_TEXT,  GLIM_TYPE_FLAG, GLIM_TYPE_NUMBER};
    cr_assert_eq(data->input_count, 8);
    for (size_t i = 0; i < 8; i++) {
        cr_assert(data->inputs[i].type == types[i] &&
                  glim_script_input_is_live(show->script, i) == (i > 4));
    }
    cr_assert(data->inputs[0].initial.number == 2 && data->inputs[0].max == 3);
    cr_assert_str_eq(data->inputs[0].help, "How many");
    cr_assert_str_eq(data->inputs[4].initial.text, "b");
}

Test(shows, arithmetic_on_a_param_follows_it_without_lua) {
    playing *show = play_text(
        "grid:1x1", "local n = param { 'n', 1 }\n"
                    "return solid { 'white', opacity = (-n + 2 ^ n + 7 // n + n % 2) / 20 }");
    assert_led(frame_at(show, 0), 0, 0.45, 0.45, 0.45);
    glim_compositor_set_number(show->compositor, "n", 3);
    assert_led(frame_at(show, 0), 0, 0.4, 0.4, 0.4);
    cr_assert_not(glim_script_needs_lua(show->script, &(glim_error){0}));
    assert_contains(load_error("grid:1x1", "local n = param 'n' for i = 1, 99 do n = n + n end"),
                    "64 terms");
}

Test(shows, params_act_as_their_values_while_the_show_plays) {
    playing *show = play_text(
        "grid:1x1", "local n, on, c = param { 'n', 0.5 }, live 'caps_lock', param { 'c', 'blue' }\n"
                    "return solid { function(t) print('n is ' .. n)\n"
                    "  return n > 0.6 and n * t or 0, on.value and 1 or 0 / 0, c.b end }");
    assert_led(frame_at(show, 0.5), 0, 0, 0, 1);
    glim_compositor_set_number(show->compositor, "n", 0.75f);
    glim_compositor_set_number(show->compositor, "caps_lock", 1);
    assert_led(frame_at(show, 0.5), 0, 0.375, 1, 1);
    assert_contains(show->printed, "show.lua:2: n is 0.75\n");
}

Test(shows, a_colour_may_be_made_of_params) {
    playing *show =
        play_text("grid:1x1", "local n = param { 'n', 0.5 } return solid { { n, 0, 1 - n } }");
    glim_compositor_set_number(show->compositor, "n", 0.25f);
    assert_led(frame_at(show, 0), 0, 0.25, 0, 0.75);
}

Test(shows, keyframes_ease_and_loop) {
    playing *show =
        play_text("grid:1x1", "return solid { keyframes { { 0, 'red' }, { 2, 'blue' },\n"
                              "{ 3, 'lime', 'step' }, loop = 'ping-pong' } }");
    assert_led(frame_at(show, 0.5), 0, 0.75, 0, 0.25);
    assert_led(frame_at(show, 2.9), 0, 0, 0, 1);
    assert_led(frame_at(show, 400 * 86400.0 + 5.5), 0, 0.75, 0, 0.25);
    show = play_text(
        "grid:1x1",
        "return solid { 'red', opacity = keyframes { { 0, 0 }, { 3, 1 }, ease = 'sine' } }");
    assert_led(frame_at(show, 1), 0, 0.25, 0, 0);
    assert_led(frame_at(show, 9), 0, 1, 0, 0);
}

Test(shows, a_group_shows_through_its_mask) {
    playing *show =
        play_text("grid:2x1", "return show { solid 'blue', group { solid 'red', opacity = 0.5,\n"
                              "mask = { solid { 'white', zone = 2 } } } }");
    assert_led(frame_at(show, 0), 0, 0, 0, 1);
    assert_led(frame_at(show, 0), 1, 0.5, 0, 0.5);
}

Test(shows, a_playlist_gives_each_layer_its_turn) {
    playing *show = play_text(
        "grid:1x1", "return playlist { solid 'red', scene { 'long', solid 'lime', duration = 5 },\n"
                    "group { solid 'blue' }, duration = 2 }");
    assert_led(frame_at(show, 1.9), 0, 1, 0, 0);
    assert_led(frame_at(show, 2.5), 0, 0.5, 0.5, 0);
    assert_led(frame_at(show, 6.9), 0, 0, 1, 0);
    assert_led(frame_at(show, 8.5), 0, 0, 0, 1);
    assert_led(frame_at(show, 10.5), 0, 1, 0, 0);
}

Test(shows, a_param_chooses_the_scene_or_the_palette) {
    playing *show = play_text(
        "grid:1x1", "return scenes { solid { 'red', name = 'a' }, scene { 'b', solid 'blue' },\n"
                    "transition = 'cut', scene = param { 'mode', choices = { 'a', 'b' } } }");
    assert_led(frame_at(show, 100), 0, 1, 0, 0);
    glim_compositor_set_text(show->compositor, "mode", "b");
    assert_led(frame_at(show, 101), 0, 0, 0, 1);
    show = play_text(
        "grid:1x1",
        "return effect { 'noise', palette = param { 'p', choices = { 'fire', 'mono' } } }");
    cr_assert_gt(frame_at(show, 0)->r[0], frame_at(show, 0)->b[0]);
    glim_compositor_set_text(show->compositor, "p", "mono");
    cr_assert_eq(frame_at(show, 0)->r[0], frame_at(show, 0)->b[0]);
}

Test(shows, a_gradient_spreads_its_unplaced_colours) {
    playing *show =
        play_text("grid:1x1", "local g = gradient { 'black', 'red', { 0.5, 'lime' }, 'blue' }\n"
                              "return solid { function(t) return g(t) end }");
    assert_led(frame_at(show, 0.125), 0, 0.5, 0, 0);
    assert_led(frame_at(show, 0.75), 0, 0, 0.5, 0.5);
    assert_led(frame_at(show, 7), 0, 0, 0, 1);
    /* Halfway in Oklab is lightness 0.5, which is 0.125 in linear light and 0.3886 in sRGB. */
    show = play_text("grid:1x1",
                     "return solid { { gradient { 'black', 'white', mix = 'oklab' }(0.5) } }");
    cr_assert_float_eq(frame_at(show, 0)->g[0], 0.3886, 1e-3);
}

Test(shows, a_show_can_look_at_its_board) {
    playing *show = play_text(
        "tkl", "local a = board.leds('a')[1]\n"
               "print(board.count, board.columns, board.rows, board.has 'logo', board:has 'x1',\n"
               "#board.leds(), a.name, a.column, a.row) return {}");
    assert_contains(show->printed, "90  18  6  true  false  90  a  2  3\n");
}

Test(shows, a_failing_layer_is_reported_once_and_the_others_go_on) {
    playing *show = play_text(
        "grid:1x1",
        "return show { solid 'red',\n"
        "solid { 'lime', blend = 'add', opacity = function(t)\n"
        "  if t < 1 then return 1 end end },\n"
        "draw { function(c, t) c:clear 'blue' assert(t < 2, 'late') end, blend = 'add' } }");
    assert_led(frame_at(show, 0), 0, 1, 1, 1);
    assert_led(frame_at(show, 1), 0, 1, 0, 1);
    assert_contains(play_error(show), "show.lua:2: the function for opacity returned nothing");
    assert_led(frame_at(show, 2), 0, 1, 0, 0);
    cr_assert_str_eq(play_error(show), "show.lua:4: late");
    cr_assert(frame_at(show, 3)->until == GLIM_NEVER);
    cr_assert_str_eq(play_error(show), "");
}

Test(shows, layers_know_their_lines_and_whether_they_need_lua) {
    playing *show = play_text("grid:1x1", "local unused = draw { function() end }\n"
                                          "return show { group {\n solid 'red',\n"
                                          "solid { opacity = function() return 1 end } } }");
    const glim_layer *inner = glim_script_show(show->script)->layers[0].layers;
    cr_assert(glim_script_origin(&inner[0])->line == 3 &&
              !glim_script_origin(&inner[0])->needs_lua);
    cr_assert_str_eq(glim_script_origin(&inner[1])->kind, "solid");
    glim_error why;
    cr_assert(glim_script_needs_lua(show->script, &why) && why.line == 4);
    assert_contains(why.text, "use keyframes");
}

static void *load_many(void *board) {
    const glim_script_config config = {board};
    glim_script *script = NULL;
    for (int i = 0; i < 50; i++) {
        glim_script_free(script);
        script = glim_script_load_text("return effect 'rainbow'", "other", ".", &config,
                                       &(glim_error){0});
    }
    return script;
}

Test(shows, one_loads_on_a_second_thread_while_another_plays) {
    playing *show = play_text("grid:1x1", "return solid { function(t) return t / 1000, 0, 0 end }");
    pthread_t loader;
    cr_assert_eq(pthread_create(&loader, NULL, load_many, (void *)show->board), 0);
    for (int i = 0; i < 1000; i++) {
        assert_led(frame_at(show, i), 0, i / 1000.0, 0, 0);
    }
    void *loaded = NULL;
    pthread_join(loader, &loaded);
    cr_assert(loaded);
    glim_script_free(loaded);
}
