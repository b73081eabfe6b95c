#include <math.h>
#include <string.h>

#include "engine/core/names.h"
#include "engine/output/curves.h"
#include "engine/output/levels.h"
#include "tests/unit/output/rig.h"

SUITE(calibration);

static void paint(rig *bench, size_t led, glim_color color) {
    for (int c = 0; c < 3; c++) {
        bench->planes[c][led] = channel_of(color, c);
    }
}

static glim_color random_factors(uint64_t *seed) {
    return (glim_color){0.3f + 0.7f * random_unit(seed), 0.3f + 0.7f * random_unit(seed),
                        0.3f + 0.7f * random_unit(seed)};
}

static glim_board *random_board(uint64_t *seed) {
    glim_board *board = empty_board();
    for (uint32_t chips = 1 + random_below(seed, 3); chips > 0; chips--) {
        const float currents[] = {0, 1, 0.5f, 0.13f + 0.87f * random_unit(seed)};
        with_chip(board,
                  (glim_chip){all_types[random_below(seed, 5)],
                              .current = currents[random_below(seed, 4)]},
                  1 + random_below(seed, 40), random_below(seed, 3) ? RGB : MONO);
    }
    for (int c = 0; c < 3 && random_below(seed, 3); c++) {
        board->gamma[c] = random_below(seed, 2) ? glim_named_curves[random_below(seed, 5)]
                                                : (glim_curve){0.5f + 3 * random_unit(seed)};
    }
    board->white = random_below(seed, 2) ? random_factors(seed) : board->white;
    if (random_below(seed, 3) == 0) {
        glim_color *trims = test_memory(board->led_count * sizeof *trims);
        for (size_t i = 0; i < board->led_count; i++) {
            trims[i] = random_factors(seed);
        }
        board->trims = trims;
    }
    return board;
}

/* The 3195's lowest band is twice the default current, so there its steps are exactly the bound. */
#define BOUND 1.001

Test(calibration, every_dot_is_within_one_step_of_the_formula) {
    uint64_t seed = 1;
    for (int round = 0; round < 400; round++) {
        rig *bench = rig_start(random_board(&seed), NULL);
        for (int frame = 0; frame < 6; frame++) {
            rig_fill(bench, &seed, frame % 2 ? 1 : random_unit(&seed));
            rig_brightness(bench, frame % 3 ? random_unit(&seed) : 1);
            rig_send(bench);
            cr_assert_leq(worst_error(bench), BOUND, "round %d: %f", round, worst_error(bench));
        }
        rig_stop(bench);
    }
}

Test(calibration, tiny_currents_keep_the_bound_on_the_matrix_chips) {
    uint64_t seed = 2;
    for (int round = 0; round < 400; round++) {
        rig *bench = rig_start(
            board_with(all_types[round % 4], 0.002f + 0.0003f * (float)round, 40, RGB), NULL);
        rig_fill(bench, &seed, 1);
        rig_brightness(bench, random_unit(&seed));
        rig_send(bench);
        cr_assert_leq(worst_error(bench), BOUND, "round %d", round);
        rig_stop(bench);
    }
}

Test(calibration, eight_bit_input_arrives_exactly_at_gamma_1_and_full_current) {
    for (int type = 0; type < 5; type++) {
        glim_board *board = board_with(all_types[type], 1, 64, MONO);
        set_gamma(board, (glim_curve)GLIM_CURVE_LINEAR);
        rig *bench = rig_start(board, NULL);
        for (int value = 0; value < 256; value++) {
            for (size_t led = 0; led < board->led_count; led++) {
                paint(bench, led, (glim_color)GLIM_RGB(0x010101 * value));
            }
            rig_send(bench);
            cr_assert_lt(worst_error(bench), 1e-3);
            cr_assert_eq(glim_output_driver(bench->output, 0)->pwm[0], value);
        }
        rig_stop(bench);
    }
}

Test(calibration, mid_grey_gives_56_of_255) {
    rig *bench = rig_start(board_with(&glim_is31fl3733, 1, 1, RGB), NULL);
    paint(bench, 0, (glim_color)GLIM_RGB(0x808080));
    rig_send(bench);
    rig_look(bench);
    cr_assert_float_eq(bench->light[0].g, 56 / 255.0, 1e-6);
    rig_stop(bench);
}

