/* What happens to a glim that is playing on real buses: faults, rivals, pins and touches. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/standin.h"

SUITE(running);

/* The first LED of each of two chips. */
static void write_pair(const char *first, const char *second) {
    write_text("pair.lua", text_of("return { chips = { { %s }, { %s } }, leds = {\n"
                                   "  { x = 0, y = 0, chip = 1, w = { 1, 1 }, name = 'left' },\n"
                                   "  { x = 1, y = 0, chip = 2, w = { 1, 1 } } } }",
                                   first, second));
    write_text("white.lua", "return show { solid { color = 'white' } }");
}

static bool is_white(glim_emulated_chip *chip) {
    return fabs(glim_emulated_light(chip, 1, 1) - 0.125) < 0.125 / 255;
}

static int times_said(const char *words) {
    int count = 0;
    for (const char *at = read_file("err", NULL); (at = strstr(at, words)); at++) {
        count++;
    }
    return count;
}

Test(running, an_unplugged_chip_is_reported_once_each_way_while_the_other_plays_on) {
    const standin bus = standin_create(1, STANDIN_BCM2835);
    glim_emulated_chip *stays = standin_add(bus, GLIM_MODEL_3741, 0x30);
    glim_emulated_chip *goes = standin_add(bus, GLIM_MODEL_3733, 0x50);
    write_pair("type = 'is31fl3741', address = 0x30", "type = 'is31fl3733', address = 0x50");
    write_text("blink.lua",
               "return show { solid { color = 'white' }, shader { zone = 'left',\n"
               "  function(x, y, t) local v = floor(t * 10) % 2 return v, v, v end } }");
    const pid_t player = standin_start("play blink.lua --board pair.lua --bus 1 --refresh 0.5");
    standin_await(bus, is_white(goes));

    standin_with(bus, glim_emulated_plug(goes, false));
    standin_await(bus, glim_emulator_count(bus.emulator)->failures >= 4);
    standin_await(bus, glim_emulated_light(stays, 1, 1) == 0);
    standin_await(bus, is_white(stays));
    standin_with(bus, glim_emulated_plug(goes, true));
    standin_await(bus, is_white(goes) && times_said("is back"));

    assert_succeeds(standin_stop(player));
    cr_assert_eq(times_said("chip 2 (is31fl3733 at 0x50): /dev/i2c-1: nothing answers"), 1);
    cr_assert_eq(times_said("chip 2 (is31fl3733 at 0x50) is back"), 1);
    cr_assert_eq(times_said("\n"), 2, "%s", read_file("err", NULL));
    cr_assert_eq(glim_emulator_ma(bus.emulator), 0);
}

Test(running, a_brown_out_under_a_still_picture_is_repaired) {
    const standin bus = standin_create(1, STANDIN_I801);
    glim_emulated_chip *first = standin_add(bus, GLIM_MODEL_3801, 0x34);
    glim_emulated_chip *second = standin_add(bus, GLIM_MODEL_3733, 0x50);
    write_pair("type = 'is31fl3801', address = 0x34", "type = 'is31fl3733', address = 0x50");
    const pid_t player = standin_start("play white.lua --board pair.lua --bus 1 --refresh 0.3");
    standin_await(bus, is_white(first) && is_white(second));
    standin_with(bus, (glim_emulated_brown_out(first), glim_emulated_brown_out(second)));
    standin_await(bus, is_white(first) && is_white(second));
    assert_succeeds(standin_stop(player));
}

Test(running, an_adapter_that_is_unplugged_is_opened_again) {
    const standin bus = standin_create(1, STANDIN_FT260);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3741, 0x30);
    write_pair("", "");
    const pid_t player = standin_start("play white.lua --board is31fl3741 --bus 1 --refresh 0.3");
    standin_await(bus, is_white(chip));
    cr_assert(rename("standin/dev/i2c-1", "unplugged") == 0);
    standin_with(bus, glim_emulated_plug(chip, false));
    standin_await(bus, times_said("the adapter is gone"));
    standin_with(bus, glim_emulated_plug(chip, true));
    cr_assert(rename("unplugged", "standin/dev/i2c-1") == 0);
    standin_await(bus, is_white(chip));
    cr_assert_eq(shell("glim play white.lua --board is31fl3741 --bus 1 --frames 1").status, 1);
    assert_succeeds(standin_stop(player));
}

Test(running, a_second_glim_is_kept_off_a_chip_but_not_off_its_neighbour) {
    const standin bus = standin_create(1, STANDIN_FULL);
    glim_emulated_chip *taken = standin_add(bus, GLIM_MODEL_3741, 0x30);
    standin_add(bus, GLIM_MODEL_3741, 0x31);
    write_pair("", "");
    const char *rival = "glim play white.lua --bus 1 --frames 1 --board is31fl3741";
    const pid_t player = standin_start("play white.lua --board is31fl3741 --bus 1");
    standin_await(bus, is_white(taken));

    const outcome refused = shell("%s", rival);
    cr_assert_eq(refused.status, 1);
    assert_contains(refused.err, text_of("0x30 is in use by another glim, process %d", player));
    assert_contains(shell("glim scan --bus 1").out, "0x30  not read");
    assert_succeeds(shell("%s@0x31", rival));
    standin_with(bus, cr_assert(is_white(taken)));
    assert_succeeds(standin_stop(player));
    assert_succeeds(shell("%s", rival));
}

