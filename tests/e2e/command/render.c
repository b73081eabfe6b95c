#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(render);

static void assert_bytes(outcome result, const char *bytes, size_t size) {
    assert_succeeds(result);
    cr_assert(result.out_size == size, "%zu bytes, not %zu", result.out_size, size);
    cr_assert_arr_eq(result.out, bytes, size);
}

#define ASSERT_BYTES(result, literal) assert_bytes(result, literal, sizeof(literal) - 1)

static const char dial[] = "local level = param { 'level', 0, min = 0, max = 1 }\n"
                           "return show { solid { color = 'red', opacity = level } }";

Test(render, frame_n_shows_start_plus_n_over_fps) {
    write_text("t.lua", "return show { shader { function(x, y, t) return t / 255, x, y end } }");
    ASSERT_BYTES(shell("glim render t.lua --board grid:1x1 --start 10 --fps 0.5 --frames 3 -o -"),
                 "\x0a\x80\x80\x0c\x80\x80\x0e\x80\x80");
    cr_assert(shell("glim render t.lua --board grid:1x1 --duration 0.1 -o -").out_size == 6 * 3);
}

Test(render, raw_frames_pass_through_and_end_with_their_input) {
    ASSERT_BYTES(shell("printf abcd | glim render - --raw gray8 --board grid:2x1 -o -"),
                 "aaabbbcccddd");
    ASSERT_BYTES(shell("printf abcdef | glim render - --raw rgb24 --board grid:1x1 -o -"),
                 "abcdef");
}

Test(render, a_torn_raw_frame_is_an_error_and_the_old_file_stays) {
    write_text("out.rgb", "old");
    const outcome torn =
        shell("printf abcd | glim render - --raw rgb24 --board grid:1x1 -o out.rgb");
    cr_assert(torn.status == 1);
    assert_contains(torn.err, "standard input: it ends 1 bytes into frame 1, and a frame has 3");
    cr_assert_str_eq(shell("cat out.rgb; ls -A | grep part").out, "old");
}

Test(render, an_interrupted_render_leaves_no_file) {
    const outcome result = shell(
        "glim render demo --frames 1e11 -o out.rgb --trace t --board grid:1x1 &\n"
        "while kill -0 $! && [ -z \"$(find . -name '*.part' -size +0)\" ]; do sleep 0.02; done\n"
        "kill $!; wait $!; echo $?; ls -A | grep -vE '^[.](out|err)$'");
    cr_assert_str_eq(result.out, "1\n");
}

Test(render, a_still_frame_is_named_in_the_trace_on_time_and_costs_nothing) {
    write_text("s.lua", "return show { solid { color = 'gray' } }");
    assert_succeeds(
        shell("glim render s.lua --board is31fl3733 --refresh 0 --fps 50 --frames 4 --trace t"));
    cr_assert_str_eq(
        shell("sed '1,/frame 0/d' t | awk '{ print NR == 1 ? 0 : $1 - t, $2, $3; t = $1 }'").out,
        "0 frame 1\n20000 frame 2\n20000 frame 3\n");
}

Test(render, a_slow_bus_skips_frames_and_the_clock_holds) {
    write_text("r.lua", "return show { effect { 'rainbow', speed = 2 } }");
    const outcome result =
        shell("glim render r.lua --bus-speed 100000 --duration 2 --trace t -o r.rgb &&"
              "awk '/frame/ { n++; if (!first) first = $1; last = $1; name = $3 }"
              "     END { print n, last - first, name }' t");
    assert_contains(result.err, "too slow");
    char *rest = NULL;
    const long sent = strtol(result.out, &rest, 10);
    const long span_us = strtol(rest, &rest, 10);
    cr_assert(sent < 100 && span_us < 2100000 && strtol(rest, NULL, 10) == 119, "%s", result.out);
    cr_assert_str_eq(shell("stat -c %%s r.rgb").out, text_of("%d\n", 120 * 117 * 3));
}

Test(render, set_and_recorded_events_take_effect_on_their_frames) {
    write_text("d.lua", dial);
    write_text("events", "# a comment\r\n\r\n1 SET Level 1\r\n2.5 set level 0.4\r\n");
    ASSERT_BYTES(shell("glim render d.lua --board grid:1x1 --set level=0.2 --events events --fps 1 "
                       "--frames 4 -o -"),
                 "\x33\0\0\xff\0\0\xff\0\0\x66\0\0");
}

