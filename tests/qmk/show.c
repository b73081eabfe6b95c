/* show.lua as an RGB Matrix effect. The board's `current` is a half, so that is the light of white
 * at the highest brightness. */
#include <math.h>
#include <stdlib.h>

#include "backends/qmk/glim/glim_qmk.h"
#include "tests/qmk/rig.h"
#include "tests/support/test.h"

SUITE(show);

enum { PLAIN = 1, RIPPLE = 14, CAPS = 50, NUM, SPEED, LAYER, MAIL, GREY, ORANGE, CLOCK, LOGO = 60 };
enum { RED, GREEN, BLUE };

#define WHITE 0.5f
#define STEP (WHITE / 255)

#define assert_light(led, channel, share)                                                          \
    cr_assert_float_eq(light_of(led, channel), (share)*WHITE, 1.5f * STEP, "it is %g of white",    \
                       (double)(light_of(led, channel) / WHITE))

static void play(void) {
    kb.mode = RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW;
    boot(400000, NULL);
    run_ms(300);
    assert_light(PLAIN, BLUE, 1);
}

static void assert_breathes(unsigned led) {
    float least = 1;
    float most = 0;
    for (int i = 0; i < 126; i++) {
        run_ms(20);
        least = fminf(least, light_of(led, RED));
        most = fmaxf(most, light_of(led, RED));
    }
    cr_assert(least == 0 && most > 0.95f * WHITE, "from %g to %g", (double)least, (double)most);
}

Test(show, colours_are_calibrated_as_in_the_preview) {
    play();
    assert_light(PLAIN, RED, 0);
    assert_light(GREY, RED, 56.0f / 255);
    assert_good_manners();
}

Test(show, a_chip_with_timers_breathes_by_itself) {
    play();
    const uint64_t before = clocks_used();
    assert_breathes(LOGO);
    if (kb.chip != 3741) {
        /* Its red is channel 180 of the first 3733, or 84 of the second 3736. */
        cr_assert(kb.chip == 3733 ? glim_emulated_is_offloaded(chip_at(0), 12, 5)
                                  : glim_emulated_is_offloaded(chip_at(1), 11, 5));
        cr_assert_lt(clocks_used() - before, 2 * 400000 * 2520 / 1000 / 100); /* The refresh. */
    }
}

Test(show, a_key_reacts_at_its_led_and_one_without_an_led_does_no_harm) {
    play();
    kb.keys[0] = 1;
    run_ms(50);
    assert_light(RIPPLE, RED, 0);
    kb.keys[1] = 1 << 2;
    float most = 0;
    for (int ms = 0; ms < 50; ms++) {
        run_ms(1);
        most = fmaxf(most, light_of(RIPPLE, RED));
    }
    cr_assert_gt(most, WHITE / 4);
    run_ms(4000);
    assert_light(RIPPLE, RED, 0);
}

Test(show, locks_layer_speed_and_the_keymaps_own_values_reach_the_show) {
    play();
    for (unsigned led = CAPS; led <= MAIL; led++) {
        assert_light(led, GREEN, 0);
    }
    kb.locks.caps_lock = true;
    kb.speed = 128;
    layer_state = 1 << 1;
    cr_assert_eq(glim_engine_set_number(glim_qmk_engine(), "mail", 1), GLIM_OK);
    run_ms(60);
    assert_light(CAPS, GREEN, 1);
    assert_light(NUM, GREEN, 0);
    assert_light(SPEED, GREEN, 56.0f / 255);
    assert_light(LAYER, GREEN, 1);
    assert_light(MAIL, GREEN, 1);
    kb.locks = (led_t){.num_lock = true};
    run_ms(60);
    assert_light(CAPS, GREEN, 0);
    assert_light(NUM, GREEN, 1);
}

Test(show, the_brightness_keys_dim_evenly_and_keep_the_hue) {
    play();
    float before = 0;
    for (kb.val = 8; kb.val <= 200; kb.val += 8) {
        run_ms(80);
        assert_light(ORANGE, RED, (float)kb.val / 200);
        cr_assert_gt(light_of(ORANGE, RED), before);
        cr_assert_float_eq(light_of(ORANGE, GREEN) / light_of(ORANGE, RED), 56.0f / 255, 0.01f);
        before = light_of(ORANGE, RED);
    }
    assert_good_manners();
}

static void indicate(void) {
    rgb_matrix_set_color(PLAIN + 1, 100, 50, 0);
    rgb_matrix_set_color(LOGO, 255, 102, 0);
}

Test(show, indicators_keep_their_light_up_to_the_shows_white_and_give_their_leds_back) {
    play();
    kb.indicators = indicate;
    for (int i = 0; i < 10; i++) {
        run_ms(250);
        assert_color(PLAIN + 1, 100, 50, 0, 2);
        assert_light(LOGO, RED, 1);
        assert_light(LOGO, GREEN, 0.4f);
    }
    kb.indicators = NULL;
    run_ms(100);
    assert_light(PLAIN + 1, BLUE, 1);
    assert_breathes(LOGO);
}

Test(show, indicators_still_light_with_the_brightness_at_zero) {
    play();
    kb.indicators = indicate;
    kb.val = 0;
    run_ms(200);
    assert_color(PLAIN, 0, 0, 0, 0);
    assert_color(LOGO, 255, 102, 0, 0);
}

static void light_caps(void) { rgb_matrix_set_color(PLAIN + 1, 255, 255, 255); }

