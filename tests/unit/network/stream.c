#include "backends/network/stream.h"
#include "engine/core/inspect.h"

#include <math.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "glim/compositor.h"
#include "tests/support/packets.h"
#include "tests/support/ports.h"
#include "tests/support/test.h"

SUITE(stream);

static const glim_led leds[] = {{0, 0}, {1, 0}};
static const glim_board board = {.leds = leds, .led_count = 2};
static glim_stream *stream;
static glim_error error;

static unsigned listen_for(const char *scheme, int type) {
    const unsigned port = free_port(type);
    stream = stream ? stream : glim_stream_create(&board, NULL, &error);
    cr_assert(glim_stream_listen(stream, text_of("%s://127.0.0.1:%u", scheme, port), &error), "%s",
              error.text);
    return port;
}

static bool deliver(int sender, message packet, double now) {
    cr_assert(write(sender, packet.bytes, packet.size) > 0);
    cr_assert(poll(&(struct pollfd){glim_stream_descriptor(stream), POLLIN}, 1, -1) == 1);
    return glim_stream_receive(stream, now);
}

static glim_compositor *compositor_of(const glim_show *show) {
    const glim_compositor_config config = {&board, show};
    const size_t size = glim_compositor_size(&config);
    glim_compositor *compositor = NULL;
    cr_assert(glim_compositor_init(&compositor, &config, test_memory(size), size) == GLIM_OK);
    return compositor;
}

static glim_compositor *stream_over_blue(void) {
    static const glim_option blue = {"color", {{0, 0, 1}}};
    static glim_layer layers[2] = {{&glim_effect_solid, .options = &blue, .option_count = 1},
                                   {&glim_effect_stream}};
    static const glim_show show = {layers, 2};
    layers[1].data = stream;
    return compositor_of(&show);
}

Test(stream, a_layer_with_no_sender_lets_the_host_sleep) {
    listen_for("ddp", SOCK_DGRAM);
    cr_assert(glim_compositor_draw(stream_over_blue(), 0)->until == GLIM_NEVER);
    glim_stream_destroy(stream);
}

static void assert_shows(glim_compositor *compositor, double now, float red, float blue) {
    glim_stream_receive(stream, now);
    glim_compositor_touch_inputs(compositor);
    const glim_frame *frame = glim_compositor_draw(compositor, now);
    cr_assert(fabsf(frame->r[0] - red) < 1e-5f && fabsf(frame->b[0] - blue) < 1e-5f,
              "at %g: %g, %g", now, frame->r[0], frame->b[0]);
}

Test(stream, the_layer_gives_way_when_the_sender_goes_quiet_and_returns_with_it) {
    const int sender = connect_to(listen_for("ddp", SOCK_DGRAM), SOCK_DGRAM);
    glim_compositor *compositor = stream_over_blue();
    assert_shows(compositor, 0, 0, 1);
    cr_assert(deliver(sender, ddp((fields){0xff0000, .flags = 1}), 10));
    assert_shows(compositor, 10, 1, 0);
    assert_shows(compositor, 14.9, 1, 0);
    assert_shows(compositor, 15.25, 0.5f, 0.5f);
    assert_shows(compositor, 15.5, 0, 1);
    deliver(sender, ddp((fields){0x330000, .flags = 1}), 20);
    assert_shows(compositor, 20, 0.2f, 0);
}

Test(stream, a_sender_that_says_goodbye_gives_way_at_once) {
    const int sender = connect_to(listen_for("e131", SOCK_DGRAM), SOCK_DGRAM);
    glim_compositor *compositor = stream_over_blue();
    deliver(sender, e131((fields){0xff0000, .universe = 1}), 0);
    deliver(sender, e131((fields){.universe = 1, .sequence = 1, .flags = 0x40}), 1);
    assert_shows(compositor, 1.5, 0, 1);
}

Test(stream, as_a_source_it_keeps_the_last_picture_of_any_port) {
    const int first = connect_to(listen_for("ddp", SOCK_DGRAM), SOCK_DGRAM);
    const int second = connect_to(listen_for("artnet", SOCK_DGRAM), SOCK_DGRAM);
    deliver(first, ddp((fields){0xff0000, .flags = 1}), 0);
    deliver(second, artnet((fields){0x0000ff}), 1);
    assert_shows(compositor_of(glim_stream_show(stream)), 1e6, 0, 1);
}

Test(stream, opc_messages_may_arrive_in_pieces_and_idle_clients_make_room) {
    const unsigned port = listen_for("opc", SOCK_STREAM);
    for (int i = 0; i < 20; i++) {
        deliver(connect_to(port, SOCK_STREAM), (message){2, {0, 0}}, i);
    }
    const int sender = connect_to(port, SOCK_STREAM);
    bool complete = deliver(sender, (message){12, {0, 255, 0, 2, 9, 9, 0, 0, 0, 3, 255, 0}}, 30);
    cr_assert_not(complete);
    complete = deliver(sender, (message){3, {51, 0, 0}}, 30);
    while (!complete) {
        complete = glim_stream_receive(stream, 30);
    }
    assert_shows(compositor_of(glim_stream_show(stream)), 30, 1, 0.2f);
    glim_stream_destroy(stream);
}

Test(stream, a_busy_port_is_an_error_and_is_free_again_afterwards) {
    const char *url = text_of("ddp://127.0.0.1:%u", listen_for("ddp", SOCK_DGRAM));
    glim_stream *other = glim_stream_create(&board, NULL, &error);
    cr_assert_not(glim_stream_listen(other, url, &error));
    assert_contains(error.text, "stop the program that has this port");
    glim_stream_destroy(stream);
    cr_assert(glim_stream_listen(other, url, &error));
    glim_stream_destroy(other);
}

Test(stream, a_wrong_url_is_explained) {
    static const char *const cases[][2] = {
        {"http://127.0.0.1", "starts with ddp://"},
        {"ddp://", "use 127.0.0.1 for programs on this machine"},
        {"ddp://:4048", "use 127.0.0.1"},
        {"ddp://lamp:4048", "\"lamp\" is no address"},
        {"ddp://127.0.0.1:70000", "up to 65535"},
        {"ddp://127.0.0.1:-1", "up to 65535"},
        {"ddp://127.0.0.1:0", "the usual one is 4048"},
        {"ddp://127.0.0.1?universe=1", "DDP has no option \"universe\""},
        {"E131://127.0.0.1/?univers=1", "did you mean \"universe\"?"},
        {"e131://127.0.0.1?universe=0", "from 1 to 63999"},
        {"e131://127.0.0.1?size=3&universe=63999", "needs 2 universes"},
        {"e131://127.0.0.1?multicast", "only at the address 0.0.0.0"},
        {"artnet://127.0.0.1?size=513", "from 1 to 512"},
        {"opc://127.0.0.1?format=rgbw", "rgb24 or gray8"},
    };
    stream = glim_stream_create(&board, NULL, &error);
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        cr_assert_not(glim_stream_listen(stream, cases[i][0], &error), "%s", cases[i][0]);
        assert_contains(error.text, cases[i][0]);
        assert_contains(error.text, cases[i][1]);
    }
}
