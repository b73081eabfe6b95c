/* Chips, pins and positions. */
#include "tests/e2e/import/pad.h"

SUITE(wiring);

#define ONE_LED "{0, SW1_CS1, SW2_CS1, SW3_CS1}"

Test(wiring, old_and_new_names_and_numbers_give_the_same_pins) {
    put_pad(3733, tables(3733, "{0, SW5_CS1, E_2, 0x42}, {0, L_16, (A_1), 0xbe}", NULL));
    cr_assert_str_eq(wiring_of(import_folder(PAD)), "1:5,1 5,2 5,3|1:12,16 1,1 12,15");
    put_pad(3736, tables(3736, "{0, SW2_CS1, B_2, 0x1e}", NULL));
    cr_assert_str_eq(wiring_of(import_folder(PAD)), "1:2,1 2,2 2,8");
    put_pad(3741, tables(3741, "{0, SW9_CS38, CS31_SW1, 0xb3}, {0, 0xb4, 0x1aa, 0}", NULL));
    cr_assert_str_eq(wiring_of(import_folder(PAD)), "1:9,38 1,31 6,30|1:7,1 9,39 1,1");
}

Test(wiring, a_pin_that_is_unclear_is_named_with_its_line_and_left_out) {
    put_pad(3741,
            tables(3741, "{0, SW1_CS1, SW1_CS40, 0x110},\n{0, RED, SW2_CS1 + 1, SW2_CS3}", NULL));
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:1,1 - -|1:- - 2,3");
    assert_contains(pad.notes, "pad.c:2: cannot tell which pin of the is31fl3741 \"SW1_CS40\"");
    assert_contains(pad.notes, "pad.c:2: cannot tell which pin of the is31fl3741 \"0x110\"");
    assert_contains(pad.notes, "pad.c:3: cannot tell which pin of the is31fl3741 \"SW2_CS1 + 1\"");
    assert_contains(pad.text, "-- * keyboards/acme/pad/pad.c:3: cannot tell which pin");
}

Test(wiring, the_chips_get_the_bytes_that_qmk_would_send) {
    put_pad(3733, tables(3733, ONE_LED ", {1, A_1, B_1, C_1}", NULL));
    put("config.h", "#define IS31FL3733_I2C_ADDRESS_1 IS31FL3733_I2C_ADDRESS_SDA_SCL\n"
                    "#define DRIVER_ADDR_2 0b1010011\n"
                    "#define IS31FL3733_SYNC_1 IS31FL3733_SYNC_MASTER\n"
                    "#define DRIVER_SYNC_2 2\n"
                    "#define IS31FL3733_GLOBAL_CURRENT (0x40 + 1)\n"
                    "#define ISSI_SWPULLUP PUR_05KR\n"
                    "#define IS31FL3733_CS_PULLDOWN IS31FL3733_PDR_16K_OHM\n"
                    "#define IS31FL3733_PWM_FREQUENCY IS31FL3733_PWM_FREQUENCY_26K7_HZ\n");
    const glim_chip *chips = import_folder(PAD).board->chips;
    cr_assert(chips[0].address == 0x59 && chips[0].sync == GLIM_SYNC_MASTER);
    cr_assert(chips[1].address == 0x53 && chips[1].sync == GLIM_SYNC_SLAVE);
    cr_assert(chips[1].sw_pull == GLIM_PULL_1K && chips[1].cs_pull == GLIM_PULL_16K);
    cr_assert(chips[1].pwm_frequency == GLIM_PWM_3733_26700_HZ);
    assert_contains(read_file("board.lua", NULL), "current = 65 / 255");
}

Test(wiring, unset_settings_take_the_defaults_of_qmk) {
    put_pad(3733, tables(3733, ONE_LED, NULL));
    assert_contains(import_folder(PAD).text,
                    "current = 255 / 255, sw_pull = \"none\", cs_pull = \"none\" },");
    put_pad(3741, tables(3741, ONE_LED, NULL));
    assert_contains(import_folder(PAD).text,
                    "255 / 255, sw_pull = 32000, cs_pull = 32000, pwm_frequency = 29000 },");
}