Test(show, an_indicator_that_stays_costs_nothing) {
    play();
    run_ms(2520);
    uint64_t before = clocks_used();
    run_ms(5040);
    const uint64_t without = clocks_used() - before;
    kb.indicators = light_caps;
    run_ms(2520);
    before = clocks_used();
    run_ms(5040);
    cr_assert_lt(clocks_used() - before, without * 11 / 10);
}

Test(show, leds_that_the_flags_leave_out_are_dark) {
    play();
    kb.flags = KEY_FLAG;
    run_ms(100);
    assert_light(PLAIN, BLUE, 1);
    assert_color(GREY, 0, 0, 0, 0);
    kb.flags = 0xFF;
    run_ms(100);
    assert_light(GREY, RED, 56.0f / 255);
}

static void light_all(void) { kb.set_color_all(255, 255, 255); }

static void check_limit(void *user) {
    (void)user;
    cr_assert_leq(glim_emulator_ma(kb.emulator), 300);
}

static void watch_current(void) {
    glim_emulator_hook(kb.emulator, &(glim_emulator_hooks){.after_byte = check_limit});
}

Test(show, the_current_limit_holds_when_indicators_light_everything) {
    play();
    watch_current();
    kb.indicators = light_all;
    run_ms(300);
    cr_assert_gt(glim_emulator_ma(kb.emulator), 280);
    kb.indicators = NULL;
    run_ms(300);
    assert_light(PLAIN, BLUE, 1);
}

/* The show's PWM at QMK's global current would pass the limit, and so would show as a flash. */
Test(show, other_effects_take_over_unchanged_at_any_moment_and_without_a_flash) {
    fill_picture((rgb_t){30, 20, 10});
    play();
    watch_current();
    for (unsigned ms = 1; ms < 80; ms += 6) {
        kb.mode = STOCK_EFFECT;
        run_ms(ms);
        kb.mode = RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW;
        run_ms(ms);
        kb.mode = STOCK_EFFECT;
        run_ms(150);
        cr_assert(shows_picture(), "after %u ms", ms);
        kb.mode = RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW;
        run_ms(200);
        assert_light(PLAIN, BLUE, 1);
        assert_light(PLAIN, RED, 0);
    }
    assert_breathes(LOGO);
    assert_good_manners();
}

static void assert_stays_dark(void) {
    run_ms(100);
    for (int i = 0; i < 25; i++) {
        run_ms(100);
        cr_assert_eq(glim_emulator_ma(kb.emulator), 0);
    }
}

Test(show, the_toggle_and_the_timeout_put_it_out_breaths_included) {
    play();
    kb.enabled = false;
    assert_stays_dark();
    kb.enabled = true;
    assert_breathes(LOGO);
    kb.idle_ms = 60001;
    assert_stays_dark();
    kb.idle_ms = 0;
    assert_breathes(LOGO);
}

Test(show, suspend_at_any_point_ends_dark_and_waking_repaints) {
    play();
    for (unsigned scans = 0; scans < 160; scans += 3) {
        kb.indicators = scans % 2 ? light_all : NULL;
        for (unsigned i = 0; i < scans; i++) {
            scan();
        }
        nap(1);
        cr_assert_eq(glim_emulator_ma(kb.emulator), 0, "after %u scans", scans);
        nap(4);
        cr_assert(is_dark_and_shut_down(), "after %u scans", scans);
        kb.suspended = false;
        kb.indicators = NULL;
        if (scans % 4 < 2) { /* The others sleep again while the chips are being set up. */
            run_ms(300);
            assert_light(PLAIN, BLUE, 1);
        }
    }
    assert_breathes(LOGO);
    assert_good_manners();
}

Test(show, a_failed_write_and_a_static_discharge_are_made_good) {
    play();
    glim_emulator_fail(kb.emulator, 0, (glim_fault){GLIM_FAULT_NACK});
    kb.locks.caps_lock = true;
    run_ms(300);
    assert_light(CAPS, GREEN, 1);
    for (unsigned i = 0; i < kb.chip_count; i++) {
        glim_emulated_brown_out(chip_at(i));
    }
    run_ms(5000);
    assert_light(PLAIN, BLUE, 1);
    assert_breathes(LOGO);
}

/* The clock LED's light is a quarter of the show's time. */
static float seconds_shown(void) { return 4 * light_of(CLOCK, RED) / WHITE; }

Test(show, its_clock_holds_through_a_wrap_a_step_back_a_restart_and_a_bus_stall) {
    kb.tick_offset_ms = UINT32_MAX - 600;
    kb.locks.scroll_lock = true;
    play();
    for (int trouble = 0; trouble < 4; trouble++) {
        const float before = seconds_shown();
        if (trouble == 3) {
            glim_emulator_fail(kb.emulator, 0, (glim_fault){GLIM_FAULT_TIMEOUT, 0, 300000000});
        } else if (trouble > 0) {
            kb.tick_offset_ms -= trouble == 1 ? 200 : timer_read32();
        }
        run_ms(700);
        cr_assert_float_eq(seconds_shown() - before, 0.7f, 0.05f, "trouble %d", trouble);
    }
}

Test(show, a_colour_flushed_on_the_way_to_the_bootloader_replaces_it) {
    play();
    shutdown_glim(true);
    kb.set_color_all(200, 0, 0);
    kb.flush();
    fill_picture((rgb_t){200, 0, 0});
    cr_assert(shows_picture());
}
