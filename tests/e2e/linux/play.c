/* glim play through the real Linux backend, with emulated chips behind the device. */
#include <errno.h>
#include <math.h>
#include <string.h>

#include "tests/support/standin.h"

SUITE(play);

typedef struct bare_chip {
    const char *name;
    glim_model kind;
    uint8_t address;
    unsigned rows, columns;
} bare_chip;

static const bare_chip chips[] = {
    {"is31fl3733", GLIM_MODEL_3733, 0x5A, 12, 16}, {"is31fl3736", GLIM_MODEL_3736, 0x51, 12, 8},
    {"is31fl3741", GLIM_MODEL_3741, 0x31, 9, 39},  {"is31fl3195", GLIM_MODEL_3195, 0x57, 1, 4},
    {"is31fl3801", GLIM_MODEL_3801, 0x36, 8, 16},
};
static const bare_chip *const matrix = &chips[2];

static outcome play_slope(const bare_chip *chip, int bus, const char *options) {
    write_text("slope.lua", "return show { shader { function(x, y)\n"
                            "  local v = 0.1 + 0.6 * x + 0.3 * y\n"
                            "  return v, v, v end } }");
    return shell("glim play slope.lua --board %s@0x%02x --bus %d --frames 1 %s", chip->name,
                 chip->address, bus, options);
}

/* current x value ^ gamma, to within current / 255, at the defaults of 1/8 and 2.2. */
static void assert_slope(const bare_chip *chip, glim_emulated_chip *emulated) {
    for (unsigned dot = 0; dot < chip->rows * chip->columns; dot++) {
        const unsigned row = dot / chip->columns;
        const unsigned column = dot % chip->columns;
        const double x = (double)column / (chip->columns - 1);
        const double y = chip->rows > 1 ? (double)row / (chip->rows - 1) : 0.5;
        const double expected = pow(0.1 + 0.6 * x + 0.3 * y, 2.2) / 8;
        const double light = glim_emulated_light(emulated, row + 1, column + 1);
        if (fabs(light - expected) > 1.0 / 8 / 255) {
            cr_assert_fail("%s SW%u CS%u: %g, not %g", chip->name, row + 1, column + 1, light,
                           expected);
        }
    }
}

Test(play, every_dot_of_every_chip_gets_its_light_on_every_adapter) {
    for (int adapter = 0; adapter < STANDIN_ADAPTER_COUNT; adapter++) {
        const standin bus = standin_create(adapter, (standin_adapter)adapter);
        for (size_t i = 0; i < sizeof chips / sizeof *chips; i++) {
            glim_emulated_chip *emulated = standin_add(bus, chips[i].kind, chips[i].address);
            const outcome played = play_slope(&chips[i], adapter, "--hold");
            assert_succeeds(played);
            cr_assert_str_empty(played.err);
            assert_slope(&chips[i], emulated);
        }
        assert_no_violations(bus.emulator);
        const bool is_smbus = adapter == STANDIN_I801 || adapter == STANDIN_BARE_SMBUS;
        cr_assert_eq(is_smbus ? bus.state->i2c_calls : bus.state->smbus_calls, 0);
    }
}

Test(play, writes_are_long_only_where_that_is_known_to_work_or_asked_for) {
    static const struct {
        standin_adapter adapter;
        unsigned longest;
        const char *options;
    } cases[] = {
        {STANDIN_FULL, 33, ""},
        {STANDIN_FULL, 100, "--max-write 100"},
        {STANDIN_BCM2835, 181, ""},
        {STANDIN_BCM2835, 8, "--max-write 8"},
        {STANDIN_CP2112, 61, ""},
        {STANDIN_FT260, 60, "--max-write 200"},
        {STANDIN_I801, 33, "--max-write 200"},
    };
    for (int i = 0; i < (int)(sizeof cases / sizeof *cases); i++) {
        const standin bus = standin_create(i, cases[i].adapter);
        glim_emulated_chip *emulated = standin_add(bus, matrix->kind, matrix->address);
        assert_succeeds(play_slope(matrix, i, text_of("--hold %s", cases[i].options)));
        cr_assert_eq(bus.state->longest_write, cases[i].longest, "case %d: %u", i,
                     bus.state->longest_write);
        assert_slope(matrix, emulated);
    }
}

