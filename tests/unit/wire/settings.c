/* Settings go from a board file to the datasheets' registers, and stay there. */
#include <string.h>

#include "engine/lua/board.h"
#include "engine/lua/chip_settings.h"
#include "tests/unit/wire/rig.h"

SUITE(settings);

static glim_loaded_board *load(const char *chip, glim_error *error) {
    write_text("board.lua",
               text_of("return {\n  chips = { { type = \"is31fl%.4s\",\n%s } },\n"
                       "  leds = { { x = 0, y = 0, w = %s } } }\n",
                       chip, chip + 4, strncmp(chip, "3195", 4) != 0 ? "{ 1, 1 }" : "1"));
    return glim_board_load("board.lua", NULL, error);
}

typedef struct expectation {
    const char *chip;
    uint8_t page, reg, value;
} expectation;

static const expectation expectations[] = {
    {"3733 sw_pull = 32000", 3, 0x0F, 0x07},
    {"3736 cs_pull = 500", 3, 0x10, 0x01},
    {"3733 pwm_frequency = 26700", 3, 0x00, 0x11},
    {"3736 pwm_frequency = 1050, sync = 'master'", 3, 0x00, 0x61},
    {"3733 interrupts = { 'open', 'breath', 'auto_clear' }", 0, 0xF0, 0x0D},
    {"3741", 4, 0x02, 0x55},
    {"3741 sw_pull = 'none', cs_pull = 16000", 4, 0x02, 0x06},
    {"3741 rows = 8, high_logic = true", 4, 0x00, 0x19},
    {"3741 rows = 1", 4, 0x00, 0x81},
    {"3741 pwm_frequency = 900", 4, 0x36, 0x0B},
    {"3741 pwm_frequency = 3600", 4, 0x36, 0x03},
    {"3741 interrupts = { 'short', 'auto_clear' }", 0, 0xF0, 0x12},
    {"3195", 0, 0x01, 0x11},
    {"3195", 0, 0x04, 0x3E},
    {"3195 sleep = 'deep', pump_starts_high = true", 0, 0x01, 0x1D},
    {"3195 pump = '1.5x'", 0, 0x03, 0x22},
    {"3195 headroom_mv = 250, unpumped_outputs = { 1 }", 0, 0x04, 0x6F},
    {"3195 short_phase_delay = true", 0, 0x07, 0x03},
    {"3801", 0, 0xA0, 0x11},
    {"3801 rows = 9", 0, 0xA0, 0x01},
    {"3801 phase_shift = true, cs_pull = '8000 always'", 0, 0xB0, 0xB7},
    {"3801 spread_percent = 24, spread_cycle_us = 1200", 0, 0xB1, 0x19},
    {"3801 pwm_frequency = 80000", 0, 0xB2, 0x07},
    {"3801 pwm_frequency = 500, rows = 4", 0, 0xB2, 0x05},
    {"3801 touch = true", 1, 0x01, 0x0A},
    {"3801 touch = { endless_press = true, repeat_ms = 600 }", 1, 0x01, 0x06},
    {"3801 touch = { quiet_keys = { 0, 9 } }", 1, 0x05, 0x05},
    {"3801 touch = { unused_keys = { 0 }, gpio_keys = { 1 }, slider = 'line' }", 1, 0x06, 0x1C},
    {"3801 touch = { max_keys = 2 }", 1, 0x08, 0x06},
    {"3801 touch = { interrupt_clear_ms = 100 }", 1, 0x09, 0x0D},
    {"3801 touch = { repeat_ms = 600, repeat_after_ms = 50 }", 1, 0x0A, 0xB1},
    {"3801 touch = { sleep_after_ms = 5000, sleep_divider = 128 }", 1, 0x0B, 0xF8},
    {"3801 touch = { sleep_after_ms = 5000 }", 1, 0x0C, 0xFF},
    {"3801 touch = { wake_keys = { 10 } }", 1, 0x0D, 0x04},
    {"3801 touch = { gain = 16, max_press_ms = 2000 }", 1, 0x0E, 0xF2},
    {"3801 touch = { samples = 1, sample_time = 8, cycle_delay_ms = 20 }", 1, 0x0F, 0x0E},
    {"3801 touch = { calibration_samples = 256, negative_count = 8 }", 1, 0x10, 0x71},
    {"3801 touch = { noise_threshold = 127 }", 1, 0x13, 0x7F},
    {"3801 touch = { negative_limit = 120, negative_threshold = 1 }", 1, 0x17, 0xC0},
    {"3801 touch = { wake_threshold = 9 }", 1, 0x18, 0x09},
    {"3801 touch = { discharge_us = 16, vdd_reference = true, high_scan_voltage = true }", 1, 0x19,
     0x98},
    {"3801 touch = { scan_khz = { 8000, 4000, 2670, 500 } }", 1, 0x1A, 0x10},
    {"3801 touch = { scan_khz = { 8000, 4000, 2670, 500 } }", 1, 0x1B, 0xF2},
    {"3801 touch = { thresholds = 20 }", 1, 0x3A, 20},
    {"3801 touch = { gpio_keys = { 8, 9 }, gpio_high = { 9 } }", 1, 0x61, 0x03},
    {"3801 touch = { gpio_keys = { 8, 9 }, gpio_high = { 9 } }", 1, 0x63, 0x02},
    {"3801 touch = { slider = 'wheel' }", 1, 0x68, 0x00},
    {"3801 touch = { slider = 'line', slider_keys = { 0, 1, 2, 3, 10, 4 } }", 1, 0x64, 0x1F},
    {"3801 touch = { slider = 'line', slider_keys = { 0, 1, 2, 3, 10, 4 } }", 1, 0x6B, 0xA4},
    {"3801 touch = { slider_calibration = { 1, 2, 3, 4, 5, 6 } }", 1, 0x75, 6},
    {"3801 touch = { spread_rate = 5, spread_amplitude = 32 }", 1, 0x76, 0x5C},
};

