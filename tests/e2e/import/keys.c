/* Names and tags. */
#include "backends/linux/keys.h"

#include <string.h>

#include "tests/e2e/import/pad.h"

SUITE(keys);

/* Four keys whose LEDs, matrix columns and layout order all differ, and an LED with no key. */
static void put_keys(const char *labels[4]) {
    put_pad(3733, tables(3733, "{0, A_1}, {0, A_2}, {0, A_3}, {0, A_4}, {0, A_5}",
                         "{{3, NO_LED, 0}, {1, 2}}, {{0, 0}, {9, 9}, {200, 9}, {50, 0}, {9, 60}},"
                         "{4, 1, 4 | LED_FLAG_INDICATOR, 4, 2}"));
    const char *places[] = {"1, 1", "0, 0", "0, 2", "1, 0"};
    const char *keys = "";
    for (int i = 0; i < 4; i++) {
        keys = text_of("%s{\"matrix\": [%s], \"label\": \"%s\"},", keys, places[i],
                       labels ? labels[i] : "K00");
    }
    put("../info.json", text_of("{\"layout_aliases\": {\"LAYOUT\": \"LAYOUT_all\"}, \"layouts\": "
                                "{\"LAYOUT_all\": {\"layout\": [%s]}}}",
                                keys));
}

static void put_keymap(const char *layers) {
    put("keymaps/default/keymap.c",
        text_of(
            "#include QMK_KEYBOARD_H\nenum layers { BASE, UPPER };\n#define THUMB LT(1, KC_SPC)\n"
            "const uint16_t PROGMEM keymaps[][MATRIX_ROWS][MATRIX_COLS] = {\n%s\n};",
            layers));
}

Test(keys, names_come_from_the_base_layer_and_tags_from_the_flags) {
    put_keys(NULL);
    put_keymap("[UPPER] = LAYOUT(KC_1, KC_2, KC_3, KC_4),\n"
               "[BASE] = LAYOUT(KC_CAPS, THUMB, KC_W, LCTL_T(KC_PGUP))");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "w page_up caps_lock space -");
    cr_assert_str_eq(tagged(pad, "keys"), "0 1 2 3");
    cr_assert_str_eq(tagged(pad, "alphas"), "0 2 3");
    cr_assert_str_eq(tagged(pad, "modifiers"), "1");
    cr_assert_str_eq(tagged(pad, "navigation"), "1");
    cr_assert_str_eq(tagged(pad, "letters"), "0");
    cr_assert_str_eq(tagged(pad, "wasd"), "0");
    cr_assert_str_eq(tagged(pad, "indicators"), "2");
    cr_assert_str_eq(tagged(pad, "underglow"), "4");
    assert_contains(pad.notes, "5 LEDs on 1 chip, 4 named, 0 notes");
}

Test(keys, a_json_keymap_in_a_folder_above_serves_too) {
    put_keys(NULL);
    put("../keymaps/default/keymap.json", "{\"layout\": \"LAYOUT_all\", \"layers\": [[\"MO(1)\", "
                                          "\"QK_GESC\", \"KC_F11\", \"RM_TOGG\"]]}");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "f11 rm_togg fn esc -");
    cr_assert_str_eq(tagged(pad, "function_keys"), "0");
}

Test(keys, an_old_layout_macro_in_the_header_is_followed) {
    put_keys(NULL);
    put("pad.h", "#pragma once\n#include \"pad.h\"\n"
                 "#define LAYOUT_old(a, b, c, d) { { a, KC_NO, b }, { c, d } }\n");
    put_keymap("LAYOUT_old(KC_LEFT, KC_7, KC_P7, KC_BSPACE)");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "7 kp_7 backspace left -");
    cr_assert_str_eq(
        text_of("%s %s %s", tagged(pad, "numbers"), tagged(pad, "numpad"), tagged(pad, "arrows")),
        "0 1 3");
}

Test(keys, labels_stand_in_where_the_keymap_says_nothing) {
    put_keys((const char *[]){"Shift", "Caps Lock", "K02", "Ctrl"});
    imported pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "- left_ctrl right_shift caps_lock -");
    assert_contains(pad.notes, "there is no default keymap");
    assert_contains(pad.notes, "names the keys of these: LED 0");
    put_keymap("LAYOUT(KC_A, _______, XXXXXXX, MY_CODE)");
    pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "- left_ctrl a caps_lock -");
}

Test(keys, a_layer_that_does_not_fit_its_layout_names_nothing) {
    put_keys(NULL);
    put_keymap("LAYOUT(KC_A, KC_B, KC_C)");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "- - - - -");
    assert_contains(pad.notes, "keymap.c:5: LAYOUT has 4 keys, but is given 3");
}

Test(keys, leds_in_the_json_may_share_a_key) {
    put_keys(NULL);
    put_keymap("LAYOUT(KC_A, KC_SPACE, KC_C, KC_D)");
    put("pad.c", tables(3733, "{0, A_1}, {0, A_2}, {0, A_3}", NULL));
    put("keyboard.json", "{\"rgb_matrix\": {\"driver\": \"is31fl3733\", \"layout\": [\n"
                         "{\"matrix\": [0, 0]}, {\"matrix\": [0, 0]},\n{\"flags\": 4}]}}");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(names_of(pad), "space space -");
    assert_contains(pad.notes, "keyboard.json:3: these are flagged as keys but are not in the key");
}

/* Otherwise a press on a Linux keyboard would miss the imported LED. */
Test(keys, every_name_of_a_key_event_is_kept_as_a_label) {
    const char *wiring = "";
    const char *leds = "";
    const char *keys = "";
    const char *expected = "";
    for (unsigned code = 0, count = 0; code < 0x300; code++) {
        const char *name = glim_key_name(code);
        if (name) {
            const char *place = text_of("{\"matrix\": [%u, %u]", count / 16, count % 16);
            wiring = text_of("%s{0, %u},", wiring, count);
            leds = text_of("%s%s},", leds, place);
            keys = text_of("%s%s, \"label\": \"%s\"},", keys, place, name);
            expected = text_of("%s%s%s", expected, count++ ? " " : "", name);
        }
    }
    put_pad(3733, tables(3733, wiring, NULL));
    put("../info.json", text_of("{\"rgb_matrix\": {\"layout\": [%s]}, \"layouts\": {\"LAYOUT\": "
                                "{\"layout\": [%s]}}}",
                                leds, keys));
    cr_assert(strlen(expected) > 500);
    cr_assert_str_eq(names_of(import_folder(PAD)), expected);
}
