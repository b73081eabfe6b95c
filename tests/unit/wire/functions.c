/* Power, pins, diagnosis and touch. */
#include "tests/unit/wire/rig.h"

SUITE(functions);

Test(functions, a_chip_that_stays_dark_shuts_down_and_wakes_for_light) {
    const glim_chip_options options = {.dark_shutdown_ms = 3000};
    for (unsigned i = 0; i < 2 * TYPE_COUNT; i++) {
        rig *bench = rig_ready((rig_spec){{{glim_chip_types[i / 2], .options = &options}},
                                          .engines = true,
                                          .refresh_ms = i % 2 * GLIM_DEFAULT_REFRESH_MS});
        rig_chip *chip = &bench->chips[0];
        for (unsigned round = 0; round < 2; round++) {
            rig_fill(chip, 0);
            for (unsigned frame = 0; frame < 29; frame++) {
                rig_show(bench, GLIM_ORDER_CHEAPEST);
                rig_idle(bench, 100);
            }
            cr_assert(glim_emulated_is_awake(chip->model));
            rig_idle(bench, 200);
            cr_assert_not(glim_emulated_is_awake(chip->model));
            rig_idle(bench, 10000);
            cr_assert_not(glim_emulated_is_awake(chip->model));
            if (round && (chip->facts->has_breath || chip->facts->has_patterns)) {
                rig_offload(chip);
            } else {
                chip->driver->pwm[0] = 1;
            }
            rig_show(bench, GLIM_ORDER_CHEAPEST);
            cr_assert(rig_is_right(bench));
            rig_idle(bench, 10000);
            cr_assert(rig_is_right(bench));
        }
        rig_free(bench);
    }
}

Test(functions, refresh_lets_a_dark_3195_sleep) {
    const glim_chip_options options = {.sleep = GLIM_SLEEP_DEEP};
    rig *bench =
        rig_ready((rig_spec){{{&glim_is31fl3195, .options = &options}}, .refresh_ms = 5000});
    const uint64_t before = bench->started_clocks;
    rig_idle(bench, 60000);
    cr_assert_eq(bench->started_clocks, before);
    rig_free(bench);
}

Test(functions, the_guard_takes_a_3733_out_of_test_mode) {
    for (unsigned guard = 0; guard < 2; guard++) {
        const glim_chip_options options = {.test_mode_guard = guard};
        rig *bench =
            rig_ready((rig_spec){{{&glim_is31fl3733, .options = &options}}, .refresh_ms = 5000});
        glim_emulated_chip *model = bench->chips[0].model;
        glim_emulated_flip(model, 3, 0xE0, 1);
        glim_emulated_flip(model, 3, 0xE1, 3);
        rig_idle(bench, 5000);
        cr_assert_eq(glim_emulated_peek(model, 3, 0xE1), guard ? 0 : 3);
        cr_assert_eq(glim_emulated_peek(model, 3, 0xE0), !guard);
        rig_free(bench);
    }
}

static void set_sdb(void *model, const glim_chip *chip, bool high) {
    (void)chip;
    glim_emulated_set_sdb(model, high);
}

static bool intb_is_low(void *model, const glim_chip *chip) {
    (void)chip;
    return glim_emulated_is_interrupting(model);
}

static rig *ready_with_pins(glim_chip chip) {
    rig *bench = rig_new((rig_spec){{chip}, .engines = true});
    glim_pins *pins = test_memory(sizeof *pins);
    *pins = (glim_pins){set_sdb, intb_is_low, bench->chips[0].model};
    bench->chips[0].controls.pins = pins;
    glim_emulated_set_sdb(bench->chips[0].model, false);
    rig_sleep_ms(bench, 1);
    rig_fill(&bench->chips[0], 9);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    return bench;
}

Test(functions, sdb_is_high_from_set_up_until_suspend) {
    for (unsigned type = 0; type < TYPE_COUNT; type++) {
        rig *bench = ready_with_pins((glim_chip){glim_chip_types[type]});
        cr_assert(rig_is_right(bench));
        glim_wire_suspend(&bench->wire);
        cr_assert(rig_is_dark(bench));
        rig_settle(bench);
        glim_wire_resume(&bench->wire);
        rig_settle(bench);
        cr_assert(rig_is_right(bench));
        rig_free(bench);
    }
}

