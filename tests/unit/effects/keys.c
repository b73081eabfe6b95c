#include "tests/unit/effects/rig.h"

SUITE(keys);

Test(keys, each_reaction_fades_back_to_exactly_the_background_and_lets_the_host_sleep) {
    EACH_EFFECT(effect) {
        if (!effect->reactive) {
            continue;
        }
        const rig playing = rig_of((setup){effect, 13, 9, .background = {0.1f, 0.2f, 0.3f}});
        const picture before = shot(playing, 0);
        glim_compositor_key(playing.compositor, 3, false);
        cr_assert(shot(playing, 1).until == GLIM_NEVER, "%s reacts to a release", effect->name);
        press(playing, 6, 4);
        picture frame = shot(playing, 500);
        cr_assert(color_gap(color_at(frame, 6, 4), color_at(before, 6, 4)) > 0.4f, "%s",
                  effect->name);
        for (int n = 1; n <= 180 && frame.until != GLIM_NEVER; n++) {
            frame = shot(playing, 500 + n / 60.0);
        }
        cr_assert(frame.until == GLIM_NEVER && picture_gap(frame, before) == 0, "%s", effect->name);
    }
}

Test(keys, a_ripple_is_round_on_a_wide_board_and_travels_its_radius_in_a_second) {
    const rig playing =
        RIG(ripple, 41, 13, {TINT(0xffffff), SET("radius", 0.25f), SET("width", 0.1f)});
    press(playing, 20, 6);
    shot(playing, 0);
    const picture frame = shot(playing, 0.5); /* 5 LEDs out, with three quarters of its light. */
    const int on_ring[][2] = {{25, 6}, {15, 6}, {20, 1}, {23, 10}, {16, 3}};
    for (size_t i = 0; i < GLIM_COUNT(on_ring); i++) {
        cr_assert_float_eq(level_at(frame, on_ring[i][0], on_ring[i][1]), 0.75, 0.04);
    }
    cr_assert(level_at(frame, 20, 6) == 0 && level_at(frame, 28, 6) == 0);
}

Test(keys, passing_rings_over_by_bands_loses_no_light_on_a_board_of_any_shape) {
    uint64_t seed = 1;
    int lit = 0;
    for (int round = 0; round < 150; round++) {
        setup wanted = {&glim_effect_ripple,
                        1 + (int)random_below(&seed, 70),
                        1 + (int)random_below(&seed, 12),
                        {SET("radius", 2 * random_unit(&seed)),
                         SET("width", random_unit(&seed) * random_unit(&seed)),
                         round % 2 ? (glim_option)COLORS(traffic) : (glim_option)TINT(0xffffff)}};
        const rig by_lanes = rig_of(wanted);
        wanted.save_memory = true;
        const rig by_bands = rig_of(wanted);
        for (int n = 0; n < 30; n++) {
            const int x = (int)random_below(&seed, (uint32_t)wanted.columns);
            const int y = (int)random_below(&seed, (uint32_t)wanted.rows);
            press(by_lanes, x, y);
            press(by_bands, x, y);
            const picture expected = shot(by_lanes, n * 0.055);
            cr_assert(picture_gap(shot(by_bands, n * 0.055), expected) == 0, "round %d", round);
            lit += count_lit(expected, 0);
        }
    }
    cr_assert_gt(lit, 100000);
}

Test(keys, a_ripple_passes_through_its_palette_as_it_grows) {
    const rig playing = RIG(ripple, 21, 1, {COLORS(traffic), SET("radius", 1)});
    press(playing, 0, 0);
    shot(playing, 0);
    const glim_color young = color_at(shot(playing, 0.1), 2, 0);
    const glim_color old = color_at(shot(playing, 0.9), 18, 0);
    cr_assert(young.g > 2 * young.r && old.r > 2 * old.g);
}

Test(keys, a_glow_of_radius_0_lights_one_key_and_a_count_keeps_the_latest) {
    const rig playing = RIG(glow, 40, 3, {SET("count", 2)});
    for (int x = 0; x < 40; x++) {
        press(playing, x, 1);
    }
    const picture frame = shot(playing, 0);
    cr_assert(count_lit(frame, 0) == 2 && level_at(frame, 38, 1) == 1 &&
              level_at(frame, 39, 1) == 1);
}

static picture glowing(const char *shape, double time) {
    const rig playing = RIG(glow, 21, 11, {WORD("shape", shape), SET("radius", 0.4f)});
    press(playing, 10, 5);
    shot(playing, 0);
    return shot(playing, time);
}

Test(keys, a_glow_is_a_disc_a_cross_or_four_sparks) {
    const picture spot = glowing("spot", 0);
    cr_assert(level_at(spot, 13, 9) > 0.5f && level_at(spot, 19, 5) == 0);
    cr_assert_eq(count_lit(glowing("cross", 0), 0.01f), 15 + 11 - 1);
    const picture beams = glowing("beams", 0.45);
    cr_assert(level_at(beams, 14, 5) > 0.7f && level_at(beams, 10, 1) > 0.7f);
    cr_assert(level_at(beams, 10, 5) == 0 && level_at(beams, 13, 8) == 0);
}

Test(keys, heat_builds_with_each_press_spreads_and_cools_in_ten_seconds) {
    const rig playing =
        RIG(heatmap, 21, 5, {COLORS(mono), SET("heat", 0.25f), SET("radius", 0.2f)});
    for (int n = 0; n < 3; n++) {
        press(playing, 10, 2);
    }
    const picture hot = shot(playing, 0);
    cr_assert_float_eq(level_at(hot, 10, 2), 0.75, 1e-4);
    cr_assert_float_eq(level_at(hot, 12, 2), 0.375, 1e-4);
    cr_assert_eq(level_at(hot, 15, 2), 0);
    cr_assert_float_eq(level_at(shot(playing, 5), 10, 2), 0.25, 1e-4);
    cr_assert_eq(count_lit(shot(playing, 7.6), 0), 0);
}