static void assert_held(const rig *bench, const expectation *row) {
    const uint8_t value = glim_emulated_peek(bench->chips[0].model, row->page, row->reg);
    cr_assert_eq(value, row->value, "%s: %02Xh is %02Xh", row->chip, row->reg, value);
}

Test(settings, each_reaches_its_register_and_survives_frames_resets_and_faults) {
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof expectations / sizeof *expectations; i++) {
        glim_error error;
        glim_loaded_board *loaded = load(expectations[i].chip, &error);
        cr_assert(loaded, "%s", error.text);
        rig *bench =
            rig_ready((rig_spec){{loaded->board.chips[0]}, .controls = true, .refresh_ms = 1000});
        assert_held(bench, &expectations[i]);
        rig_scribble(&bench->chips[0], &seed, 100);
        bench->chips[0].controls.gain = 3;
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        glim_emulated_brown_out(bench->chips[0].model);
        rig_idle(bench, 1000);
        assert_held(bench, &expectations[i]);
        glim_emulated_plug(bench->chips[0].model, false);
        rig_idle(bench, 1000);
        glim_emulated_plug(bench->chips[0].model, true);
        rig_idle(bench, 600);
        assert_held(bench, &expectations[i]);
        rig_free(bench);
        glim_board_free(loaded);
    }
}

Test(settings, what_touch_leaves_at_zero_is_the_datasheets_default) {
    const uint8_t defaults[][2] = {
        {0x04, 0xFF}, {0x07, 0x07}, {0x08, 0x00}, {0x09, 0x00}, {0x0A, 0x0F}, {0x0B, 0x3F},
        {0x0C, 0x00}, {0x0E, 0x2C}, {0x0F, 0x24}, {0x10, 0x30}, {0x13, 0x32}, {0x17, 0x09},
        {0x18, 0x05}, {0x19, 0x70}, {0x1A, 0x73}, {0x1B, 0xB8}, {0x30, 0x30}, {0x68, 0x80},
        {0x69, 0x56}, {0x6B, 0x9A}, {0x70, 0x15}, {0x76, 0x00}};
    const glim_chip_options options = {.touch = &(glim_touch){0}};
    rig *bench = rig_ready((rig_spec){{{&glim_is31fl3801, .options = &options}}});
    for (size_t i = 0; i < sizeof defaults / sizeof *defaults; i++) {
        assert_held(bench, &(expectation){"defaults", 1, defaults[i][0], defaults[i][1]});
    }
    rig_free(bench);
}

Test(settings, buses_multiplexers_and_pins_are_read) {
    glim_error error;
    glim_loaded_board *loaded =
        load("3741 bus = 2, mux = { address = 0x73, channel = 5 }, sdb = 17,"
             "intb = { device = '/dev/gpiochip4', line = 0 }",
             &error);
    cr_assert(loaded, "%s", error.text);
    const glim_chip_options *options = loaded->board.chips[0].options;
    cr_assert_eq(loaded->board.chips[0].bus, 1);
    cr_assert(options->mux.type == &glim_tca9548a && options->mux.address == 0x73 &&
              options->mux.channel == 5);
    cr_assert_str_eq(options->sdb.device, "/dev/gpiochip0");
    cr_assert_eq(options->sdb.line, 17);
    cr_assert_str_eq(options->intb.device, "/dev/gpiochip4");
    glim_board_free(loaded);
}

