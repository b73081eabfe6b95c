/* Fingers on an emulated 3801, and the bundled show that answers them. */
#include <math.h>

#include "tests/support/standin.h"

SUITE(touch);

/* The show's background is #303030: (48 / 255) ^ 2.2 / 8 = 0.0032. */
static bool is_resting(glim_emulated_chip *chip) {
    for (unsigned dot = 0; dot < 128; dot++) {
        if (fabs(glim_emulated_light(chip, dot / 16 + 1, dot % 16 + 1) - 0.0032) > 0.0005) {
            return false;
        }
    }
    return true;
}

static bool is_bright(glim_emulated_chip *chip, unsigned first_cs, unsigned last_cs) {
    for (unsigned cs = first_cs; cs <= last_cs; cs++) {
        if (glim_emulated_light(chip, 4, cs) > 0.01) {
            return true;
        }
    }
    return false;
}

static void watch_a_while(standin bus) {
    uint64_t end = 0;
    standin_with(bus, end = glim_emulator_now_ns(bus.emulator) + 200000000);
    standin_await(bus, glim_emulator_now_ns(bus.emulator) > end);
}

/* A busy machine may skip a whole ripple's frames, so the finger taps until one is seen. */
static bool tap_shows(glim_emulated_chip *chip, unsigned key, unsigned first_cs, unsigned last_cs) {
    glim_emulated_touch(chip, key, glim_model_now_ns(chip) / 300000000 % 2);
    return is_bright(chip, first_cs, last_cs);
}

Test(touch, a_touch_starts_a_ripple_in_the_bundled_show) {
    const standin bus = standin_create(1, STANDIN_BCM2835);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3801, 0x34);
    const pid_t player = standin_start("play touch --board touch-panel --bus 1");
    standin_await(bus, is_resting(chip));
    watch_a_while(bus);
    standin_with(bus, cr_assert(is_resting(chip)));

    /* KEY0 is at the left edge, and a ring travels 0.7 of the board. */
    standin_await(bus, tap_shows(chip, 0, 1, 3));
    standin_await(bus, tap_shows(chip, 0, 6, 8));
    standin_with(bus, cr_assert_not(is_bright(chip, 15, 16)));
    standin_with(bus, glim_emulated_touch(chip, 0, false));
    standin_await(bus, is_resting(chip));
    cr_assert_str_empty(standin_stop(player).err);
    assert_no_violations(bus.emulator);
}

static void write_panel(const char *settings) {
    write_text("panel.lua",
               text_of("return { gamma = 1, chips = { { type = 'is31fl3801', current = 1, %s } },\n"
                       "  leds = { { x = 0, y = 0, chip = 1, w = { 1, 1 }, name = 'touch3' },\n"
                       "           { x = 1, y = 0, chip = 1, w = { 1, 2 }, name = 'level' } } }",
                       settings));
    write_text("level.lua", "local slider = param { 'slider', 1, min = 0, max = 1 }\n"
                            "return show { solid { color = 'white', opacity = slider } }");
}

Test(touch, the_slider_sets_its_parameter_and_intb_keeps_the_idle_bus_quiet) {
    const standin bus = standin_create(1, STANDIN_FULL);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3801, 0x34);
    bus.state->lines[2] = (standin_line){STANDIN_INTB, 0};
    write_panel("touch = { slider = 'line' }, intb = { device = '/dev/gpiochip1', line = 2 }");
    const pid_t player = standin_start("play level.lua --board panel.lua --bus 1 --refresh 0");
    standin_await(bus, glim_emulated_light(chip, 1, 2) > 0.99);

    uint64_t sent = 0;
    standin_with(bus, sent = glim_emulator_count(bus.emulator)->transactions);
    watch_a_while(bus);
    standin_with(bus, cr_assert_eq(glim_emulator_count(bus.emulator)->transactions, sent));

    standin_with(bus, glim_emulated_slide(chip, 100));
    standin_await(bus, fabs(glim_emulated_light(chip, 1, 2) - 100 / 127.0) < 0.004);
    standin_with(bus, glim_emulated_slide(chip, 30));
    standin_await(bus, fabs(glim_emulated_light(chip, 1, 2) - 30 / 127.0) < 0.004);
    assert_succeeds(standin_stop(player));
}

Test(touch, an_adapter_that_cannot_read_the_keys_is_named_once_and_the_show_plays) {
    const standin bus = standin_create(1, STANDIN_I801);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3801, 0x34);
    write_panel("touch = {}");
    const outcome played =
        shell("glim play level.lua --board panel.lua --bus 1 --duration 0.2 --hold");
    assert_succeeds(played);
    cr_assert_str_eq(played.err, "glim: chip 1: an SMBus-only adapter cannot read its touch keys; "
                                 "use a full I2C adapter for those\n");
    cr_assert_gt(glim_emulated_light(chip, 1, 1), 0.99);
}
