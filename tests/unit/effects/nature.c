/* Fields, liquids, cells and particles: each does what its name says. */
#include "tests/unit/effects/rig.h"

SUITE(nature);

/* Above 0 if the picture tends to move by (dx, dy) in `seconds` rather than the opposite way. */
static float drift(rig playing, double seconds, int dx, int dy) {
    float with = 0;
    float against = 0;
    for (int n = 0; n < 40; n++) {
        const picture before = shot(playing, n);
        const picture after = shot(playing, n + seconds);
        with += shifted_gap(before, after, dx, dy);
        against += shifted_gap(before, after, -dx, -dy);
    }
    return (against - with) / (against + with);
}

static void assert_smooth_with_round_features(rig playing) {
    float across = 0;
    float down = 0;
    int brightest = 0;
    int darkest = 0;
    for (int n = 0; n < 100; n++) {
        const picture frame = shot(playing, n * 3.1);
        across += shifted_gap(frame, frame, 1, 0) / 100;
        down += shifted_gap(frame, frame, 0, 1) / 100;
        brightest += count_lit(frame, 0.95f) > 0;
        darkest += count_lit(frame, 0.05f) < frame.columns * frame.rows;
    }
    cr_assert(across < 0.08f && across > 0.7f * down && down > 0.7f * across, "%g %g", across,
              down);
    cr_assert(brightest > 30 && darkest > 30, "%d %d", brightest, darkest);
}

Test(nature, noise_is_smooth_unstretched_and_uses_its_whole_palette) {
    assert_smooth_with_round_features(RIG(noise, 64, 16, {COLORS(mono)}));
    cr_assert_float_eq(
        level_at(shot(RIG(noise, 4, 4, {COLORS(mono), SET("contrast", 0)}), 1), 1, 2), 0.5, 1e-5);
}

Test(nature, plasma_is_smooth_unstretched_and_uses_its_whole_palette) {
    assert_smooth_with_round_features(RIG(plasma, 64, 16, {COLORS(mono)}));
}

Test(nature, fire_is_hottest_at_the_bottom_and_rises) {
    const rig playing = RIG(fire, 32, 32);
    const picture frame = shot(playing, 1);
    cr_assert(row_level(frame, 31) > 0.95f && row_level(frame, 0) < 0.4f);
    cr_assert(color_at(frame, 9, 31).g > 0.5f &&
              color_at(frame, 9, 31).b < color_at(frame, 9, 31).g);
    cr_assert(drift(playing, 0.1, 0, -2) > 0.1f);
    cr_assert_eq(row_level(shot(RIG(fire, 32, 32, {SET("height", 0.2f)}), 1), 8), 0);
}

Test(nature, aurora_is_green_at_its_hem_and_violet_above) {
    const rig playing = RIG(aurora, 16, 32);
    glim_color sums[32] = {0};
    for (int n = 0; n < 50; n++) {
        const picture frame = shot(playing, n * 2);
        for (int y = 0; y < 32; y++) {
            sums[y].g += color_at(frame, 8, y).g;
            sums[y].b += color_at(frame, 8, y).b;
        }
    }
    cr_assert(sums[20].g > 1.2f * sums[20].b && sums[2].b > 2 * sums[2].g);
    cr_assert(sums[31].g < sums[20].g / 3);
}

static void flood(picture frame, int x, int y) {
    if (x >= 0 && y >= 0 && x < frame.columns && y < frame.rows && level_at(frame, x, y) > 0.3f) {
        frame.pixels[y * frame.columns + x] = (glim_color){0};
        for (int i = 0; i < 9; i++) {
            flood(frame, x + i % 3 - 1, y + i / 3 - 1);
        }
    }
}

/* Wipes the picture as it counts. */
static int count_blobs(picture frame) {
    int count = 0;
    for (int i = 0; i < frame.columns * frame.rows; i++) {
        count += level_at(frame, i, 0) > 0.3f;
        flood(frame, i % frame.columns, i / frame.columns);
    }
    return count;
}

Test(nature, two_metaballs_merge_and_part) {
    const rig playing = RIG(metaballs, 24, 16, {SET("count", 2)});
    int seen[4] = {0};
    for (int n = 0; n < 100; n++) {
        const int blobs = count_blobs(shot(playing, n));
        seen[blobs < 3 ? blobs : 3]++;
    }
    cr_assert(seen[0] == 0 && seen[1] > 5 && seen[2] > 5 && seen[3] == 0);
}

