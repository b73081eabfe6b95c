#include <string.h>

#include "tests/support/script.h"

SUITE(drawing);

static playing *play_drawing(const char *board, const char *code) {
    return play_text(board, text_of("return draw { function(c, t, dt) %s end }", code));
}

/* The red of each LED as a digit from 0 to 8, a space after each row. */
static const char *picture(const char *board, const char *code) {
    playing *show = play_drawing(board, code);
    const glim_frame *frame = frame_at(show, 0);
    cr_assert_str_eq(play_error(show), "");
    char *digits = test_memory(2 * frame->led_count + 1);
    for (size_t i = 0, at = 0; i < frame->led_count; i++) {
        if (i > 0 && i % show->board->board.columns == 0) {
            digits[at++] = ' ';
        }
        digits[at++] = (char)('0' + lroundf(8 * frame->r[i]));
    }
    return digits;
}

static double total_red(const char *code) {
    const glim_frame *frame = frame_at(play_drawing("grid:32x32", code), 0);
    double total = 0;
    for (size_t i = 0; i < frame->led_count; i++) {
        total += frame->r[i];
    }
    return total;
}

Test(drawing, whole_coordinates_are_crisp) {
    cr_assert_str_eq(picture("grid:3x2", "c:pixel(c.width - 1, c.height - 1)"), "000 008");
    cr_assert_str_eq(picture("grid:4x3", "c:line(1, 1, 2, 1, 'red')"), "0000 0880 0000");
    cr_assert_str_eq(picture("grid:4x3", "c:rect(0, 0, 3, 3, 1, 0, 0)"), "8880 8080 8880");
    cr_assert_str_eq(picture("grid:4x3", "c:fill_rect(1, 1, 9, 9, { 1, 0, 0 }, 0.5)"),
                     "0000 0444 0444");
    cr_assert_str_eq(picture("grid:3x4", "c.line_width = 3 c:line(-9, 1, 9, 1)"),
                     "888 888 888 000");
}

Test(drawing, fractions_share_their_light) {
    cr_assert_str_eq(picture("grid:3x2", "c:pixel(0.25, 0.5)"), "310 310");
    cr_assert_str_eq(picture("grid:2x2", "c:line(-5, 0.25, 5, 0.25)"), "66 22");
}

Test(drawing, shapes_cover_their_true_area) {
    cr_assert_float_eq(total_red("c:fill_circle(15.3, 16, 10)"), 314.16, 1.5);
    cr_assert_float_eq(total_red("c:circle(15.3, 16, 10)"), 62.83, 1);
    cr_assert_float_eq(total_red("c:fill_polygon({ 2, 2, 28, 5, 9, 27 })"), 314.5, 1.5);
    cr_assert_float_eq(total_red("c:line(2, 3, 26, 13)"), 26 + 0.785, 0.6);
}

Test(drawing, blur_and_scroll_move_light) {
    cr_assert_str_eq(picture("grid:5x1", "c:pixel(2, 0) c:blur()"), "02420");
    cr_assert_str_eq(picture("grid:3x2", "c:clear 'red' c:blur(0.7)"), "888 888");
    cr_assert_str_eq(picture("grid:3x2", "c:pixel(0, 0) c:scroll(1.25, 1)"), "000 062");
    cr_assert_str_eq(picture("grid:3x1", "c:pixel(0, 0) c:scroll(-1, 0)"), "000");
    cr_assert_str_eq(picture("grid:3x1", "c:pixel(0, 0) c:scroll(-7, 5, true)"), "008");
}

Test(drawing, a_pixel_reads_back) {
    playing *show = play_drawing(
        "grid:2x1", "c:pixel(1, 0, 1, 0.5, 0, 0.25) print(c:get(1, 0)) print(c:get(-1, 9))");
    frame_at(show, 0);
    assert_contains(show->printed, "1.0  0.5  0.0  0.25\nshow.lua:1: 0.0  0.0  0.0  0.0");
}

Test(drawing, nan_and_huge_numbers_do_no_harm) {
    cr_assert_str_eq(
        picture("grid:2x2",
                "for _, n in ipairs { 0 / 0, -1 / 0 } do c:pixel(n, 0) c:line(n, 0, 1, 0)\n"
                "c:fill_rect(1, 0, n, 1) c:fill_circle(0, 0, n) c:scroll(n, n, true) c:fade(n)\n"
                "c:pixel(0, 0, n, n, n) c:get(n, 1e300) c:pixel(1e300, 1 / 0) end"),
        "00 00");
    cr_assert_str_eq(picture("grid:2x1", "c:fill_circle(0, 0, 1e300, 255, 0, 0)"), "88");
}

Test(drawing, a_trail_fades_alike_at_any_frame_rate_to_exactly_the_background) {
    const int rates[] = {2, 24, 60, 144};
    for (size_t i = 0; i < 4; i++) {
        playing *show =
            play_text("grid:1x1", "return show { solid '#000033', draw { function(c, t)\n"
                                  "if t == 0 then c:clear 'red' else c:fade(0.1) end end } }");
        for (int frame = 0; frame < rates[i] / 2; frame++) {
            frame_at(show, (double)frame / rates[i]);
        }
        cr_assert_float_eq(frame_at(show, 0.5)->r[0], pow(0.9, 30), 1e-6);
        const glim_frame *last = frame_at(show, 2);
        cr_assert(last->r[0] == 0 && last->b[0] == 0.2f);
    }
}

Test(drawing, it_keeps_its_rate_after_400_days) {
    playing *show =
        play_text("grid:1x1", "local n = 0 return draw { rate = 10, function(c, t, dt)\n"
                              "n = n + 1 c:clear(n / 100, dt, 0) end }");
    const glim_frame *frame = NULL;
    for (int i = 0; i <= 60; i++) {
        frame = frame_at(show, 400 * 86400.0 + i / 60.0);
    }
    assert_led(frame, 0, 0.11, 0.1, 0);
    cr_assert_float_eq(frame->until - frame->time, 0.1, 1e-4);
}

Test(drawing, with_no_rate_it_rests_until_an_input_changes) {
    playing *show =
        play_text("grid:1x1",
                  "local n = live 'n' return draw { rate = 0, function(c) c:clear(n, 0, 0) end }");
    cr_assert(frame_at(show, 0)->until == GLIM_NEVER);
    glim_compositor_set_number(show->compositor, "n", 0.5f);
    assert_led(frame_at(show, 1), 0, 0.5, 0, 0);
}

Test(drawing, mistakes_are_explained) {
    const char *cases[][2] = {{"c.pixel(0, 0)", "with a colon"},
                              {"c:cirlce(0, 0, 1)", "did you mean \"circle\""},
                              {"c:pixel(0)", "y must be a number, not nil"},
                              {"c:pixel(0, 0, 'rde')", "did you mean \"red\""},
                              {"c:pixel(0, 0, 0.5)", "three numbers"},
                              {"c.x = 1", "locals"},
                              {"c:fill_polygon { 1, 2 }", "3 to 64 corners"},
                              {"solid 'red'", "only while the show loads"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        playing *show = play_drawing("grid:2x2", cases[i][0]);
        frame_at(show, 0);
        assert_contains(play_error(show), cases[i][1]);
    }
    playing *show =
        play_text("grid:2x2", "local kept every(1, function() if kept then kept:clear() end end)\n"
                              "return draw { function(c) kept = c end }");
    frame_at(show, 0);
    frame_at(show, 1);
    assert_contains(play_error(show), "only while its draw function runs");
}
