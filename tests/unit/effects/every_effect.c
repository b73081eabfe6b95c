/* What holds for each effect in the catalogue, present and future. */
#include <string.h>

#include "tests/support/stage.h"
#include "tests/unit/effects/rig.h"

SUITE(every_effect);

#define DAY_400 (400 * 86400.0)

/* A reactive effect has a key pressed for it. */
static picture provoked(rig playing, double time) {
    press(playing, playing.columns / 2, playing.rows / 2);
    return shot(playing, time);
}

static bool is_among(const glim_effect *effect, const char *names) {
    return strstr(names, text_of(" %s ", effect->name)) != NULL;
}

Test(every_effect, lights_boards_of_any_shape_and_moves_on_them) {
    const int sizes[][2] = {{1, 1}, {1, 30}, {30, 1}, {2, 2}, {13, 9}, {128, 128}};
    EACH_EFFECT(effect) {
        for (size_t i = 0; i < GLIM_COUNT(sizes); i++) {
            const rig playing = rig_of((setup){effect, sizes[i][0], sizes[i][1]});
            const picture first = provoked(playing, 0);
            bool lit = false;
            bool moved = !effect->paced;
            for (int n = 1; n < 300 && !(lit && moved); n++) {
                const picture later = (n % 10 ? shot : provoked)(playing, n * 0.13);
                lit |= count_lit(later, 0.3f) > 0;
                moved |= picture_gap(first, later) > 0.1f;
            }
            cr_assert(lit && moved, "%s on %dx%d", effect->name, sizes[i][0], sizes[i][1]);
        }
    }
}

/* The sum of the changes over eight seconds, and how many frames changed. */
static float motion(const glim_effect *effect, double start, int *changes) {
    const rig playing = rig_of((setup){effect, 13, 9});
    picture before = provoked(playing, start);
    float sum = 0;
    for (int n = 1; n <= 480; n++) {
        const picture after = (n % 30 ? shot : provoked)(playing, start + n / 60.0);
        const float change = shifted_gap(before, after, 0, 0);
        sum += change;
        *changes += change > 0;
        before = after;
    }
    return sum;
}

Test(every_effect, moves_as_smoothly_on_day_400_as_in_the_first_seconds) {
    EACH_EFFECT(effect) {
        int early_changes = 0;
        int late_changes = 0;
        const float early = motion(effect, 0, &early_changes);
        const float late = motion(effect, DAY_400, &late_changes);
        cr_assert(late_changes >= 0.95 * early_changes, "%s: %d, then %d", effect->name,
                  early_changes, late_changes);
        cr_assert(late >= early / 2 && late <= early * 2, "%s: %g, then %g", effect->name, early,
                  late);
    }
}

/* Follows the greater half of a change down to 30 microseconds, and returns what is left of it. */
static float jump_within(rig playing, double from, double to) {
    picture before = shot(playing, from);
    picture after = shot(playing, to);
    while (to - from > 3e-5) {
        const double middle = (from + to) / 2;
        const picture between = shot(playing, middle);
        if (picture_gap(before, between) > picture_gap(between, after)) {
            to = middle;
            after = between;
        } else {
            from = middle;
            before = between;
        }
    }
    return picture_gap(before, after);
}

/* A minute holds a wrap of every cycle, and of the fire's fastest noise. */
Test(every_effect, never_jumps_unless_that_is_its_look) {
    EACH_EFFECT(effect) {
        if (!effect->paced || effect->reactive || is_among(effect, " march fireworks ")) {
            continue;
        }
        const rig playing = rig_of((setup){effect, 7, 5});
        for (int n = 0; n < 1200; n++) {
            const double time = DAY_400 + n * 0.05;
            if (jump_within(playing, time, time + 0.05) > 0.03f) {
                cr_assert_fail("%s jumps after %.2f s", effect->name, time);
            }
        }
    }
}

Test(every_effect, gives_the_same_frames_for_a_seed_and_others_for_another) {
    EACH_EFFECT(effect) {
        const picture first = provoked(rig_of((setup){effect, 13, 9, .seed = 7}), 2.1);
        const picture again = provoked(rig_of((setup){effect, 13, 9, .seed = 7}), 2.1);
        const picture other = provoked(rig_of((setup){effect, 13, 9, .seed = 8}), 2.1);
        const bool by_chance =
            !effect->reactive && !is_among(effect, " rainbow gradient wave sway beacon meter ");
        cr_assert_eq(picture_gap(first, again), 0, "%s", effect->name);
        cr_assert_eq(picture_gap(first, other) > 0, by_chance, "%s", effect->name);
    }
}

Test(every_effect, shows_the_same_moment_at_any_frame_rate_and_in_any_slices) {
    EACH_EFFECT(effect) {
        const rig fast = rig_of((setup){effect, 21, 15});
        const rig slow = rig_of((setup){effect, 21, 15, .save_memory = true});
        provoked(fast, 100);
        provoked(slow, 100);
        for (int n = 1; n < 50; n++) {
            shot(fast, 100 + n / 100.0);
        }
        cr_assert(picture_gap(shot(fast, 100.5), shot(slow, 100.5)) < 0.004f, "%s", effect->name);
    }
}

Test(every_effect, leaves_the_leds_after_its_zone_alone_although_it_draws_whole_vectors) {
    const glim_run runs[] = {{1, 3}, {9, 8}, {20, 11}};
    EACH_EFFECT(effect) {
        const glim_layer layer = {effect, .zone = {runs, GLIM_COUNT(runs)}};
        const glim_show show = {&layer, 1};
        const glim_frame *frame = glim_compositor_draw(
            test_compositor((glim_compositor_config){test_grid(8, 4), &show}), 1);
        const size_t outside[] = {0, 4, 8, 17, 19, 31};
        for (size_t i = 0; i < GLIM_COUNT(outside); i++) {
            const size_t led = outside[i];
            cr_assert(frame->r[led] + frame->g[led] + frame->b[led] == 0, "%s, LED %zu",
                      effect->name, led);
        }
    }
}