typedef struct spread {
    float x, y, across, down; /* The light's centre, and its standard deviations. */
} spread;

static spread spread_of(picture frame) {
    float sums[5] = {0};
    for (int y = 0; y < frame.rows; y++) {
        for (int x = 0; x < frame.columns; x++) {
            const int terms[] = {1, x, y, x * x, y * y};
            for (int i = 0; i < 5; i++) {
                sums[i] += level_at(frame, x, y) * (float)terms[i];
            }
        }
    }
    const float x = sums[1] / sums[0];
    const float y = sums[2] / sums[0];
    return (spread){x, y, sqrtf(sums[3] / sums[0] - x * x), sqrtf(sums[4] / sums[0] - y * y)};
}

Test(nature, a_drop_in_the_pond_spreads_as_a_round_ring) {
    const rig playing = RIG(pond, 128, 96, {SET("count", 1), SET("size", 0.1f)});
    const spread young = spread_of(shot(playing, 0));
    const picture later = shot(playing, 0.9);
    const spread old = spread_of(later);
    cr_assert(old.across > 1.5f * young.across && fabsf(old.across - old.down) < 0.2f);
    cr_assert(hypotf(old.x - young.x, old.y - young.y) < 0.5f);
}

Test(nature, twinkle_lights_its_share_of_leds_and_in_time_all_of_them) {
    const rig playing = RIG(twinkle, 50, 40, {SET("density", 0.25f)});
    const int lit = count_lit(shot(playing, 5), 0);
    cr_assert(lit > 440 && lit < 560, "%d", lit);
    const rig one = RIG(twinkle, 1, 1);
    int bright = 0;
    int dark = 0;
    for (int n = 0; n < 600; n++) {
        const float level = mean_level(shot(one, n * 0.1));
        bright += level > 0.9f;
        dark += level == 0;
    }
    cr_assert(bright > 10 && dark > 200);
}

Test(nature, mosaic_changes_each_led_once_in_three_seconds_at_its_own_moment) {
    const rig playing = RIG(mosaic, 50, 40, {SET("fade", 0), COLORS(mono)});
    const picture first = shot(playing, 0);
    const picture soon = shot(playing, 0.3);
    const picture late = shot(playing, 3);
    int changed_soon = 0;
    int changed_late = 0;
    for (int i = 0; i < 2000; i++) {
        changed_soon += color_gap(first.pixels[i], soon.pixels[i]) > 1e-5f;
        changed_late += color_gap(first.pixels[i], late.pixels[i]) > 1e-5f;
    }
    cr_assert(changed_soon > 160 && changed_soon < 240 && changed_late > 1995);
}

Test(nature, march_steps_one_column_six_times_a_second) {
    const rig playing = RIG(march, 13, 9, {COLORS(rainbow)});
    const picture first = shot(playing, 0.05);
    cr_assert(count_lit(first, 0) > 30);
    cr_assert_eq(shifted_gap(first, shot(playing, 0.55), 3, 0), 0);
    const picture mirrored = shot(RIG(march, 12, 9, {SET("mirror", 1)}), 1);
    for (int i = 0; i < 12 * 9; i++) {
        cr_assert_eq(level_at(mirrored, i % 12, i / 12), level_at(mirrored, 11 - i % 12, i / 12));
    }
}

Test(nature, rain_falls_in_upright_streaks) {
    const rig playing = RIG(rain, 32, 32);
    const picture frame = shot(playing, 1);
    cr_assert(drift(playing, 0.07, 0, 2) > 0.5f);
    cr_assert(shifted_gap(frame, frame, 1, 0) > 4 * shifted_gap(frame, frame, 0, 1));
}

Test(nature, snow_falls_and_is_blown_by_the_wind) {
    cr_assert(drift(RIG(snow, 32, 32), 0.15, 0, 1) > 0.3f);
    cr_assert(drift(RIG(snow, 32, 32, {SET("wind", 2)}), 0.15, 2, 1) > 0.3f);
}

Test(nature, overlays_at_density_0_leave_the_background_alone) {
    const glim_effect *overlays[] = {&glim_effect_twinkle, &glim_effect_mosaic,
                                     &glim_effect_march,   &glim_effect_rain,
                                     &glim_effect_snow,    &glim_effect_starfield};
    for (size_t i = 0; i < GLIM_COUNT(overlays); i++) {
        const picture frame = shot(
            rig_of((setup){overlays[i], 13, 9, {SET("density", 0)}, {0.25f, 0.25f, 0.25f}}), 3);
        cr_assert(mean_level(frame) == 0.25f && count_lit(frame, 0.25f) == 0, "%s",
                  overlays[i]->name);
    }
}

