/* Real time. These wait for what must happen, so none depends on the machine's speed. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(play);

/* Starts glim with its frames going to the file "frames". `shows` waits for one of a colour. */
#define PLAYING(arguments)                                                                         \
    "glim play " arguments " --board grid:1x1 -o - > frames 2> said & glim=$!\n"                   \
    "await() { while ((SECONDS < 120)); do eval \"$1\" && return; sleep 0.05; done;"               \
    "          echo \"never: $1\" >&2; cat said >&2; kill $glim; exit 1; }\n"                      \
    "colors() { od -An -v -tx1 -w3 frames | tr -d ' ' | uniq; }\n"                                 \
    "shows() { await \"colors | tail -1 | grep -q $1\"; }\n"                                       \
    "says() { await \"grep -q '$1' said\"; }\n"

#define STOP "kill $glim; wait $glim || exit; colors | xargs"

Test(play, a_saved_show_is_reloaded_with_no_dark_frame_and_a_broken_one_is_not) {
    write_text("s.lua", "return show { solid { color = 'red' } }");
    const outcome result = shell(PLAYING(
        "s.lua") "shows ff0000\n"
                 "echo 'return show { solid { color = \"lime\" } }' > new; mv new s.lua; shows "
                 "00ff00\n"
                 "echo 'return show { solid {' > s.lua; says 's.lua:[12]: '\n"
                 "echo 'return show { shader { function() error(\"bang\") end } }' > s.lua; says "
                 "bang\n"
                 "echo 'return show { solid { color = require \"tint\" } }' > s.lua; says tint\n"
                 "echo 'return \"blue\"' > tint.lua; shows 0000ff\n"
                 "echo 'return \"white\"' > tint.lua; shows ffffff\n" STOP);
    assert_succeeds(result);
    cr_assert_str_eq(result.out, "ff0000 00ff00 0000ff ffffff\n");
}

Test(play, values_from_a_pipe_outlive_its_writers_and_a_reload_and_can_be_replayed) {
    write_text("s.lua", "return show { solid { color = param { 'tint', 'red' } } }");
    const outcome result = shell("mkfifo pipe\n" PLAYING(
        "s.lua --events pipe --record journal") "shows ff0000\n"
                                                "echo 'set tint blue' > pipe; shows 0000ff\n"
                                                "echo nonsense > pipe; says pipe:2:\n"
                                                "echo 'set tint=#00ff00' > pipe; shows 00ff00\n"
                                                "echo >> s.lua; says reloaded\n" STOP);
    assert_succeeds(result);
    cr_assert_str_eq(result.out, "ff0000 0000ff 00ff00\n");
    cr_assert_str_eq(
        shell("glim render s.lua --board grid:1x1 --events journal --duration 300 -o - |"
              "od -An -v -tx1 -w3 | tr -d ' ' | uniq | xargs")
            .out,
        result.out);
}

Test(play, a_failing_layer_is_reported_once_and_the_others_go_on) {
    write_text("s.lua", "return show { solid { color = 'blue' }, shader { function(x, y, t)\n"
                        "  if t > 0.05 then error('bang') end return 1, 0, 0 end } }");
    const outcome result =
        shell(PLAYING("s.lua") "shows 0000ff\n" STOP "; grep -c 's.lua:2:.*bang' said");
    cr_assert_str_eq(result.out, "ff0000 0000ff\n1\n", "%s%s", result.out, result.err);
}

Test(play, the_machine_sets_the_live_values_that_it_knows) {
    write_text("s.lua", "local seconds = live { 'seconds', -1 }\n"
                        "return show { solid { color = 'red', opacity = seconds + 1 } }");
    assert_succeeds(shell(PLAYING("s.lua") "shows ff0000\n" STOP));
}

Test(play, raw_frames_play_until_their_input_ends) {
    const outcome result =
        shell("printf aaabbbccc | glim play - --raw rgb24 --board grid:1x1 -o -");
    assert_succeeds(result);
    cr_assert(result.out_size >= 3 && strcmp(result.out + result.out_size - 3, "ccc") == 0);
}

