/* Finding the keyboard, its JSON, and the command itself. */
#include <string.h>

#include "tests/e2e/import/pad.h"

SUITE(folders);

static void put_plain_pad(void) { put_pad(3733, tables(3733, "{0, A_1}, {0, A_2}", NULL)); }

Test(folders, json_files_merge_from_the_top_down_with_their_liberties) {
    put_plain_pad();
    put("../info.json",
        "{\"keyboard_name\": \"Top\", \"rgb_matrix\": {\"driver\": \"is31fl3733\",\n"
        "\"layout\": [{\"x\": 1}, {\"x\": 2}, {\"x\": 3}]}}");
    put("info.json", "// A note\n{\"keyboard_name\": \"Middle\", /* } */ \"url\": \"a//b\",\n"
                     "\"rgb_matrix\": {\"layout\": [ # it's loose\n"
                     "{\"x\": 10.5, \"r\": -1e-1, y: 4,}\n{\"x\": 300},\n],},}");
    put("keyboard.json", "{\"keyboard_name\": \"Pad \\u00e9\", \"rgb_matrix\": {\"sleep\": true}}");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(pad.loaded->title, "Pad é");
    cr_assert_str_eq(positions_of(pad), "10,4 10,4");
    assert_contains(pad.notes, "pad/info.json:5: cannot work out these positions");
}

Test(folders, broken_json_is_refused_with_its_line) {
    put_plain_pad();
    put("info.json", "{\n/* two\nlines */\n\"a\" 1\n}");
    assert_contains(refusal(PAD), "info.json:4: this is not JSON");
    put("info.json", "[1]");
    assert_contains(refusal(PAD), "info.json:1: the file must hold an object");
}

Test(folders, the_way_files_are_saved_makes_no_difference) {
    put_plain_pad();
    put("post_config.h", "#define IS31FL3733_GLOBAL_CURRENT \\\n 7\n");
    const char *plain = import_folder(PAD).text;
    assert_contains(plain, "current = 7 / 255");
    assert_succeeds(shell("cd " PAD " && for file in *; do sed 's/$/\\r/' $file | "
                          "iconv -t UTF-16 >new && mv new $file; done"));
    cr_assert_str_eq(import_folder(PAD).text, plain);
}

Test(folders, a_keyboard_outside_a_tree_keeps_the_folders_above_it) {
    put_plain_pad();
    put("../info.json", "{\"keyboard_name\": \"Loose\"}");
    assert_succeeds(shell("mv qmk/keyboards/acme ."));
    const outcome result = shell("cd acme/pad && glim import QMK .");
    assert_succeeds(result);
    assert_contains(result.out, "-- Loose, imported from QMK's acme/pad\n");
}

Test(folders, an_old_keyboard_names_its_chip_in_rules_mk) {
    put("rules.mk",
        "RGB_MATRIX_ENABLE = IS31FL3741 # Use it\nifdef X\nRGB_MATRIX_DRIVER = WS2812\nendif");
    put("config.h", "#define DRIVER_ADDR_1 0b0110010\n");
    put("pad.c", "const is31_led g_is31_leds[] = {{0, CS3_SW1, CS2_SW1, CS1_SW1}};");
    imported pad = import_folder(PAD);
    assert_contains(pad.text, "type = \"is31fl3741\", address = 0x32");
    assert_contains(pad.notes, "rules.mk:3: RGB_MATRIX_DRIVER is set under a condition");
    put("rules.mk", "RGB_MATRIX_DRIVER = custom\nSRC += drivers/issi/is31fl3741.c");
    pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:1,3 1,2 1,1");
}

Test(folders, the_keyboards_text_stays_text) {
    put_pad(3733, tables(3733, "{0, A_1, \"]] \\\nerror() \033[2J\", A_2}", NULL));
    put("info.json", "{\"keyboard_name\": \"[[\\\" .. error() .. \\\"\\\\\\nerror()\\r\\u001b\"}");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(pad.loaded->title, "[[\" .. error() .. \"\\ error()??");
    assert_contains(pad.notes, "error() ?[2J");
    cr_assert(!strchr(pad.text, '\033'));
}

Test(folders, what_is_not_one_keyboard_gets_advice) {
    assert_contains(refusal("gone"), "gone: cannot be opened");
    assert_contains(refusal("kept.lua"), "this is a file; give the keyboard's folder");
    assert_contains(refusal("."), "this is not a QMK keyboard");
    put("info.json", "{}");
    put("keymaps/default/rules.mk", "");
    put("keymaps/default/keymap.c", "");
    assert_contains(refusal(PAD "/keymaps/default"), "this is a keymap");
    assert_contains(refusal(PAD), "the keyboard has no LED matrix driver");
    put("info.json", "{\"rgb_matrix\":\n{\"driver\": \"is31fl3731\"}}");
    assert_contains(refusal(PAD), "info.json:2: the LED driver is is31fl3731, but only is31fl3733");
    put("info.json", "{\"rgb_matrix\": {\"driver\": \"is31fl3736\"}}");
    assert_contains(refusal(PAD), "defines its wiring table g_is31fl3736_leds");
    put("rev1/keyboard.json", "{}");
    put("rev2/iso/rules.mk", "");
    assert_contains(refusal(PAD), "give one of rev1, rev2/iso\n");
}

Test(folders, a_wrong_call_and_a_failed_write_have_their_statuses) {
    put_plain_pad();
    cr_assert(shell("glim import " PAD).status == 2);
    cr_assert(shell("glim import zmk " PAD).status == 2);
    cr_assert(shell("glim import qmk " PAD " -o gone/board.lua").status == 1);
    cr_assert(shell("glim import qmk " PAD " >/dev/full").status == 1);
}
