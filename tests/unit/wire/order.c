/* No dot flashes, and the total stays within bounds, after any byte of a flush. */
#include <math.h>
#include <string.h>

#include "tests/unit/wire/rig.h"

SUITE(order);

typedef struct ceiling {
    rig *bench;
    double light[RIG_CHIPS][MAX_SLOTS];
    bool flashed;
    double peak_ma;
} ceiling;

static void check_dots(void *user) {
    ceiling *limit = user;
    for (unsigned i = 0; i < limit->bench->chip_count; i++) {
        const rig_chip *chip = &limit->bench->chips[i];
        for (unsigned dot = 0; dot < chip->dot_count; dot++) {
            limit->flashed |= rig_light(chip, dot) > limit->light[i][dot] + 1e-6;
        }
    }
}

static void check_total(void *user) {
    ceiling *limit = user;
    limit->peak_ma = fmax(limit->peak_ma, glim_emulator_ma(limit->bench->emulator));
}

static void allow_wanted(ceiling *limit) {
    for (unsigned i = 0; i < limit->bench->chip_count; i++) {
        const rig_chip *chip = &limit->bench->chips[i];
        for (unsigned dot = 0; dot < chip->dot_count; dot++) {
            limit->light[i][dot] = fmax(limit->light[i][dot], rig_wanted_light(chip, dot));
        }
    }
}

static void allow_only_wanted(ceiling *limit) {
    memset(limit->light, 0, sizeof limit->light);
    allow_wanted(limit);
}

static ceiling *watch(rig_spec spec, void (*check)(void *)) {
    ceiling *limit = test_memory(sizeof *limit);
    limit->bench = rig_ready(spec);
    glim_emulator_hook(limit->bench->emulator,
                       &(glim_emulator_hooks){.after_byte = check, .user = limit});
    return limit;
}

static void stir(rig_chip *chip, uint64_t *seed) {
    rig_scribble(chip, seed, chip->dot_count > 4 ? 10 : 70);
    chip->controls.gain = (uint8_t)random_below(seed, chip->facts->gain_max + 1U);
    for (unsigned i = 0; i < chip->facts->scaling_count; i += 1 + i / 4) {
        chip->scaling[i] = (uint8_t)(1 + random_below(seed, chip->facts->scaling_max));
    }
}

Test(order, a_change_of_gain_or_scaling_never_flashes_even_through_overtaking_and_faults) {
    uint64_t seed = 1;
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        ceiling *limit = watch(
            (rig_spec){{{glim_chip_types[i / 2]}}, .controls = true, i % 2, .budget_clocks = 60},
            check_dots);
        rig *bench = limit->bench;
        for (unsigned frame = 0; frame < 60; frame++) {
            allow_only_wanted(limit);
            if (frame % 6 == 0) {
                glim_emulator_fail(bench->emulator, random_below(&seed, 20),
                                   (glim_fault){GLIM_FAULT_CUT, random_below(&seed, 3)});
            }
            for (unsigned commits = 1 + frame % 2; commits; commits--) {
                stir(&bench->chips[0], &seed);
                allow_wanted(limit);
                glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
                for (unsigned calls = random_below(&seed, 12); calls; calls--) {
                    rig_flush(bench);
                }
            }
            rig_settle(bench);
            cr_assert_not(limit->flashed, "%s, frame %u", bench->chips[0].facts->name, frame);
            cr_assert(rig_is_right(bench));
        }
        rig_free(bench);
    }
}

Test(order, a_change_of_gain_alone_is_one_write) {
    rig *bench = rig_ready((rig_spec){{{&glim_is31fl3741}}, .controls = true});
    rig_fill(&bench->chips[0], 100);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    const uint8_t gains[] = {10, 5, 200};
    for (unsigned i = 0; i < 3; i++) {
        bench->chips[0].controls.gain = gains[i];
        cr_assert_eq(rig_show(bench, GLIM_ORDER_FALLS_FIRST), i ? 29 : 58 + 29);
    }
    rig_free(bench);
}

Test(order, gain_and_scaling_rise_although_the_bus_never_catches_up) {
    rig *bench = rig_new((rig_spec){{{&glim_is31fl3741}}, .controls = true, .budget_clocks = 200});
    rig_chip *chip = &bench->chips[0];
    chip->controls.gain = chip->scaling[0] = 0;
    rig_settle(bench);
    chip->controls.gain = chip->scaling[0] = 255;
    for (unsigned frame = 0; frame < 200; frame++) {
        rig_fill(chip, (uint8_t)(128 + frame % 127));
        glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
        cr_assert_eq(rig_flush(bench), GLIM_PENDING);
    }
    cr_assert_gt(rig_light(chip, 0), 0.5);
    rig_free(bench);
}

static const rig_spec mixed = {
    {{&glim_is31fl3801}, {&glim_is31fl3736}, {&glim_is31fl3195}, {&glim_is31fl3733}},
    .engines = true,
    .budget_clocks = 200};

Test(order, with_falls_first_the_total_never_overshoots_even_through_faults) {
    uint64_t seed = 2;
    unsigned overshoots[2] = {0};
    for (unsigned order = GLIM_ORDER_CHEAPEST; order <= GLIM_ORDER_FALLS_FIRST; order++) {
        ceiling *limit = watch(mixed, check_total);
        rig *bench = limit->bench;
        for (unsigned frame = 0; frame < 60; frame++) {
            const double before_ma = glim_emulator_ma(bench->emulator);
            limit->peak_ma = 0;
            for (unsigned i = 0; i < bench->chip_count; i++) {
                stir(&bench->chips[i], &seed);
            }
            glim_emulator_fail(bench->emulator, random_below(&seed, 200),
                               (glim_fault){GLIM_FAULT_CUT, random_below(&seed, 3)});
            rig_show(bench, (glim_order)order);
            cr_assert(rig_is_right(bench));
            const double most_ma = fmax(before_ma, glim_emulator_ma(bench->emulator));
            overshoots[order] += limit->peak_ma > most_ma + 1e-6;
        }
        rig_free(bench);
    }
    cr_assert_gt(overshoots[GLIM_ORDER_CHEAPEST], 0);
    cr_assert_eq(overshoots[GLIM_ORDER_FALLS_FIRST], 0);
}

