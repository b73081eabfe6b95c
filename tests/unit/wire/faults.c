/* The light is right again after anything that can go wrong. */
#include "tests/unit/wire/rig.h"

SUITE(faults);

#define REFRESH_MS GLIM_DEFAULT_REFRESH_MS

static rig *lit_rig(rig_spec spec) {
    uint64_t seed = 7;
    rig *bench = rig_new(spec);
    for (unsigned i = 0; i < bench->chip_count; i++) {
        rig_scribble(&bench->chips[i], &seed, 100);
        if (spec.engines) {
            rig_offload(&bench->chips[i]);
        }
    }
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    return bench;
}

/* Set-up, a frame, another with less gain, and an offload where the chip has one. */
static void play_story(rig *bench) {
    uint64_t seed = 5;
    rig_chip *chip = &bench->chips[0];
    rig_scribble(chip, &seed, 100);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    rig_scribble(chip, &seed, 3);
    chip->controls.gain /= 2;
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    if (bench->spec.engines) {
        rig_offload(chip);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
    }
}

/* rig_offload's first dot is at its peak from 1 to 1.6 s after a start, and dark at 2.7 s. */
static bool offload_runs_on_time(rig *bench, rig_chip *chip) {
    if (!bench->spec.engines || !(chip->facts->has_breath || chip->facts->has_patterns)) {
        return true;
    }
    const uint32_t period_ms = 3360;
    const uint32_t started_ms =
        chip->facts->has_breath ? chip->breath.started_ms : chip->patterns.started_ms[0];
    rig_sleep_ms(bench, period_ms - (rig_now_ms(bench) - started_ms) % period_ms + 1300);
    const double peak = rig_light(chip, 0);
    rig_sleep_ms(bench, 1600);
    return peak > 0.49 && rig_light(chip, 0) == 0;
}

typedef struct spoiler {
    rig *bench;
    unsigned countdown;
    glim_fault fault;
    bool brown_out;
    unsigned size; /* Of the transfer that was spoilt; 0 until then. */
} spoiler;

static glim_fault spoil(void *user, const glim_transfer *transfer) {
    spoiler *plan = user;
    if (plan->countdown--) {
        return (glim_fault){GLIM_FAULT_NONE};
    }
    plan->size = transfer->head_size + transfer->size;
    if (plan->brown_out) {
        glim_emulated_brown_out(plan->bench->chips[0].model);
    }
    return plan->fault;
}

/* Returns the size of the transfer that was spoilt, or 0 if the story ended before it. */
static unsigned spoil_story(rig_spec spec, spoiler plan) {
    const unsigned index = plan.countdown;
    rig *bench = plan.bench = rig_new(spec);
    rig_chip *chip = &bench->chips[0];
    glim_emulator_hook(bench->emulator, &(glim_emulator_hooks){.before = spoil, .user = &plan});
    play_story(bench);
    glim_emulator_hook(bench->emulator, NULL);
    if (!rig_is_right(bench) || !offload_runs_on_time(bench, chip)) {
        cr_assert_fail("%s: transfer %u, %u bytes", chip->facts->name, index, plan.fault.bytes);
    }
    const unsigned both = GLIM_EVENT_LOST | GLIM_EVENT_BACK;
    if ((rig_events(chip) & both) != (plan.size ? both : 0)) {
        cr_assert_fail("%s: transfer %u was not reported", chip->facts->name, index);
    }
    rig_free(bench);
    return plan.size;
}

Test(faults, each_transaction_may_fail_or_be_cut_short_at_any_byte) {
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        const rig_spec spec = {{{glim_chip_types[i / 2]}},
                               .engines = i % 2,
                               .dma = i % 3 == 0,
                               .refresh_ms = REFRESH_MS};
        unsigned index = 0;
        for (unsigned size;
             (size = spoil_story(spec, (spoiler){.countdown = index, .fault = {GLIM_FAULT_NACK}}));
             index++) {
            spoil_story(spec, (spoiler){.countdown = index, .fault = {GLIM_FAULT_NACK}, true});
            spoil_story(spec,
                        (spoiler){.countdown = index, .fault = {GLIM_FAULT_TIMEOUT, 1, 100000000}});
            for (unsigned bytes = 0; bytes <= size; bytes++) {
                spoil_story(spec, (spoiler){.countdown = index, .fault = {GLIM_FAULT_CUT, bytes}});
            }
        }
        cr_assert_gt(index, 10);
    }
}

