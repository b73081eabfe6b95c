/* The mistakes of people who are new to Lua, and what they are told. */
#include <string.h>

#include "tests/support/script.h"

SUITE(hints);

Test(hints, a_common_slip_is_given_its_remedy) {
    const char *const slips[][2] = {
        {"return show {\n solid 'red'\n text 'Hi'\n}", "is a comma missing"},
        {"if 1 != 2 then end", "~="},
        {"if true && true then end", "and for &&"},
        {"if true || true then end", "or for ||"},
        {"local n = 1 if n = 1 then end", "=="},
        {"local n = 1 n += 1", "n = n + 1"},
        {"// note\nreturn show {}", "starts with --"},
        {"return show { solid { color: \"red\" } }", "set with ="},
        {"return show { solid { color = #ff0000 } }", "needs quotes"},
        {"return show { rainbow { speed = 1 } }", "write effect { \"rainbow\" }"},
        {"return lerp(0, 1, 0.5)", "mix"},
        {"sleep(1)", "wait(seconds)"},
        {"return os.date()", "live \"clock\""},
        {"io.open 'x'", "sandbox"},
        {"return show { soild 'red' }", "did you mean \"solid\""},
    };
    for (size_t i = 0; i < sizeof slips / sizeof slips[0]; i++) {
        assert_contains(load_error("grid:1x1", slips[i][0]), slips[i][1]);
    }
}

Test(hints, a_missing_brace_is_not_taken_for_a_missing_comma) {
    cr_assert(!strstr(load_error("grid:1x1", "return show { solid 'red',"), "comma"));
}

Test(hints, a_colour_without_quotes_is_told_to_take_them) {
    assert_contains(play_text("grid:1x1", "return show { solid { color = red } }")->printed,
                    "write \"red\" in quotes");
}

Test(hints, a_show_that_is_given_as_the_board_is_called_one) {
    write_text("show.lua", "local speed = param { 'speed', 1 }\nreturn show {}");
    glim_error error;
    cr_assert_null(glim_board_load("show.lua", NULL, &error));
    assert_contains(error.text, "belongs in a show");
}
