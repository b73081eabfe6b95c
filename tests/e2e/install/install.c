#include "tests/support/test.h"

SUITE(install);

static const char program[] =
    "#include <stdlib.h>\n"
    "#include <glim/compositor.h>\n"
    "#include <glim/linux.h>\n"
    "static const glim_led led = {0};\n"
    "static const glim_board board = {.leds = &led, .led_count = 1};\n"
    "static const glim_layer white = {.effect = &glim_effect_solid};\n"
    "static const glim_show show = {.layers = &white, .layer_count = 1};\n"
    "static char memory[65536];\n"
    "int main(void) {\n"
    "    const glim_compositor_config config = {.board = &board, .show = &show};\n"
    "    glim_compositor *compositor;\n"
    "    if (glim_compositor_init(&compositor, &config, memory, sizeof memory)) return 1;\n"
    "    return glim_compositor_draw(compositor, 0)->r[0] != 1;\n"
    "}\n";

/* A show that only the installed folder has proves that the source tree is not being read. */
static void assert_usable(const char *prefix) {
    assert_succeeds(shell("cd /; '%s/bin/glim' play demo --frames 3 --trace /dev/null", prefix));
    assert_succeeds(shell(
        "cd '%s'; cp share/glim/scripts/{demo,planted}.lua; bin/glim check planted --frames 1",
        prefix));
    assert_contains(read_file(text_of("%s/share/man/man1/glim.1", prefix), NULL),
                    "\\-\\-brightness");
    cr_assert_str_eq(
        shell("source '%s/share/bash-completion/completions/glim'\n"
              "try() { COMP_WORDS=(glim \"$@\"); COMP_CWORD=$#; _glim glim; echo $COMPREPLY; }\n"
              "try ren; try play --brig; try play --board tk; try play dem",
              prefix)
            .out,
        "render\n--brightness\ntkl\ndemo\n");

    write_text("main.c", program);
    assert_succeeds(shell("export PKG_CONFIG_PATH=$(dirname \"$(find '%s' -name glim.pc)\")\n"
                          "cc " TEST_C_FLAGS
                          " main.c $(pkg-config --cflags --libs glim) && ./a.out",
                          prefix));
    write_text("CMakeLists.txt", "cmake_minimum_required(VERSION 3.18)\nproject(user C)\n"
                                 "find_package(glim 0.1 REQUIRED)\nadd_executable(user main.c)\n"
                                 "target_link_libraries(user glim::glim)\n");
    assert_succeeds(shell("cmake -B b -DCMAKE_PREFIX_PATH='%s' -DCMAKE_C_FLAGS='" TEST_C_FLAGS
                          "' &&"
                          "cmake --build b >&2 && b/user",
                          prefix));
}

static const char *here(const char *name) { return shell("printf %%s \"$PWD/%s\"", name).out; }

Test(install, an_installation_works_from_any_prefix_even_after_it_was_moved) {
    assert_succeeds(
        shell("cmake --install '%s' --prefix \"$PWD/first\" && mv first moved", TEST_BUILD_DIR));
    assert_usable(here("moved"));
}

Test(install, the_deb_holds_a_working_glim_and_names_its_libraries) {
    assert_succeeds(shell("cpack --config '%s/CPackConfig.cmake' -B \"$PWD/out\" >&2 &&"
                          "dpkg-deb -x out/glim_*.deb root",
                          TEST_BUILD_DIR));
    assert_contains(shell("dpkg-deb -f out/glim_*.deb Depends").out, "liblua5.4");
    assert_contains(read_file("root/usr/share/doc/glim/glim.service", NULL), "ExecStart=glim play");
    assert_usable(here("root/usr"));
}

Test(install, each_public_header_stands_alone_in_strict_c) {
    assert_succeeds(
        shell("for header in '%s'/engine/include/glim/*.h; do"
              "  cc -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -I\"${header%%/*}/..\""
              "     -include \"$header\" -x c - <<< 'int unused;' || exit; done",
              TEST_SOURCE_DIR));
}