typedef struct watcher {
    rig *bench;
    bool wavered;
} watcher;

static void watch_picture(void *user, const glim_transfer *transfer, glim_status outcome) {
    watcher *watch = user;
    (void)transfer;
    (void)outcome;
    watch->wavered |= !rig_is_right(watch->bench);
}

Test(faults, one_failed_write_does_not_blink_a_still_picture) {
    for (unsigned type = 0; type < TYPE_COUNT; type++) {
        watcher watch = {lit_rig((rig_spec){{{glim_chip_types[type]}}, .refresh_ms = REFRESH_MS})};
        glim_emulator_hook(watch.bench->emulator,
                           &(glim_emulator_hooks){.after = watch_picture, .user = &watch});
        glim_emulator_fail(watch.bench->emulator, 3, (glim_fault){GLIM_FAULT_NACK});
        rig_idle(watch.bench, REFRESH_MS);
        cr_assert_eq(rig_events(&watch.bench->chips[0]), GLIM_EVENT_LOST | GLIM_EVENT_BACK);
        cr_assert_not(watch.wavered);
        rig_free(watch.bench);
    }
}

Test(faults, an_unplugged_chip_is_reported_once_each_way_while_the_others_play_on) {
    uint64_t seed = 1;
    rig *bench = lit_rig((rig_spec){{{&glim_is31fl3741}, {&glim_is31fl3733}}, .controls = true});
    rig_chip *gone = &bench->chips[0];
    glim_emulated_plug(gone->model, false);
    unsigned losses = 0;
    for (unsigned frame = 0; frame < 600; frame++) {
        rig_scribble(gone, &seed, 5);
        rig_scribble(&bench->chips[1], &seed, 5);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        cr_assert(rig_chip_is_right(&bench->chips[1]));
        losses += rig_events(gone) == GLIM_EVENT_LOST;
        rig_sleep_ms(bench, 16);
    }
    cr_assert_eq(losses, 1);
    cr_assert_eq(gone->driver->status, GLIM_ERROR_BUS);
    cr_assert_lt(glim_emulator_count(bench->emulator)->failures, 35, "it does not back off");
    glim_emulated_plug(gone->model, true);
    rig_idle(bench, 600);
    cr_assert(rig_is_right(bench));
    cr_assert_eq(rig_events(gone), GLIM_EVENT_BACK);
    cr_assert_eq(gone->driver->status, GLIM_OK);
    cr_assert_eq(rig_events(&bench->chips[1]), 0);
    rig_free(bench);
}

static void count_writes(void *user) { ++*(unsigned *)user; }

Test(faults, another_device_at_the_address_is_never_written_to) {
    rig *bench = rig_new((rig_spec){{{&glim_is31fl3733, 0x54}}});
    const glim_chip stated = {&glim_is31fl3195, 0x54};
    glim_driver_init(&bench->drivers[0], &stated, bench->chips[0].registers, 1);
    unsigned writes = 0;
    glim_emulator_hook(bench->emulator,
                       &(glim_emulator_hooks){.after_byte = count_writes, .user = &writes});
    rig_idle(bench, 2000);
    cr_assert_eq(bench->drivers[0].status, GLIM_ERROR_IDENTITY);
    cr_assert_eq(writes, 0);
    glim_emulator_count(bench->emulator)->violations = 0; /* A 3733 has no register 00h to read. */
    rig_free(bench);
}

Test(faults, a_bus_that_cannot_read_still_replaces_an_old_picture) {
    for (unsigned type = 0; type < TYPE_COUNT; type++) {
        rig *bench = lit_rig((rig_spec){{{glim_chip_types[type]}}, .engines = true});
        rig_chip *chip = &bench->chips[0];
        chip->breath = (glim_breath){0};
        chip->patterns = (glim_patterns){0};
        glim_driver_init(chip->driver, &bench->spec.chips[0], chip->registers, 255);
        glim_wire_init(&bench->wire, &bench->bus, bench->drivers, 1, REFRESH_MS);
        bench->refuses_reads = true;
        chip->driver->pwm[2] = 9;
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        cr_assert(rig_is_right(bench), "%s", chip->facts->name);
        rig_idle(bench, REFRESH_MS);
        cr_assert_eq(rig_events(chip), 0);
        rig_free(bench);
    }
}