Test(functions, a_finished_breath_is_read_from_the_bus_only_once_intb_falls) {
    const glim_chip_options options = {.interrupts = GLIM_INTERRUPT_BREATH};
    rig *bench = ready_with_pins((glim_chip){&glim_is31fl3733, .options = &options});
    rig_chip *chip = &bench->chips[0];
    chip->breath.timers[1].loops = 1;
    chip->breath.timer_of[0] = 2;
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    const uint64_t before = bench->started_clocks;
    const uint8_t expected[] = {0, 0x08, 0};
    for (unsigned i = 0; i < 3; i++, rig_sleep_ms(bench, 500)) {
        uint8_t bits;
        cr_assert_eq(glim_wire_read_interrupts(&bench->wire, chip->driver, &bits), GLIM_OK);
        cr_assert_eq(bits, expected[i]);
    }
    cr_assert_eq(bench->started_clocks - before, 39);
    rig_free(bench);
}

static void diagnose_planted(glim_chip settings, bool dma, uint64_t *seed) {
    rig *bench = rig_ready((rig_spec){{settings}, .engines = true, .dma = dma, .max_write = 33});
    rig_chip *chip = &bench->chips[0];
    uint8_t planted[MAX_SLOTS] = {0};
    for (unsigned dot = 0; dot < chip->dot_count; dot++) {
        const unsigned kind = random_below(seed, 3);
        planted[dot] = (const uint8_t[]){0, GLIM_FOUND_OPEN, GLIM_FOUND_SHORT}[kind];
        glim_emulated_set_dot(chip->model, chip->pins[dot].sw, chip->pins[dot].cs, kind);
    }
    rig_scribble(chip, seed, 50);
    rig_offload(chip);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    uint8_t dots[MAX_SLOTS];
    cr_assert_eq(glim_wire_diagnose(&bench->wire, chip->driver, dots, rig_sleep_ms, bench),
                 GLIM_OK);
    for (unsigned dot = 0; dot < chip->dot_count; dot++) {
        cr_assert_eq(dots[chip->slots[dot]], planted[dot], "%s, dot %u", chip->facts->name, dot);
        glim_emulated_set_dot(chip->model, chip->pins[dot].sw, chip->pins[dot].cs, GLIM_LED_SOUND);
    }
    cr_assert_eq(glim_wire_wait_ms(&bench->wire), 0);
    rig_settle(bench);
    cr_assert(rig_is_right(bench));
    rig_free(bench);
}

Test(functions, opens_and_shorts_are_found_at_their_dots_and_the_picture_returns) {
    const glim_chip chips[] = {{&glim_is31fl3733, .pwm_frequency = GLIM_PWM_3733_1050_HZ},
                               {&glim_is31fl3736},
                               {&glim_is31fl3741, .pwm_frequency = GLIM_PWM_3741_900_HZ},
                               {&glim_is31fl3741, .rows = 5},
                               {&glim_is31fl3801},
                               {&glim_is31fl3801, .rows = 9}};
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof chips / sizeof *chips; i++) {
        diagnose_planted(chips[i], i % 2, &seed);
    }
}

Test(functions, a_diagnosis_that_cannot_finish_says_so_and_the_picture_returns) {
    uint8_t dots[MAX_SLOTS];
    for (unsigned skip = 0; skip < 130; skip++) {
        rig *bench = rig_new((rig_spec){{{&glim_is31fl3741}, {&glim_is31fl3195}}});
        rig_fill(&bench->chips[0], 7);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        cr_assert_eq(
            glim_wire_diagnose(&bench->wire, &bench->drivers[1], dots, rig_sleep_ms, bench),
            GLIM_ERROR_UNSUPPORTED);
        bench->refuses_reads = !skip;
        glim_emulator_fail(bench->emulator, skip ? skip : 999, (glim_fault){GLIM_FAULT_NACK});
        cr_assert_eq(
            glim_wire_diagnose(&bench->wire, &bench->drivers[0], dots, rig_sleep_ms, bench),
            skip ? GLIM_ERROR_BUS : GLIM_ERROR_UNSUPPORTED);
        rig_settle(bench);
        cr_assert(rig_is_right(bench));
        rig_free(bench);
    }
}

static glim_touch_state *poll_after(rig *bench, glim_touch_state *state) {
    rig_sleep_ms(bench, 60);
    cr_assert_eq(glim_touch_poll(&bench->wire, bench->drivers, state), GLIM_OK);
    return state;
}

