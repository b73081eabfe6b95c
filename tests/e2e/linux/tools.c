/* glim scan, identify, diagnose and save-defaults. */
#include <cjson/cJSON.h>
#include <string.h>

#include "tests/support/standin.h"

SUITE(tools);

static standin mixed_bus(int number, standin_adapter adapter) {
    const standin bus = standin_create(number, adapter);
    standin_add(bus, GLIM_MODEL_3733, 0x50);
    standin_add(bus, GLIM_MODEL_3736, 0x55);
    standin_add(bus, GLIM_MODEL_3741, 0x32);
    standin_add(bus, GLIM_MODEL_3195, 0x56);
    standin_add(bus, GLIM_MODEL_3801, 0x34);
    return bus;
}

static void write_mixed_board(void) {
    write_text(
        "mixed.lua",
        "return { chips = {\n"
        "  { type = 'is31fl3733', address = 0x50 }, { type = 'is31fl3736', address = 0x55 },\n"
        "  { type = 'is31fl3741', address = 0x32 }, { type = 'is31fl3195', address = 0x56 },\n"
        "  { type = 'is31fl3801', address = 0x34 } }, leds = {\n"
        "  { x = 0, y = 0, chip = 1, r = { 5, 1 }, g = { 4, 1 }, b = { 6, 1 }, name = 'esc' },\n"
        "  { x = 1, y = 0, chip = 2, w = { 12, 8 } },\n"
        "  { x = 2, y = 0, chip = 3, w = { 9, 39 } },\n"
        "  { x = 0, y = 1, chip = 4, r = 1, g = 2, b = 3, name = 'logo' },\n"
        "  { x = 2, y = 1, chip = 5, w = { 8, 16 } } } }");
}

Test(tools, scan_names_each_chip_and_changes_no_register) {
    const standin bus = mixed_bus(1, STANDIN_BCM2835);
    standin_add(bus, GLIM_MODEL_TCA9548A, 0x72);
    bus.state->busy[0x68] = true;
    write_bytes("standin/sys/class/i2c-dev/i2c-1/device/of_node/clock-frequency", "\0\6\x1a\x80",
                4);
    /* This leaves the 3733's pointer on its reset register. */
    assert_succeeds(shell("PATH=$PATH:/usr/sbin i2ctransfer -y 1 w2@0x50 0xfe 0xc5 w2 0xfd 3 "
                          "w2 0x10 7 w1@0x72 0x81"));
    glim_emulated_chip *before = test_memory(6 * sizeof *before);
    memcpy(before, bus.emulator->chips, 6 * sizeof *before);

    const outcome scan = shell("glim scan --bus 1");
    assert_succeeds(scan);
    assert_contains(scan.out, "/dev/i2c-1: bcm2835 (i2c@7e804000), 400 kHz, writes of up to 8192");
    assert_contains(scan.out, "0x32  is31fl3741 (--board is31fl3741@0x32)\n  0x34  is31fl3801 (");
    assert_contains(scan.out, "0x50  is31fl3733 or is31fl3736");
    assert_contains(scan.out, "0x55  is31fl3733 or is31fl3736");
    assert_contains(scan.out, "0x56  is31fl3195 (");
    assert_contains(scan.out, "0x68  not read: address 0x68 is busy");
    assert_contains(scan.out, "0x72  perhaps a TCA9548A");
    cr_assert_str_eq(shell("glim scan --bus 1 | wc -l").out, "8\n");
    for (size_t i = 0; i < 6; i++) {
        cr_assert_arr_eq(before[i].registers, bus.emulator->chips[i].registers,
                         sizeof before->registers);
    }
}

Test(tools, scan_says_what_it_cannot_know_and_never_picks_a_bus_itself) {
    mixed_bus(1, STANDIN_I801);
    standin_create(2, STANDIN_CP2112);
    assert_contains(shell("glim scan --bus 1").out, "0x34  perhaps is31fl3801");
    assert_contains(shell("glim scan --bus 2").out, "Nothing answers");
    cr_assert_eq(shell("glim scan --bus 3").status, 1);
    cr_assert_eq(shell("glim scan").status, 2);
    cr_assert_eq(shell("glim diagnose --board is31fl3741").status, 2);
}