Test(faults, a_brown_out_at_any_time_is_repaired_within_the_refresh_time) {
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        for (uint32_t after_ms = 0; after_ms < REFRESH_MS; after_ms += 211) {
            rig *bench = lit_rig((rig_spec){{{glim_chip_types[i / 2]}},
                                            .engines = i % 2,
                                            .budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS,
                                            .refresh_ms = REFRESH_MS});
            rig_chip *chip = &bench->chips[0];
            rig_idle(bench, after_ms);
            glim_emulated_brown_out(chip->model);
            rig_idle(bench, REFRESH_MS);
            cr_assert(rig_is_right(bench), "%s after %u ms", chip->facts->name, after_ms);
            cr_assert(offload_runs_on_time(bench, chip), "%s", chip->facts->name);
            cr_assert_not(rig_events(chip) & GLIM_EVENT_LOST);
            glim_emulator_count(bench->emulator)->violations = 0; /* The reset moved the page. */
            rig_free(bench);
        }
    }
}

Test(faults, a_flipped_register_is_repaired_within_the_refresh_time) {
    const struct {
        const glim_chip_type *type;
        uint8_t page, reg, bits;
    } flips[] = {{&glim_is31fl3733, 0, 0x17, 0x80}, {&glim_is31fl3733, 1, 0xBF, 0x10},
                 {&glim_is31fl3733, 2, 0x40, 0x01}, {&glim_is31fl3733, 3, 0x00, 0x01},
                 {&glim_is31fl3736, 3, 0x01, 0x80}, {&glim_is31fl3741, 0, 0x00, 0x01},
                 {&glim_is31fl3741, 1, 0xAA, 0x01}, {&glim_is31fl3741, 3, 0xAA, 0x40},
                 {&glim_is31fl3741, 4, 0x00, 0x01}, {&glim_is31fl3741, 4, 0x01, 0x20},
                 {&glim_is31fl3195, 0, 0x05, 0xC0}, {&glim_is31fl3195, 0, 0x01, 0x01},
                 {&glim_is31fl3195, 0, 0x02, 0x80}, {&glim_is31fl3801, 0, 0x80, 0x08},
                 {&glim_is31fl3801, 0, 0x9F, 0x08}, {&glim_is31fl3801, 0, 0xA0, 0x01}};
    for (size_t i = 0; i < sizeof flips / sizeof *flips; i++) {
        rig *bench = lit_rig((rig_spec){{{flips[i].type}}, .engines = true, .refresh_ms = 2000});
        for (uint32_t after_ms = 0; after_ms < 2000; after_ms += 170) {
            rig_idle(bench, after_ms);
            glim_emulated_flip(bench->chips[0].model, flips[i].page, flips[i].reg, flips[i].bits);
            cr_assert_not(rig_is_right(bench), "flip %zu does no harm", i);
            rig_idle(bench, 2000);
            cr_assert(rig_is_right(bench), "flip %zu", i);
        }
        rig_free(bench);
    }
}

Test(faults, refresh_leaves_a_healthy_chip_undisturbed_and_the_host_asleep) {
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        watcher watch = {lit_rig((rig_spec){{{glim_chip_types[i / 2]}},
                                            .engines = true,
                                            .refresh_ms = REFRESH_MS,
                                            .readings = i % 2 ? GLIM_READING_UPDATE_RESTARTS : 0})};
        rig_chip *chip = &watch.bench->chips[0];
        const glim_emulated_counts before = glim_emulated_count(chip->model);
        rig_events(chip);
        glim_emulator_hook(watch.bench->emulator,
                           &(glim_emulator_hooks){.after = watch_picture, .user = &watch});
        cr_assert_leq(rig_idle(watch.bench, 20000), 2 * 20);
        cr_assert_not(watch.wavered);
        cr_assert_eq(glim_emulated_count(chip->model).engine_starts, before.engine_starts);
        cr_assert_eq(glim_emulated_count(chip->model).resets, before.resets);
        cr_assert_eq(rig_events(chip), 0);
        rig_free(watch.bench);
    }
}

/* What a minute of a moving dot costs. Refresh is dearest then, as it takes the page away. */
static double clocks_per_second(rig_spec spec) {
    rig *bench = lit_rig(spec);
    const uint64_t before = bench->started_clocks;
    for (uint64_t frame = 0; frame < 3750; frame++) {
        glim_emulator_advance_to(bench->emulator, frame * 16000000);
        bench->drivers[0].pwm[bench->chips[0].slots[3]]++;
        rig_show(bench, GLIM_ORDER_CHEAPEST);
    }
    const double clocks = (double)(bench->started_clocks - before) / 60;
    rig_free(bench);
    return clocks;
}

