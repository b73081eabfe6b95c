#include <math.h>

#include "tests/unit/emulator/bench.h"

SUITE(is31fl3195);

static void wake(unsigned readings) {
    mount((glim_emulated_spec){GLIM_MODEL_3195, .readings = readings});
    send("01 f1; 05 ff");
}

/* TS 0.13, T1 1.04, T2 0.26, T3 0.51, TP 0.38 and T4 2.10 s: a pulse takes 2.19 s. */
#define TIMES "61 42 83 "

/* Two pulses of a bright colour and one of a dim one, once: a loop takes 8.67 s. */
static void start_two_loops(unsigned readings) {
    wake(readings);
    send("02 10; 10 ff; 13 33; 50 c5; 19 " TIMES "03 06 18 02; 51 c5");
}

Test(is31fl3195, levels_wait_for_the_update_register) {
    mount((glim_emulated_spec){GLIM_MODEL_3195});
    cr_assert(fetch("00") == 0xA8 && fetch("01") == 0xF0);
    send("01 f1; 10 ff; 21 33; 32 66; 40 99");
    assert_light(1, 1, 0, 0);
    send("50 c5");
    assert_light(1, 1, 0.5, 1e-6); /* The default band is a half. */
    send("05 e4");
    assert_light(1, 1, 0.25, 1e-6);
    assert_light(1, 2, 0.2 * 0.5, 1e-6);
    assert_light(1, 3, 0.4 * 0.75, 1e-6);
    assert_light(1, 4, 0.6, 1e-6);
    send("01 81");
    cr_assert_float_eq(glim_emulated_ma(chip), 20.0 * 153 / 256, 1e-4);
    assert_all_allowed();
}

Test(is31fl3195, reserved_values_and_registers_are_forbidden) {
    wake(0);
    assert_forbidden(send("00 01"));
    assert_forbidden(send("07 01 00"));
    assert_forbidden(send("03 23"));
    assert_forbidden(send("50 00"));
    assert_forbidden(send("1c 08"));
    assert_forbidden(fetch("10"));
    send("5f c5");
    cr_assert_eq(fetch("01"), 0xF0);
}

Test(is31fl3195, a_pattern_goes_through_its_pulses_colours_and_loops) {
    static const struct {
        double at_s, light;
        uint8_t state;
    } steps[] = {{0.10, 0, 0x90}, {0.65, 0.5, 0x91}, {1.30, 1, 0x92},   {1.685, 0.5, 0x93},
                 {2.10, 0, 0x94}, {3.49, 1, 0x92},   {5.68, 0.2, 0xA2}, {7.50, 0, 0xA5},
                 {9.97, 1, 0x92}, {17.4, 0, 0xA5},   {17.5, 0, 0},      {18.64, 0, 0}};
    start_two_loops(0);
    const uint64_t start_ns = glim_emulator_now_ns(emulator);
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        glim_emulator_advance_to(emulator, start_ns + (uint64_t)(steps[i].at_s * 1e9));
        assert_light(1, 1, steps[i].light, 1e-3);
        cr_assert_eq(fetch("0c"), steps[i].state, "at %g s", steps[i].at_s);
    }
    assert_all_allowed();
}

Test(is31fl3195, the_readings_move_the_second_loop) {
    start_two_loops(GLIM_READING_NO_GAP_BEFORE_OFF);
    wait_s(0.65 + 8.67 - 0.38);
    assert_light(1, 1, 0.5, 1e-3);
    start_two_loops(GLIM_READING_START_RECURS);
    wait_s(0.65 + 8.67 + 0.13);
    assert_light(1, 1, 0.5, 1e-3);
}

Test(is31fl3195, hold_keeps_the_last_peak) {
    start_two_loops(0);
    send("06 03");
    wait_s(7.5);
    assert_light(1, 1, 0, 0);
    wait_s(7.25); /* In what would be the last fall. */
    assert_light(1, 1, 0.2, 1e-6);
    wait_s(1000);
    assert_light(1, 1, 0.2, 1e-6);
}

Test(is31fl3195, ramps_follow_the_chosen_gamma_unless_an_edge_is_sudden) {
    static const struct {
        const char *registers;
        double gamma;
    } cases[] = {{TIMES "01 00 00", 2.4}, {TIMES "01 00 04", 3.5}, {"61 02 83 01 00 04", 1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        wake(0);
        send(text_of("02 80; 40 ff; 50 c5; 49 %s; 54 c5", cases[i].registers));
        wait_s(0.65);
        assert_light(1, 4, pow(0.5, cases[i].gamma), 1e-3);
    }
}

Test(is31fl3195, chained_patterns_take_turns_for_400_days) {
    /* One pulse each, so 4.42 s: P1 once, and then P2 and P3 by turns. */
    wake(0);
    send("02 02; 10 ff; 21 ff; 32 ff; 46 33; 50 c5");
    send("19 " TIMES "01 01 11 01; 29 " TIMES "01 01 12 01; 39 " TIMES "01 01 12 01");
    send("53 c5; 52 c5; 51 c5");
    wait_s(1.3);
    assert_light(1, 1, 1, 1e-6);
    wait_s(4.42);
    assert_light(1, 2, 1, 1e-6);
    wait_s(4.42 + 8.84 * 3909502);
    assert_light(1, 1, 0, 0);
    assert_light(1, 3, 1, 1e-6);
    assert_light(1, 4, 0.2, 1e-6);
    cr_assert(fetch("0d") == 0 && fetch("0e") == 0x92);
    assert_all_allowed();
}
