/* Shaders through the built command. */
#include "tests/support/test.h"

SUITE(shader_command);

Test(shader_command, check_says_what_is_compiled_and_how_to_rewrite_the_rest) {
    write_text("glow.lua", "return function(x)\n  return x * math.random()\nend\n");
    write_text("show.lua", "local glow = require 'glow'\n"
                           "return show {\n"
                           "  shader { function(x, y, t) return hsv(x + t) end },\n"
                           "  shader { function(x, y) return glow(x), y, 0, 0.5 end },\n"
                           "}\n");
    const outcome checked = shell("glim check show.lua --board grid:4x4");
    assert_succeeds(checked);
    assert_contains(checked.out, "show.lua:3: shader: compiled");
    assert_contains(checked.out, "show.lua:4: shader: not compiled");
    assert_contains(checked.out, "glow.lua:2: random gives another number at each call; use");
}

/* At x = 0, 1/2 and 1 the hue is red, cyan and red, and t / 10 adds a whole number and a third. */
Test(shader_command, a_hue_is_right_on_day_400_and_follows_set) {
    static const uint8_t wanted[] = {0, 102, 0, 102, 0, 102, 0, 102, 0};
    write_text("show.lua", "local v = param { 'v', 1, min = 0, max = 1 }\n"
                           "return show { shader { function(x, y, t)\n"
                           "  return hsv(x + t / 10, 1, v) end } }\n");
    const outcome drawn = shell("glim render show.lua --board grid:3x1 --start 34560003.33333 "
                                "--frames 1 --set v=0.4 -o -");
    assert_succeeds(drawn);
    cr_assert_eq(drawn.out_size, sizeof wanted);
    cr_assert_arr_eq(drawn.out, wanted, sizeof wanted);
}

Test(shader_command, an_error_met_while_compiling_is_reported_when_the_shader_runs) {
    write_text("show.lua", "return show {\n"
                           "  shader { function(x) return gradient('nonesuch')(x) end },\n"
                           "}\n");
    const outcome checked = shell("glim check show.lua --board grid:4x4");
    cr_assert_eq(checked.status, 1);
    assert_contains(checked.err, "show.lua:2: unknown palette \"nonesuch\"");
}
