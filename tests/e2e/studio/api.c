#include <string.h>
#include <unistd.h>

#include "tests/e2e/studio/served.h"

SUITE(api);

static served play(const char *show, const char *board) {
    write_text("show.lua", show);
    return serve(text_of("glim play show.lua --board %s", board));
}

/* Returns the manual's first block in a language after a heading. */
static const char *block_after(const char *heading, const char *language) {
    const char *manual = read_file(TEST_SOURCE_DIR "/docs/studio.md", NULL);
    const char *start = strchr(strstr(strstr(manual, heading), text_of("```%s\n", language)), '\n');
    return text_of("%.*s", (int)(strstr(start, "```") - start), start);
}

Test(api, the_examples_in_the_manual_work) {
    write_text("lamp.lua", block_after("## The API", "lua"));
    write_text("examples.sh", block_after("## The API", "sh"));
    const served server = serve("GLIM_TOKEN=a-token-for-the-manual glim play lamp.lua");
    cr_assert_str_eq(server.token, "$GLIM_TOKEN");
    const outcome ran =
        shell("sed s/8457/%u/ examples.sh | no_proxy='*' GLIM_TOKEN=a-token-for-the-manual sh -e",
              server.port);
    assert_succeeds(ran);
    assert_contains(ran.out,
                    "{\"name\":\"speed\",\"type\":\"number\",\"value\":1.5,\"min\":0,\"max\":2");
    assert_contains(ran.out, "\"value\":\"#00ff80\"");
    assert_contains(ran.out, "\"scenes\":[\"calm\",\"party\"]");
    assert_contains(ran.out, "\"brightness\":0.25");
    stop(server);
}

Test(api, a_recording_with_a_seek_backwards_in_it_can_be_played) {
    write_text("show.lua", "return show { solid { param { 'tint', 'red' } } }");
    const served server = serve("glim play show.lua --board grid:1x1 --start 1000 --record take");
    api(server, "inputs", "{\"tint\": \"blue\"}");
    await_reply(server, "frame", "\"light\":\"0000ff\"");
    api(server, "player", "{\"time\": 0}");
    api(server, "inputs", "{\"tint\": \"lime\"}");
    await_reply(server, "frame", "\"light\":\"00ff00\"");
    stop(server);
    assert_succeeds(shell("glim render show.lua --events take --frames 1"));
}

Test(api, inputs_scenes_and_brightness_change_the_light) {
    const served server = play("return show { scenes { transition = 'cut',\n"
                               "  scene { 'one', solid { color = param { 'tint', 'red' } } },\n"
                               "  scene { 'two', solid { color = 'white' } } } }",
                               "grid:1x1");
    await_reply(server, "frame", "\"light\":\"ff0000\"");
    assert_contains(api(server, "inputs", "{\"tint\": \"blue\"}"), "200 {}");
    await_reply(server, "frame", "\"light\":\"0000ff\"");
    api(server, "player", "{\"scene\": \"two\", \"brightness\": 0.5}");
    await_reply(server, "frame", "\"light\":\"bcbcbc\""); /* Half the light is 188 in sRGB. */
    assert_contains(api(server, "show", NULL), "\"scene\":\"two\"");
    stop(server);
}

