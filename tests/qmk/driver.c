/* QMK's own effects through the module. These run for each chip, with and without a show. */
#include <stdlib.h>

#include "tests/qmk/rig.h"
#include "tests/support/test.h"

SUITE(driver);

enum { CAPS_LED = 30 };

static uint64_t seed = 8;

static void boot_lit(uint32_t bus_hz) {
    scramble_picture(&seed);
    boot(bus_hz, NULL);
    run_ms(400);
    cr_assert(shows_picture());
}

static void light_caps(void) { rgb_matrix_set_color(CAPS_LED, 255, 255, 255); }

Test(driver, whole_new_frames_arrive_at_100_khz_within_the_budget) {
    boot_lit(100000);
    for (int frame = 0; frame < 20; frame++) {
        scramble_picture(&seed);
        run_until_flush();
    }
    run_ms(100);
    cr_assert(shows_picture());
    assert_good_manners();
}

static void replay(const char *name) {
    const char *path =
        shared_path(text_of("workloads/%s-%s.gray.xz", kb.chip == 3741 ? "3741" : "2x3733", name));
    const outcome frames = shell("xz -dc '%s'", path);
    const size_t frame_size = kb.chip == 3741 ? 351 : 384;
    cr_assert_eq(frames.out_size, 1250 * frame_size);
    run_until_flush();
    const uint64_t began_ns = kb.flushed_ns;
    for (size_t frame = 0; frame < 1250; frame++) {
        memcpy(kb.picture, frames.out + frame * frame_size, 3 * (size_t)kb.led_count);
        run_until_flush();
        const unsigned flushes = kb.flushes;
        while (!shows_picture() && kb.flushes == flushes) {
            scan();
        }
        cr_assert_eq(kb.flushes, flushes, "%s: frame %zu was overtaken", name, frame);
        cr_assert_lt(glim_emulator_now_ns(kb.emulator) - kb.flushed_ns, 16000000);
    }
    cr_assert_lt(kb.flushed_ns - began_ns, 1250 * 16500000ULL, "%s slowed QMK's frames", name);
}

Test(driver, recorded_effects_arrive_within_their_16_ms_frames) {
    static const char *const names[] = {"breathing",        "cycle_left_right",      "digital_rain",
                                        "solid_color_caps", "solid_reactive_simple", "splash"};
    boot_lit(400000);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        replay(names[i]);
    }
    assert_good_manners();
}

Test(driver, a_solid_colour_with_a_caps_lock_light_costs_only_the_refresh) {
    fill_picture((rgb_t){0, 0, 200});
    boot(400000, NULL);
    run_ms(400);
    uint64_t before = clocks_used();
    run_ms(5000);
    const uint64_t refresh_clocks = clocks_used() - before;
    kb.indicators = light_caps;
    run_ms(100);
    before = clocks_used();
    run_ms(5000);
    assert_color(CAPS_LED, 255, 255, 255, 0);
    cr_assert_lt(clocks_used() - before, refresh_clocks * 11 / 10);
    cr_assert_lt(refresh_clocks, kb.chip_count * 400000 * 5 / 100); /* 1 % of the bus each */
}

static void check_caps(void *user) {
    (void)user;
    assert_color(CAPS_LED, 255, 255, 255, 0);
}

Test(driver, on_a_slow_scan_an_indicator_never_shows_the_colour_under_it) {
    kb.indicators = light_caps;
    kb.scan_us = 2000;
    boot(400000, NULL);
    run_ms(1000);
    glim_emulator_hook(kb.emulator, &(glim_emulator_hooks){.after_byte = check_caps});
    const uint64_t before = clocks_used();
    for (int frame = 0; frame < 100; frame++) {
        scramble_picture(&seed);
        run_until_flush();
    }
    cr_assert_gt(clocks_used() - before, 100 * 400);
}

Test(driver, when_frames_overtake_each_other_every_led_keeps_moving) {
    kb.scan_us = 2000;
    boot(400000, NULL);
    run_ms(1000);
    for (int frame = 1; frame <= 200; frame++) {
        fill_picture((rgb_t){(uint8_t)frame, (uint8_t)frame, (uint8_t)frame});
        run_until_flush();
        for (unsigned led = 0; frame > 12 && led < kb.led_count; led++) {
            assert_color(led, frame, frame, frame, 12);
        }
    }
}

Test(driver, a_colour_set_in_every_scan_does_not_hold_frames_up) {
    boot_lit(400000);
    kb.each_scan = light_caps;
    run_until_flush();
    scramble_picture(&seed);
    kb.picture[CAPS_LED] = (rgb_t){255, 255, 255};
    run_ms(50);
    cr_assert(shows_picture());
}

static void blink_caps(void) { rgb_matrix_set_color(CAPS_LED, (uint8_t)random_bits(&seed), 0, 0); }

Test(driver, colours_that_are_never_flushed_do_not_keep_the_lights_from_going_off) {
    boot_lit(400000);
    kb.each_scan = blink_caps;
    kb.enabled = false;
    run_ms(200);
    for (unsigned led = CAPS_LED + 1; led < kb.led_count; led++) {
        assert_color(led, 0, 0, 0, 0);
    }
}

Test(driver, a_failed_write_anywhere_in_a_frame_is_made_good) {
    boot_lit(400000);
    for (unsigned skip = 0; skip < 24; skip++) {
        const glim_fault fault = {skip % 2 ? GLIM_FAULT_NACK : GLIM_FAULT_CUT, 2};
        glim_emulator_fail(kb.emulator, skip, fault);
        scramble_picture(&seed);
        run_ms(200);
        cr_assert(shows_picture(), "after transaction %u", skip);
    }
    cr_assert_geq(glim_emulator_count(kb.emulator)->failures, 20);
    assert_good_manners();
}

