#include <stdlib.h>
#include <string.h>

#include "tests/unit/core/layers.h"

SUITE(compositor);

Test(compositor, the_frame_starts_black) {
    const glim_frame *frame = glim_compositor_draw(strip(3, &(glim_show){0}), 0);
    cr_assert(frame->r[0] == 0 && frame->g[1] == 0 && frame->b[2] == 0);
    cr_assert(frame->changed && frame->until == GLIM_NEVER);
}

Test(compositor, x_and_y_span_the_bounding_box_and_a_flat_axis_reads_a_half) {
    const glim_led leds[] = {{.x = -2, .y = 7}, {.x = 0, .y = 7}, {.x = 6, .y = 7}};
    const glim_board board = {.leds = leds, .led_count = 3};
    float x[3];
    float y[3];
    const glim_layout layout = glim_layout_of(&board, (glim_window){0}, x, y);
    cr_assert(x[0] == 0 && x[1] == 0.25f && x[2] == 1 && y[1] == 0.5f);
    cr_assert(layout.width == 1 && layout.height == 0 && layout.columns == 9 && layout.rows == 1);
}

Test(compositor, a_window_has_the_very_coordinates_of_its_part_of_the_canvas) {
    float whole_x[26 * 9];
    float whole_y[26 * 9];
    float x[13 * 9];
    float y[13 * 9];
    const glim_layout whole = glim_layout_of(test_grid(26, 9), (glim_window){0}, whole_x, whole_y);
    const glim_layout half = glim_layout_of(test_grid(13, 9), (glim_window){26, 9, 13, 0}, x, y);
    for (int i = 0; i < 13 * 9; i++) {
        const int there = i / 13 * 26 + 13 + i % 13;
        cr_assert(x[i] == whole_x[there] && y[i] == whole_y[there]);
    }
    cr_assert(half.height == whole.height && half.columns == 26 && whole.height == 8.0f / 25);
}

Test(compositor, a_zone_paints_its_runs_and_nothing_else) {
    const glim_run runs[] = {{1, 2}, {250, 10}, {599, 1}};
    const glim_show show = {LAYERS({GREY(1), .zone = {runs, 3}})};
    const glim_frame *frame = glim_compositor_draw(strip(600, &show), 0);
    for (int i = 0; i < 600; i++) {
        cr_assert(frame->r[i] == (i == 1 || i == 2 || (i >= 250 && i < 260) || i == 599), "%d", i);
    }
}

static glim_status status_of(const glim_show *show, size_t bytes_short) {
    const glim_compositor_config config = {test_grid(4, 1), show};
    const size_t size = glim_compositor_size(&config) - bytes_short;
    glim_compositor *compositor = NULL;
    char *memory = test_memory(size + 1);
    return glim_compositor_init(&compositor, &config, memory + 1, size);
}

Test(compositor, a_faulty_show_or_too_little_memory_is_refused) {
    cr_assert(status_of(&(glim_show){LAYERS({GREY(1)})}, 0) == GLIM_OK);
    cr_assert(status_of(&(glim_show){LAYERS({GREY(1)})}, 1) == GLIM_ERROR_MEMORY);
    cr_assert(status_of(&(glim_show){LAYERS({GREY(1), RUN(3, 2)})}, 0) == GLIM_ERROR_INVALID);
    cr_assert(status_of(&(glim_show){LAYERS({.name = "no effect"})}, 0) == GLIM_ERROR_INVALID);
    const glim_layer misspelt[] = {
        {&glim_effect_solid, GLIM_OPTIONS(NUMBER("colour", 1))},
        {&glim_effect_scenes, GLIM_OPTIONS(WORD("transition", "swipe"))}};
    cr_assert(status_of(&(glim_show){misspelt, 1}, 0) == GLIM_ERROR_NAME);
    cr_assert(status_of(&(glim_show){misspelt + 1, 1}, 0) == GLIM_ERROR_NAME);
    const glim_layer dangling = {&glim_effect_solid,
                                 GLIM_OPTIONS({"color", .signal = &(glim_signal){.input = 0}})};
    cr_assert(status_of(&(glim_show){&dangling, 1}, 0) == GLIM_ERROR_INVALID);
    glim_layer circle = {&glim_effect_group, .layer_count = 1};
    circle.layers = &circle;
    cr_assert(status_of(&(glim_show){&circle, 1}, 0) == GLIM_ERROR_INVALID);
}

Test(compositor, still_hidden_and_transparent_layers_cost_nothing) {
    probe hidden = {0};
    probe low = {GLIM_NEVER};
    probe moving = {0, GLIM_COVER_PARTIAL, .alpha = 0.5f};
    probe high = {GLIM_NEVER, GLIM_COVER_PARTIAL, .alpha = 0.5f};
    probe clear = {0};
    const glim_show show = {
        LAYERS({&probe_effect, .data = &hidden}, {&probe_effect, .data = &low},
               {&probe_effect, .data = &moving}, {&probe_effect, .data = &high},
               {&probe_effect, .data = &clear, GLIM_OPTIONS(NUMBER("opacity", 0))})};
    glim_compositor *compositor = strip(10, &show);
    for (int frame = 0; frame < 50; frame++) {
        glim_compositor_draw(compositor, frame / 60.0);
    }
    cr_assert(moving.draws == 50 && low.draws == 1 && high.draws == 1 && low.updates == 1);
    cr_assert(hidden.updates + hidden.draws + clear.updates + clear.draws == 0);
}

