#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(export);

/* Starts the engine in the exported memory, and writes 200 frames as `-o FILE.rgb` would. */
static const char player[] =
    "#include <stdio.h>\n#include <stdlib.h>\n#include <glim/export.h>\n"
    "int main(void) {\n"
    "    static const glim_bus buses[4];\n"
    "    glim_engine_config whole = glim_exported.config;\n"
    "    whole.output.buses = buses;\n"
    "    glim_engine *engine;\n"
    "    if (glim_engine_init(&engine, &whole, glim_exported.memory, glim_exported.memory_size)) "
    "return 3;\n"
    "    glim_compositor *compositor = glim_engine_compositor(engine);\n"
    "    for (int n = 0; n < 200; n++) {\n"
    "        if (n == 5) glim_compositor_key_at(compositor, 0.5f, 0.5f, true);\n"
    "        const glim_frame *frame = glim_compositor_draw(compositor, n / 5.0);\n"
    "        for (size_t i = 0; i < frame->led_count; i++)\n"
    "            printf(\"%c%c%c\", (int)(frame->r[i] * 255 + 0.5f), (int)(frame->g[i] * 255 + "
    "0.5f),\n"
    "                   (int)(frame->b[i] * 255 + 0.5f));\n"
    "    }\n"
    "}\n";

/* Types and dims for 9 s, on buses that cannot read. Writes, every 50 ms, the current drawn, and
 * each chip's global current and first 143 PWM bytes. With an argument, it does without the board's
 * tables. */
static const char typist[] =
    "#include <stdio.h>\n#include <stdlib.h>\n#include <glim/export.h>\n"
    "static glim_status send(void *user, const glim_transfer *transfer) {\n"
    "    return transfer->in ? GLIM_ERROR_UNSUPPORTED : GLIM_OK;\n"
    "}\n"
    "int main(int argc, char **argv) {\n"
    "    static const glim_bus buses[] = {{send}, {send}, {send}};\n"
    "    static char plenty[1 << 17];\n"
    "    glim_engine_config config = glim_exported.config;\n"
    "    glim_board board = *config.output.board;\n"
    "    board.tables = argc > 1 ? NULL : board.tables;\n"
    "    config.output.board = &board;\n"
    "    config.output.buses = buses;\n"
    "    glim_engine *engine;\n"
    "    if (glim_engine_init(&engine, &config, plenty, sizeof plenty)) return 3;\n"
    "    for (unsigned ms = 0; ms < 9000; ms++) {\n"
    "        if (ms % 400 == 0) glim_engine_key(engine, ms / 400 % board.led_count, true);\n"
    "        if (ms == 7000) glim_engine_set_brightness(engine, 0.6f);\n"
    "        while (glim_engine_task(engine, ms) == 0) {}\n"
    "        if (ms % 50 == 0) putchar((int)glim_output_ma(glim_engine_output(engine)) / 16);\n"
    "        for (size_t i = 0; ms % 50 == 0 && i < board.chip_count; i++) {\n"
    "            const glim_driver *driver = glim_output_driver(glim_engine_output(engine), i);\n"
    "            putchar(driver->gain);\n"
    "            fwrite(driver->pwm, 1, board.chips[i].type == &glim_is31fl3195 ? 4 : 143, "
    "stdout);\n"
    "        }\n"
    "    }\n"
    "}\n";

static outcome build_and_run(const char *program, const char *file, bool alone) {
    write_text("main.c", program);
    assert_succeeds(
        shell("cc -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Werror -ffreestanding -c"
              "   -DGLIM_EXPORT_ALONE=%d -I'%s/engine/include' -x c '%s' -o show.o",
              alone, TEST_SOURCE_DIR, file));
    const outcome result =
        shell("cc " TEST_C_FLAGS " -I'%s/engine/include' main.c show.o '%s/libglim.a' && ./a.out",
              TEST_SOURCE_DIR, TEST_BUILD_DIR);
    assert_succeeds(result);
    return result;
}