Test(settings, a_wrong_one_is_refused_with_its_line_and_the_remedy) {
    const char *const cases[][2] = {
        {"3733 address = 0xA0", "an 8-bit address must be halved"},
        {"3733 sw_pul = 500", "did you mean \"sw_pull\""},
        {"3733 rows = 8", "the is31fl3733 has no option \"rows\""},
        {"3741 touch = true", "the is31fl3741 has no option \"touch\""},
        {"3733 sw_pull = 3000", "must be \"none\", 500, 1000, 2000, 4000, 8000, 16000 or 32000"},
        {"3741 pwm_frequency = 8400", "must be 900, 1800, 3600 or 29000, not 8400"},
        {"3741 interrupts = { 'breath' }", "\"open\", \"short\" or \"auto_clear\", not \"breath\""},
        {"3741 interrupts = 'open'", "interrupts must be a table"},
        {"3741 interrupts = { open = true }", "interrupts has no option \"open\""},
        {"3741 high_logic = 1", "true or false"},
        {"3741 mux = { address = 0x70 }", "mux needs a channel from 0 to 7"},
        {"3741 mux = { address = 0x30, channel = 0 }", "from 0x70 to 0x77"},
        {"3741 sdb = 'GPIO17'", "sdb must be a whole number"},
        {"3741 bus = 0", "from 1 to 32"},
        {"3195 unused_outputs = { 1 }", "OUT1 has an LED"},
        {"3801 pwm_frequency = 250", "at most rows = 2"},
        {"3801 spread_cycle_us = 660", "needs a spread_percent"},
        {"3801 touch = { gain = 17 }", "gain must be 1 to 16, not 17"},
        {"3801 touch = { sample_time = 3 }", "must be 1, 2, 4 or 8"},
        {"3801 touch = { noise_threshold = 0 }", "must be 1 to 127"},
        {"3801 touch = { thresholds = { 1, 2 } }", "must list 11 numbers"},
        {"3801 touch = { threshold = 9 }", "did you mean \"thresholds\""},
        {"3801 touch = { wake_keys = { 11 } }", "from 0 to 10"},
        {"3801 touch = { slider = 'line', slider_keys = 0 }", "six different keys"},
        {"3801 touch = { slider = 'line', gpio_keys = { 7 } }", "KEY7 cannot be both"},
        {"3801 touch = { gpio_high = { 2 } }", "KEY2, which is not in gpio_keys"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        glim_error error;
        cr_assert_null(load(cases[i][0], &error), "%s", cases[i][0]);
        assert_contains(error.text, cases[i][1]);
        assert_contains(error.text, "board.lua:3:");
    }
}

Test(settings, the_manual_names_each_with_its_choices) {
    const char *manual = read_file(TEST_SOURCE_DIR "/docs/settings.md", NULL);
    for (const glim_setting *setting = glim_chip_settings; setting->name; setting++) {
        assert_contains(manual, text_of("`%s`", setting->name));
        for (const glim_setting_choice *choice = setting->choices; choice && choice->word;
             choice++) {
            assert_contains(manual, choice->word);
        }
    }
}

/* The datasheets' own examples, of a dot at full drive. */
Test(settings, the_facts_give_each_datasheets_current) {
    const struct {
        glim_chip chip;
        double ma;
    } cases[] = {
        {{&glim_is31fl3733}, 3.29},        {{&glim_is31fl3736, .resistor_ohms = 40000}, 3.29 / 2},
        {{&glim_is31fl3741}, 3.75},        {{&glim_is31fl3195}, 20},
        {{&glim_is31fl3801}, 34.2 / 8.29}, {{&glim_is31fl3801, .rows = 9}, 34.2 / 9.32}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const glim_chip *chip = &cases[i].chip;
        const glim_chip_facts *facts = glim_chip_facts_of(chip->type);
        const double ma = 1000.0 * facts->reference_volts / glim_chip_resistor_ohms(chip) *
                          facts->gain_max / facts->gain_divisor * facts->scaling_max /
                          facts->scaling_divisor * glim_chip_duty_ppm(chip) / 1e6;
        cr_assert_float_eq(ma, cases[i].ma, cases[i].ma / 200, "%s: %g", facts->name, ma);
    }
}