/* QMK sends CS << 4 | SW to register 02h. */
Test(wiring, a_3741_gets_its_configuration_and_the_same_pull_byte) {
    put_pad(3741, tables(3741, ONE_LED, NULL));
    put("post_config.h", "#define IS31FL3741_CONFIGURATION 0x39\n"
                         "#define IS31FL3741_SW_PULLUP IS31FL3741_PUR_1K_OHM\n");
    const imported pad = import_folder(PAD);
    cr_assert(pad.board->chips[0].rows == 6 && pad.board->chips[0].high_logic);
    assert_contains(pad.notes, "post_config.h:2: QMK and glim name");
    write_text("show.lua", "return show { solid { 'white' } }");
    assert_succeeds(shell("glim render show.lua --board board.lua --frames 1 --trace trace"));
    assert_succeeds(shell("grep -E 'w 30 (02|01 ..|00 .. ..) 72' trace"));
}

Test(wiring, a_setting_or_an_address_that_is_unclear_is_named) {
    put_pad(3733, tables(3733, ONE_LED ", {1, A_1, B_1, C_1}", NULL));
    put("post_config.h", "\n#define IS31FL3733_GLOBAL_CURRENT dim()\n"
                         "#define IS31FL3733_PWM_FREQUENCY 7\n#define DRIVER_ADDR_2 0xa0\n");
    const imported pad = import_folder(PAD);
    assert_contains(pad.notes, "post_config.h:2: IS31FL3733_GLOBAL_CURRENT is \"dim()\"");
    assert_contains(pad.notes, "post_config.h:3: 7 is not a code");
    assert_contains(pad.notes, "post_config.h:4: DRIVER_ADDR_2 is \"0xa0\"");
    assert_contains(pad.notes, "0x51 stands in for IS31FL3733_I2C_ADDRESS_2");
    assert_contains(pad.text, "address = 0x51, -- The address is not known.");
}

/* ((70.6 + 16) / 116) ^ 3 is 0.416. */
Test(wiring, a_limit_on_brightness_is_pointed_out) {
    put_pad(3733, tables(3733, ONE_LED, NULL));
    put("../info.json", "{\n\"rgb_matrix\": {\"driver\": \"ws2812\",\n\"max_brightness\": 180}}");
    assert_contains(import_folder(PAD).notes,
                    "acme/info.json:3: QMK keeps the brightness to 180 of 255, or 42 %");
}

Test(wiring, split_halves_at_one_address_get_a_bus_each) {
    put_pad(3733, tables(3733, ONE_LED "," ONE_LED ", {0, A_2, B_2, C_2}", NULL));
    put("post_config.h", "#define RGB_MATRIX_SPLIT { 1, 2 }\n#define DRIVER_ADDR_2 0x50\n");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:1,1 2,1 3,1|2:1,1 2,1 3,1|2:1,2 2,2 3,2");
    cr_assert(pad.board->chip_count == 2);
    cr_assert(pad.board->chips[1].address == 0x50 && pad.board->chips[1].bus == 1);
    assert_contains(pad.notes, "post_config.h:1: each half has a bus of its own");
}

Test(wiring, chips_without_leds_are_dropped_and_those_at_one_address_are_parted) {
    put_pad(3733, tables(3733, "{1, A_1, B_1, C_1}, {2, A_1, B_1, C_1}", NULL));
    put("post_config.h", "#define DRIVER_ADDR_2 0x53\n#define DRIVER_ADDR_3 0x53\n");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:1,1 2,1 3,1|2:1,1 2,1 3,1");
    assert_contains(pad.notes, "/config.h:1: no LED is on this chip");
    assert_contains(pad.notes, "post_config.h:2: another chip has this address");
}