static void assert_near(outcome actual, outcome expected, int most, const char *what) {
    cr_assert(actual.out_size == expected.out_size && actual.out_size > 0, "%s", what);
    size_t at = 0;
    while (at < actual.out_size &&
           abs((uint8_t)actual.out[at] - (uint8_t)expected.out[at]) <= most) {
        at++;
    }
    cr_assert(at == actual.out_size, "%s differs at byte %zu", what, at);
}

static void assert_same_frames(const char *source) {
    assert_succeeds(shell("glim export %s -o show.c", source));
    const outcome rendered =
        shell("echo 1 press 0.5 0.5 | glim render %s --fps 5 --frames 200 --events - -o -", source);
    assert_near(build_and_run(player, "show.c", false), rendered, 0, source);
    assert_near(build_and_run(player, "show.c", true), rendered, 0, source);
}

/* Leaving features out changes no byte, and the tables none by more than a step. */
static void assert_same_registers(const char *file) {
    const outcome alone = build_and_run(typist, file, true);
    assert_near(build_and_run(typist, file, false), alone, 0, file);
    assert_near(shell("./a.out without-tables"), alone, 1, text_of("%s without its tables", file));
}

Test(export, a_stored_file_of_format_1_still_builds_starts_and_draws_its_frames) {
    const char *file = TEST_SOURCE_DIR "/tests/e2e/export/stored/format-1.inc";
    const outcome expected =
        shell("cat '%s/tests/e2e/export/stored/format-1.rgb'", TEST_SOURCE_DIR);
    assert_near(build_and_run(player, file, false), expected, 1, file);
    assert_near(build_and_run(player, file, true), expected, 1, file);
    assert_same_registers(file);
}

Test(export, a_show_that_is_alone_sets_the_same_registers_on_any_board) {
    const char *const boards[] = {"'" TEST_SOURCE_DIR "/examples/bare-metal/board.lua'",
                                  "'" TEST_SOURCE_DIR "/tests/e2e/export/settings.lua'",
                                  "is31fl3736", "adafruit-13x9", "status-light"};
    write_text(
        "s.lua",
        "return show { shader { function(x, y, t) return hsv(x + t / 9, 1, 0.8) end },"
        "  effect { 'ripple' }, breathe { color = 'blue', zone = { x = 0, width = 0.5 } } }");
    for (size_t i = 0; i < sizeof boards / sizeof boards[0]; i++) {
        assert_succeeds(shell("glim export s.lua --board %s -o %zu.c", boards[i], i));
        assert_same_registers(text_of("%zu.c", i));
    }
}

Test(export, pwm_bytes_are_drafted_only_for_a_limit_scaling_or_the_gains_planner) {
    write_text("plain.lua", "return show { effect { 'rainbow' } }");
    write_text("faded.lua", "return show { effect { 'rainbow' }, breathe { blend = 'multiply' } }");
    write_text("limit.lua",
               "return { max_ma = 5, chips = { { type = 'is31fl3733', address = 0x50 } },"
               "  leds = { { x = 0, y = 0, r = { 1, 1 }, g = { 2, 1 }, b = { 3, 1 } } } }");
    assert_contains(shell("glim export plain.lua --board is31fl3736").out, "GLIM_FEATURE_DRAFTS");
    const char *const cases[] = {"plain.lua --board limit.lua", "plain.lua --board adafruit-13x9",
                                 "faded.lua --board is31fl3736"};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_succeeds(shell("glim export %s -o %zu.c", cases[i], i));
        const char *file = text_of("%zu.c", i);
        cr_assert(!strstr(read_file(file, NULL), "GLIM_FEATURE_DRAFTS"), "%s", cases[i]);
        assert_near(build_and_run(typist, file, true), build_and_run(typist, file, false), 0, file);
    }
    assert_contains(read_file("2.c", NULL), "&glim_offload_gain");
}

