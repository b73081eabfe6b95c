#include "tests/unit/emulator/bench.h"

SUITE(is31fl3733);

/* Leaves SW1's dots on, the chip awake at full current, and page 3 selected. */
static void wake(glim_emulated_spec spec) {
    mount(spec);
    send("00 ff ff");
    select_page(3);
    send("00 01 ff");
}

/* Gives SW1 CS1 to ABM-1 with these four registers, as in figure 16. */
static void breathe(glim_emulated_spec spec, const char *timer, unsigned configuration) {
    wake(spec);
    select_page(2);
    send("00 01");
    select_page(3);
    send(text_of("02 %s; 00 %x; 00 %x; 0e 00", timer, configuration, configuration | 2));
}

static const glim_emulated_spec plain = {GLIM_MODEL_3733};

/* 0.84 s up, 0.42 s lit, 1.68 s down and 0.21 s dark: 3.15 s in all. Half way along a ramp the
 * light is (64 / 127) ^ 2.2 = 0.221. */
#define TIMES "44 62 "

Test(is31fl3733, the_datasheets_example_draws_its_current) {
    wake(plain);
    select_page(1);
    send("02 b5");
    assert_light(1, 3, 181 / 255.0, 1e-6);
    cr_assert_float_eq(glim_emulated_ma(chip), 2.34, 0.025);
    assert_all_allowed();
}

Test(is31fl3733, a_dot_needs_its_on_bit_and_both_shutdowns_lifted) {
    wake(plain);
    select_page(1);
    send("bf ff");
    assert_light(12, 16, 0, 0);
    select_page(0);
    send("17 80");
    assert_light(12, 16, 1, 1e-6);
    glim_emulated_set_sdb(chip, false);
    assert_light(12, 16, 0, 0);
    glim_emulated_set_sdb(chip, true);
    assert_light(12, 16, 1, 1e-6);
    select_page(3);
    send("00 00");
    assert_light(12, 16, 0, 0);
}

Test(is31fl3733, the_3736_has_a_dot_on_every_second_address) {
    wake((glim_emulated_spec){GLIM_MODEL_3736});
    select_page(1);
    send("08 33 ff 66");
    assert_light(1, 5, 0.2, 1e-6);
    assert_light(1, 6, 0.4, 1e-6);
    assert_light(1, 9, 0, 0);
    assert_all_allowed();
}

Test(is31fl3733, the_lock_opens_for_one_write) {
    mount(plain);
    assert_forbidden(send("fd 01"));
    send("fe c5");
    cr_assert_eq(fetch("fe"), 0xC5);
    send("fd 01");
    cr_assert_eq(fetch("fe"), 0);
    assert_forbidden(send("fd 02"));
    send("20 07");
    cr_assert_eq(glim_emulated_peek(chip, 1, 0x20), 7);
}

Test(is31fl3733, forbidden_accesses_are_recorded_and_not_obeyed) {
    mount(plain);
    assert_forbidden(send("18 01"));
    cr_assert_str_eq(glim_emulator_count(emulator)->first_violation,
                     "is31fl3733 at 0x50: page 0 register 18h is read-only (01h was written)");
    cr_assert_eq(fetch("18"), 0);
    assert_forbidden(fetch("00"));
    assert_forbidden(select_page(4));
    select_page(1);
    assert_forbidden(send("bf 01 01"));
    select_page(3);
    assert_forbidden(send("02 12")); /* T2 = 1001 */
    assert_forbidden(send("03 16")); /* T4 = 1011 */
    assert_forbidden(send("00 09")); /* PFS on the first revision */
    assert_forbidden(send("e1 00"));
    assert_forbidden(send("e0 01; e2 01"));
}

Test(is31fl3733, reading_11h_resets_it) {
    for (unsigned survives = 0; survives <= 1; survives++) {
        wake((glim_emulated_spec){.readings = survives * GLIM_READING_PAGE_SURVIVES_RESET});
        fetch("11");
        cr_assert(!glim_emulated_is_awake(chip) && glim_emulated_count(chip).resets == 1);
        send("01 09");
        cr_assert_eq(glim_emulated_peek(chip, survives ? 3 : 0, 1), 9);
    }
}

Test(is31fl3733, a_breath_follows_its_four_times_for_400_days) {
    breathe(plain, TIMES "00 00", 1);
    for (int round = 0; round < 2; round++) {
        wait_s(0.42);
        assert_light(1, 1, 0.221, 0.01);
        wait_s(0.63);
        assert_light(1, 1, 1, 1e-6);
        wait_s(1.05);
        assert_light(1, 1, 0.221, 0.01);
        wait_s(0.95);
        assert_light(1, 1, 0, 0);
        wait_s(0.1 + 3.15 * 10971428);
    }
    cr_assert(glim_emulated_is_offloaded(chip, 1, 1) && !glim_emulated_is_offloaded(chip, 1, 2));
    cr_assert_eq(glim_emulated_count(chip).engine_starts, 1);
    assert_all_allowed();
}

