#include "tests/unit/effects/rig.h"

SUITE(patterns);

Test(patterns, rainbow_runs_through_the_six_hues_and_moves_right_once_in_five_seconds) {
    const rig playing = RIG(rainbow, 7, 1);
    const picture first = shot(playing, 0);
    const glim_color hues[] = {{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1}, {1, 0, 1}};
    for (int x = 0; x < 7; x++) {
        cr_assert(color_gap(color_at(first, x, 0), hues[x % 6]) < 1e-4f);
    }
    cr_assert(shifted_gap(first, shot(playing, 5 / 6.0), 1, 0) < 1e-4f);
    cr_assert(shifted_gap(first, shot(RIG(rainbow, 7, 1, {SET("speed", -2)}), 5 / 6.0), -2, 0) <
              1e-4f);
}

Test(patterns, rainbow_takes_a_palette_that_is_no_loop_there_and_back) {
    const picture frame = shot(RIG(rainbow, 5, 1, {COLORS(mono)}), 0);
    const float levels[] = {0, 0.5f, 1, 0.5f, 0};
    for (int x = 0; x < 5; x++) {
        cr_assert_float_eq(level_at(frame, x, 0), levels[x], 1e-4);
    }
}

static picture laid(const char *shape, float angle, float mirror) {
    return shot(
        RIG(gradient, 17, 13,
            {COLORS(mono), WORD("shape", shape), SET("angle", angle), SET("mirror", mirror)}),
        0);
}

#define assert_level(frame, x, y, level) cr_assert_float_eq(level_at(frame, x, y), level, 2e-3)

/* The board is 16 by 12 units, so its corners are 10 from its centre at (8, 6). */
Test(patterns, shapes_follow_their_geometry_in_square_units) {
    assert_level(laid("linear", 0, 0), 4, 11, 0.25);
    assert_level(laid("linear", 90, 0), 4, 9, 0.75);
    assert_level(laid("linear", 45, 0), 7, 0, 0.25);
    assert_level(laid("linear", 0, 1), 2, 0, 0.75);
    assert_level(laid("linear", 0, 1), 14, 0, 0.75);
    assert_level(laid("radial", 0, 0), 11, 10, 0.5);
    assert_level(laid("radial", 0, 0), 8, 1, 0.5);
    assert_level(laid("radial", 0, 1), 4, 6, 0);
    assert_level(laid("pinwheel", 0, 0), 16, 6, 0.25);
    assert_level(laid("pinwheel", 0, 0), 5, 9, 0.625);
    assert_level(laid("spiral", 0, 0), 11, 6, 0.25 + 0.3);
    assert_level(laid("chevron", 0, 0), 6, 0, 0.75);
    assert_level(laid("diamond", 0, 0), 10, 8, level_at(laid("diamond", 0, 0), 12, 6));
    assert_level(laid("strip", 0, 0), 4, 3, 55 / 220.0);
    const picture flower = laid("flower", 0, 0); /* Five petals: one up, so a gap down. */
    cr_assert(level_at(flower, 8, 1) < 0.7f * level_at(flower, 8, 11));
}

Test(patterns, a_shape_can_be_centred_anywhere) {
    const picture frame =
        shot(RIG(gradient, 17, 13,
                 {COLORS(mono), WORD("shape", "radial"), SET("center_x", 0), SET("center_y", 1)}),
             0);
    assert_level(frame, 3, 8, 0.5);
}

Test(patterns, a_pinwheel_has_no_seam_at_a_fractional_scale) {
    const picture frame =
        shot(RIG(rainbow, 100, 100, {WORD("shape", "pinwheel"), SET("scale", 1.4f)}), 1);
    cr_assert(color_gap(color_at(frame, 49, 0), color_at(frame, 50, 0)) < 0.05f);
}

Test(patterns, wave_is_a_band_that_leaves_the_background_beside_it) {
    const rig playing =
        RIG(wave, 11, 1, {TINT(0xff0000), SET("width", 0.4f)}, .background = {0, 0, 1});
    const picture first = shot(playing, 0);
    assert_color(color_at(first, 2, 0), 1, 0, 0);
    assert_color(color_at(first, 6, 0), 0, 0, 1);
    assert_color(color_at(shot(playing, 1.2), 6, 0), 1, 0, 0);
}

