/* How the command is called, and what it says when that is wrong. */
#include <string.h>
#include <sys/socket.h>

#include "tests/support/ports.h"
#include "tests/support/test.h"

SUITE(calls);

static void assert_refused(const char *call, int status, const char *cause) {
    const outcome result = shell("%s", call);
    cr_assert(result.status == status, "%s: status %d, %s", call, result.status, result.err);
    assert_contains(result.err, cause);
    cr_assert_str_empty(result.out);
}

Test(calls, a_wrong_call_ends_with_2_and_says_how_to_mend_it) {
    write_text("p.lua",
               "return show { solid { opacity = param { 'level', 1, min = 0, max = 1 } } }");
    const char *const calls[][2] = {
        {"glim", "Usage"},
        {"glim render demo --bus 1", "\"glim play\" drives real chips"},
        {"glim paly demo", "did you mean \"play\""},
        {"glim show.lua", "glim play show.lua"},
        {"glim play", "say what to play"},
        {"glim play demo --brightnes 1", "did you mean \"brightness\""},
        {"glim play demo --brightness 50", "from 0 to 1"},
        {"glim play demo --brightness 0,5", "decimal point"},
        {"glim play demo --fps 0", "--fps"},
        {"glim play demo --fps nan", "--fps"},
        {"glim play demo --frames 1.5", "whole number"},
        {"glim play demo --duration", "needs SECONDS"},
        {"glim play demo --hold=1", "takes no value"},
        {"glim play demo --bus 1", "needs --board"},
        {"glim play demo --window 10x10", "26x9+13+0"},
        {"glim render demo --bus 1", "no option --bus"},
        {"glim render demo -o out.jpg", ".gif, .png or .rgb"},
        {"glim render -", "--raw gray8"},
        {"glim render - --raw rgb24 --size 0x4", "--size"},
        {"glim render demo --raw rgb24", "standard input"},
        {"glim render p.lua --set levl=1", "did you mean \"level\""},
        {"glim render p.lua --set level=2", "from 0 to 1"},
        {"glim render p.lua --set level=high", "not a number"},
        {"glim render p.lua --set level", "NAME=VALUE"},
        {"glim render demo --fit cover", "--fit is only for pictures"},
        {"glim render p.lua out.gif", "follows -o"},
        {"glim play demo tkl", "without \"tkl\"; a board follows --board"},
        {"glim play --text Hello world", "needs quotes"},
        {"glim list tlk", "did you mean \"tkl\""},
        {"glim list rainbo", "did you mean \"rainbow\""},
    };
    for (size_t i = 0; i < sizeof calls / sizeof calls[0]; i++) {
        assert_refused(calls[i][0], 2, calls[i][1]);
    }
}

Test(calls, a_failure_ends_with_1_and_names_the_file) {
    write_text("mine.lua", "return show {}");
    assert_refused("glim play dmeo", 1, "did you mean \"demo\"");
    assert_refused("glim play mine", 1, "did you mean \"mine.lua\"");
    assert_refused("glim render mine.lua -o no/out.rgb", 1, "no/out.rgb: cannot be written");
    assert_refused("glim render mine.lua --window 13x9+1+0", 1, "beyond a canvas");
    assert_refused("glim render --text a --font 8", 1, "5, 7 or a BDF file");
    assert_refused("glim render <(printf 'GIF89a\\0\\1\\0')", 1, "a picture must be a file");
    assert_refused("glim play sacn://127.0.0.1", 1, "e131://");
    assert_refused("glim play file:///cat.gif", 1, "downloads nothing");
    assert_refused("glim render demo --board is31fl3741@30", 1, "starts with 0x");
    assert_refused("ulimit -f 1; glim render demo -o big.rgb", 1, "big.rgb: cannot be written");
    assert_refused("glim list >/dev/full", 1, "standard output");
    assert_refused("glim render mine.lua -o - >&-", 1, "cannot be written");
}

Test(calls, no_output_replaces_a_file_that_is_being_read) {
    write_text("s.lua", "return show { image 'a.gif' }");
    write_text("b.lua", "return require 'tkl'");
    write_text("keys", "0 tap a");
    assert_succeeds(shell("glim render demo --frames 1 -o a.gif && ln -s a.gif link.gif &&"
                          "md5sum a.gif s.lua b.lua keys > sums"));
    const char *const calls[] = {"glim render a.gif -o ./a.gif",
                                 "glim render a.gif -o other.gif -o link.gif",
                                 "glim render s.lua -o a.gif",
                                 "glim render s.lua --trace s.lua",
                                 "glim render demo --board b.lua --trace b.lua",
                                 "glim play demo --frames 1 --events keys --record keys",
                                 "glim export s.lua --board tkl -o s.lua"};
    for (size_t i = 0; i < sizeof calls / sizeof calls[0]; i++) {
        assert_refused(calls[i], 2, "would replace a file that is being read");
    }
    assert_succeeds(shell("md5sum --check sums"));
}

Test(calls, a_person_who_renders_to_no_file_is_told_so) {
    assert_contains(shell("script -qec 'glim render demo --frames 1' /dev/null").out,
                    "nothing was written");
}

Test(calls, a_port_that_no_layer_shows_is_warned_of) {
    write_text("s.lua", "return show { group { stream {} } }");
    const unsigned port = free_port(SOCK_DGRAM);

    assert_contains(shell("glim render demo --listen ddp://127.0.0.1:%u --frames 1", port).err,
                    "stream {} layer");
    cr_assert(!strstr(shell("glim render s.lua --listen ddp://127.0.0.1:%u --frames 1", port).err,
                      "stream {} layer"));
}

Test(calls, what_the_user_typed_reaches_the_terminal_as_text) {
    cr_assert(
        !strchr(shell("glim play $'\\e[2J'; glim $'\\e[2J'; glim play --$'\\e'").err, '\033'));
}

Test(calls, every_command_has_help_that_fits_a_terminal) {
    const outcome help = shell("glim --help | awk '/^  [a-z]/ { print $1 }' | xargs -n1 glim help");
    assert_succeeds(help);
    assert_contains(help.out, "Usage: glim render SOURCE");
    for (const char *line = help.out; *line; line += strcspn(line, "\n") + 1) {
        cr_assert(strcspn(line, "\n") <= 80, "too long: %.100s", line);
    }
    assert_contains(shell("glim --version").out, "glim 0.");
}

Test(calls, list_names_what_is_bundled_and_an_effects_options) {
    const outcome all = shell("glim list");
    assert_contains(all.out, "\n  demo ");
    assert_contains(all.out, "\n  adafruit-13x9 ");
    assert_contains(all.out, "is31fl3801");
    assert_contains(shell("glim list RAINBOW").out, "\n  speed ");
    assert_contains(shell("glim list text").out, "\n  decimals ");
    assert_contains(shell("glim list image").out, "also takes:\n  fit rotate");
    const outcome board = shell("glim list tkl");
    assert_contains(board.out, "is31fl3733 at 0x50");
    assert_contains(board.out, " wasd");
    assert_contains(board.out, " caps_lock");
}