Test(tools, diagnose_names_the_wired_dots_that_are_faulty_and_maps_them) {
    const standin bus = mixed_bus(1, STANDIN_FULL);
    glim_emulated_chip *chips = bus.emulator->chips;
    write_mixed_board();
    glim_emulated_set_dot(&chips[0], 1, 1, GLIM_LED_OPEN); /* No LED is wired there. */
    const outcome sound = shell("glim diagnose --board mixed.lua --bus 1");
    assert_succeeds(sound);
    assert_contains(sound.out, "LEDs tested: 4. Faulty: 0.");

    glim_emulated_set_dot(&chips[0], 4, 1, GLIM_LED_OPEN);
    glim_emulated_set_dot(&chips[4], 8, 16, GLIM_LED_SHORT);
    const outcome faulty = shell("glim diagnose --board mixed.lua --bus 1");
    cr_assert_eq(faulty.status, 1);
    cr_assert_str_eq(faulty.out, " O . .\n"
                                 " ?   S\n"
                                 "\n. sound   O open   S short   ? not tested\n\n"
                                 "Chip 4 was not tested: it has no open and short detection.\n"
                                 "LED 1 \"esc\" at 0, 0: green is open (chip 1, SW4 CS1)\n"
                                 "LED 5 at 2, 1: white is shorted (chip 5, SW8 CS16)\n"
                                 "LEDs tested: 4. Faulty: 2.\n");
    assert_no_violations(bus.emulator);
    cr_assert_eq(glim_emulator_ma(bus.emulator), 0);
    cr_assert_eq(glim_emulated_peek(&chips[0], 3, 0x00) & 0x04, 0, "OSD is still set");
    cr_assert_eq(glim_emulated_peek(&chips[4], 0, 0xB0), 0x33, "the 3801's resistors are not back");
}

