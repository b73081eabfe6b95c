#include <math.h>

#include "tests/unit/output/rig.h"

SUITE(limit);

static void fill_white(rig *bench, size_t first, size_t end) {
    for (size_t i = 0; i < 3 * bench->board->led_count; i++) {
        bench->planes[i % 3][i / 3] = i / 3 >= first && i / 3 < end ? 1 : 0;
    }
}

Test(limit, the_estimate_follows_each_datasheet) {
    /* One dot at full drive with the typical resistor: the 3733's worked example of 3.29 mA, which
     * leaves out a factor of 255/256; and 20 mA * 255/256 on the 3195. */
    rig *bench = rig_start(board_with(&glim_is31fl3733, 1, 1, MONO), NULL);
    fill_white(bench, 0, 1);
    rig_send(bench);
    cr_assert_float_eq(glim_output_ma(bench->output), 3.28, 0.015);
    rig_stop(bench);
    bench = rig_start(board_with(&glim_is31fl3195, 1, 1, MONO), NULL);
    fill_white(bench, 0, 1);
    rig_send(bench);
    cr_assert_float_eq(glim_output_ma(bench->output), 19.92, 0.01);
    rig_stop(bench);

    uint64_t seed = 1;
    for (int type = 0; type < 5; type++) {
        bench = rig_start(board_with(all_types[type], 0.4f, 30, RGB), NULL);
        rig_fill(bench, &seed, 1);
        rig_send(bench);
        const double drawn = glim_emulated_board_ma(bench->emulated);
        cr_assert_float_eq(glim_output_ma(bench->output), drawn, drawn * 1e-5, "type %d", type);
        rig_stop(bench);
    }
}

Test(limit, full_white_is_lowered_evenly_to_just_under_the_limit) {
    glim_board *board = board_with(&glim_is31fl3733, 1, 64, RGB);
    with_chip(board, (glim_chip){&glim_is31fl3741, .current = 0.5f}, 100, RGB);
    board->max_ma = 450;
    rig *bench = rig_start(board, NULL);
    fill_white(bench, 0, board->led_count);
    rig_send(bench);
    cr_assert_leq(glim_emulated_board_ma(bench->emulated), 450);
    cr_assert_gt(glim_emulated_board_ma(bench->emulated), 440);
    cr_assert_lt(glim_output_limiting(bench->output), 0.6);
    cr_assert_leq(worst_error(bench), 1);
    fill_white(bench, 0, 10);
    rig_send(bench);
    cr_assert_eq(glim_output_limiting(bench->output), 1);
    cr_assert_leq(worst_error(bench), 1);
    rig_stop(bench);
}

typedef struct meter {
    rig *bench;
    double highest_ma;
} meter;

static void measure(void *user) {
    meter *own = user;
    own->highest_ma = fmax(own->highest_ma, glim_emulated_board_ma(own->bench->emulated));
}

static void attach(meter *own) {
    for (size_t bus = 0; bus < glim_emulated_board_bus_count(own->bench->emulated); bus++) {
        glim_emulator_hook(glim_emulated_board_emulator(own->bench->emulated, bus),
                           &(glim_emulator_hooks){.after_byte = measure, .user = own});
    }
}

Test(limit, it_holds_after_every_byte_while_light_moves_between_chips_and_buses) {
    uint64_t seed = 2;
    for (int round = 0; round < 30; round++) {
        glim_board *board = empty_board();
        for (int i = 0; i < 3; i++) {
            const uint8_t bus = (uint8_t)(round % 2 ? i % 2 : 0);
            with_chip(board,
                      (glim_chip){all_types[random_below(&seed, 5)], .bus = bus, .current = 1}, 5,
                      RGB);
        }
        board->max_ma = 5 + 60 * random_unit(&seed);
        meter own = {rig_start(board, NULL)};
        attach(&own);
        for (int frame = 0; frame < 16; frame++) {
            const size_t first = random_below(&seed, (uint32_t)board->led_count);
            frame % 3 ? fill_white(own.bench, first, first + 4) : rig_fill(own.bench, &seed, 1);
            rig_send(own.bench);
            cr_assert_leq(worst_error(own.bench), 1.001, "round %d, frame %d", round, frame);
        }
        cr_assert_leq(own.highest_ma, board->max_ma, "round %d", round);
        rig_stop(own.bench);
    }
}

Test(limit, it_holds_for_breathing_leds) {
    glim_board *board = board_with(&glim_is31fl3733, 1, 20, RGB);
    board->max_ma = 100; /* Twenty white LEDs draw 196 mA. */
    meter own = {rig_start(board, NULL)};
    attach(&own);
    const glim_show show = {LAYERS({BREATHE(TIMES(0.42f, 0.21f, 0.42f, 0))})};
    rig_load(own.bench, &show);
    for (int frame = 0; frame < 200; frame++) {
        rig_brightness(own.bench, frame < 130 ? 0.4f : 1);
        rig_play(own.bench, frame / 60.0);
        measure(&own);
        cr_assert_eq(
            glim_emulated_is_offloaded(glim_emulated_board_chip(own.bench->emulated, 0), 1, 1),
            frame < 130);
    }
    cr_assert(own.highest_ma <= 100 && own.highest_ma > 97, "%f", own.highest_ma);
    rig_stop(own.bench);
}

static glim_fault ignore_first_chip(void *user, const glim_transfer *transfer) {
    (void)user;
    return (glim_fault){transfer->address == 0x50 ? GLIM_FAULT_NACK : GLIM_FAULT_NONE};
}

Test(limit, a_lost_chip_keeps_its_share_and_is_reported_once_each_way) {
    glim_board *board = board_with(&glim_is31fl3733, 1, 10, RGB);
    with_chip(board, board->chips[0], 10, RGB);
    board->max_ma = 100;
    rig *bench = rig_start(board, NULL);
    glim_emulator *emulator = glim_emulated_board_emulator(bench->emulated, 0);
    fill_white(bench, 0, 6); /* 59 mA */
    rig_send(bench);
    meter own = {bench};
    glim_emulator_hook(emulator, &(glim_emulator_hooks){ignore_first_chip, measure, .user = &own});
    fill_white(bench, 10, 20);
    glim_notice notice;
    for (int frame = 0; frame < 10; frame++) {
        glim_emulator_advance(emulator, 1000000000);
        rig_send(bench);
        cr_assert_eq(glim_output_take_notice(bench->output, &notice), frame == 0);
        cr_assert(notice.chip == 0 && notice.status == GLIM_ERROR_BUS);
    }
    cr_assert(own.highest_ma <= 100 && own.highest_ma > 99, "%f", own.highest_ma);

    glim_emulator_hook(emulator, &(glim_emulator_hooks){.after_byte = measure, .user = &own});
    glim_emulator_advance(emulator, 1000000000);
    rig_send(bench);
    cr_assert(glim_output_take_notice(bench->output, &notice) && notice.status == GLIM_OK);
    cr_assert_not(glim_output_take_notice(bench->output, &notice));
    cr_assert_leq(own.highest_ma, 100);
    cr_assert_eq(glim_output_limiting(bench->output), 1);
    cr_assert_leq(worst_error(bench), 1);
    rig_stop(bench);
}
