/* Frames arrive exactly, within their budgets, at the least cost. */
#include <string.h>

#include "tests/unit/wire/rig.h"

SUITE(frames);

/* 20 + 9n clocks for a write of n registers, 58 for a page; the 3801's header adds 9. */
Test(frames, one_changed_dot_costs_one_short_write) {
    const uint64_t clocks[TYPE_COUNT] = {29, 29, 29, 29 + 29, 38};
    for (unsigned type = 0; type < TYPE_COUNT; type++) {
        rig *bench = rig_ready((rig_spec){{{glim_chip_types[type]}}});
        bench->drivers[0].pwm[2] = 1;
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        bench->drivers[0].pwm[2] = 200;
        cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST), clocks[type]);
        cr_assert(rig_is_right(bench));
        rig_free(bench);
    }
}

Test(frames, a_frame_equal_to_the_last_costs_nothing_however_it_was_drawn) {
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        rig *bench = rig_ready((rig_spec){{{glim_chip_types[i / 2]}}, .engines = i % 2});
        for (unsigned frame = 0; frame < 3; frame++) {
            rig_fill(&bench->chips[0], 90);
            bench->drivers[0].pwm[2] = 255; /* Caps Lock */
            cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST) == 0, frame > 0);
        }
        cr_assert_eq(glim_wire_wait_ms(&bench->wire), GLIM_WAIT_FOREVER);
        rig_free(bench);
    }
}

Test(frames, the_3741_serves_its_selected_page_first) {
    rig *bench = rig_ready((rig_spec){{{&glim_is31fl3741}}});
    for (uint8_t frame = 1; frame < 5; frame++) {
        bench->drivers[0].pwm[179] = bench->drivers[0].pwm[180] = frame;
        cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST), 29 + 58 + 29 + (frame == 1 ? 58 : 0));
    }
    rig_free(bench);
}

Test(frames, slots_are_the_datasheets_registers) {
    const struct {
        glim_chip chip;
        glim_pin pin;
        unsigned page, reg;
    } cases[] = {
        {{&glim_is31fl3733}, {12, 16}, 1, 0xBF}, {{&glim_is31fl3736}, {2, 8}, 1, 0x1E},
        {{&glim_is31fl3741}, {6, 30}, 0, 0xB3},  {{&glim_is31fl3741}, {7, 1}, 1, 0x00},
        {{&glim_is31fl3741}, {1, 31}, 1, 0x5A},  {{&glim_is31fl3741}, {9, 39}, 1, 0xAA},
        {{&glim_is31fl3195}, {1, 3}, 0, 0x32},   {{&glim_is31fl3195}, {1, 4}, 0, 0x40},
        {{&glim_is31fl3801}, {8, 16}, 0, 0x80},  {{&glim_is31fl3801, .rows = 9}, {9, 15}, 0, 0x8F}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig *bench = rig_ready((rig_spec){{cases[i].chip}});
        bench->drivers[0].pwm[glim_chip_slot(&cases[i].chip, cases[i].pin)] = 77;
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        cr_assert_eq(glim_emulated_peek(bench->chips[0].model, cases[i].page, cases[i].reg), 77);
        rig_free(bench);
    }
    cr_assert_eq(glim_chip_slot(&(glim_chip){&glim_is31fl3801}, (glim_pin){9, 1}), -1);
    cr_assert_eq(glim_chip_slot(&(glim_chip){&glim_is31fl3801, .rows = 9}, (glim_pin){1, 16}), -1);
    cr_assert_eq(glim_chip_slot(&(glim_chip){&glim_is31fl3736}, (glim_pin){1, 9}), -1);
}

static rig_spec random_spec(uint64_t *seed) {
    rig_spec spec = {.controls = random_below(seed, 2),
                     .engines = !random_below(seed, 3),
                     .dma = !random_below(seed, 4),
                     .max_write = random_below(seed, 2) ? 0 : 3 + random_below(seed, 60),
                     .budget_clocks = random_below(seed, 3) ? 48 + random_below(seed, 600) : 0,
                     .refresh_ms = random_below(seed, 2) ? 0 : 1 + random_below(seed, 1000),
                     .readings = random_bits(seed) & (GLIM_READING_NO_AUTO_INCREMENT - 1)};
    for (unsigned i = 1 + random_below(seed, 4); i--;) {
        spec.chips[i].type = glim_chip_types[random_below(seed, TYPE_COUNT)];
        spec.chips[i].rows = random_below(seed, 2) ? 0 : 2 + random_below(seed, 8);
    }
    return spec;
}

