#include "backends/emulator/board.h"

#include "tests/unit/emulator/bench.h"

SUITE(board);

static const glim_chip_options muxed = {.mux = {&glim_tca9548a, 0x71, 3}};
static const glim_chip chips[] = {
    {&glim_is31fl3733, 0x50, .current = 0.5f, .resistor_ohms = 10000},
    {&glim_is31fl3736, 0x50, .bus = 2, .options = &muxed},
};
static const glim_led leds[] = {
    {.chip = 0, .r = {1, 3}, .g = {1, 2}, .b = {1, 1}},
    {.chip = 1, .w = {1, 1}},
};
static const glim_board board = {chips, 2, leds, 2};

/* Lights SW1's first four addresses at 0.2, 0.4, 0.6 and 1, with a global current of 0.2. */
static void light_up(glim_emulated_board *emulated, size_t bus, unsigned configuration) {
    emulator = glim_emulated_board_emulator(emulated, bus);
    cr_assert(bus == 0 || try_send(0x71, "08") == GLIM_OK);
    cr_assert_eq(
        try_send(0x50, text_of("00 ff; fe c5; fd 01; 00 33 66 99 ff; fe c5; fd 03; 00 %x 33",
                               configuration)),
        GLIM_OK);
}

Test(board, each_led_has_the_light_of_its_pins_and_only_wired_dots_draw_current) {
    glim_emulated_board *emulated = glim_emulated_board_new(&board, NULL);
    glim_color light[2];
    cr_assert_eq(glim_emulated_board_bus_count(emulated), 3);
    light_up(emulated, 0, 0x01);
    cr_assert_float_eq(glim_emulated_board_ma(emulated),
                       (51 + 102 + 153) / 256.0 * 84 * 51 / 256 / 12.75, 1e-4);
    light_up(emulated, 2, 0x01);

    glim_emulated_board_light(emulated, light);
    cr_assert_float_eq(light[0].r, 0.12, 1e-6);
    cr_assert_float_eq(light[0].b, 0.04, 1e-6);
    glim_emulated_board_relative_light(emulated, light);
    cr_assert_float_eq(light[0].g, 0.08 / 0.5, 1e-6);
    cr_assert_float_eq(light[1].b, 0.04 * 8, 1e-6);
    cr_assert_eq(glim_emulated_board_count(emulated).transactions, 15);
    glim_emulated_board_free(emulated);
}

Test(board, buses_keep_time_side_by_side_and_share_a_sync_clock) {
    glim_emulated_board *emulated = glim_emulated_board_new(&board, NULL);
    glim_color light[2];
    light_up(emulated, 2, 0x81);
    const uint64_t longer_ns = glim_emulated_board_now_ns(emulated);
    glim_emulated_board_light(emulated, light);
    cr_assert_eq(light[1].r, 0);
    light_up(emulated, 0, 0x41);
    cr_assert_eq(glim_emulated_board_now_ns(emulated), longer_ns);
    glim_emulated_board_light(emulated, light);
    cr_assert_float_eq(light[1].r, 0.04, 1e-6);
    glim_emulated_board_free(emulated);
}