Test(play, a_raw_frame_that_comes_before_its_turn_is_shown_when_that_comes) {
    const outcome result =
        shell("{ printf aaa; until [ -s frames ] || ((SECONDS > 60)); do sleep 0.01; done; printf "
              "bbb; } |"
              "timeout 60 glim play - --raw rgb24 --board grid:1x1 --fps 1 -o - > frames;"
              "echo $? $(tail -c 3 frames)");
    cr_assert_str_eq(result.out, "0 bbb\n");
}

/* Register 00h of page 3 is the 3733's configuration, and its lowest bit keeps it running. */
static const char *last_configuration(const char *options) {
    const outcome result =
        shell("glim play s.lua --board is31fl3733 --frames 3 --trace t %s &&"
              "awk '$4 == \"fd\" { page = $5 } page == \"03\" && $4 == \"00\" { last = $5 }"
              "     END { printf last }' t",
              options);
    assert_succeeds(result);
    return result.out;
}

Test(play, it_ends_dark_unless_told_to_hold) {
    write_text("s.lua", "return show { solid {} }");
    cr_assert_str_eq(last_configuration(""), "00");
    cr_assert_str_eq(last_configuration("--hold"), "01");
}

Test(play, an_offloaded_show_wakes_the_host_at_most_twice_a_second) {
    write_text("s.lua", "return show { breathe { rise = 1.68, hold = 0.42, fall = 1.68, off = 0.84,"
                        "                        offload = 'require' } }");
    const outcome result =
        shell("glim play s.lua --board is31fl3733 --trace t & sleep 1\n"
              "count() { awk '/^voluntary/ { n += $2 } END { print n }' /proc/$!/task/*/status; }\n"
              "while kill -0 $! && ! ls -A | grep -q part; do sleep 0.1; done; sleep 0.5\n"
              "from=$(date +%%s%%N); before=$(count); sleep 4; after=$(count); to=$(date +%%s%%N)\n"
              "kill $!; wait $! && echo $(((after - before - 1) * 1000000000000 / (to - from)))");
    assert_succeeds(result);
    cr_assert(strtol(result.out, NULL, 10) <= 2000, "%s wakes in 1,000 s", result.out);
}

/* Blue carries the frame's number, so that frames can be paired however many were skipped. */
Test(play, two_hosts_on_the_wall_clock_draw_matching_halves_of_one_canvas) {
    write_text("s.lua",
               "return show { effect { 'plasma' }, effect { 'twinkle' },\n"
               "  shader { function(x, y, t) return 0, 0, (floor(t * 10 + 0.5) % 256) / 255 end,\n"
               "           zone = { x = 0, y = 0, width = 1, height = 0 } } }");
    assert_succeeds(shell("go() { glim play s.lua --wall-clock --fps 10 --duration 4 \"$@\"; }\n"
                          "go --board grid:8x2 -o whole.rgb & whole=$!\n"
                          "sleep 0.23; go --board grid:4x2 --window 8x2+0+0 -o left.rgb & left=$!\n"
                          "sleep 0.41; go --board grid:4x2 --window 8x2+4+0 -o right.rgb &&"
                          "wait $whole && wait $left"));
    size_t whole_size = 0;
    const char *whole = read_file("whole.rgb", &whole_size);
    for (size_t side = 0; side < 2; side++) {
        size_t size = 0;
        const char *half = read_file(side ? "right.rgb" : "left.rgb", &size);
        int paired = 0;
        for (const char *a = whole; a < whole + whole_size; a += 48) {
            for (const char *b = half; b < half + size; b += 24) {
                paired += a[2] == b[2];
                cr_assert(a[2] != b[2] || memcmp(a + 24 + side * 12, b + 12, 12) == 0);
            }
        }
        cr_assert(paired > 0);
    }
}

Test(play, frames_that_are_slept_through_are_traced_at_their_own_times_up_to_a_signal) {
    write_text("s.lua", "return show { solid { color = 'red' } }");
    const outcome result =
        shell("glim play s.lua --board is31fl3195 --refresh 0 --fps 10 --trace t &\n"
              "while kill -0 $! && ! ls -A | grep -q part; do sleep 0.1; done; sleep 3\n"
              "kill $!; wait $! && awk '$2 == \"frame\" { print $1 - t; t = $1 }' t | tail -3");
    assert_succeeds(result);
    cr_assert_str_eq(result.out, "100000\n100000\n100000\n");
}