Test(calibration, light_never_falls_as_brightness_rises) {
    uint64_t seed = 3;
    for (int round = 0; round < 30; round++) {
        glim_board *board = random_board(&seed);
        board->max_ma = round % 3 ? 0 : 1 + 20 * random_unit(&seed);
        rig *bench = rig_start(board, NULL);
        rig_fill(bench, &seed, round % 2 ? 1 : 0.25f);
        glim_color *before = test_memory(board->led_count * sizeof *before);
        for (int step = 0; step <= 300; step++) {
            rig_brightness(bench, (float)step / 300);
            rig_send(bench);
            rig_look(bench);
            for (size_t i = 0; i < 3 * board->led_count; i++) {
                if (channel_of(bench->light[i / 3], (int)(i % 3)) <
                    channel_of(before[i / 3], (int)(i % 3)) * 0.99999f) {
                    cr_assert_fail("round %d, step %d, LED %zu", round, step, i / 3);
                }
            }
            memcpy(before, bench->light, board->led_count * sizeof *before);
        }
        rig_stop(bench);
    }
}

Test(calibration, orange_keeps_its_hue_at_two_percent) {
    for (int type = 0; type < 4; type++) {
        glim_board *board = board_with(all_types[type], 0, 1, RGB);
        board->white = (glim_color){1, 0.8f, 0.7f};
        rig *bench = rig_start(board, NULL);
        paint(bench, 0, (glim_color)GLIM_RGB(0xff8000));
        rig_brightness(bench, 0.02f);
        rig_send(bench);
        rig_look(bench);
        cr_assert_float_eq(bench->light[0].g / bench->light[0].r, 0.8 * 0.2195, 0.004);
        rig_stop(bench);
    }
}

Test(calibration, a_dim_ramp_keeps_most_of_its_steps) {
    for (int type = 0; type < 4; type++) {
        glim_board *board = board_with(all_types[type], 0, 96, MONO);
        set_gamma(board, (glim_curve)GLIM_CURVE_LINEAR);
        rig *bench = rig_start(board, NULL);
        for (size_t led = 0; led < 96; led++) {
            const float value = (float)led / 95;
            paint(bench, led, (glim_color){value, value, value});
        }
        rig_brightness(bench, 0.02f);
        rig_send(bench);
        rig_look(bench);
        for (size_t led = 1; led < 96; led++) {
            cr_assert_gt(bench->light[led].g, bench->light[led - 1].g);
        }
        rig_stop(bench);
    }
}

Test(calibration, the_3195_takes_the_lowest_band_for_each_output_unless_one_is_fixed) {
    static const glim_chip_options fixed = {.band = 3};
    for (int is_fixed = 0; is_fixed < 2; is_fixed++) {
        glim_board *board = with_chip(
            empty_board(),
            (glim_chip){&glim_is31fl3195, .current = 0.75f, .options = is_fixed ? &fixed : NULL}, 1,
            RGB);
        board->white = (glim_color){1, 0.6f, 0.3f};
        rig *bench = rig_start(board, NULL);
        paint(bench, 0, (glim_color){1, 1, 1});
        rig_send(bench);
        const int bands = glim_emulated_peek(glim_emulated_board_chip(bench->emulated, 0), 0, 0x05);
        cr_assert_eq(bands & 0x3f, is_fixed ? 0x2a : 0x06);
        cr_assert_leq(worst_error(bench), 0.51);
        rig_stop(bench);
    }
}

static double light_of(const glim_curve *curve, float value) {
    uint32_t level = 0;
    glim_levels_of(curve, &value, 1, GLIM_PWM_STEP, &level);
    return level / 65536.0;
}

static const glim_curve *named(const char *name) {
    return &glim_named_curves[glim_name_find(glim_curve_names, name)];
}

Test(calibration, named_curves_follow_their_standards) {
    for (int byte = 0; byte < 256; byte++) {
        const double v = byte / 255.0;
        const double srgb = v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4);
        const double cie = v <= 0.08 ? v / 9.033 : pow((100 * v + 16) / 116, 3);
        cr_assert_float_eq(light_of(named("sRGB"), (float)v), 255 * srgb, 0.04);
        cr_assert_float_eq(light_of(named("cie"), (float)v), 255 * cie, 0.04);
        cr_assert_float_eq(light_of(named("linear"), (float)v), byte, 1e-4);
    }
    cr_assert_float_eq(light_of(named("steps32"), 16 / 31.0f), 78, 1e-3);
    cr_assert_float_eq(light_of(named("steps64"), 40 / 63.0f), 114, 1e-3);
}