/* A flush that goes on where the last one stopped must not count on anything being as it was. */
Test(frames, a_frame_arrives_although_budgets_change_and_other_calls_come_between_flushes) {
    uint64_t seed = 2;
    for (unsigned round = 0; round < 300; round++) {
        rig_spec spec = random_spec(&seed);
        spec.chips[0].type = &glim_is31fl3741;
        spec.chips[0].rows = 0;
        rig *bench = rig_ready(spec);
        for (unsigned i = 0; i < bench->chip_count; i++) {
            rig_scribble(&bench->chips[i], &seed, random_below(&seed, 101));
        }
        glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
        for (unsigned calls = 0; calls < 20; calls++) {
            bench->spec.budget_clocks = 48 + random_below(&seed, 300);
            rig_flush(bench);
            uint8_t bits = 0;
            if (!random_below(&seed, 4)) {
                cr_assert_eq(glim_wire_read_interrupts(&bench->wire, bench->drivers, &bits),
                             GLIM_OK);
            }
        }
        rig_settle(bench);
        cr_assert(rig_is_right(bench), "round %u", round);
        rig_free(bench);
    }
}

Test(frames, any_board_ends_equal_to_its_last_frame_though_commits_overtake) {
    uint64_t seed = 1;
    for (unsigned round = 0; round < 300; round++) {
        rig *bench = rig_new(random_spec(&seed));
        for (unsigned frame = 0; frame < 12; frame++) {
            for (unsigned i = 0; i < bench->chip_count; i++) {
                rig_chip *chip = &bench->chips[i];
                rig_scribble(chip, &seed, random_below(&seed, 101));
                chip->controls.gain = (uint8_t)random_below(&seed, chip->facts->gain_max + 1U);
                chip->scaling[0] = (uint8_t)(1 + random_below(&seed, chip->facts->scaling_max));
            }
            glim_wire_commit(&bench->wire, (glim_order)random_below(&seed, 2));
            for (unsigned calls = random_below(&seed, 30); calls; calls--) {
                rig_flush(bench);
            }
            if (!random_below(&seed, 3)) {
                rig_settle(bench);
                cr_assert(rig_is_right(bench), "round %u, frame %u", round, frame);
            }
        }
        rig_free(bench);
    }
}

/* Tries every length of burst at every place. */
static unsigned cheapest(const bool *changed, unsigned count, unsigned longest, unsigned overhead) {
    unsigned from[MAX_SLOTS + 1] = {0};
    for (unsigned at = count; at--;) {
        from[at] = changed[at] ? UINT32_MAX : from[at + 1];
        for (unsigned length = 1; length <= longest && at + length <= count; length++) {
            const unsigned cost = overhead + 9 * length + from[at + length];
            from[at] = cost < from[at] ? cost : from[at];
        }
    }
    return from[0];
}

static unsigned cheapest_frame(const rig *bench, const uint8_t *before) {
    const rig_chip *chip = &bench->chips[0];
    const unsigned head = chip->facts->has_touch ? 2 : 1;
    const unsigned count = chip->facts->slot_count;
    unsigned longest = (bench->spec.budget_clocks - 11) / 9;
    if (bench->spec.max_write && bench->spec.max_write < longest) {
        longest = bench->spec.max_write;
    }
    bool changed[MAX_SLOTS];
    for (unsigned slot = 0; slot < count; slot++) {
        changed[slot] = before[slot] != chip->driver->pwm[slot];
    }
    if (count < MAX_SLOTS) {
        return cheapest(changed, count, longest - head, 11 + 9 * head);
    }
    const unsigned pages[2] = {cheapest(changed, 180, longest - 1, 20),
                               cheapest(changed + 180, 171, longest - 1, 20)};
    const unsigned other = !glim_emulated_peek(chip->model, 0, 0xFD);
    return pages[0] + pages[1] + (pages[other] ? 58 : 0);
}

Test(frames, no_plan_costs_more_than_an_exhaustive_search_finds) {
    const glim_chip_type *types[] = {&glim_is31fl3733, &glim_is31fl3736, &glim_is31fl3741,
                                     &glim_is31fl3801};
    uint64_t seed = 2;
    for (unsigned round = 0; round < 400; round++) {
        rig_spec spec = random_spec(&seed);
        memset(spec.chips, 0, sizeof spec.chips);
        spec.chips[0].type = types[round % 4];
        spec.refresh_ms = 0;
        rig *bench = rig_ready(spec);
        rig_fill(&bench->chips[0], 1);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        for (unsigned frame = 0; frame < 10; frame++) {
            uint8_t before[MAX_SLOTS];
            memcpy(before, bench->drivers[0].pwm, sizeof before);
            rig_scribble(&bench->chips[0], &seed, random_below(&seed, 101));
            const unsigned least = cheapest_frame(bench, before);
            cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST), least, "round %u", round);
        }
        rig_free(bench);
    }
}