Test(functions, keys_and_the_slider_are_polled_and_cost_nothing_while_intb_is_high) {
    const glim_touch touch = {.slider = GLIM_SLIDER_LINE, .unused_keys = 1};
    rig *bench = ready_with_pins(
        (glim_chip){&glim_is31fl3801, .options = &(glim_chip_options){.touch = &touch}});
    glim_emulated_chip *model = bench->chips[0].model;
    glim_touch_state state = {0};
    const uint64_t before = bench->started_clocks;
    cr_assert_eq(poll_after(bench, &state)->down, 0);
    cr_assert_eq(bench->started_clocks, before);

    glim_emulated_touch(model, 0, true);
    glim_emulated_touch(model, 3, true);
    cr_assert_eq(poll_after(bench, &state)->pressed, 8);
    cr_assert(poll_after(bench, &state)->down == 8 && !state.pressed);
    glim_touch_readings readings;
    cr_assert_eq(glim_touch_measure(&bench->wire, bench->drivers, &readings), GLIM_OK);
    cr_assert(readings.change[3] >= 0x30 && readings.change[2] < 0x30);
    cr_assert_eq(readings.firmware_version, 0x40);
    glim_emulated_touch(model, 3, false);
    cr_assert_eq(poll_after(bench, &state)->released, 8);

    glim_emulated_slide(model, 20);
    cr_assert(poll_after(bench, &state)->sliding && state.moved && state.position == 20);
    cr_assert_not(poll_after(bench, &state)->moved);
    glim_emulated_slide(model, 90);
    cr_assert(poll_after(bench, &state)->moved && state.rightwards);
    cr_assert(state.start == 20 && state.position == 90);
    glim_emulated_slide(model, -1);
    cr_assert_not(poll_after(bench, &state)->sliding);
    rig_free(bench);
}

Test(functions, a_lost_chip_releases_its_keys) {
    const glim_chip_options options = {.touch = &(glim_touch){0}};
    rig *bench = rig_ready((rig_spec){{{&glim_is31fl3801, .options = &options}}});
    glim_touch_state state = {0};
    glim_emulated_touch(bench->chips[0].model, 10, true);
    cr_assert_eq(poll_after(bench, &state)->pressed, 0x400);
    glim_emulated_plug(bench->chips[0].model, false);
    cr_assert_eq(glim_touch_poll(&bench->wire, bench->drivers, &state), GLIM_ERROR_BUS);
    cr_assert_eq(state.released, 0x400);
    cr_assert_eq(rig_events(&bench->chips[0]), GLIM_EVENT_LOST);
    rig_free(bench);
}

Test(functions, touch_outputs_keep_their_values_through_a_reset) {
    const glim_chip_options options = {.touch = &(glim_touch){.gpio_keys = 0x101, .gpio_high = 1}};
    rig *bench = rig_ready(
        (rig_spec){{{&glim_is31fl3801, .options = &options}}, .controls = true, .refresh_ms = 500});
    cr_assert_eq(glim_touch_set_gpio(&bench->wire, bench->drivers, 0x100), GLIM_OK);
    cr_assert_eq(glim_touch_calibrate(&bench->wire, bench->drivers, 0xFFFF), GLIM_OK);
    cr_assert_eq(glim_emulated_peek(bench->chips[0].model, 1, 0x63), 1);
    glim_emulated_brown_out(bench->chips[0].model);
    rig_idle(bench, 1000);
    cr_assert_eq(glim_emulated_peek(bench->chips[0].model, 1, 0x62), 0);
    cr_assert_eq(glim_emulated_peek(bench->chips[0].model, 1, 0x63), 1);
    rig_free(bench);
}

Test(functions, defaults_are_saved_only_on_request_and_are_never_trusted) {
    rig *bench = rig_new((rig_spec){{{&glim_is31fl3801}}, .refresh_ms = 500});
    rig_chip *chip = &bench->chips[0];
    rig_fill(chip, 0xA5);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    rig_idle(bench, 1000);
    cr_assert_eq(glim_emulated_count(chip->model).saves, 0);
    cr_assert_eq(glim_wire_save_defaults(&bench->wire, chip->driver), GLIM_OK);
    cr_assert_eq(glim_emulated_count(chip->model).saves, 1);

    glim_emulated_brown_out(chip->model);
    cr_assert(rig_is_right(bench));
    glim_driver_init(chip->driver, &bench->spec.chips[0], chip->registers, 64);
    glim_wire_init(&bench->wire, &bench->bus, bench->drivers, 1, 0);
    rig_settle(bench);
    cr_assert(rig_is_dark(bench));
    rig_free(bench);
}