Test(faults, the_default_refresh_takes_under_one_percent_of_the_bus) {
    static const glim_touch touch;
    const glim_chip_options dearest = {
        .test_mode_guard = true, .single_writes = true, .touch = &touch};
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        rig_spec spec = {{{glim_chip_types[i / 2], .options = i % 2 ? &dearest : NULL}},
                         .engines = i % 2,
                         .budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS};
        const double without = clocks_per_second(spec);
        spec.refresh_ms = REFRESH_MS;
        const double extra = clocks_per_second(spec) - without;
        cr_assert(extra > 0 && extra < 4000, "type %u: %g clocks a second", i / 2, extra);
    }
}

Test(faults, refresh_goes_on_when_the_tick_wraps_steps_back_or_restarts) {
    const uint32_t offsets_ms[] = {UINT32_MAX - 3000, UINT32_MAX - 60000, 0, 1U << 31};
    rig *bench = lit_rig((rig_spec){{{&glim_is31fl3733}}, .refresh_ms = REFRESH_MS});
    for (size_t i = 0; i < sizeof offsets_ms / sizeof *offsets_ms; i++) {
        bench->clock_offset_ms = offsets_ms[i];
        glim_emulated_flip(bench->chips[0].model, 3, 0x01, 0xFF);
        rig_idle(bench, REFRESH_MS);
        cr_assert(rig_is_right(bench));
    }
    rig_free(bench);
}

Test(faults, suspend_after_any_flush_ends_dark_and_resume_repaints) {
    for (unsigned variant = 0; variant < 4; variant++) {
        glim_status status = GLIM_PENDING;
        for (unsigned calls = 0; status == GLIM_PENDING; calls += variant & 2 ? 13 : 1) {
            uint64_t seed = calls;
            rig *bench = rig_new((rig_spec){
                {{&glim_is31fl3741}, {&glim_is31fl3733}, {&glim_is31fl3195}, {&glim_is31fl3801}},
                .engines = variant & 1,
                .dma = variant & 2,
                .budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS,
                .refresh_ms = REFRESH_MS});
            for (unsigned i = 0; i < bench->chip_count; i++) {
                rig_scribble(&bench->chips[i], &seed, 100);
                if (variant & 1) {
                    rig_offload(&bench->chips[i]);
                }
            }
            glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
            for (unsigned i = 0; i < calls && (status = rig_flush(bench)) != GLIM_OK; i++) {
                rig_sleep_ms(bench, glim_wire_wait_ms(&bench->wire));
            }
            glim_wire_suspend(&bench->wire);
            rig_settle(bench);
            cr_assert(rig_is_dark(bench), "after %u calls", calls);
            cr_assert_eq(glim_wire_wait_ms(&bench->wire), GLIM_WAIT_FOREVER);
            rig_sleep_ms(bench, 60000);
            cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST), 0);
            glim_emulated_brown_out(bench->chips[calls % 4].model);
            glim_wire_resume(&bench->wire);
            rig_settle(bench);
            cr_assert(rig_is_right(bench), "after %u calls", calls);
            rig_free(bench);
        }
    }
}

Test(faults, a_suspend_that_fails_is_tried_again) {
    for (unsigned skip = 0; skip < 3; skip++) {
        rig *bench = lit_rig((rig_spec){{{&glim_is31fl3741}}});
        glim_emulator_fail(bench->emulator, skip, (glim_fault){GLIM_FAULT_NACK});
        glim_wire_suspend(&bench->wire);
        rig_settle(bench);
        cr_assert(rig_is_dark(bench));
        cr_assert_eq(bench->drivers[0].status, GLIM_OK);
        rig_free(bench);
    }
}

#define BEHIND(address, channel) (&(glim_chip_options){.mux = {&glim_tca9548a, address, channel}})