Test(patterns, a_waves_tail_stays_behind_when_it_runs_backwards) {
    const picture right = shot(RIG(wave, 21, 1, {SET("tail", 0.9f)}), 0.4);
    const picture left = shot(RIG(wave, 21, 1, {SET("tail", 0.9f), SET("speed", -1)}), 0.4);
    for (int x = 0; x < 21; x++) {
        assert_level(left, 20 - x, 0, level_at(right, x, 0));
    }
}

Test(patterns, sway_swings_between_the_hues_on_both_sides) {
    const rig playing = RIG(sway, 3, 1, {SET("hue", 0), SET("range", 1 / 6.0f), SET("scale", 0)});
    assert_color(color_at(shot(playing, 0), 1, 0), 1, 0, 0);
    assert_color(color_at(shot(playing, 1), 1, 0), 1, 0, 1);
    assert_color(color_at(shot(playing, 3), 1, 0), 1, 1, 0);
}

Test(patterns, a_pendulum_retraces_its_way) {
    const rig playing = RIG(sway, 13, 1, {SET("pendulum", 1)});
    cr_assert(picture_gap(shot(playing, 0.6), shot(playing, 1.4)) < 1e-3f);
    cr_assert(picture_gap(shot(playing, 0.6), shot(playing, 2.6)) > 0.3f);
}

Test(patterns, beacon_turns_its_stripes_from_upright_to_level) {
    const rig playing = RIG(beacon, 9, 9);
    const picture upright = shot(playing, 0);
    const picture level = shot(playing, 1.25);
    cr_assert(shifted_gap(upright, upright, 0, 1) < 1e-3f &&
              shifted_gap(upright, upright, 1, 0) > 0.3f);
    cr_assert(shifted_gap(level, level, 1, 0) < 1e-3f && shifted_gap(level, level, 0, 1) > 0.3f);
}

static picture metered(rig playing, float level, double time) {
    glim_compositor_set_number(playing.compositor, "live", level);
    return shot(playing, time);
}

Test(patterns, meter_fills_its_share_of_the_leds) {
    const rig playing = RIG(meter, 1, 10, {LIVE("level"), SET("angle", -90), SET("fall", 0)});
    for (int lit = 10; lit >= 0; lit--) {
        const picture frame = metered(playing, (float)lit / 10, 10 - lit);
        cr_assert(count_lit(frame, 0.01f) == lit && count_lit(frame, 0.8f) == lit, "%d", lit);
        cr_assert(lit == 0 || level_at(frame, 0, 9) > 0.8f);
    }
}

Test(patterns, meter_sinks_evenly_holds_its_peak_and_then_sleeps) {
    const rig playing = RIG(meter, 10, 1, {LIVE("level"), SET("fall", 1), SET("hold", 2)});
    metered(playing, 0.8f, 0);
    cr_assert_eq(count_lit(metered(playing, 0.2f, 60), 0.1f), 8);
    cr_assert_eq(count_lit(shot(playing, 60.3), 0.1f), 5 + 1);
    const picture held = shot(playing, 61);
    cr_assert(count_lit(held, 0.1f) == 2 + 1 && level_at(held, 7, 0) > 0.9f && held.until == 62);
    cr_assert(level_at(shot(playing, 62.2), 5, 0) > 0.9f);
    const picture settled = shot(playing, 63);
    cr_assert(count_lit(settled, 0.1f) == 2 && settled.until == GLIM_NEVER);
}

Test(patterns, meter_on_one_led_goes_from_green_to_red) {
    const rig playing = RIG(meter, 1, 1, {LIVE("level")});
    const glim_color low = color_at(metered(playing, 0.2f, 0), 0, 0);
    cr_assert(low.g > 3 * low.r);
    assert_color(color_at(metered(playing, 1, 1), 0, 0), 1, 0, 0);
}
