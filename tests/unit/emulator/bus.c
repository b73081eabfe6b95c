#include <stdio.h>

#include "backends/emulator/trace.h"
#include "tests/unit/emulator/bench.h"

SUITE(bus);

static const glim_emulated_spec matrix = {.model = GLIM_MODEL_3741};

Test(bus, a_byte_costs_nine_clocks_and_a_start_or_stop_one) {
    mount(matrix);
    send("00 01 02 03");
    cr_assert_eq(glim_emulator_count(emulator)->clocks, 5 * 9 + 2);
    cr_assert_eq(glim_emulator_now_ns(emulator), 47 * 2500);
    fetch("fc");
    cr_assert_eq(glim_emulator_count(emulator)->clocks, 47 + 4 * 9 + 3);

    uint8_t byte = 0;
    cr_assert_eq(glim_transfer_clocks(&(glim_transfer){0x30, 1, {0xFC}, 1, .in = &byte}), 39);
    mount_on((glim_emulated_bus){.speed_hz = 100000}, matrix);
    send("00 01");
    cr_assert_eq(glim_emulator_now_ns(emulator), 290000);
}

Test(bus, an_empty_address_is_not_acknowledged) {
    mount(matrix);
    cr_assert_eq(try_send(0x31, "00 01"), GLIM_ERROR_BUS);
    cr_assert_eq(glim_emulator_count(emulator)->clocks, 11);
    cr_assert_null(glim_emulator_add(emulator, &(glim_emulated_spec){GLIM_MODEL_3741, 0x34}));
}

Test(bus, an_overlong_write_fails_and_changes_nothing) {
    mount_on((glim_emulated_bus){.max_write = 3}, matrix);
    cr_assert_eq(try_send(0x30, "00 01 02"), GLIM_OK);
    assert_forbidden(cr_assert_eq(try_send(0x30, "00 07 07 07"), GLIM_ERROR_BUS));
    cr_assert_eq(glim_emulated_peek(chip, 0, 0), 1);
}

Test(bus, a_planted_fault_strikes_once_after_the_bytes_that_it_lets_through) {
    mount(matrix);
    glim_emulator_fail(emulator, 1, (glim_fault){GLIM_FAULT_CUT, .bytes = 2});
    cr_assert_eq(try_send(0x30, "00 01 01"), GLIM_OK);
    cr_assert_eq(try_send(0x30, "00 02 02"), GLIM_ERROR_BUS);
    cr_assert(glim_emulated_peek(chip, 0, 0) == 2 && glim_emulated_peek(chip, 0, 1) == 1);

    glim_emulator_fail(emulator, 0, (glim_fault){GLIM_FAULT_NACK});
    cr_assert_eq(try_send(0x30, "00 03"), GLIM_ERROR_BUS);
    glim_emulator_fail(emulator, 0, (glim_fault){GLIM_FAULT_TIMEOUT, .stall_ns = 1000000000});
    cr_assert_eq(try_send(0x30, "00 04"), GLIM_ERROR_BUS);
    cr_assert_gt(glim_emulator_now_ns(emulator), 1000000000);
    cr_assert_eq(fetch("00"), 2);
    cr_assert_eq(glim_emulator_count(emulator)->failures, 3);
}

Test(bus, an_unplugged_chip_is_silent_and_comes_back_blank) {
    mount(matrix);
    send("00 55");
    glim_emulated_plug(chip, false);
    cr_assert_eq(try_send(0x30, "00 01"), GLIM_ERROR_BUS);
    glim_emulated_plug(chip, true);
    cr_assert_eq(fetch("00"), 0);
}

static void note_second_register(void *user) {
    unsigned *seen = user;
    *seen = *seen << 8 | glim_emulated_peek(chip, 0, 1);
}

Test(bus, a_hook_sees_each_byte_land) {
    unsigned seen = 1;
    mount(matrix);
    glim_emulator_hook(emulator,
                       &(glim_emulator_hooks){.after_byte = note_second_register, .user = &seen});
    send("00 11 22 33");
    cr_assert_eq(seen, 0x01002222);
}