Test(api, a_wrong_request_is_explained_and_changes_nothing) {
    static const char *const cases[][3] = {
        {"inputs", "{\"speed\": 2, \"sped\": 1}", "did you mean \\\"speed\\\"?"},
        {"inputs", "{\"speed\": \"fast\"}", "not a number"},
        {"inputs", "{\"speed\": 1e999}", "not a number"},
        {"inputs", "{\"speed\": [1]}", "must be a number, true, false, or text"},
        {"inputs", "{\"speed\": 2,}", "must be a JSON object"},
        {"inputs", "{\"speed\": \"2\\u0000x\"}", "U+0000"},
        {"inputs", "", "must be a JSON object"},
        {"player", "{\"brightness\": 0, \"scene\": \"none\"}", "no scene"},
        {"player", "{\"brightness\": 50}", "from 0 to 1"},
        {"player", "{\"brightnes\": 0}", "did you mean \\\"brightness\\\"?"},
        {"player", "{\"paused\": 1}", "true or false"},
        {"keys", "{\"led\": 2}", "from 0 to 1"},
        {"keys", "{\"x\": 0.5}", "give one of"},
        {"keys", "{\"key\": \"\377<\"}", "no key \\\"?<\\\""},
        {"frame", "{}", "takes GET"},
        {"input", "{}", "did you mean \\\"/api/inputs\\\"?"},
    };
    const served server = play("param { 'speed', 1, min = 0, max = 2 } return show {}", "grid:2x1");
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *reply = api(server, cases[i][0], cases[i][1]);
        cr_assert(reply[0] == '4', "%s", reply);
        assert_contains(reply, cases[i][2]);
    }
    assert_contains(api(server, "show", NULL), "\"value\":1,");
    assert_contains(api(server, "player", NULL), "\"brightness\":1,");
    stop(server);
}

Test(api, keys_arrive_by_name_number_and_place) {
    const served server = play("on_key(function(key) print('down ' .. key.name) end)\n"
                               "on_release(function(key) print('up ' .. key.name) end)\n"
                               "return show {}",
                               "tkl");
    api(server, "keys", "{\"key\": \"W\", \"down\": true}");
    await_reply(server, "show", "down w");
    api(server, "keys", "{\"led\": 1}");
    await_reply(server, "show", "up f1");
    api(server, "keys", "{\"x\": 0, \"y\": 0, \"down\": true}");
    await_reply(server, "show", "down esc");
    stop(server);
}

Test(api, a_paused_show_is_drawn_at_the_time_that_is_set) {
    const served server = play(
        "return show { shader { function(x, y, t) return step(1000, t), 0, 1 end } }", "grid:1x1");
    api(server, "player", "{\"paused\": true, \"time\": 1000}");
    await_reply(server, "frame", "\"light\":\"ff00ff\"");
    api(server, "player", "{\"time\": 999.99}");
    await_reply(server, "frame", "\"light\":\"0000ff\"");
    assert_contains(api(server, "player", NULL), "\"time\":999.99,\"paused\":true");
    stop(server);
}

Test(api, a_pause_takes_a_fade_back_from_its_chip) {
    const served server = play("return show { breathe { color = 'blue', rise = 0.21, hold = 0, "
                               "fall = 0.21, off = 0.21 } }",
                               "tkl");
    await_reply(server, "show", "\"runs\":\"chip\"");
    api(server, "player", "{\"paused\": true, \"time\": 630.21}"); /* The top of a breath. */
    await_reply(server, "frame", "\"light\":\"0000ff");
    for (int look = 0; look < 8; look++) {
        usleep(40000);
        assert_contains(api(server, "frame", NULL), "\"light\":\"0000ff");
    }
    stop(server);
}

Test(api, each_layer_says_where_it_runs) {
    const served server = play("return show {\n"
                               "  shader { function(x, y, t) return x, y, 0 end },\n"
                               "  shader { function(x, y, t) return math.random(), 0, 0 end },\n"
                               "  group { effect { 'rainbow' } },\n"
                               "  breathe { zone = 'logo', color = 'blue', rise = 1.68, hold = "
                               "0.42, fall = 1.68, off = 0.84 },\n"
                               "}",
                               "tkl");
    await_reply(server, "show", "\"line\":5,\"runs\":\"chip\"");
    const char *reply = api(server, "show", NULL);
    assert_contains(reply, "\"line\":2,\"runs\":\"compiled\"");
    assert_contains(reply, "\"line\":3,\"runs\":\"lua\",\"remark\":\"show.lua:3: ");
    assert_contains(reply, "\"effect\":\"rainbow\",\"line\":4,\"runs\":\"native\"");
    stop(server);
}
