#include <string.h>

#include "tests/e2e/studio/served.h"
#include "tests/support/standin.h"

SUITE(editing);

#define RED "return show { solid { color = 'red' } }"
#define BLUE "return show { solid { color = 'blue' } }"

static const char *version_in(const char *reply) {
    assert_contains(reply, "\"version\":\"");
    const char *start = strstr(reply, "\"version\":\"") + 11;
    return text_of("%.*s", (int)strcspn(start, "\""), start);
}

static const char *send_text(served server, const char *route, const char *text,
                             const char *version) {
    return api(
        server, route,
        text_of("{\"text\": \"%s\", \"version\": \"%s\", \"path\": \"other.lua\"}", text, version));
}

Test(editing, a_save_replaces_the_show_alone_and_keeps_its_link_and_mode) {
    write_text("real.lua", RED);
    assert_succeeds(shell("chmod 640 real.lua && ln -s real.lua show.lua"));
    const served server = serve("glim studio show.lua --board grid:1x1");
    const char *saved = send_text(server, "save", BLUE, version_in(api(server, "source", NULL)));
    cr_assert_str_eq(version_in(saved), version_in(api(server, "source", NULL)));
    cr_assert_str_eq(read_file("real.lua", NULL), BLUE);
    cr_assert_str_eq(
        shell("stat -c '%%a %%F' real.lua show.lua; ls -A | grep -e other -e part").out,
        "640 regular file\n777 symbolic link\n");
    stop(server);
}

Test(editing, a_newer_edit_is_not_saved_over_even_with_the_same_size_and_date) {
    write_text("show.lua", RED);
    const served server = serve("glim studio show.lua --board grid:1x1");
    const char *version = version_in(api(server, "source", NULL));
    assert_succeeds(
        shell("sed s/red/tan/ show.lua >new && touch -r show.lua new && mv new show.lua"));
    assert_contains(send_text(server, "save", BLUE, version), "409 ");
    assert_contains(send_text(server, "save", BLUE, ""), "409 ");
    assert_contains(read_file("show.lua", NULL), "tan");
    cr_assert_str_empty(shell("ls -A | grep part").out);
    stop(server);
}

Test(editing, a_broken_show_opens_and_follows_its_file_once_that_is_mended) {
    write_text("show.lua", "return show {\n solid { color = } }");
    const served server = serve("glim studio show.lua --board grid:1x1");
    assert_contains(read_file("said", NULL), "show.lua:2:");
    write_text("show.lua", RED);
    await_reply(server, "frame", "ff0000");
    stop(server);
}

Test(editing, a_text_that_fails_or_never_ends_leaves_the_show_playing) {
    write_text("show.lua", RED);
    const served server = serve("glim studio show.lua --board grid:1x1");
    assert_contains(send_text(server, "source", "\\nreturn show { soild {} }", ""), "\"line\":2}");
    assert_contains(send_text(server, "source", "while true do end", ""), "422 ");
    await_reply(server, "frame", "ff0000");
    assert_contains(send_text(server, "source", BLUE, ""), "200 ");
    await_reply(server, "frame", "0000ff");
    cr_assert_str_eq(read_file("show.lua", NULL), RED);
    stop(server);
}

Test(editing, chips_on_a_bus_follow_the_editor_and_end_dark) {
    const standin bus = standin_create(1, STANDIN_BCM2835);
    glim_emulated_chip *chip = standin_add(bus, GLIM_MODEL_3733, 0x50);
    write_text("show.lua", "return show {}");
    const served server = serve("glim studio show.lua --board is31fl3733@0x50 --bus 1");
    assert_contains(send_text(server, "source", "return show { solid { color = 'white' } }", ""),
                    "200 ");
    await_reply(server, "frame", "\"light\":\"ffffff");
    standin_with(bus, cr_assert(glim_emulated_light(chip, 1, 1) > 0.12)); /* White gets 1/8. */
    stop(server);
    cr_assert_eq(glim_emulator_ma(bus.emulator), 0);
}

Test(editing, a_file_from_another_system_is_shown_as_plain_text) {
    write_text("show.lua", "\357\273\277-- caf\303\251\r\n" RED "\r\n");
    const served server = serve("glim studio show.lua --board grid:1x1");
    assert_contains(api(server, "source", NULL), "\"text\":\"-- caf\303\251\\n" RED "\\n\"");
    stop(server);
}

Test(editing, a_bundled_show_is_never_written) {
    const served server = serve("glim studio demo");
    assert_contains(api(server, "source", NULL), "\"writable\":false");
    assert_contains(send_text(server, "save", BLUE, "none"), "403 ");
    stop(server);
}

Test(editing, what_is_no_show_is_refused_with_the_reason) {
    assert_contains(shell("glim studio dmeo").err, "did you mean \"demo\"?");
    assert_contains(shell("glim studio missing/show.lua").err, "folder is missing");
    assert_contains(shell("glim studio ddp://127.0.0.1").err, "edits Lua shows");
    cr_assert_eq(shell("glim studio demo --api lamp:80").status, 2);
}

Test(editing, a_show_cannot_open_a_port) {
    write_text("show.lua", "return show { stream { 'ddp://127.0.0.1' } }");
    assert_contains(shell("glim check show.lua").err, "show.lua:1: a show cannot open a port");
    write_text("show.lua", "return show { solid { color = 'red' }, stream {} }");
    const outcome drawn = shell("glim render show.lua --board grid:1x1 --frames 1 -o a.rgb");
    assert_contains(drawn.err, "--listen");
    cr_assert(memcmp(read_file("a.rgb", NULL), "\377\0\0", 3) == 0);
}