Test(compositor, a_frame_says_how_long_it_lasts) {
    probe stepping = {.step = 2};
    glim_compositor *compositor =
        strip(1, &(glim_show){LAYERS({&probe_effect, .data = &stepping})});
    cr_assert(glim_compositor_draw(compositor, 0.5)->until == 2);
    cr_assert(!glim_compositor_draw(compositor, 1.9)->changed);
    cr_assert(glim_compositor_draw(compositor, 2)->changed);
}

Test(compositor, a_change_of_speed_does_not_make_the_phase_jump) {
    probe moving = {0};
    const glim_param speed = {"speed", GLIM_TYPE_NUMBER, {.number = 0.001f}, 0, 1};
    const glim_show show = {LAYERS({&probe_effect, .data = &moving,
                                    GLIM_OPTIONS({"speed", .signal = &(glim_signal){.input = 0}})}),
                            .inputs = &speed, .input_count = 1};
    glim_compositor *compositor = strip(1, &show);
    assert_near(glim_compositor_draw(compositor, 100)->g[0], 0.1);
    cr_assert(glim_compositor_set_number(compositor, "SPEED", 0.5f) == GLIM_OK);
    assert_near(glim_compositor_draw(compositor, 100)->g[0], 0.1);
    assert_near(glim_compositor_draw(compositor, 101)->g[0], 0.6);
}

Test(compositor, inputs_are_checked_limited_and_cut_between_characters) {
    const glim_param inputs[] = {
        {"level", GLIM_TYPE_NUMBER, {.number = 0}, 0, 2},
        {"label", GLIM_TYPE_TEXT},
        {"mode", GLIM_TYPE_CHOICE, {.text = "a"}, .choices = (const char *[]){"a", "b", NULL}},
        {"tint", GLIM_TYPE_COLOR}};
    glim_compositor *compositor = strip(1, &(glim_show){.inputs = inputs, .input_count = 4});
    const glim_value *values = glim_compositor_stage(compositor)->inputs;
    cr_assert(glim_compositor_set_number(compositor, "level", 9) == GLIM_OK &&
              values[0].number == 2);
    cr_assert(glim_compositor_set_number(compositor, "label", 1) == GLIM_ERROR_INVALID);
    cr_assert(glim_compositor_set_number(compositor, "other", 1) == GLIM_ERROR_NAME);
    cr_assert(glim_compositor_set_text(compositor, "mode", "c") == GLIM_ERROR_INVALID);
    cr_assert(glim_compositor_set_text(compositor, "mode", "B") == GLIM_OK);
    cr_assert_str_eq(values[2].text, "b");
    const glim_color wild = {2, 0.5f, -1};
    cr_assert(glim_compositor_set_color(compositor, "level", wild) == GLIM_ERROR_INVALID);
    cr_assert(glim_compositor_set_color(compositor, "Tint", wild) == GLIM_OK);
    cr_assert(values[3].color.r == 1 && values[3].color.g == 0.5f && values[3].color.b == 0);
    cr_assert(glim_compositor_set_text(compositor, "label", text_of("%254sé", "")) == GLIM_OK);
    cr_assert(strlen(values[1].text) == 254);
}

Test(compositor, keys_reach_a_hidden_layer_and_a_full_queue_keeps_the_releases) {
    probe listener = {GLIM_NEVER};
    const glim_show show = {LAYERS({&probe_effect, .data = &listener}, {GREY(1)})};
    glim_compositor *compositor =
        test_compositor((glim_compositor_config){test_grid(5, 1), &show, .save_memory = true});
    glim_compositor_key_at(compositor, 0.7f, 0, false);
    for (int i = 0; i < 40; i++) {
        glim_compositor_key(compositor, 1, true);
    }
    const glim_event first = glim_compositor_stage(compositor)->events[0];
    cr_assert(first.led == 3 && !first.down);
    glim_compositor_draw(compositor, 0);
    cr_assert(listener.events == 16 && listener.draws == 0);
}

Test(compositor, a_layer_that_fails_halfway_leaves_no_trace_and_stays_dropped) {
    probe failing = {.fails_from = 300};
    const glim_show show = {LAYERS({GREY(0.25f)}, {&probe_effect, .data = &failing})};
    glim_compositor *compositor = strip(600, &show);
    const glim_frame *frame = glim_compositor_draw(compositor, 0);
    cr_assert(frame->r[0] == 0.25f && frame->r[599] == 0.25f);
    cr_assert(!glim_compositor_draw(compositor, 1)->changed && failing.updates == 1);
}

Test(compositor, a_fade_owns_the_leds_that_nothing_above_changes) {
    probe fade = {0};
    probe clear = {0, GLIM_COVER_PARTIAL, .alpha = 0};
    const glim_show show = {
        LAYERS({&fade_probe_effect, .data = &fade, RUN(1, 5)}, {GREY(0), RUN(2, 1)},
               {GREY(0), RUN(3, 1), .blend = GLIM_BLEND_ADD},
               {GREY(0.1f), RUN(4, 1), .blend = GLIM_BLEND_ADD}, {&probe_effect, .data = &clear})};
    const glim_fades *fades = glim_compositor_draw(strip(7, &show), 0)->fades;
    cr_assert_arr_eq(fades->owner, ((uint8_t[]){0, 1, 0, 1, 0, 1, 0}), 7);
    cr_assert(fades->slots[0].drawn && fades->slots[0].plain && fades->slots[0].shared);
}

Test(compositor, a_fade_is_left_out_of_the_time_that_the_other_layers_last) {
    probe fade = {0};
    const glim_show show = {LAYERS({&fade_probe_effect, .data = &fade}, {GREY(1), RUN(0, 1)})};
    const glim_frame *frame = glim_compositor_draw(strip(2, &show), 3);
    cr_assert(!frame->fades->slots[0].shared);
    cr_assert(frame->until == 3 && frame->fades->others_until == GLIM_NEVER);
}