/* The function registers that include/config.h asks for, by the datasheets. */
static void assert_settings(void) {
    if (kb.chip == 3741) {
        cr_assert_eq(glim_emulated_peek(chip_at(0), 4, 0x00), 0x09);
        cr_assert_eq(glim_emulated_peek(chip_at(0), 4, 0x01), 255);
        cr_assert_eq(glim_emulated_peek(chip_at(0), 4, 0x02), 0x07);
        cr_assert_eq(glim_emulated_peek(chip_at(0), 4, 0x36), 0x07);
        return;
    }
    const bool set = kb.chip == 3733;
    for (unsigned i = 0; i < 2; i++) {
        cr_assert_eq(glim_emulated_peek(chip_at(i), 3, 0x00), set ? (i ? 0x91 : 0x51) : 0x01);
        cr_assert_eq(glim_emulated_peek(chip_at(i), 3, 0x01), set ? 255 : 204);
        cr_assert_eq(glim_emulated_peek(chip_at(i), 3, 0x0F), set ? 3 : 0);
        cr_assert_eq(glim_emulated_peek(chip_at(i), 3, 0x10), set ? 6 : 0);
    }
}

Test(driver, a_still_picture_and_the_keyboards_settings_return_after_a_static_discharge) {
    boot_lit(400000);
    assert_settings();
    for (unsigned i = 0; i < kb.chip_count; i++) {
        glim_emulated_brown_out(chip_at(i));
        cr_assert_not(shows_picture());
        run_ms(5000);
        cr_assert(shows_picture());
        assert_settings();
    }
    cr_assert_leq(kb.most_clocks, 200);
}

Test(driver, a_chip_that_was_missing_at_first_joins_in) {
    scramble_picture(&seed);
    boot(400000, NULL);
    glim_emulated_plug(chip_at(kb.chip_count - 1), false);
    run_ms(3000);
    cr_assert_lt(glim_emulator_count(kb.emulator)->failures, 20);
    glim_emulated_plug(chip_at(kb.chip_count - 1), true);
    run_ms(700);
    cr_assert(shows_picture());
    assert_good_manners();
}

Test(driver, suspend_at_any_point_ends_dark_and_waking_repaints) {
    boot(400000, NULL);
    for (unsigned scans = 0; scans < 70; scans++) {
        scramble_picture(&seed);
        for (unsigned i = 0; i < scans; i++) {
            scan();
        }
        nap(1);
        cr_assert_eq(glim_emulator_ma(kb.emulator), 0, "after %u scans", scans);
        nap(3);
        cr_assert(is_dark_and_shut_down(), "after %u scans", scans);
        const uint64_t before = clocks_used();
        nap(400);
        cr_assert_eq(clocks_used(), before);
        glim_emulated_brown_out(chip_at(0));
        kb.suspended = false;
        if (scans % 2) { /* The others sleep again while the chips are being set up. */
            run_ms(150);
            cr_assert(shows_picture());
            assert_settings();
        }
    }
    assert_good_manners();
}

Test(driver, the_far_half_of_a_split_keyboard_sleeps_without_a_hook) {
    boot_lit(400000);
    kb.suspended = true;
    run_ms(5);
    cr_assert(is_dark_and_shut_down());
    kb.suspended = false;
    run_ms(150);
    cr_assert(shows_picture());
}

Test(driver, repair_goes_on_when_the_tick_wraps_steps_back_or_restarts) {
    kb.tick_offset_ms = UINT32_MAX - 1000;
    boot_lit(400000);
    for (int jump = 0; jump < 3; jump++) {
        glim_emulated_brown_out(chip_at(0));
        run_ms(5000);
        cr_assert(shows_picture());
        kb.tick_offset_ms -= jump ? timer_read32() : 300;
    }
}

Test(driver, a_colour_flushed_on_the_way_to_the_bootloader_is_sent_at_once) {
    boot_lit(400000);
    cr_assert(shutdown_glim(true));
    kb.set_color_all(200, 0, 0);
    kb.flush();
    fill_picture((rgb_t){200, 0, 0});
    cr_assert(shows_picture());
}

Test(driver, an_led_that_does_not_exist_is_ignored) {
    boot_lit(400000);
    rgb_matrix_set_color(-1, 1, 2, 3);
    rgb_matrix_set_color((int)kb.led_count, 1, 2, 3);
    rgb_matrix_set_color(NO_LED, 1, 2, 3);
    kb.flush();
    scan();
    cr_assert(shows_picture());
}

static void start_by_hand(void) {
    kb.switch_led(5, true, false, true); /* Some keyboards do this before the set-up. */
    kb.flush();
    for (unsigned i = 0; i < kb.chip_count; i++) {
        kb.init((uint8_t)i);
    }
    if (kb.scale_led) {
        kb.scale_led(100, 255, 128, 51);
    }
}

Test(driver, a_keyboard_may_set_up_switch_and_scale_leds_itself) {
    fill_picture((rgb_t){200, 200, 200});
    boot(400000, start_by_hand);
    run_ms(200);
    assert_color(4, 200, 200, 200, 0);
    assert_color(5, 200, 0, 200, 0);
    if (kb.scale_led) {
        assert_color(100, 200, 100, 40, 0);
    }
    assert_good_manners();
}