Test(is31fl3733, pwm_scales_a_breath_only_under_that_reading) {
    breathe((glim_emulated_spec){.readings = GLIM_READING_PWM_SCALES_BREATH}, TIMES "10 00", 1);
    assert_light(1, 1, 0, 0);
    select_page(1);
    send("00 33");
    assert_light(1, 1, 0.2, 1e-6);
    breathe(plain, TIMES "10 00", 1);
    assert_light(1, 1, 1, 1e-6);
}

Test(is31fl3733, counted_loops_end_dark_or_lit_and_raise_the_interrupt) {
    /* Two loops from T4 end after 2 x 3.15 s; ending lit adds T4 and T1. */
    for (unsigned lit = 0; lit <= 1; lit++) {
        breathe(plain, lit ? TIMES "70 02" : TIMES "30 02", 1);
        send("f0 04");
        wait_s(lit ? 7.34 : 6.29);
        cr_assert_not(glim_emulated_is_interrupting(chip));
        wait_s(0.02);
        cr_assert(glim_emulated_is_interrupting(chip));
        cr_assert_eq(fetch("f1"), 0x04);
        cr_assert_not(glim_emulated_is_interrupting(chip));
        wait_s(100);
        assert_light(1, 1, lit, 1e-6);
    }
}

Test(is31fl3733, clock_error_and_pwm_frequency_stretch_a_breath) {
    breathe((glim_emulated_spec){.clock_error = 0.1}, TIMES "00 00", 1);
    wait_s((10 * 3.15 + 0.42) / 1.1);
    assert_light(1, 1, 0.221, 0.01);
    breathe((glim_emulated_spec){.later_revision = true}, TIMES "00 00", 0x19); /* 2.1 kHz */
    wait_s(4 * 0.42);
    assert_light(1, 1, 0.221, 0.01);
    assert_all_allowed();
    breathe((glim_emulated_spec){.later_revision = true}, "44 60 00 00", 0x11); /* T4 = 0 */
    cr_assert_gt(violations(), 0);
}

Test(is31fl3733, a_slave_keeps_its_masters_time_and_is_dark_without_one) {
    breathe((glim_emulated_spec){.clock_error = -0.1}, TIMES "10 00", 0x81);
    assert_light(1, 1, 0, 0);
    glim_emulator_add(emulator, &(glim_emulated_spec){.address = 0x51, .clock_error = 0.1});
    try_send(0x51, "fe c5; fd 03; 00 41");
    assert_light(1, 1, 1, 1e-6);
    wait_s((10 * 3.15 + 0.42 + 0.84) / 1.1);
    assert_light(1, 1, 0.221, 0.01);
}

Test(is31fl3733, the_readings_decide_what_a_running_timer_does) {
    breathe((glim_emulated_spec){.readings = GLIM_READING_UPDATE_RESTARTS}, TIMES "00 00", 1);
    wait_s(1);
    send("0e 00");
    assert_light(1, 1, 0, 0);

    for (unsigned waits = 0; waits <= 1; waits++) {
        breathe((glim_emulated_spec){.readings = waits * GLIM_READING_JOINS_NEXT_LOOP},
                TIMES "00 00", 1);
        wait_s(1);
        send("0e 00");
        select_page(2);
        send("01 01");
        assert_light(1, 2, !waits, 1e-6);
        wait_s(3.15);
        assert_light(1, 2, 1, 1e-6);
    }
}

Test(is31fl3733, detection_takes_two_scans_and_covers_the_dots_that_are_on) {
    wake(plain);
    glim_emulated_set_dot(chip, 1, 10, GLIM_LED_OPEN);
    glim_emulated_set_dot(chip, 1, 1, GLIM_LED_SHORT);
    glim_emulated_set_dot(chip, 2, 1, GLIM_LED_OPEN);
    send("f0 0b; 01 01; 00 05");
    select_page(0);
    wait_s(0.004);
    cr_assert(glim_emulated_is_interrupting(chip));
    cr_assert(fetch("19") == 0x02 && fetch("30") == 0x01 && fetch("1a") == 0);
    wait_s(0.008);
    cr_assert_not(glim_emulated_is_interrupting(chip));
    assert_all_allowed();

    select_page(3);
    send("00 01; 00 05");
    select_page(0);
    assert_forbidden(fetch("19"));
    select_page(3);
    send("01 02");
    wait_s(0.004);
    assert_forbidden(fetch("fe"));
}