Test(render, a_faulty_event_is_named_with_its_line) {
    write_text("d.lua", dial);
    const char *const faults[][2] = {
        {"\\n0 pres a", "e:2: \"pres\" is not"},
        {"2 tap a\\n1 tap b", "e:2: 1 s comes after 2 s"},
        {"0 tap spcae", "e:1: there is no key \"spcae\"; did you mean \"space\""},
        {"0 tap 3 4", "e:1: a place is"},
        {"0 scene night", "e:1: the show has no scene"},
        {"0 set level", "e:1: level: \"\" is not"},
        {"0 brightness 2", "e:1: brightness is"}};
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        const outcome result =
            shell("printf '%s' > e; glim render d.lua --board tkl --events e", faults[i][0]);
        cr_assert(result.status == 1);
        assert_contains(result.err, faults[i][1]);
    }
}

Test(render, a_ripple_fades_back_to_exactly_the_background_and_the_bus_falls_silent) {
    write_text("k.lua", "return show { solid { color = '#102040' }, effect { 'ripple' } }");
    write_text("events", "0.5 tap g");
    assert_succeeds(shell("glim render k.lua --board tkl --events events --duration 10 --refresh 0 "
                          "-o k.rgb --trace t"));
    size_t size = 0;
    const char *frames = read_file("k.rgb", &size);
    const size_t frame = size / 600;
    cr_assert(memcmp(frames, frames + 40 * frame, frame) != 0);
    cr_assert(memcmp(frames, frames + 599 * frame, frame) == 0);
    cr_assert_str_neq(shell("sed '1,/frame 30$/d' t | grep -c ' w '").out, "0\n");
    cr_assert_str_eq(shell("sed '1,/frame 400$/d' t | grep -vc frame").out, "0\n");
}

Test(render, a_layer_that_fails_later_fails_render_and_check) {
    write_text("f.lua", "return show { shader { function(x, y, t)\n"
                        "  if t > 1 then error('late') end return 1, 1, 1 end } }");
    for (int i = 0; i < 2; i++) {
        const outcome result = shell("glim %s f.lua", i ? "check" : "render");
        cr_assert(result.status == 1);
        assert_contains(result.err, "f.lua:2:");
    }
}

Test(render, check_reports_costs_and_where_layers_run) {
    write_text("c.lua",
               "return show {\n"
               "  shader { function(x, y, t) return x, y, 0 end, zone = 'keys' },\n"
               "  shader { function() return math.random(), 0, 0 end, zone = 'esc' },\n"
               "  breathe { zone = 'logo', rise = 0.01, hold = 0, fall = 0.01, off = 0 } }");
    const outcome result = shell("glim check c.lua --board tkl");
    assert_succeeds(result);
    assert_contains(result.out, "bus load");
    assert_contains(result.out, "peak current");
    assert_contains(result.out, "c.lua:2: shader: compiled");
    assert_contains(result.out, "c.lua:3: shader: not compiled");
    assert_contains(result.out, "c.lua:4: breathe: ");
}

Test(render, the_refresh_of_an_offloaded_show_comes_at_most_twice_a_second_as_in_play) {
    write_text("s.lua", "return show { breathe { offload = 'require' } }");
    const outcome result = shell(
        "glim render s.lua --board is31fl3733 --duration 10 --trace t && sed '1,/frame 0/d' t |"
        "awk '$2 == \"w\" { n += $1 - t > 10000; t = $1 } END { print n }'");
    const long bursts = strtol(result.out, NULL, 10);
    cr_assert(bursts >= 2 && bursts <= 20, "%ld", bursts);
}

Test(render, a_matrix_tells_every_key_of_a_keyboard_apart) {
    write_text("game.lua", "on_key(function(key) print('any', key.name) end)\n"
                           "on_key('LEFT', function() print('handled') end)\n"
                           "sequence(function() print('awaited', wait_key('up').name) end)\n"
                           "return show {}");
    const outcome result =
        shell("glim list tkl | sed '1,/^Names/d' | xargs -n1 | grep -v logo > names\n"
              "{ sed 's/^/0.1 tap /' names; echo '0.2 tap 0.5 0.5'; } > events\n"
              "glim render game.lua --board grid:1x1 --events events --duration 1 2> said\n"
              "awk '$3 == \"any\" { print $4 }' said | diff - names; grep -v any said | cut -d' ' "
              "-f3- | xargs");
    cr_assert_str_eq(result.out, "88d87\n< nil\nawaited up handled\n", "%s", result.out);
}