Test(calibration, the_integer_path_is_within_a_twentieth_of_a_step) {
    uint64_t seed = 4;
    double worst = 0;
    for (int round = 0; round < 100000; round++) {
        const glim_curve curve = {round % 8 ? 0.4f + 4 * random_unit(&seed) : 1};
        const float value = powf(random_unit(&seed), (float)(1 + round % 5));
        uint32_t level = 0;
        glim_levels_by_integers(&curve, &value, 1, GLIM_PWM_STEP, &level);
        worst = fmax(worst, fabs(level / 65536.0 - 255 * pow((double)value, curve.exponent)));
    }
    cr_assert_lt(worst, 0.05, "%f", worst);
}

Test(calibration, values_out_of_range_and_nan_are_clamped_on_both_paths) {
    const float values[] = {NAN, -1, -0.0f, 0, 1, 2, INFINITY, -INFINITY};
    const uint32_t wanted[] = {0, 0, 0, 0, 255 << 16, 255 << 16, 255 << 16, 0};
    const glim_curve curves[] = {{0}, GLIM_CURVE_LINEAR, GLIM_CURVE_SRGB};
    for (int i = 0; i < 6; i++) {
        uint32_t levels[8];
        (i % 2 ? glim_levels_of : glim_levels_by_integers)(&curves[i / 2], values, 8, GLIM_PWM_STEP,
                                                           levels);
        cr_assert_arr_eq(levels, wanted, sizeof wanted, "case %d", i);
    }
}

Test(calibration, a_board_that_is_only_drawn_gets_the_same_light) {
    uint64_t seed = 5;
    for (int round = 0; round < 30; round++) {
        rig *bench = rig_start(random_board(&seed), NULL);
        const size_t count = bench->board->led_count;
        rig_fill(bench, &seed, 1);
        rig_brightness(bench, 0.7f);
        rig_send(bench);
        uint8_t *bytes = test_memory(3 * count);
        glim_calibrate_light(bench->board, &bench->frame, 0.7f, bench->light);
        glim_calibrate_bytes(bench->board, &bench->frame, 0.7f, bytes);
        for (size_t i = 0; i < 3 * count; i++) {
            const size_t led = i % count;
            const double steps =
                wanted_light(bench, led, (int)(i / count)) / step_of(bench->board, led);
            cr_assert_float_eq(255 * channel_of(bench->light[led], (int)(i / count)), steps, 0.05);
            cr_assert_float_eq(bytes[i], steps, 0.55);
        }
        rig_stop(bench);
    }
}

Test(calibration, an_unchanged_frame_costs_nothing_however_it_was_drawn) {
    uint64_t seed = 6;
    for (int round = 0; round < 40; round++) {
        glim_board *board = random_board(&seed);
        board->max_ma = (float)(round % 2) * 10;
        rig *bench = rig_start(board, NULL);
        rig_fill(bench, &seed, 1);
        rig_send(bench);
        cr_assert_eq(rig_send(bench), 0);
        bench->frame.changed = false;
        cr_assert_eq(rig_send(bench), 0);
        rig_stop(bench);
    }
}

Test(calibration, a_board_that_cannot_be_driven_is_refused) {
    glim_board *board = board_with(&glim_is31fl3736, 1, 4, MONO);
    glim_led *led = (glim_led *)board->leds;
    const glim_bus bus = {0};
    const glim_output_config config = {board, &bus};
    const size_t size = glim_output_size(&config);
    void *memory = test_memory(size);
    glim_output *output = NULL;
    cr_assert_eq(glim_output_init(&output, &config, memory, size - 1), GLIM_ERROR_MEMORY);
    led->w.cs = 9;
    cr_assert_eq(glim_output_init(&output, &config, memory, size), GLIM_ERROR_INVALID);
    *led = (glim_led){.chip = 1, .w = {1, 1}};
    cr_assert_eq(glim_output_init(&output, &config, memory, size), GLIM_ERROR_INVALID);
}