Test(wiring, placeholders_keep_their_index_stay_dark_and_stretch_nothing) {
    put_pad(3733, tables(3733,
                         "{0, 0, 0, 0}, " ONE_LED ", {0, A_2, B_2, C_2}, {0, A_3, B_3, C_3},"
                         "{0, A_4, B_4, C_4}",
                         "{{NO_LED}}, {{255, 255}, {8, 4}, {255, 255}, {40, 16}, {255, 255}},"
                         "{0, 4, 4, 4, LED_FLAG_INDICATOR}"));
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(positions_of(pad), "8,4 8,4 8,4 40,16 40,16");
    cr_assert_str_eq(wiring_of(pad),
                     "1:w12,16|1:1,1 2,1 3,1|1:1,2 2,2 3,2|1:1,3 2,3 3,3|1:1,4 2,4 3,4");
    cr_assert_str_eq(tagged(pad, "unused"), "0 2");
    cr_assert_str_eq(tagged(pad, "keys"), "1 3");
    cr_assert(pad.board->trims[2].g == 0 && pad.board->trims[4].g == 1);
    assert_contains(pad.notes, "pad.c:4: 255, 255 is no position");
    assert_contains(pad.notes, "LEDs 0, 2, 4\n");
}

Test(wiring, shared_pins_and_skipped_rows_shift_no_later_led) {
    put_pad(3733, tables(3733,
                         ONE_LED ",\n" ONE_LED ",\n[3] = {0, D_1, D_1, D_1},\n"
                                 "{.b = C_2, .driver = 0, .r = A_2, B_2}",
                         NULL));
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:1,1 2,1 3,1|1:w12,16|1:w12,15|1:w4,1|1:1,2 2,2 3,2");
    cr_assert_str_eq(tagged(pad, "unused"), "1 2");
    assert_contains(pad.notes, "pad.c:3: SW1, CS1 already belongs to LED 0");
    assert_contains(pad.notes, "the wiring table skips these, so they stay dark: LED 2");
}

Test(wiring, a_row_that_could_be_several_leds_is_refused) {
    put_pad(3733, tables(3733, ONE_LED ",\nBANK(2), " ONE_LED, NULL));
    assert_contains(refusal(PAD), "pad.c:3: cannot work out \"BANK(2)\"");
}

Test(wiring, a_custom_driver_is_imported_without_the_leds_that_it_drives_otherwise) {
    put_pad(3733, tables(3733, ONE_LED, "{{0}}, {{1, 2}, {3, 4}, {5, 6}}, {4, 2, 2}"));
    put("rules.mk", "\nRGB_MATRIX_DRIVER = custom\n");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(positions_of(pad), "1,2");
    assert_contains(pad.notes, "rules.mk:2: the keyboard sets its chips up in its own code");
    assert_contains(pad.notes, "the wiring table has 1 of the 3 LEDs");
}

Test(wiring, a_single_colour_matrix_is_imported) {
    put_pad(3736, tables(3736, "{0, SW1_CS8}, {0, B_1}", NULL));
    put("keyboard.json", "{\"led_matrix\": {\"driver\": \"is31fl3736\", \"layout\": [{\"x\": 3}, "
                         "{\"y\": 9}]}}");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:w1,8|1:w2,1");
    cr_assert_str_eq(positions_of(pad), "3,0 0,9");
}

Test(wiring, missing_positions_are_owned_up_to) {
    put_pad(3733, tables(3733, "{0, A_1}, {0, A_2}, {0, A_3}", NULL));
    assert_contains(import_folder(PAD).notes, "so the LEDs are set out in rows of 16");
    put("pad.c", tables(3733, "{0, A_1}, {0, A_2}, {0, A_3}", "{}, {{7, 7},\n{X(1), 0}}, {0}"));
    const imported pad = import_folder(PAD);
    assert_contains(pad.notes, "pad.c:5: cannot work out these positions");
    assert_contains(pad.notes,
                    "no position is given for these, so they take that of another LED: LED 2");
    assert_contains(pad.notes, "there are flags for only 1 of 2 LEDs");
}
