#include "tests/unit/emulator/bench.h"

SUITE(is31fl3801);

static const glim_emulated_spec plain = {GLIM_MODEL_3801};

Test(is31fl3801, the_datasheets_example_draws_its_current) {
    mount(plain);
    send("55 8f b5; 55 9e ff; 55 a0 01 7f");
    assert_light(9, 15, 181 / 255.0, 1e-6);
    cr_assert_float_eq(glim_emulated_ma(chip), 34.2 * 255 / 256 / 9.32 * 181 / 256, 0.002);
    assert_all_allowed();
}

Test(is31fl3801, one_pin_is_either_cs16_or_sw9) {
    mount(plain);
    send("55 80 ff ff; 55 90 ff; 55 9f ff 11 20");
    assert_light(8, 16, 0.5, 1e-6);
    assert_light(9, 1, 0, 0);
    send("55 a0 01");
    assert_light(8, 16, 0, 0);
    assert_light(9, 1, 0.5, 1e-6);
}

Test(is31fl3801, a_write_needs_a_header_and_a_bus_of_400_khz) {
    mount(plain);
    cr_assert_eq(fetch("aa 00"), 0x31);
    assert_forbidden(send("01 ff"));
    assert_forbidden(send("55 00 01"));
    assert_forbidden(send("55 a1 01 00"));
    assert_forbidden(send("aa 02 01"));
    assert_forbidden(fetch("55 a0"));
    mount_on((glim_emulated_bus){.speed_hz = 1000000}, plain);
    assert_forbidden(send("55 01 01"));
}

Test(is31fl3801, without_auto_increment_only_the_first_register_is_set) {
    mount((glim_emulated_spec){GLIM_MODEL_3801, .readings = GLIM_READING_NO_AUTO_INCREMENT});
    send("55 01 07 08");
    cr_assert(glim_emulated_peek(chip, 0, 1) == 7 && glim_emulated_peek(chip, 0, 2) == 0);
}

Test(is31fl3801, saved_defaults_outlive_a_loss_of_power) {
    mount(plain);
    send("55 01 07; aa 30 11; a5; 55 01 09");
    glim_emulated_brown_out(chip);
    cr_assert(glim_emulated_peek(chip, 0, 1) == 7 && fetch("aa 30") == 0x11);
    cr_assert_eq(glim_emulated_count(chip).saves, 1);
}

Test(is31fl3801, detection_needs_one_of_the_two_listed_settings) {
    mount(plain);
    glim_emulated_set_dot(chip, 8, 16, GLIM_LED_OPEN);
    send("55 b0 30; 55 a1 01; 55 a0 13");
    wait_s(0.001);
    cr_assert_eq(fetch("55 c2"), 0x80);
    assert_all_allowed();
    send("55 b0 00; 55 a0 11; 55 a0 13");
    wait_s(0.001);
    assert_forbidden(fetch("55 c2"));
}

Test(is31fl3801, a_key_shows_while_it_is_enabled_and_over_its_threshold) {
    mount(plain);
    glim_emulated_touch(chip, 2, true);
    glim_emulated_touch(chip, 9, true); /* By default it belongs to the slider. */
    cr_assert(fetch("aa 02") == 0x04 && fetch("aa 03") == 0);
    send("aa 64 00 00");
    cr_assert_eq(fetch("aa 03"), 0x02);
    send("aa 32 7f; aa 07 05");
    cr_assert(fetch("aa 02") == 0 && fetch("aa 03") == 0);
    assert_all_allowed();
}

Test(is31fl3801, the_multi_key_limit_keeps_the_first_key) {
    mount(plain);
    send("aa 08 05");
    glim_emulated_touch(chip, 3, true);
    glim_emulated_touch(chip, 1, true);
    cr_assert_eq(fetch("aa 02"), 0x08);
    glim_emulated_touch(chip, 3, false);
    cr_assert_eq(fetch("aa 02"), 0x02);
}

Test(is31fl3801, a_long_press_or_a_forced_calibration_absorbs_the_finger) {
    mount(plain);
    glim_emulated_touch(chip, 0, true);
    glim_emulated_touch(chip, 1, true);
    send("aa 11 02");
    wait_s(11.9);
    cr_assert_eq(fetch("aa 02"), 0x01);
    wait_s(0.2);
    cr_assert_eq(fetch("aa 02"), 0);
}

Test(is31fl3801, intb_stays_low_until_the_keys_are_read_or_it_clears_itself) {
    mount(plain);
    send("aa 01 0a");
    glim_emulated_touch(chip, 0, true);
    wait_s(1);
    cr_assert(glim_emulated_is_interrupting(chip));
    fetch("aa 02");
    fetch("aa 03");
    cr_assert_not(glim_emulated_is_interrupting(chip));
    send("aa 09 09");
    glim_emulated_touch(chip, 0, false);
    cr_assert(glim_emulated_is_interrupting(chip));
    wait_s(0.021);
    cr_assert_not(glim_emulated_is_interrupting(chip));
}

Test(is31fl3801, only_a_wake_key_ends_its_sleep) {
    mount(plain);
    send("aa 01 0a; aa 0b 80; aa 0c 02");
    wait_s(0.6);
    glim_emulated_touch(chip, 0, true);
    cr_assert_not(glim_emulated_is_interrupting(chip));
    glim_emulated_touch(chip, 1, true);
    cr_assert(glim_emulated_is_interrupting(chip));
}

Test(is31fl3801, the_slider_reports_its_start_end_and_direction) {
    mount(plain);
    glim_emulated_slide(chip, 20);
    glim_emulated_slide(chip, 100);
    cr_assert(fetch("aa 66") == (0x80 | 20) && fetch("aa 67") == (0x80 | 100));
    glim_emulated_slide(chip, -1);
    cr_assert_eq(fetch("aa 66"), 20);
}