Test(bus, a_dma_transfer_lands_when_its_time_is_up) {
    mount_on((glim_emulated_bus){.dma = true}, matrix);
    const glim_bus bus = glim_emulator_bus(emulator);
    uint8_t out[] = {7, 8};
    const glim_transfer transfer = {0x30, 1, {0}, 2, .out = out};
    cr_assert_eq(bus.transfer(bus.user, &transfer), GLIM_PENDING);
    cr_assert_eq(bus.poll(bus.user), GLIM_PENDING);
    cr_assert_eq(glim_emulated_peek(chip, 0, 1), 0);
    while (bus.poll(bus.user) == GLIM_PENDING) {
    }
    cr_assert_eq(glim_emulator_now_ns(emulator), 38 * 2500);
    cr_assert_eq(glim_emulated_peek(chip, 0, 1), 8);
    assert_all_allowed();

    bus.transfer(bus.user, &transfer);
    assert_forbidden(bus.transfer(bus.user, &transfer));
    out[0]++;
    assert_forbidden(wait_s(1));
}

Test(bus, a_multiplexer_connects_only_its_chosen_channels) {
    mount((glim_emulated_spec){.model = GLIM_MODEL_TCA9548A});
    glim_emulated_spec spec = {GLIM_MODEL_3741, .mux_address = 0x70, .mux_channel = 0};
    const glim_emulated_chip *first = glim_emulator_add(emulator, &spec);
    spec.mux_channel = 5;
    const glim_emulated_chip *second = glim_emulator_add(emulator, &spec);
    cr_assert_eq(try_send(0x30, "00 01"), GLIM_ERROR_BUS);
    send("20");
    cr_assert_eq(fetch(""), 0x20);
    cr_assert_eq(try_send(0x30, "00 01"), GLIM_OK);
    cr_assert(glim_emulated_peek(first, 0, 0) == 0 && glim_emulated_peek(second, 0, 0) == 1);
    assert_all_allowed();
    send("21");
    assert_forbidden(try_send(0x30, "00 02"));
}

static uint64_t emulated_time(void *user) { return glim_emulator_now_ns(user); }

Test(bus, a_trace_has_a_line_for_each_message_and_frame) {
    mount(matrix);
    glim_trace trace = {.stream = fopen("trace", "w")};
    glim_tracer tracer = {&trace, glim_emulator_bus(emulator), 0, emulated_time, emulator};
    const glim_bus bus = glim_tracer_bus(&tracer);
    uint8_t byte = 0xC5;
    glim_emulator_advance_to(emulator, 16666667);
    bus.transfer(bus.user, &(glim_transfer){0x30, 1, {0xFE}, 1, .out = &byte});
    bus.transfer(bus.user, &(glim_transfer){0x30, 1, {0xFC}, 1, .in = &byte});
    tracer.bus = 1;
    bus.transfer(bus.user, &(glim_transfer){0x31, 1, {0x00}, 1, .out = &byte});
    glim_trace_frame(&trace, 19020000, 1);
    fclose(trace.stream);
    cr_assert_str_eq(read_file("trace", NULL), "16667 w 30 fe c5\n16739 w 30 fc\n16739 r 30 60\n"
                                               "16837 bus 1\n16837 failed w 31 00 60\n"
                                               "19020 frame 1\n");
}

Test(bus, random_bytes_and_flips_never_give_impossible_light) {
    static const uint8_t addresses[] = {0x50, 0x50, 0x30, 0x54, 0x34};
    uint64_t seed = 1;
    for (unsigned kind = GLIM_MODEL_3733; kind <= GLIM_MODEL_3801; kind++) {
        mount((glim_emulated_spec){kind, .readings = random_below(&seed, GLIM_READING_ALL + 1)});
        const glim_bus bus = glim_emulator_bus(emulator);
        for (int step = 0; step < 20000; step++) {
            uint8_t bytes[4] = {step % 2 ? 0x55 : 0xAA, (uint8_t)random_bits(&seed),
                                step % 3 ? 0xC5 : (uint8_t)random_bits(&seed), 1};
            const uint8_t *out = bytes + (kind != GLIM_MODEL_3801);
            bus.transfer(bus.user, &(glim_transfer){addresses[kind], .size = 3, .out = out});
            glim_emulated_flip(chip, random_below(&seed, 6), random_below(&seed, 256),
                               (uint8_t)random_bits(&seed));
            wait_s(random_unit(&seed) * (step % 100 ? 1 : 1e5));
            const float light =
                glim_emulated_light(chip, random_below(&seed, 3), random_below(&seed, 5));
            if (!(light >= 0 && light <= 1.00001f && glim_emulated_ma(chip) >= 0)) {
                cr_assert_fail("model %u gives %g at step %d", kind, (double)light, step);
            }
        }
    }
}
