/* What the wire takes of an ATmega32U4, with the compiler options that QMK uses. */
#include <stdlib.h>

#include "glim/chip.h"
#include "tests/support/test.h"

SUITE(footprint);

#define FLASH_BYTES 3584
#define GLUE_BYTES 400 /* What a keyboard needs beyond the measured program's own 100. */

typedef struct sizes {
    long flash, ram;
} sizes;

static sizes measure(const char *options, const char *sources) {
    if (shell("command -v avr-gcc").status != 0) {
        cr_skip_test("avr-gcc is not installed");
    }
    const outcome built =
        shell("top='%s'; avr-gcc -mmcu=atmega32u4 -std=c11 -Os -ffreestanding -fpack-struct "
              "-fshort-enums -funsigned-char -mcall-prologues -mrelax -fno-inline-small-functions "
              "-fno-strict-aliasing -ffunction-sections -fdata-sections -Wl,--gc-sections -Wall "
              "-Werror -I\"$top\" -I\"$top\"/engine/include %s "
              "\"$top\"/tests/unit/wire/avr/keyboard.c %s -o image && avr-size image | tail -n 1",
              TEST_SOURCE_DIR, options, sources);
    assert_succeeds(built);
    char *rest;
    const long text = strtol(built.out, &rest, 10);
    const long data = strtol(rest, &rest, 10);
    return (sizes){text + data, data + strtol(rest, NULL, 10)};
}

static void assert_fits(const char *chip, long count, long slots) {
    const sizes empty = measure("", "");
    const sizes full = measure(
        text_of("-DGLIM_MINIMAL -DTYPE=glim_%s -DCHIPS=%ld -DSLOTS=%ld", chip, count, slots),
        "\"$top\"/backends/wire/*.c \"$top\"/backends/chips/*.c");
    cr_assert_leq(full.flash - empty.flash, FLASH_BYTES - GLUE_BYTES, "%ld bytes of flash",
                  full.flash - empty.flash);
    cr_assert_leq(full.ram, count * (2 * slots + 96), "%ld bytes of RAM", full.ram);
}

Test(footprint, a_3741_leaves_room_for_a_keyboards_glue) {
    assert_fits("is31fl3741", 1, GLIM_IS31FL3741_SLOTS);
}

Test(footprint, two_3733s_leave_room_for_a_keyboards_glue) {
    assert_fits("is31fl3733", 2, GLIM_IS31FL3733_SLOTS);
}
