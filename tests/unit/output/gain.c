#include <math.h>
#include <string.h>

#include "tests/unit/output/rig.h"

SUITE(gain);

static void draw_picture(void *user, const glim_span *span, double time) {
    (void)time;
    const rig *bench = user;
    memcpy(span->r, bench->planes[0] + span->first, span->count * sizeof(float));
    memcpy(span->g, bench->planes[1] + span->first, span->count * sizeof(float));
    memcpy(span->b, bench->planes[2] + span->first, span->count * sizeof(float));
}

/* The mean clocks of a frame, after the first, of a breath that multiplies a random picture. */
static double breathing_cost(glim_board *board, float brightness, float highest, int frames) {
    uint64_t seed = 1;
    rig *bench = rig_start(board, NULL);
    rig_fill(bench, &seed, highest);
    const glim_callback picture = {draw_picture, bench};
    const glim_show show = {LAYERS({&glim_effect_callback, .data = &picture},
                                   {BREATHE(TIMES(2, 0, 2, 0)), .blend = GLIM_BLEND_MULTIPLY})};
    rig_load(bench, &show);
    rig_brightness(bench, brightness);
    rig_play(bench, 0);
    uint64_t clocks = 0;
    for (int frame = 1; frame <= frames; frame++) {
        clocks += rig_play(bench, frame / 60.0);
        cr_assert_leq(worst_error(bench), 1, "frame %d", frame);
    }
    rig_stop(bench);
    return (double)clocks / frames;
}

Test(gain, a_breathing_picture_on_a_3741_averages_at_most_40_clocks) {
    const float currents[] = {0, 1, 0.08f, 0.5f};
    for (int i = 0; i < 4; i++) {
        const double cost = breathing_cost(board_with(&glim_is31fl3741, currents[i], 117, RGB),
                                           i == 3 ? 0.5f : 1, i % 2 ? 0.8f : 1, 240);
        cr_assert_leq(cost, 40, "case %d: %f", i, cost);
    }
    glim_board *linear = board_with(&glim_is31fl3741, 1, 117, RGB);
    set_gamma(linear, (glim_curve)GLIM_CURVE_LINEAR);
    cr_assert_leq(breathing_cost(linear, 1, 1, 480), 40);
}

Test(gain, a_fade_that_meets_8_bit_values_by_chance_goes_on_with_the_gain) {
    const uint32_t colors[] = {0xffffff, 0x808080, 0x804020};
    for (int i = 0; i < 3; i++) {
        glim_board *linear = board_with(&glim_is31fl3741, 1, 117, RGB);
        set_gamma(linear, (glim_curve)GLIM_CURVE_LINEAR);
        rig *bench = rig_start(linear, NULL);
        const glim_show show = {
            LAYERS({SOLID(colors[i])}, {BREATHE(TIMES(2, 0, 2, 0)), .blend = GLIM_BLEND_MULTIPLY})};
        rig_load(bench, &show);
        for (int frame = 0; frame <= 480; frame++) {
            const uint64_t clocks = rig_play(bench, frame / 60.0);
            cr_assert(frame < 3 || clocks <= 29, "colour %d, frame %d: %d", i, frame, (int)clocks);
        }
        rig_stop(bench);
    }
}

Test(gain, a_fade_that_stops_on_8_bit_values_shows_them_exactly) {
    glim_board *linear = board_with(&glim_is31fl3741, 1, 117, RGB);
    set_gamma(linear, (glim_curve)GLIM_CURVE_LINEAR);
    rig *bench = rig_start(linear, NULL);
    rig_load(bench, ONE_LAYER(.effect = &glim_effect_fade, GLIM_OPTIONS(COLOR(to, 0x814523))));
    for (int frame = 0; frame < 90; frame++) {
        if (frame == 0 || frame / 60.0 >= glim_output_until(bench->output)) {
            rig_play(bench, frame / 60.0);
        }
    }
    cr_assert_lt(worst_error(bench), 1e-3);
    cr_assert(glim_output_until(bench->output) >= GLIM_NEVER);
    rig_stop(bench);
}

Test(gain, a_breathing_picture_on_a_3733_at_full_current_averages_at_most_40_clocks) {
    cr_assert_leq(breathing_cost(board_with(&glim_is31fl3733, 1, 64, RGB), 1, 1, 240), 40);
}

/* A current of 0.02 needs a scaling of 5.1, which is rounded up to 6. */
Test(gain, the_bound_holds_where_a_scaling_is_rounded_far_up) {
    const glim_chip_type *types[] = {&glim_is31fl3741, &glim_is31fl3801};
    for (int i = 0; i < 2; i++) {
        glim_board *board = board_with(types[i], 0.02f, 40, RGB);
        board->white = (glim_color){1, 0.78f, 0.39f};
        breathing_cost(board, 1, 1, 480);
    }
}