Test(nature, a_star_flies_outwards_faster_and_faster) {
    const rig playing = RIG(starfield, 65, 65, {SET("density", 0.001f), SET("length", 0)});
    float out[3];
    for (int n = 0; n < 3; n++) {
        const spread star = spread_of(shot(playing, 0.4 + 0.6 * n));
        out[n] = hypotf(star.x - 32, star.y - 32);
    }
    cr_assert(out[1] > out[0] && out[2] - out[1] > 1.3f * (out[1] - out[0]));
}

Test(nature, a_rocket_climbs_bursts_and_fades) {
    const rig playing = RIG(fireworks, 64, 64, {SET("count", 1), SET("size", 0.4f)});
    const spread low = spread_of(shot(playing, 0));
    const spread high = spread_of(shot(playing, 0.25));
    const picture burst = shot(playing, 1.2);
    cr_assert(high.y < low.y - 3 && high.across < 1);
    cr_assert(spread_of(burst).across > 4 && fabsf(spread_of(burst).x - high.x) < 2);
    cr_assert(mean_level(shot(playing, 2.28)) < mean_level(burst) / 10);
}

static int brightest_of(picture frame) {
    int best = 0;
    for (int i = 0; i < frame.columns * frame.rows; i++) {
        best = level_at(frame, i, 0) > level_at(frame, best, 0) ? i : best;
    }
    return best;
}

Test(nature, a_comet_leads_with_its_head_and_bounces_off_the_end) {
    const rig playing = RIG(comet, 31, 1, {WORD("path", "bounce"), TINT(0xff0000)});
    const picture out = shot(playing, 1);
    const picture back = shot(playing, 2.5);
    cr_assert(brightest_of(out) == 20 && level_at(out, 12, 0) > 0.4f && level_at(out, 24, 0) == 0);
    cr_assert(brightest_of(back) == 10 && level_at(back, 18, 0) > 0.4f &&
              level_at(back, 6, 0) == 0);
    cr_assert(drift(RIG(comet, 32, 32, {SET("angle", 90)}), 0.1, 0, 2) > 0.5f);
}

Test(nature, a_comet_orbits_clockwise_and_leaves_the_middle_dark) {
    const rig playing = RIG(comet, 21, 21, {WORD("path", "orbit"), SET("count", 1)});
    const picture right = shot(playing, 0);
    cr_assert(level_at(right, 20, 10) > 0.99f && level_at(right, 10, 10) == 0);
    cr_assert(level_at(right, 10, 0) > 0.4f && level_at(right, 10, 20) == 0);
    cr_assert(level_at(shot(playing, 0.6), 10, 20) > 0.99f);
}

/* In the mono palette a living cell is a grey of a half or more, and a dying one far less. */
static picture generation(rig playing, int number) { return shot(playing, (number - 0.1) / 5); }

static bool lives(picture frame, int x, int y) {
    return level_at(frame, (x + frame.columns) % frame.columns, (y + frame.rows) % frame.rows) >
           0.4f;
}

Test(nature, life_is_born_of_three_neighbours_and_survives_on_two_or_three) {
    const rig playing = RIG(life, 40, 30, {COLORS(mono)});
    for (int n = 1; n < 30; n++) {
        const picture before = generation(playing, n);
        const picture after = generation(playing, n + 1);
        int wrong = 0;
        for (int i = 0; i < 40 * 30; i++) {
            int neighbours = 0;
            for (int k = 0; k < 9; k++) {
                neighbours += k != 4 && lives(before, i % 40 + k % 3 - 1, i / 40 + k / 3 - 1);
            }
            const bool expected =
                neighbours == 3 || (neighbours == 2 && lives(before, i % 40, i / 40));
            wrong += lives(after, i % 40, i / 40) != expected;
        }
        cr_assert(wrong == 0 && count_lit(after, 0.4f) > 50, "generation %d", n);
    }
}

Test(nature, life_on_a_small_board_never_stays_still) {
    const rig playing = RIG(life, 13, 9, {COLORS(mono)});
    for (int n = 1; n < 1500; n += 6) {
        const picture before = generation(playing, n);
        cr_assert(picture_gap(before, generation(playing, n + 6)) > 0.1f, "generation %d", n);
    }
}