/* A group's planes have no padding, and a zone that ends with the board can start anywhere. */
Test(every_effect, spills_into_no_other_plane_at_the_end_of_a_full_block_in_a_group) {
    const glim_run run = {3, GLIM_SMALL_BLOCK - 3};
    EACH_EFFECT(effect) {
        const glim_layer layers[] = {{&glim_effect_solid}, {effect, .zone = {&run, 1}}};
        const glim_layer group = {&glim_effect_group, GLIM_OPTIONS(SET("opacity", 0.5f)),
                                  .layers = layers, .layer_count = 2};
        const glim_show show = {&group, 1};
        const glim_compositor_config config = {test_grid(GLIM_SMALL_BLOCK, 1), &show,
                                               .save_memory = true};
        const glim_frame *frame = glim_compositor_draw(test_compositor(config), 1);
        for (size_t led = 0; led < run.first; led++) {
            cr_assert(frame->r[led] == 0.5f && frame->g[led] == 0.5f && frame->b[led] == 0.5f,
                      "%s, LED %zu", effect->name, led);
        }
    }
}

Test(every_effect, draws_a_window_as_that_part_of_the_whole_canvas) {
    EACH_EFFECT(effect) {
        const rig whole = rig_of((setup){effect, 24, 10, .window = {24, 10, 0, 0}});
        const rig right = rig_of((setup){effect, 12, 10, .window = {24, 10, 12, 0}});
        shot(whole, DAY_400 - 3); /* The two hosts started at different moments. */
        glim_compositor_key_at(whole.compositor, 0.5f, 0.5f, true);
        glim_compositor_key_at(right.compositor, 0.5f, 0.5f, true);
        shot(whole, DAY_400);
        shot(right, DAY_400);
        const picture all = shot(whole, DAY_400 + 0.3);
        const picture half = shot(right, DAY_400 + 0.3);
        for (int i = 0; i < 120; i++) {
            cr_assert(color_gap(half.pixels[i], color_at(all, 12 + i % 12, i / 12)) < 1e-4f, "%s",
                      effect->name);
        }
    }
}

Test(every_effect, stands_still_and_lets_the_host_sleep_at_speed_0) {
    EACH_EFFECT(effect) {
        if (effect->paced && effect->params[0].min > 0) {
            continue;
        }
        setup still = {effect, 13, 9};
        still.options[0] = effect->paced ? (glim_option)SET("speed", 0) : (glim_option){0};
        const picture first = shot(rig_of(still), 1);
        cr_assert(first.until == GLIM_NEVER, "%s", effect->name);
        cr_assert_eq(picture_gap(first, shot(rig_of(still), 9.3)), 0, "%s", effect->name);
    }
}

static glim_option extreme(const glim_param *param, uint64_t *seed) {
    glim_option option = {param->name, param->initial};
    if (param->type == GLIM_TYPE_NUMBER || param->type == GLIM_TYPE_FLAG) {
        const float picks[] = {param->min, param->max, param->initial.number};
        option.value.number = picks[random_below(seed, 3)];
    } else if (param->type == GLIM_TYPE_CHOICE) {
        uint32_t count = 0;
        while (param->choices[count]) {
            count++;
        }
        option.value.text = param->choices[random_below(seed, count)];
    } else if (param->type == GLIM_TYPE_PALETTE && random_below(seed, 2)) {
        option.value.palette = glim_builtin_palettes[random_below(seed, 24)].palette;
    }
    return option;
}

/* Most of this test's worth is under the sanitizers, which see overflows and bad conversions. */
Test(every_effect, is_repeatable_at_the_ends_of_every_range) {
    uint64_t seed = 1;
    EACH_EFFECT(effect) {
        for (int round = 0; round < 150; round++) {
            setup wanted = {effect, 1 + (int)random_below(&seed, 20),
                            1 + (int)random_below(&seed, 12)};
            for (size_t i = 0; i < effect->param_count; i++) {
                wanted.options[i] = extreme(&effect->params[i], &seed);
            }
            const double start = round % 3 ? random_unit(&seed) * DAY_400 : round * 1e12;
            picture ends[2];
            for (int run = 0; run < 2; run++) {
                wanted.save_memory = run;
                const rig playing = rig_of(wanted);
                press(playing, 0, 0);
                provoked(playing, start);
                ends[run] = shot(playing, start + 0.04);
            }
            cr_assert_eq(picture_gap(ends[0], ends[1]), 0, "%s, round %d", effect->name, round);
        }
    }
}

Test(every_effect, is_found_by_name_and_describes_options_that_start_within_their_ranges) {
    EACH_EFFECT(effect) {
        cr_assert_eq(glim_find_effect(effect->name), effect);
        cr_assert(effect->help && (!effect->paced || !strcmp(effect->params[0].name, "speed")));
        for (size_t i = 0; i < effect->param_count; i++) {
            const glim_param *param = &effect->params[i];
            cr_assert(param->help);
            cr_assert(param->type != GLIM_TYPE_NUMBER ||
                      (param->initial.number >= param->min && param->initial.number <= param->max));
        }
    }
    cr_assert_eq(glim_find_effect("RainBow"), &glim_effect_rainbow);
    cr_assert_null(glim_find_effect("rainbo"));
}