Test(frames, no_dot_starves_when_frames_come_faster_than_the_bus) {
    for (unsigned controls = 0; controls < 2; controls++) {
        rig *bench = rig_ready((rig_spec){
            {{&glim_is31fl3741}, {&glim_is31fl3733}, {&glim_is31fl3195}, {&glim_is31fl3801}},
            .engines = controls,
            .budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS});
        /* A pass over all four takes some 40 calls, and each call has a new frame. */
        for (uint8_t frame = 1; frame <= 250; frame++) {
            for (unsigned i = 0; i < bench->chip_count; i++) {
                rig_fill(&bench->chips[i], frame);
            }
            glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
            rig_flush(bench);
        }
        for (unsigned i = 0; i < bench->chip_count; i++) {
            for (unsigned dot = 0; dot < bench->chips[i].dot_count; dot++) {
                cr_assert_geq(rig_light(&bench->chips[i], dot), (250 - 60) / 255.0);
            }
        }
        rig_free(bench);
    }
}

Test(frames, set_up_sends_the_first_frames_registers_once) {
    for (unsigned type = 0; type < TYPE_COUNT; type++) {
        rig *bench = rig_new((rig_spec){{{glim_chip_types[type]}}, .controls = true});
        rig_chip *chip = &bench->chips[0];
        rig_fill(chip, 100);
        chip->controls.gain = 1;
        memset(chip->scaling, 2, chip->facts->scaling_count);
        const unsigned once = 9U * (chip->facts->slot_count + chip->facts->scaling_count);
        cr_assert_lt(rig_show(bench, GLIM_ORDER_CHEAPEST), once + 900, "%s", chip->facts->name);
        cr_assert(rig_is_right(bench));
        cr_assert_eq(glim_emulated_count(chip->model).resets, 1);
        rig_free(bench);
    }
}

Test(frames, a_3801_that_does_not_increment_is_right_with_single_writes) {
    const glim_chip_options options = {.single_writes = true};
    rig *bench = rig_new((rig_spec){{{&glim_is31fl3801, .options = &options}},
                                    .refresh_ms = 1000,
                                    .readings = GLIM_READING_NO_AUTO_INCREMENT});
    uint64_t seed = 3;
    for (unsigned frame = 0; frame < 3; frame++) {
        rig_scribble(&bench->chips[0], &seed, 80);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        rig_idle(bench, 1000);
        cr_assert(rig_is_right(bench));
    }
    rig_free(bench);
}

/* Returns the mean clocks of a frame, and sets the longest time that one took. */
static double replay(rig_spec spec, const outcome *recording, double *slowest_ms) {
    rig *bench = rig_ready(spec);
    const size_t slots = bench->chips[0].facts->slot_count;
    const size_t frames = recording->out_size / slots / bench->chip_count;
    const uint64_t set_up = bench->started_clocks;
    const uint64_t start_ns = glim_emulator_now_ns(bench->emulator);
    const char *bytes = recording->out;
    for (size_t frame = 0; frame < frames; frame++) {
        const uint64_t due_ns = start_ns + frame * 16000000;
        glim_emulator_advance_to(bench->emulator, due_ns);
        for (unsigned i = 0; i < bench->chip_count; i++, bytes += slots) {
            memcpy(bench->drivers[i].pwm, bytes, slots);
        }
        glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
        while (rig_flush(bench) != GLIM_OK) {
            glim_emulator_advance(bench->emulator, 250000); /* A scan of the keys. */
        }
        const double ms = (double)(glim_emulator_now_ns(bench->emulator) - due_ns) / 1e6;
        *slowest_ms = ms > *slowest_ms ? ms : *slowest_ms;
        cr_assert(rig_is_right(bench));
    }
    const double mean = (double)(bench->started_clocks - set_up) / (double)frames;
    rig_free(bench);
    return mean;
}

Test(frames, the_recordings_replay_at_the_optimum_and_in_time) {
    char *costs = read_file(shared_path("workloads/costs.tsv"), NULL);
    unsigned count = 0;
    strtok(costs, "\n");
    for (char *name; (name = strtok(NULL, "\t")); count++) {
        strtok(NULL, "\t");
        const double optimum = strtod(strtok(NULL, "\n"), NULL);
        const outcome recording = shell("xz -dc '%s/%s'", shared_path("workloads"), name);
        assert_succeeds(recording);
        rig_spec spec = {{{&glim_is31fl3741}}};
        if (strstr(name, "3733")) {
            spec = (rig_spec){{{&glim_is31fl3733}, {&glim_is31fl3733}}};
        }
        double slowest_ms = 0;
        cr_assert_leq(replay(spec, &recording, &slowest_ms), optimum + 0.2, "%s", name);
        spec.budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS;
        spec.refresh_ms = GLIM_DEFAULT_REFRESH_MS;
        replay(spec, &recording, &slowest_ms);
        cr_assert_lt(slowest_ms, 16, "%s took %g ms", name, slowest_ms);
    }
    cr_assert_eq(count, 12);
}
