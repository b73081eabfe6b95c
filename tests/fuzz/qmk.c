/* The QMK importer. The input is a keyboard's files, with a form feed after each. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/core/effect.h"
#include "engine/import/import.h"
#include "tests/fuzz/support/fuzz.h"

static const char *const folders[] = {"pad", "pad/keymaps", "pad/keymaps/default"};
static const char *const files[] = {"pad/pad.c",
                                    "pad/config.h",
                                    "pad/keyboard.json",
                                    "pad/rules.mk",
                                    "pad/keymaps/default/keymap.c",
                                    "pad/keymaps/default/keymap.json"};
static char top[] = "/tmp/glim-fuzz-XXXXXX";

void fuzz_seeds(void) {
    fputs("#include \"config.h\"\n#if defined(RGB_MATRIX_ENABLE) && V > 1 ? 1 : (uint8_t)~2 << 1\n"
          "const is31_led g_is31_leds[] = {K(1), {0, 0x11, B_3, .b = C_3},\n#ifdef ISO\nK(2),\n"
          "#elif 1.5 / 2\n[3] = {1, SW1_CS1},\n#endif\n};\n#endif\n"
          "led_config_t g_led_config = {{{0, NO_LED}, {1}}, {{0, 0}, {255, 255}}, {1, 4 | 8}};\f"
          "#pragma once\n#define K(n, ...) {0, A_##n, D_##n, E_1 __VA_ARGS__}\n"
          "#define DRIVER_ADDR_1 0b1010000\n#define RGB_MATRIX_SPLIT {1, 3}\f{}\f"
          "RGB_MATRIX_ENABLE = IS31FL3733\nOPT_DEFS += -DV=2 \\\n -DW\nSRC += pad.c\f"
          "enum {A, B = 2}; int keymaps[] = {[A] = {{KC_A, MO(1)}, {LT(1, KC_SPC)}}};\f{}",
          fuzz_new_seed());
    fputs("int g_is31fl3741_leds[] = {{0, SW1_CS1, CS2_SW9, 0x1aa}, {0, 0, 0, 0}};\f"
          "#define IS31FL3741_I2C_ADDRESS_1 IS31FL3741_I2C_ADDRESS_GND\n"
          "#define ISSI_CONFIGURATION 0x19\f"
          "{\"keyboard_name\": \"Pad\", // a\n\"features\": {\"nkro\": true}, \"rgb_matrix\": "
          "{\"driver\": \"is31fl3741\", \"max_brightness\": 9, \"layout\": [{\"matrix\": [0, 0], "
          "\"x\": 1, \"flags\": 4},\n{y: -1e2}]}, \"layout_aliases\": {\"M\": \"L\"}, \"layouts\": "
          "{\"L\": {\"layout\": [{\"matrix\": [0, 0], \"label\": \"Shift\"},]}}}\f\f"
          "int keymaps[] = {M(KC_TRNS)};\f{\"layout\": \"L\", \"layers\": [[\"KC_ESC\"]]}",
          fuzz_new_seed());
}

static const char *path_of(const char *name) {
    static char path[sizeof top + 64];
    snprintf(path, sizeof path, "%s/%s", top, name);
    return path;
}

static void remove_keyboard(void) {
    for (size_t i = 0; i < GLIM_COUNT(files); i++) {
        unlink(path_of(files[i]));
    }
    for (size_t i = GLIM_COUNT(folders); i-- > 0;) {
        rmdir(path_of(folders[i]));
    }
    rmdir(top);
}

static void make_folders(void) {
    fuzz_require(mkdtemp(top) && atexit(remove_keyboard) == 0);
    for (size_t i = 0; i < GLIM_COUNT(folders); i++) {
        fuzz_require(mkdir(path_of(folders[i]), 0700) == 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool has_folders;
    if (!has_folders) {
        make_folders();
        has_folders = true;
    }
    for (size_t i = 0, at = 0; i < GLIM_COUNT(files); i++, at++) {
        unlink(path_of(files[i])); /* Some file systems flush a file that is truncated. */
        FILE *file = fopen(path_of(files[i]), "wb");
        fuzz_require(file);
        for (; at < size && data[at] != '\f'; at++) {
            fputc(data[at], file);
        }
        fuzz_require(fclose(file) == 0);
    }
    glim_imported board = {0};
    glim_error error = {0};
    const bool done = glim_import_qmk(path_of("pad"), NULL, &board, &error);
    fuzz_require(done ? board.led_count > 0
                      : error.text[0] && !strstr(error.text, "does not load"));
    free(board.text);
    return 0;
}
