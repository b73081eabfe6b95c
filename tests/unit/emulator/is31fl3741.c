#include "tests/unit/emulator/bench.h"

SUITE(is31fl3741);

static const glim_emulated_spec plain = {GLIM_MODEL_3741};

static void light_up(unsigned page, unsigned reg, unsigned scaling) {
    mount(plain);
    select_page(page);
    send(text_of("%x ff", reg));
    select_page(page + 2);
    send(text_of("%x %x", reg, scaling));
    select_page(4);
    send("00 01 ff");
}

Test(is31fl3741, the_corners_of_its_pages_are_the_right_dots) {
    static const struct {
        unsigned page, reg, sw, cs;
    } corners[] = {
        {0, 0x00, 1, 1}, {0, 0xB3, 6, 30}, {1, 0x00, 7, 1}, {1, 0x5A, 1, 31}, {1, 0xAA, 9, 39}};
    for (size_t i = 0; i < sizeof corners / sizeof *corners; i++) {
        light_up(corners[i].page, corners[i].reg, 0xFF);
        assert_light(corners[i].sw, corners[i].cs, 1, 1e-6);
        assert_all_allowed();
    }
}

Test(is31fl3741, the_datasheets_example_draws_its_current) {
    light_up(0, 0, 0x7F);
    assert_light(1, 1, 127 / 255.0, 1e-6);
    cr_assert_float_eq(glim_emulated_ma(chip), 18.93 / 10.125 * 255 / 256, 0.002);
}

Test(is31fl3741, fewer_rows_raise_the_duty_and_leave_the_rest_dark) {
    light_up(0, 0, 0xFF);
    const double nine_rows_ma = glim_emulated_ma(chip);
    send("00 61");
    cr_assert_float_eq(glim_emulated_ma(chip), 3 * nine_rows_ma, 1e-6);
    light_up(1, 0xAA, 0xFF);
    send("00 11");
    assert_light(9, 39, 0, 0);
}

Test(is31fl3741, it_identifies_itself_and_resets) {
    mount((glim_emulated_spec){GLIM_MODEL_3741, 0x32});
    cr_assert_eq(fetch("fc"), 0x64);
    select_page(4);
    send("01 20 11");
    cr_assert_eq(fetch("02"), 0x11);
    send("3f ae");
    select_page(4);
    cr_assert(fetch("01") == 0 && fetch("02") == 0x55);
    assert_all_allowed();
}

Test(is31fl3741, writes_past_a_page_and_to_missing_registers_are_forbidden) {
    mount(plain);
    assert_forbidden(send("b3 01 01"));
    select_page(1);
    assert_forbidden(send("ab 01"));
    assert_forbidden(select_page(5));
    select_page(4);
    assert_forbidden(send("03 00"));
    assert_forbidden(send("36 03"));
    mount((glim_emulated_spec){GLIM_MODEL_3741, .later_revision = true});
    select_page(4);
    send("36 03");
    assert_all_allowed();
    assert_forbidden(send("36 01"));
}

Test(is31fl3741, one_bank_holds_opens_or_shorts_after_passing_through_00) {
    mount(plain);
    glim_emulated_set_dot(chip, 9, 39, GLIM_LED_OPEN);
    glim_emulated_set_dot(chip, 2, 9, GLIM_LED_SHORT);
    select_page(4);
    send("f0 03; 01 01; 00 03");
    wait_s(0.001);
    cr_assert(fetch("2f") == 0x40 && fetch("09") == 0 && fetch("f1") == 0x01);
    send("00 05");
    wait_s(0.001);
    cr_assert_eq(fetch("2f"), 0x40);
    send("00 01; 00 05");
    wait_s(0.001);
    cr_assert(fetch("2f") == 0 && fetch("09") == 0x01 && fetch("f1") == 0x02);
    assert_all_allowed();
}