Test(gain, a_coarse_gain_is_used_only_within_the_bound) {
    cr_assert_gt(breathing_cost(board_with(&glim_is31fl3733, 0, 64, RGB), 1, 1, 240), 40);
    cr_assert_gt(breathing_cost(board_with(&glim_is31fl3801, 0, 42, RGB), 1, 1, 240), 40);
}

static void scale(rig *bench, float factor) {
    for (size_t i = 0; i < 3 * bench->board->led_count; i++) {
        bench->planes[i % 3][i / 3] *= factor;
    }
}

#define ONE_WRITE 29
#define PAGE_SELECT 58

Test(gain, a_blackout_is_one_write_on_every_chip_with_a_global_current) {
    for (int type = 0; type < 4; type++) {
        uint64_t seed = 2;
        rig *bench = rig_start(board_with(all_types[type], 0, 30, RGB), NULL);
        rig_fill(bench, &seed, 1);
        rig_send(bench);
        scale(bench, 0);
        cr_assert_leq(rig_send(bench), ONE_WRITE + PAGE_SELECT, "type %d", type);
        cr_assert_eq(worst_error(bench), 0);
        seed = 2;
        rig_fill(bench, &seed, 1);
        cr_assert_leq(rig_send(bench), ONE_WRITE + 9, "type %d", type); /* The 3801 has a header. */
        cr_assert_leq(worst_error(bench), 1);
        rig_stop(bench);
    }
}

Test(gain, an_undeclared_fade_and_a_brightness_ramp_write_only_the_gain) {
    for (int ramp = 0; ramp < 2; ramp++) {
        uint64_t seed = 3;
        rig *bench = rig_start(board_with(&glim_is31fl3741, 0, 117, RGB), NULL);
        rig_fill(bench, &seed, 1);
        rig_send(bench);
        uint64_t clocks = 0;
        for (int frame = 1; frame <= 600; frame++) {
            ramp ? rig_brightness(bench, 1 - (float)frame / 600) : scale(bench, 0.995f);
            clocks += rig_send(bench);
            cr_assert_leq(worst_error(bench), 1);
        }
        cr_assert_leq(clocks, 255 * ONE_WRITE + PAGE_SELECT, "%d: %d", ramp, (int)clocks);
        rig_stop(bench);
    }
}

Test(gain, any_mix_of_fades_and_changes_stays_within_the_bound) {
    uint64_t seed = 4;
    for (int round = 0; round < 100; round++) {
        const float currents[] = {0, 1, 0.03f + 0.97f * random_unit(&seed)};
        rig *bench =
            rig_start(board_with(all_types[round % 4], currents[round % 3], 30, RGB), NULL);
        for (int frame = 0; frame < 100; frame++) {
            const uint32_t choice = frame ? random_below(&seed, 20) : 0;
            if (choice == 0) {
                rig_fill(bench, &seed, random_unit(&seed));
            } else if (choice == 1) {
                rig_brightness(bench, random_unit(&seed));
            } else if (choice < 5) {
                bench->planes[choice % 3][random_below(&seed, 30)] =
                    random_unit(&seed) * random_unit(&seed);
            } else {
                scale(bench, choice == 5 ? 0 : 0.7f + 0.55f * random_unit(&seed));
            }
            for (size_t i = 0; i < 90; i++) {
                bench->planes[i % 3][i / 3] = fminf(bench->planes[i % 3][i / 3], 1);
            }
            rig_send(bench);
            cr_assert_leq(worst_error(bench), 1, "round %d, frame %d: %f", round, frame,
                          worst_error(bench));
        }
        rig_stop(bench);
    }
}

typedef struct watch {
    rig *bench;
    glim_color highest[40];
} watch;

static void note_highest(void *user) {
    watch *own = user;
    rig_look(own->bench);
    for (size_t i = 0; i < own->bench->board->led_count; i++) {
        own->highest[i].g = fmaxf(own->highest[i].g, own->bench->light[i].g);
    }
}

Test(gain, no_change_of_gain_flashes) {
    uint64_t seed = 5;
    for (int type = 0; type < 5; type++) {
        watch own = {rig_start(board_with(all_types[type], 1, 40, MONO), NULL)};
        rig *bench = own.bench;
        glim_emulator_hook(glim_emulated_board_emulator(bench->emulated, 0),
                           &(glim_emulator_hooks){.after_byte = note_highest, .user = &own});
        for (int frame = 0; frame < 60; frame++) {
            glim_color before[40] = {0};
            memcpy(before, bench->light, bench->board->led_count * sizeof *before);
            memset(own.highest, 0, sizeof own.highest);
            frame % 3 ? scale(bench, 0.6f) : rig_fill(bench, &seed, 1);
            rig_brightness(bench, frame % 2 ? bench->brightness : random_unit(&seed));
            rig_send(bench);
            rig_look(bench);
            for (size_t i = 0; i < bench->board->led_count; i++) {
                cr_assert_leq(own.highest[i].g, fmaxf(before[i].g, bench->light[i].g) + 1e-6);
            }
        }
        rig_stop(bench);
    }
}