Test(play, it_ends_dark_without_hold_and_traces_what_it_sent) {
    const standin bus = standin_create(1, STANDIN_FULL);
    standin_add(bus, matrix->kind, matrix->address);
    assert_succeeds(play_slope(matrix, 1, "--trace trace"));
    cr_assert_eq(glim_emulator_ma(bus.emulator), 0);
    assert_contains(read_file("trace", NULL), " r 31 62\n");
    assert_contains(read_file("trace", NULL), " frame 0\n");
    cr_assert_str_eq(shell("grep -cE '^[0-9]+ [wr] 31' trace").out,
                     text_of("%d\n", (int)glim_emulator_count(bus.emulator)->transactions));
}

Test(play, i2ctransfer_reads_what_glim_wrote_and_writes_to_the_same_chip) {
    const standin bus = standin_create(4, STANDIN_FULL);
    glim_emulated_chip *emulated = standin_add(bus, matrix->kind, matrix->address);
    assert_succeeds(play_slope(matrix, 4, "--hold"));
    const char *tool = "PATH=$PATH:/usr/sbin i2ctransfer -y 4";
    cr_assert_str_eq(shell("%s w1@0x31 0xfc r1", tool).out, "0x62\n");
    const outcome read = shell("%s w2@0x31 0xfe 0xc5 w2 0xfd 1 w1 0xaa r1", tool);
    cr_assert_str_eq(read.out, text_of("0x%02x\n", glim_emulated_peek(emulated, 1, 0xAA)));
    cr_assert_gt(glim_emulated_light(emulated, 9, 39), 0.12);
    assert_succeeds(shell("%s w2@0x31 0xaa 0", tool));
    cr_assert_eq(glim_emulated_light(emulated, 9, 39), 0);
    cr_assert_neq(shell("%s w1@0x32 0xfc", tool).status, 0);
}

static void assert_fails_with(outcome ended, const char *cause, const char *remedy) {
    cr_assert_eq(ended.status, 1, "status %d: %s", ended.status, ended.err);
    assert_contains(ended.err, cause);
    assert_contains(ended.err, remedy);
}

Test(play, each_way_of_not_reaching_a_chip_names_its_remedy) {
    const standin bus = standin_create(1, STANDIN_BCM2835);
    assert_fails_with(play_slope(matrix, 2, ""), "/dev/i2c-2: no such I2C bus", "modprobe i2c-dev");
    assert_fails_with(play_slope(matrix, 1, ""), "nothing answers at 0x31", "glim scan --bus");
    bus.state->quirks.nack_error = ENODEV; /* As the kernel's i2c-stub does. */
    assert_fails_with(play_slope(matrix, 1, ""), "nothing answers at 0x31", "glim scan --bus");
    bus.state->busy[0x31] = true;
    assert_fails_with(play_slope(matrix, 1, ""), "0x31 is busy", "/sys/bus/i2c/devices/1-0031");
    bus.state->busy[0x31] = false;
    bus.state->transfer_error = EBUSY;
    assert_fails_with(play_slope(matrix, 1, ""), "held low", "pull-up");
    bus.state->open_error = EACCES;
    assert_fails_with(play_slope(matrix, 1, ""), "permission denied", "usermod -aG i2c");
    assert_fails_with(shell("glim play slope.lua --board is31fl3741 --bus slope.lua"),
                      "not an I2C bus", "i2cdetect -l");
    assert_fails_with(shell("glim play slope.lua --board is31fl3741 --bus 1 --bus 2"), "1 bus",
                      "given once");
}

Test(play, a_device_of_another_kind_and_a_refused_write_are_told_apart_from_silence) {
    const standin bus = standin_create(1, STANDIN_FULL);
    standin_add(bus, GLIM_MODEL_3733, 0x57);
    assert_fails_with(play_slope(&chips[3], 1, ""), "another kind of device", "glim scan");
    standin_add(bus, matrix->kind, matrix->address);
    bus.state->quirks.max_write = 64;
    assert_fails_with(play_slope(matrix, 1, "--max-write 200"), "refused a write",
                      "--max-write 33");
}