static int number_in(const cJSON *object, const char *key) {
    return (int)cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static void plant_and_find(standin bus, int number, const char *board, glim_emulated_chip *chip,
                           unsigned rows, unsigned columns) {
    uint64_t seed = rows * columns + (unsigned)number;
    const char *planted = "";
    for (unsigned dot = 0; dot < rows * columns; dot++) {
        const uint32_t state = random_below(&seed, 12);
        if (state == GLIM_LED_OPEN || state == GLIM_LED_SHORT) {
            glim_emulated_set_dot(chip, dot / columns + 1, dot % columns + 1,
                                  (glim_led_state)state);
            planted = text_of("%s %u:%u,%u:%s", planted, dot + 1, dot / columns + 1,
                              dot % columns + 1, state == GLIM_LED_OPEN ? "open" : "short");
        }
    }
    const outcome ended = shell("glim diagnose --json --board %s --bus %d", board, number);
    cJSON *report = cJSON_Parse(ended.out);
    cr_assert(report, "%s%s", ended.out, ended.err);
    const char *found = "";
    const cJSON *fault = NULL;
    cJSON_ArrayForEach(fault, cJSON_GetObjectItem(report, "faults")) {
        found = text_of("%s %d:%d,%d:%s", found, number_in(fault, "led"), number_in(fault, "sw"),
                        number_in(fault, "cs"),
                        cJSON_GetStringValue(cJSON_GetObjectItem(fault, "fault")));
    }
    cr_assert_str_eq(found, planted);
    cr_assert_eq(number_in(report, "tested"), (int)(rows * columns));
    assert_no_violations(bus.emulator);
    cJSON_Delete(report);
}

Test(tools, diagnose_finds_exactly_the_faults_that_were_planted) {
    const standin_adapter adapters[] = {STANDIN_FULL, STANDIN_CP2112, STANDIN_I801,
                                        STANDIN_BARE_SMBUS};
    for (int i = 0; i < 4; i++) {
        const standin bus = mixed_bus(i, adapters[i]);
        plant_and_find(bus, i, "is31fl3733", &bus.emulator->chips[0], 12, 16);
        plant_and_find(bus, i, "is31fl3736@0x55", &bus.emulator->chips[1], 12, 8);
        plant_and_find(bus, i, "is31fl3741@0x32", &bus.emulator->chips[2], 9, 39);
        if (i < 2) {
            plant_and_find(bus, i, "is31fl3801", &bus.emulator->chips[4], 8, 16);
        }
    }
    const outcome unreadable = shell("glim diagnose --board is31fl3801 --bus 2");
    cr_assert_eq(unreadable.status, 1);
    assert_contains(unreadable.out, "an SMBus-only adapter cannot read it");
}

Test(tools, identify_shows_its_cards_and_then_names_each_led) {
    write_mixed_board();
    const outcome tour = shell("glim identify --board mixed.lua");
    assert_succeeds(tour);
    assert_contains(tour.out, "All should be blue.");
    assert_contains(tour.out, "The left half should be lit.");
    assert_contains(tour.out,
                    "LED 1 \"esc\" at 0, 0: chip 1, red SW5 CS1, green SW4 CS1, blue SW6 CS1\n"
                    "LED 2 at 1, 0: chip 2, white SW12 CS8\n");
    assert_contains(tour.out, "LED 4 \"logo\" at 0, 1: chip 4, red OUT1, green OUT2, blue OUT3\n");
    cr_assert_str_eq(shell("glim identify --board mixed.lua --cards | wc -l").out, "6\n");
    cr_assert_str_eq(shell("glim identify --board mixed.lua --leds | wc -l").out, "5\n");
    const outcome misspelt = shell("glim identify --board mixed.lua --led lgo");
    cr_assert_eq(misspelt.status, 2);
    assert_contains(misspelt.err, "did you mean \"logo\"?");
}

Test(tools, identify_lights_only_what_it_names_and_ends_dark_when_stopped) {
    const standin bus = mixed_bus(1, STANDIN_FULL);
    glim_emulated_chip *keys = &bus.emulator->chips[0];
    write_mixed_board();
    const pid_t tour = standin_start("identify --board mixed.lua --bus 1 --led ESC --step 600");
    standin_await(bus, glim_emulated_light(keys, 5, 1) > 0.124 && *read_file("out", NULL));
    /* An eighth of one 3733 dot's 3.27 mA. */
    standin_with(bus, cr_assert_float_eq(glim_emulator_ma(bus.emulator), 3.27 / 8, 0.005));
    cr_assert_str_eq(standin_stop(tour).out, "LED 1 \"esc\" at 0, 0: chip 1, red SW5 CS1\n");
    cr_assert_eq(glim_emulator_ma(bus.emulator), 0);
}

Test(tools, defaults_are_saved_by_that_command_and_by_no_other) {
    const standin bus = standin_create(1, STANDIN_FULL);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3801, 0x34);
    write_text("panel.lua", "return { chips = { { type = 'is31fl3801', address = 0x34,\n"
                            "  pwm_frequency = 2000 } },\n"
                            "  leds = { { x = 0, y = 0, chip = 1, w = { 1, 1 } } } }");
    assert_succeeds(shell("set -e; glim scan --bus 1; glim diagnose --board panel.lua --bus 1\n"
                          "glim identify --board panel.lua --bus 1 --step 0\n"
                          "glim play demo --board panel.lua --bus 1 --frames 3"));
    cr_assert_eq(shell("glim save-defaults --board is31fl3741 --bus 1").status, 2);
    cr_assert_eq(glim_emulated_count(chip).saves, 0);

    assert_succeeds(shell("glim save-defaults --board panel.lua --bus 1"));
    cr_assert_eq(glim_emulated_count(chip).saves, 1);
    glim_emulated_brown_out(chip);
    cr_assert_eq(glim_emulated_peek(chip, 0, 0xB2), 0x03);
    cr_assert_eq(glim_emulated_ma(chip), 0);
}