Test(export, each_feature_is_left_out_until_a_layer_needs_it) {
    const char *const cases[][2] = {
        {"GROUPS", "group { solid {} }"},
        {"BLENDS", "solid { 'gray' }, solid { 'red', blend = 'screen' }"},
        {"OPACITY", "solid { opacity = 0.5 }"},
        {"SIGNALS", "solid { keyframes { { 0, 'red' }, { 9, 'blue' } } }"},
        {"PALETTES", "effect { 'ripple', palette = 'fire' }"},
        {"SEVERAL_FADES", "breathe {}, breathe { rise = 3, zone = { x = 0, width = 0.5 } }"},
        {"FADE_COURSES", "breathe { times = 2 }"},
        {"WIDE_PLANES", "shader { function(x, y, t) return fract(x * t), 0, 0 end }"},
        {"PRECISE_MATHS", "shader { function(x, y, t) return x * sin(t), 0, 0 end }"}};
    write_text("s.lua", "return show { solid {} }");
    const char *plain = shell("glim export s.lua --board grid:4x3").out;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *feature = text_of("GLIM_FEATURE_%s", cases[i][0]);
        assert_contains(plain, feature);
        write_text("s.lua", text_of("return show { %s }", cases[i][1]));
        assert_same_frames("s.lua --board grid:4x3");
        cr_assert(!strstr(read_file("show.c", NULL), feature), "%s", feature);
    }
}

Test(export, a_show_with_every_feature_draws_the_same_frames_without_lua) {
    assert_same_frames("'" TEST_SOURCE_DIR
                       "/tests/e2e/export/everything.lua' --board grid:13x9 --seed 7 "
                       "--set speed=1.5");
}

Test(export, each_bundled_show_is_exported_faithfully_or_refused_with_its_line) {
    char *names = shell("glim list shows | awk '/^  [a-z]/ { print $1 }'").out;
    int exported = 0;
    for (char *name = NULL; (name = strsep(&names, "\n")) && *name;) {
        const outcome result = shell("glim export %s --board tkl -o show.c", name);
        if (result.status != 0) {
            cr_assert(result.status == 1);
            assert_contains(result.err, ".lua:");
        } else if (!strstr(read_file("show.c", NULL), "glim_offload")) {
            assert_same_frames(text_of("%s --board tkl", name)); /* A chip would retime a fade. */
            exported++;
        }
    }
    cr_assert(exported >= 6, "%d", exported);
}

Test(export, a_clip_and_text_are_exported_too) {
    assert_succeeds(shell("glim render demo --duration 1 --fps 5 --width 64 -o clip.gif"));
    assert_same_frames("clip.gif --board adafruit-13x9");
    assert_same_frames("--text 'Grüße' --board adafruit-13x9");
}

Test(export, users_text_stays_text) {
    write_text(
        "b.lua",
        "return { title = '*/ #error \\\\', chips = { { type = 'is31fl3733', address = 0x50 } },"
        "  leds = { { x = 0, y = 0, chip = 1, w = { 1, 1 }, name = '*/ ?\?/' } } }");
    write_text("s.lua", "return show { text { '\"); ?\?/ */ \\\\ \\0011', name = '\"\\n#error' },"
                        "  solid { color = param { 'a', 'red' }, opacity = 0.5 } }");
    assert_same_frames("s.lua --board b.lua");
}

Test(export, every_chip_setting_is_kept) {
    write_text("s.lua", "return show { solid {} }");
    assert_same_frames("s.lua --board '" TEST_SOURCE_DIR "/tests/e2e/export/settings.lua'");
    const char *file = read_file("show.c", NULL);
    assert_contains(file, ".sw_pull = GLIM_PULL_32K");
    assert_contains(file, ".interrupts = GLIM_INTERRUPT_OPEN | GLIM_INTERRUPT_SHORT");
    assert_contains(file, ".mux = {&glim_tca9548a, 0x70, 3}");
    assert_contains(file, ".touch = &chip_2_touch");
    assert_contains(file, ".max_ma = 450");
    assert_contains(file, ".trims = trims");
}

Test(export, what_needs_lua_is_refused_with_its_line_and_no_file) {
    const char *const layers[] = {"draw { function() end }",
                                  "solid { opacity = function(t) return t end }",
                                  "shader { function() return math.random(), 0, 0 end }"};
    for (size_t i = 0; i < sizeof layers / sizeof layers[0]; i++) {
        write_text("s.lua", text_of("return show {\n%s }", layers[i]));
        const outcome result = shell("glim export s.lua --board tkl -o show.c");
        cr_assert(result.status == 1);
        assert_contains(result.err, "s.lua:2:");
        cr_assert(shell("test -e show.c").status == 1);
    }
}