Test(faults, chips_behind_multiplexers_share_an_address_through_any_failure) {
    const rig_spec spec = {{{&glim_is31fl3741, 0x30, .options = BEHIND(0x70, 0)},
                            {&glim_is31fl3741, 0x30, .options = BEHIND(0x71, 7)},
                            {&glim_is31fl3741, 0x30, .options = BEHIND(0x70, 3)},
                            {&glim_is31fl3195, 0x54}},
                           .budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS};
    for (unsigned skip = 0; skip < 200; skip++) {
        uint64_t seed = skip;
        rig *bench = rig_new(spec);
        glim_emulator_fail(bench->emulator, skip, (glim_fault){GLIM_FAULT_CUT, skip % 2});
        for (unsigned frame = 0; frame < 4; frame++) {
            for (unsigned i = 0; i < bench->chip_count; i++) {
                rig_scribble(&bench->chips[i], &seed, 3);
            }
            rig_show(bench, GLIM_ORDER_CHEAPEST);
            cr_assert(rig_is_right(bench), "transfer %u", skip);
        }
        cr_assert_eq(glim_emulator_count(bench->emulator)->failures, 1);
        rig_free(bench);
    }
}

Test(faults, a_dead_multiplexer_loses_only_its_own_chips) {
    uint64_t seed = 1;
    rig *bench = lit_rig((rig_spec){{{&glim_is31fl3733, 0x50, .options = BEHIND(0x70, 1)},
                                     {&glim_is31fl3733, 0x50, .options = BEHIND(0x71, 1)}},
                                    .refresh_ms = REFRESH_MS});
    glim_emulated_chip *mux = glim_emulator_chip(bench->emulator, 0);
    glim_emulated_plug(mux, false);
    for (unsigned frame = 0; frame < 50; frame++) {
        rig_scribble(&bench->chips[1], &seed, 10);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        cr_assert(rig_chip_is_right(&bench->chips[1]));
        rig_idle(bench, 100);
    }
    cr_assert_eq(rig_events(&bench->chips[0]), GLIM_EVENT_LOST);
    cr_assert_eq(rig_events(&bench->chips[1]), 0);
    glim_emulated_plug(mux, true);
    rig_idle(bench, 1000);
    cr_assert_eq(rig_events(&bench->chips[0]), GLIM_EVENT_BACK);
    cr_assert(rig_is_right(bench));
    rig_free(bench);
}

static void strike(rig *bench, uint64_t *seed) {
    rig_chip *chip = &bench->chips[random_below(seed, bench->chip_count)];
    switch (random_below(seed, 5)) {
    case 0:
        glim_emulated_brown_out(chip->model);
        break;
    case 1:
        glim_emulated_plug(chip->model, false);
        rig_idle(bench, random_below(seed, 1000));
        glim_emulated_plug(chip->model, true);
        break;
    case 2:
        glim_wire_suspend(&bench->wire);
        rig_flush(bench);
        glim_wire_resume(&bench->wire);
        break;
    default:
        glim_emulator_fail(bench->emulator, random_below(seed, 30),
                           (glim_fault){1 + random_below(seed, 3), random_below(seed, 9),
                                        random_below(seed, 300000000)});
    }
}

Test(faults, a_mixed_board_is_right_within_the_refresh_time_of_any_run_of_faults) {
    uint64_t seed = 9;
    rig *bench = lit_rig((rig_spec){{{&glim_is31fl3741, .options = BEHIND(0x70, 1)},
                                     {&glim_is31fl3733, .sync = GLIM_SYNC_MASTER},
                                     {&glim_is31fl3195},
                                     {&glim_is31fl3801},
                                     {&glim_is31fl3736, .sync = GLIM_SYNC_SLAVE}},
                                    .engines = true,
                                    .budget_clocks = GLIM_DEFAULT_BUDGET_CLOCKS,
                                    .refresh_ms = REFRESH_MS});
    for (unsigned round = 0; round < 1500; round++) {
        for (unsigned blows = 1 + random_below(&seed, 4); blows; blows--) {
            rig_chip *chip = &bench->chips[random_below(&seed, bench->chip_count)];
            rig_scribble(chip, &seed, 20);
            chip->controls.gain = (uint8_t)(1 + random_below(&seed, chip->facts->gain_max));
            chip->breath.timer_of[2 * random_below(&seed, 20)] = (uint8_t)random_below(&seed, 4);
            chip->breath.restart = !random_below(&seed, 4);
            glim_wire_commit(&bench->wire, (glim_order)random_below(&seed, 2));
            for (unsigned calls = random_below(&seed, 12); calls; calls--) {
                rig_flush(bench);
            }
            strike(bench, &seed);
        }
        rig_idle(bench, REFRESH_MS);
        cr_assert(rig_is_right(bench), "round %u", round);
    }
    glim_emulator_count(bench->emulator)->violations = 0; /* Unseen resets moved pages. */
    rig_free(bench);
}