Test(order, falls_only_brightens_nothing) {
    uint64_t seed = 3;
    rig *bench = rig_ready(mixed);
    ceiling *limit = test_memory(sizeof *limit);
    limit->bench = bench;
    for (unsigned frame = 0; frame < 20; frame++) {
        allow_only_wanted(limit);
        for (unsigned i = 0; i < bench->chip_count; i++) {
            stir(&bench->chips[i], &seed);
        }
        rig_show(bench, GLIM_ORDER_FALLS_ONLY);
        check_dots(limit);
        allow_only_wanted(limit);
        check_dots(limit);
        cr_assert_not(limit->flashed);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        cr_assert(rig_is_right(bench));
    }
    rig_free(bench);
}

Test(order, nothing_brightens_while_a_chip_that_had_to_dim_is_newly_lost) {
    rig *bench = rig_ready((rig_spec){{{&glim_is31fl3733}, {&glim_is31fl3733}}, .controls = true});
    rig_fill(&bench->chips[0], 255);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    glim_emulated_plug(bench->chips[0].model, false);
    rig_fill(&bench->chips[0], 0);
    rig_fill(&bench->chips[1], 255);
    rig_show(bench, GLIM_ORDER_FALLS_FIRST);
    cr_assert_eq(rig_light(&bench->chips[1], 0), 0);
    rig_show(bench, GLIM_ORDER_FALLS_FIRST);
    cr_assert(rig_chip_is_right(&bench->chips[1]));
    rig_free(bench);
}

/* The timers rest dark for 107 s, so a breathing dot that shows more than its PWM has flashed. */
Test(order, dots_enter_leave_and_restart_a_breath_without_a_flash_under_either_reading) {
    uint64_t seed = 4;
    for (unsigned i = 0; i < 8; i++) {
        ceiling *limit = watch((rig_spec){{{glim_chip_types[i % 2]}},
                                          .engines = true,
                                          .budget_clocks = 60,
                                          .refresh_ms = i & 4 ? 300 : 0,
                                          .readings = i & 2 ? GLIM_READING_ALL : 0},
                               check_dots);
        rig *bench = limit->bench;
        rig_chip *chip = &bench->chips[0];
        for (unsigned timer = 0; timer < 3; timer++) {
            chip->breath.timers[timer] = (glim_breath_timer){.off = 10, .start = 3};
        }
        for (unsigned frame = 0; frame < 80; frame++) {
            for (unsigned dot = 0; dot < 12; dot++) {
                chip->driver->pwm[chip->slots[dot]] = (uint8_t)random_below(&seed, 100);
                chip->breath.timer_of[chip->slots[dot]] = (uint8_t)random_below(&seed, 4);
                limit->light[0][dot] = 100 / 255.0;
            }
            chip->breath.restart = !random_below(&seed, 5);
            glim_wire_commit(&bench->wire, (glim_order)random_below(&seed, 2));
            for (unsigned calls = random_below(&seed, 40); calls; calls--) {
                rig_flush(bench);
            }
            if (!random_below(&seed, 3)) {
                rig_settle(bench);
                cr_assert(rig_is_right(bench), "case %u, frame %u", i, frame);
                for (unsigned dot = 0; dot < 12; dot++) {
                    const unsigned slot = chip->slots[dot];
                    cr_assert_eq(glim_emulated_peek(chip->model, 1, slot) == 255,
                                 chip->breath.timer_of[slot] != 0);
                }
            }
            cr_assert_not(limit->flashed, "case %u, frame %u", i, frame);
        }
        rig_free(bench);
    }
}

/* Each pattern waits dark for 8.3 s before its first pulse. */
Test(order, outputs_enter_and_leave_patterns_without_a_flash) {
    uint64_t seed = 5;
    ceiling *limit =
        watch((rig_spec){{{&glim_is31fl3195}}, .engines = true, .budget_clocks = 60}, check_dots);
    rig *bench = limit->bench;
    rig_chip *chip = &bench->chips[0];
    for (unsigned frame = 0; frame < 150; frame++) {
        chip->patterns.mode = (uint8_t)random_below(&seed, 3);
        for (unsigned i = 0; i < 4; i++) {
            glim_pattern_program *program = &chip->patterns.programs[i];
            *program = (glim_pattern_program){.delay = 15};
            program->color_count = random_below(&seed, 2) || (!i && chip->patterns.mode);
            memset(program->colors, 255, sizeof program->colors);
            chip->driver->pwm[i] = (uint8_t)random_below(&seed, 100);
            limit->light[0][i] = 100 / 255.0;
        }
        glim_emulator_fail(bench->emulator, random_below(&seed, 100),
                           (glim_fault){GLIM_FAULT_CUT, random_below(&seed, 3)});
        glim_wire_commit(&bench->wire, (glim_order)random_below(&seed, 2));
        for (unsigned calls = random_below(&seed, 20); calls; calls--) {
            rig_flush(bench);
        }
        if (random_below(&seed, 2)) {
            rig_settle(bench);
            cr_assert(rig_is_right(bench), "frame %u", frame);
        }
        cr_assert_not(limit->flashed, "frame %u", frame);
    }
    rig_free(bench);
}
