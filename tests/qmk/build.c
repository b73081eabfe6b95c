/* What the module does while QMK builds: its make rules, and the mistakes that stop the build. */
#include <string.h>

#include "tests/support/test.h"

SUITE(build);

#define MODULE TEST_SOURCE_DIR "/backends/qmk/glim"

static outcome make(const char *settings) {
    write_text("Makefile",
               text_of("MODULE_PATH_GLIM = " MODULE "\nKEYMAP_PATH = .\nPLATFORM_KEY = chibios\n"
                       "RGB_MATRIX_ENABLE = yes\n%s\ninclude " MODULE "/post_rules.mk\n"
                       "SRC += $(LATER)\nLATER = later.c\n"
                       "$(info driver=$(RGB_MATRIX_DRIVER) $(OPT_DEFS) $(SRC))\nall: ;@:\n",
                       settings));
    return shell("make");
}

static void assert_refused(outcome result, const char *reason) {
    cr_assert_neq(result.status, 0);
    assert_contains(result.err, reason);
}

Test(build, without_a_show_only_the_wire_takes_the_drivers_place) {
    const outcome made = make("RGB_MATRIX_DRIVER = is31fl3736");
    assert_contains(made.out, "driver=custom -DRGB_MATRIX_IS31FL3736 -DGLIM_QMK_CHIP=3736 "
                              "-DGLIM_MINIMAL");
    assert_contains(made.out, "backends/wire/wire.c");
    cr_assert_null(strstr(made.out, "engine.c"));
}

Test(build, a_show_in_the_keymaps_folder_brings_the_engine) {
    write_text("glim_show.c", "");
    const outcome made = make("RGB_MATRIX_DRIVER = is31fl3733");
    assert_contains(made.out, "/glim_show.c");
    assert_contains(made.out, "engine/embed/engine.c");
    cr_assert_null(strstr(made.out, "GLIM_MINIMAL"));
}

Test(build, a_keyboard_that_wraps_the_driver_keeps_its_wrapper) {
    const outcome made = make("RGB_MATRIX_DRIVER = custom\nSRC = wrapper.c issi/is31fl3741.c");
    assert_contains(made.out, "driver=custom -DGLIM_QMK_CHIP=3741 -DGLIM_MINIMAL wrapper.c /");
    assert_contains(made.out, "later.c");
}

Test(build, keyboards_that_it_cannot_serve_are_told_why) {
    assert_refused(make("RGB_MATRIX_DRIVER = ws2812"), "RGB Matrix driver is ws2812");
    assert_refused(make("RGB_MATRIX_DRIVER = custom"), "RGB Matrix driver is custom");
    assert_refused(make("RGB_MATRIX_ENABLE = no"), "has no RGB Matrix");
    assert_refused(make("MODULE_PATH_GLIM = modules/glim"), "the whole repository");
    assert_refused(make("RGB_MATRIX_DRIVER = is31fl3733\nGLIM_SHOW = gone.c"), "does not exist");
    write_text("glim_show.c", "");
    assert_refused(make("RGB_MATRIX_DRIVER = is31fl3741\nPLATFORM_KEY = avr"), "needs an ARM");
}

static outcome compile(const char *arguments) {
    return shell("top='%s'; cc -Os -DGLIM_QMK_CHIP=3733 -DGLIM_QMK_SHOW='\"glim_show.c\"' -I. "
                 "-I\"$top\" -I\"$top\"/engine/include -I\"$top\"/tests/qmk/include "
                 "-I'" MODULE "' -include config.h %s",
                 TEST_SOURCE_DIR, arguments);
}

/* Exports for the 3733 keyboard's board after a sed script has changed it. */
static void export_for(const char *change) {
    write_text("show.lua", "return show { solid { 'red' } }");
    assert_succeeds(shell("sed -e s/@chip@/3733/ -e '%s' '%s/tests/qmk/board.lua.in' >board.lua && "
                          "glim export show.lua --board board.lua -o glim_show.c",
                          change, TEST_SOURCE_DIR));
}

static outcome compile_for(const char *change) {
    export_for(change);
    return compile("-c '" MODULE "/glim_exported.c'");
}

Test(build, a_show_for_another_board_stops_the_build) {
    assert_refused(compile_for("s/= 63/= 62/"), "more or fewer LEDs");
    assert_refused(compile_for("s/0x5f/0x53/"), "another chip address");
    assert_refused(compile_for("s/^return/chips[3] = { type = \"is31fl3195\" } return/"),
                   "more or fewer chips");
    assert_refused(compile_for("s/\"is31fl\" .. chip/\"is31fl3741\"/; s/0x50, 0x5f/0x30, 0x31/; "
                               "s/and 16 or/and 30 or/; /sync/d"),
                   "another type of chip");
    assert_refused(compile_for("/sync/d"), "another sync setting");
    assert_succeeds(compile_for(""));
    assert_refused(compile("-DRGB_MATRIX_SPLIT -c '" MODULE "/glim_exported.c'"), "split keyboard");
}

static int fits(const char *change) {
    export_for(change);
    write_text("main.c", "#include \"glim_player.h\"\n"
                         "int main(void) { return glim_qmk_export_fits(); }\n");
    assert_succeeds(compile(TEST_C_FLAGS " main.c '" MODULE "/glim_exported.c' "
                                         "\"$top\"/tests/qmk/wiring.c '" TEST_BUILD_DIR
                                         "/libglim.a' -o fits"));
    return shell("./fits").status;
}

Test(build, other_wiring_is_found_when_the_keyboard_starts) {
    cr_assert_eq(fits(""), 1);
    cr_assert_eq(fits("s/^return/local l = leds[3] l.trim, l.r, l.g = 0, l.g, l.r return/"), 1);
    cr_assert_eq(fits("s/r = pin/x_ = pin/; s/g = pin/r = pin/; s/x_ = pin/g = pin/"), 0);
}

Test(build, writing_registers_behind_the_wire_stops_the_build) {
    write_text("keymap.c", "void dim(void) { is31fl3733_write_register(0, 1, 20); }\n");
    assert_refused(compile("-c keymap.c"), "glim keeps the chip's registers itself");
}
