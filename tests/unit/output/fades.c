/* The fades as software draws them. */
#include "engine/core/inspect.h"
#include "tests/unit/output/rig.h"

SUITE(fades);

static glim_compositor *playing(const glim_show *show) {
    return test_compositor((glim_compositor_config){test_grid(1, 1), show});
}

#define assert_shows(compositor, time, red, green, blue)                                           \
    do {                                                                                           \
        const glim_frame *frame_ = glim_compositor_draw(compositor, time);                         \
        cr_assert_float_eq(frame_->r[0], red, 1e-4, "red at %g is %g", (double)(time),             \
                           frame_->r[0]);                                                          \
        cr_assert_float_eq(frame_->g[0], green, 1e-4, "green at %g", (double)(time));              \
        cr_assert_float_eq(frame_->b[0], blue, 1e-4, "blue at %g", (double)(time));                \
    } while (0)

/* Pairs of a time and a level, ending in a negative time. */
static void assert_levels(const glim_show *show, const double *pairs) {
    glim_compositor *compositor = playing(show);
    for (; pairs[0] >= 0; pairs += 2) {
        assert_shows(compositor, pairs[0], pairs[1], pairs[1], pairs[1]);
    }
}

#define LEVELS(...) ((const double[]){__VA_ARGS__, -1})

Test(fades, a_breath_rises_evenly_holds_falls_and_rests) {
    assert_levels(ONE_LAYER(BREATHE(TIMES(2, 1, 4, 3))),
                  LEVELS(0, 0, 0.5, 0.25, 2, 1, 2.9, 1, 4, 0.75, 7, 0, 9.9, 0, 11, 0.5));
}

Test(fades, it_is_as_exact_after_400_days) {
    const double rounds = 7480519 * 4.62;
    assert_levels(ONE_LAYER(BREATHE(TIMES(1.68f, 0.42f, 1.68f, 0.84f))),
                  LEVELS(rounds, 0, rounds + 0.42, 0.25, rounds + 2.52, 0.75));
}

Test(fades, times_counts_falls_or_for_a_lit_finish_rises) {
    assert_levels(ONE_LAYER(BREATHE(TIMES(1, 0, 1, 1), NUMBER(times, 2))),
                  LEVELS(4, 1, 4.5, 0.5, 5, 0, 7, 0, 1000, 0));
    assert_levels(ONE_LAYER(BREATHE(TIMES(1, 0, 1, 1), NUMBER(times, 2), WORD(finish, "lit"))),
                  LEVELS(2.5, 0, 3.5, 0.5, 4, 1, 4.5, 1, 1000, 1));
    assert_levels(ONE_LAYER(BREATHE(TIMES(1, 0, 1, 1), NUMBER(times, 1), WORD(start, "off"))),
                  LEVELS(0.5, 0, 2, 1, 2.5, 0.5, 5, 0));
    assert_levels(ONE_LAYER(BREATHE(TIMES(1, 0, 1, 1), NUMBER(times, 1), WORD(start, "fall"),
                                    WORD(finish, "lit"))),
                  LEVELS(0, 1, 1.5, 0, 2.5, 0.5, 9, 1));
}

Test(fades, ramps_of_no_time_make_a_blink_and_no_time_at_all_a_steady_light) {
    assert_levels(ONE_LAYER(BREATHE(TIMES(0, 0.1f, 0, 0.2f))),
                  LEVELS(0, 1, 0.09, 1, 0.1, 0, 0.3, 1));
    assert_levels(ONE_LAYER(BREATHE(TIMES(0, 0, 0, 0))), LEVELS(0, 1, 5, 1));
}

Test(fades, it_asks_for_no_frames_while_it_holds_or_after_its_end) {
    glim_compositor *compositor = playing(ONE_LAYER(BREATHE(TIMES(1, 3, 1, 0), NUMBER(times, 1))));
    cr_assert_eq(glim_compositor_draw(compositor, 0.5)->until, 0.5);
    cr_assert_float_eq(glim_compositor_draw(compositor, 1.5)->until, 4, 1e-4);
    cr_assert_not(glim_compositor_draw(compositor, 3)->changed);
    cr_assert_eq(glim_compositor_draw(compositor, 6)->until, GLIM_NEVER);
}

Test(fades, new_times_take_over_with_no_jump) {
    static const glim_param rise = {"rise", GLIM_TYPE_NUMBER, {.number = 4}};
    const glim_show show = {LAYERS({BREATHE({"rise", .signal = &(glim_signal){.input = 0}})}),
                            &rise, 1};
    glim_compositor *compositor = playing(&show);
    assert_shows(compositor, 2, 0.5, 0.5, 0.5);
    glim_compositor_set_number(compositor, "rise", 1);
    assert_shows(compositor, 2, 0.5, 0.5, 0.5);
    assert_shows(compositor, 2.25, 0.75, 0.75, 0.75);
}

Test(fades, a_fade_waits_changes_and_stays) {
    const glim_show show = {
        LAYERS({&glim_effect_fade, GLIM_OPTIONS(COLOR(from, 0xff0000), COLOR(to, 0x0000ff),
                                                NUMBER(delay, 1), NUMBER(duration, 4))})};
    glim_compositor *compositor = playing(&show);
    assert_shows(compositor, 0.5, 1, 0, 0);
    assert_shows(compositor, 2, 0.75, 0, 0.25);
    assert_shows(compositor, 99, 0, 0, 1);
    assert_levels(ONE_LAYER(&glim_effect_fade,
                            GLIM_OPTIONS(COLOR(from, 0xffffff), COLOR(to, 0), NUMBER(delay, 1))),
                  LEVELS(0.5, 1, 1.25, 0.75, 2, 0, 9, 0));
    assert_levels(ONE_LAYER(&glim_effect_fade, GLIM_OPTIONS(NUMBER(duration, 0))), LEVELS(0, 1));
}

Test(fades, a_pattern_counts_pulses_repeats_and_phrases) {
    static const glim_pulses first[] = {{{1, 0, 0}, 2}, {{0, 1, 0}}};
    static const glim_pulses second[] = {{{0, 0, 1}}};
    static const glim_phrase phrases[] = {{first, 2, 2, 0, 1, 0, 1, 3}, {second, 1, 0, 2, 0, 2, 1}};
    const glim_show show = {LAYERS({&glim_effect_pattern, .data = &(glim_pattern){phrases, 2},
                                    GLIM_OPTIONS(NUMBER(times, 2), WORD(finish, "lit"))})};
    glim_compositor *compositor = playing(&show);
    const char seconds[] = "r.r.g.r.r.g...."; /* Then blue for 4 s, and 1 s off. */
    for (int round = 0; round < 2; round++) {
        for (int i = 0; seconds[i]; i++) {
            assert_shows(compositor, 20 * round + i + 0.5, seconds[i] == 'r', seconds[i] == 'g', 0);
        }
        assert_shows(compositor, 20 * round + 16, 0, 0, 0.5);
    }
    assert_shows(compositor, 500, 0, 0, 1);
}

Test(fades, a_pattern_without_colours_is_dropped) {
    const glim_show show = {LAYERS({SOLID(0xffffff)}, {&glim_effect_pattern})};
    glim_compositor *compositor = playing(&show);
    assert_shows(compositor, 0, 1, 1, 1);
    cr_assert(glim_compositor_context(compositor, &show.layers[1])->failed);
}
