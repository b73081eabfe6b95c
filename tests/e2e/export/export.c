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

static outcome build_and_play(const char *file) {
    write_text("main.c", player);
    assert_succeeds(
        shell("cc -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Werror -ffreestanding -c"
              "   -I'%s/engine/include' '%s' -o show.o",
              TEST_SOURCE_DIR, file));
    return shell("cc " TEST_C_FLAGS
                 " -I'%s/engine/include' main.c show.o '%s/libglim.a' && ./a.out",
                 TEST_SOURCE_DIR, TEST_BUILD_DIR);
}

static void assert_same_frames(const char *source) {
    assert_succeeds(shell("glim export %s -o show.c", source));
    const outcome exported = build_and_play("show.c");
    assert_succeeds(exported);
    const outcome rendered =
        shell("echo 1 press 0.5 0.5 | glim render %s --fps 5 --frames 200 --events - -o -", source);
    cr_assert(exported.out_size == rendered.out_size && exported.out_size > 0, "%s", source);
    cr_assert(memcmp(exported.out, rendered.out, exported.out_size) == 0, "%s differs", source);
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
