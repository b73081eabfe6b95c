#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/e2e/studio/served.h"
#include "tests/support/ports.h"

SUITE(guards);

#define SHOW "return show { solid { color = \"red\" } }"
#define DIM "-d '{\"brightness\": 0}'"

static served studio(void) {
    write_text("show.lua", SHOW);
    return serve("glim studio show.lua --board grid:2x1");
}

static void assert_status(const char *reply, const char *status) {
    cr_assert(strncmp(reply, status, 3) == 0, "not %s: %.300s", status, reply);
}

Test(guards, nothing_is_served_without_the_token) {
    const served server = studio();
    const char *paths[] = {"/",
                           "/api/frame",
                           "/api/source",
                           "/page/main.js",
                           "/page//main.js",
                           "/page/wrong/main.js",
                           "/nothing",
                           "/?token=",
                           text_of("/?token=%.31s", server.token),
                           text_of("/?token=%s0", server.token)};
    for (size_t i = 0; i < sizeof paths / sizeof paths[0]; i++) {
        assert_status(curl(server, paths[i], ""), "401");
    }
    assert_status(curl(server, "/api/player", DIM " -H 'Authorization: Bearer wrong'"), "401");
    assert_contains(api(server, "player", NULL), "\"brightness\":1");
    assert_contains(curl(server, text_of("/?token=%s", server.token), ""), "200 <!doctype html>");
    assert_status(curl(server, text_of("/page/%s/main.js", server.token), ""), "200");
    stop(server);
}

Test(guards, a_foreign_host_or_origin_is_refused_even_with_the_token) {
    const served server = studio();
    const char *path = text_of("/api/player?token=%s", server.token);
    const char *foreign[] = {"Host: lamp.example",
                             "Host: 127.0.0.1.example",
                             "Host: localhost.example:80",
                             "Host: 192.0.2.1",
                             "Host:",
                             "Origin: http://lamp.example",
                             "Origin: null",
                             "Origin: http://127.0.0.1:1",
                             text_of("Origin: http://127.0.0.1:%u.example", server.port)};
    for (size_t i = 0; i < sizeof foreign / sizeof foreign[0]; i++) {
        assert_status(curl(server, path, text_of(DIM " -H '%s'", foreign[i])), "403");
    }
    assert_contains(
        curl(server, path, "-H 'Host: localhost:9000' -H 'Origin: http://localhost:9000'"),
        "\"brightness\":1");
    stop(server);
}

Test(guards, a_body_may_have_one_mebibyte_and_no_more) {
    const served server = studio();
    char *body = test_memory((1 << 20) + 2);
    memset(body, ' ', 1 << 20);
    body[0] = '{';
    body[1] = '}';
    assert_status(api(server, "player", body), "200");
    body[1 << 20] = ' ';
    assert_status(api(server, "player", body), "413");
    assert_status(curl(server, text_of("/api/player?token=%s", server.token),
                       DIM " -H 'Transfer-Encoding: chunked'"),
                  "411");
    memset(body, '[', 100000);
    body[100000] = '\0';
    assert_status(api(server, "player", body), "400");
    stop(server);
}

Test(guards, only_the_files_of_the_page_are_served) {
    const served server = studio();
    const char *names[] = {"../../eslint.config.js", "..%2f..%2feslint.config.js",
                           "../boards/tkl.lua", "", "none.js"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        assert_status(curl(server, text_of("/page/%s/%s", server.token, names[i]), ""), "404");
    }
    stop(server);
}

Test(guards, play_serves_no_page_and_takes_no_text) {
    write_text("show.lua", SHOW);
    const served server = serve("glim play show.lua --board grid:2x1");
    assert_status(curl(server, text_of("/?token=%s", server.token), ""), "404");
    assert_status(api(server, "source", "{\"text\": \"\", \"version\": \"\"}"), "404");
    assert_status(api(server, "save", "{\"text\": \"\", \"version\": \"\"}"), "404");
    stop(server);
}

Test(guards, each_run_has_its_own_token_and_a_weak_one_is_refused) {
    const served first = studio();
    const served second = studio();
    cr_assert(strlen(first.token) == 32 && strcmp(first.token, second.token) != 0);
    const outcome busy = shell("glim studio show.lua --api %u", first.port);
    cr_assert_eq(busy.status, 1);
    assert_contains(busy.err, "choose another");
    assert_contains(shell("GLIM_TOKEN=secret glim studio show.lua --api 0").err,
                    "GLIM_TOKEN must be 16 to 128");
    stop(first);
    stop(second);
}

/* The loop answers /api/frame itself, so a new frame shows that it goes on. */
Test(guards, clients_that_stall_hold_up_neither_frames_nor_the_end) {
    write_text("show.lua", SHOW);
    const served server = serve("glim play show.lua --board grid:128x128");
    const char *head =
        text_of(" HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n", server.token);
    const char *stalled[] = {"GET /api/fr",
                             text_of("POST /api/player%sContent-Length: 99\r\n\r\n{", head)};
    for (int i = 0; i < 10; i++) {
        cr_assert(write(connect_to(server.port, SOCK_STREAM), stalled[i % 2],
                        strlen(stalled[i % 2])) > 0);
    }
    const int deaf = connect_to(server.port, SOCK_STREAM);
    const char *request = text_of("GET /api/frame%s\r\n", head);
    for (int i = 0; i < 200; i++) { /* 20 MB of replies, which it never reads. */
        cr_assert(write(deaf, request, strlen(request)) > 0);
    }
    await_reply(server, "frame", "\"light\":\"ff0000");
    api(server, "player", "{\"brightness\": 0}");
    await_reply(server, "frame", "\"light\":\"000000");
    stop(server);
}