Test(running, chips_of_one_address_play_on_two_buses) {
    const standin first = standin_create(3, STANDIN_FULL);
    const standin second = standin_create(5, STANDIN_I801);
    glim_emulated_chip *left = standin_add(first, GLIM_MODEL_3741, 0x30);
    glim_emulated_chip *right = standin_add(second, GLIM_MODEL_3741, 0x30);
    write_pair("type = 'is31fl3741', address = 0x30",
               "type = 'is31fl3741', address = 0x30, bus = 2");
    write_text("left.lua", "return show { solid { color = 'white', zone = 'left' } }");
    assert_succeeds(shell("glim play left.lua --board pair.lua --bus 3 --bus 5 --frames 2 --hold"));
    cr_assert(is_white(left) && glim_emulated_light(right, 1, 1) == 0);
    assert_contains(shell("glim play left.lua --board pair.lua --bus 3").err, "2 buses");
    assert_contains(shell("glim play left.lua --board pair.lua --bus 3 --bus /dev/i2c-3").err,
                    "twice");
}

Test(running, a_bus_that_hangs_does_not_keep_the_other_from_being_flushed) {
    const standin first = standin_create(3, STANDIN_FULL);
    const standin second = standin_create(5, STANDIN_FULL);
    standin_add(first, GLIM_MODEL_3741, 0x30);
    standin_add(second, GLIM_MODEL_3741, 0x30);
    write_pair("type = 'is31fl3741', address = 0x30",
               "type = 'is31fl3741', address = 0x30, bus = 2");
    first.state->hangs = true;
    const pid_t player = standin_start("play white.lua --board pair.lua --bus 3 --bus 5");
    standin_await(second, glim_emulator_count(second.emulator)->transactions > 10);
    standin_with(first, first.state->hangs = false);
    standin_await(first, is_white(glim_emulator_chip(first.emulator, 0)));
    assert_succeeds(standin_stop(player));
}

Test(running, chips_of_one_address_play_behind_a_multiplexer) {
    const standin bus = standin_create(1, STANDIN_I801);
    write_pair("type = 'is31fl3733', address = 0x50, mux = { address = 0x71, channel = 2 }",
               "type = 'is31fl3733', address = 0x50, mux = { address = 0x71, channel = 7 }");
    write_text("left.lua", "return show { solid { color = 'white', zone = 'left' } }");
    const char *play = "glim play left.lua --board pair.lua --bus 1 --frames 2 --hold";
    assert_contains(shell("%s", play).err, "nothing answers at 0x71");

    standin_add(bus, GLIM_MODEL_TCA9548A, 0x71);
    glim_emulated_spec spec = {.mux_address = 0x71, .mux_channel = 2};
    glim_emulated_chip *left = glim_emulator_add(bus.emulator, &spec);
    spec.mux_channel = 7;
    glim_emulated_chip *right = glim_emulator_add(bus.emulator, &spec);
    assert_succeeds(shell("%s", play));
    cr_assert(is_white(left) && glim_emulated_light(right, 1, 1) == 0);
    assert_no_violations(bus.emulator);
}

Test(running, sdb_is_high_while_it_plays_and_low_afterwards) {
    const standin bus = standin_create(1, STANDIN_FULL);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3741, 0x30);
    standin_add(bus, GLIM_MODEL_3741, 0x31);
    bus.state->lines[6] = (standin_line){STANDIN_SDB, 0};
    glim_emulated_set_sdb(chip, false);
    const char *wiring =
        "type = 'is31fl3741', address = 0x30, sdb = { device = '/dev/gpiochip%d', line = %d }";
    const char *other = "type = 'is31fl3741', address = 0x31";
    const char *play = "play white.lua --board pair.lua --bus 1";
    write_pair(text_of(wiring, 1, 6), other);
    const pid_t player = standin_start(play);
    standin_await(bus, is_white(chip));
    assert_succeeds(standin_stop(player));
    cr_assert(chip->sdb_low);

    write_pair(text_of(wiring, 2, 6), other);
    assert_contains(shell("glim %s", play).err,
                    "/dev/gpiochip2: line 6 for SDB: no such GPIO device");
    write_pair(text_of(wiring, 1, 60), other);
    assert_contains(shell("glim %s", play).err, "no such line");
}

Test(running, an_idle_player_on_a_real_bus_wakes_at_most_twice_a_second) {
    const standin bus = standin_create(1, STANDIN_FULL);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3741, 0x30);
    write_pair("", "");
    const pid_t player = standin_start("play white.lua --board is31fl3741 --bus 1");
    standin_await(bus, is_white(chip));
    const outcome result =
        shell("count() { awk '/^voluntary/ { print $2 }' /proc/%d/status; }; sleep 0.5\n"
              "from=$(date +%%s%%N); before=$(count); sleep 4; after=$(count); to=$(date +%%s%%N)\n"
              "(((after - before - 1) * 1000000000 <= 2 * (to - from)))",
              player);
    assert_succeeds(standin_stop(player));
    assert_succeeds(result);
}
