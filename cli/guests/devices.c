/* Guests that pass on what a keyboard, a touch panel or the network brings. */
#include <stdlib.h>

#include "backends/linux/keys.h"
#include "cli/guests/guests.h"
#include "cli/touch.h"
#include "engine/core/inspect.h"

typedef struct device_guest {
    glim_guest guest;
    void *device;
} device_guest;

static void *device_of(glim_guest *guest) { return ((device_guest *)guest)->device; }

static glim_guest *new_guest(glim_guest guest, void *device, glim_error *error) {
    device_guest *made = glim_guest_new(sizeof *made, guest, error);
    if (made) {
        made->device = device;
    }
    return (glim_guest *)made;
}

static double serve_keys(glim_guest *guest, glim_realtime *loop, double now) {
    (void)now;
    glim_key_event event;
    while (glim_keys_next(device_of(guest), &event)) {
        glim_control control = {.action = event.down ? GLIM_PRESS : GLIM_RELEASE};
        snprintf(control.name, sizeof control.name, "%s", event.name);
        glim_player_control(&loop->player, &control, &(glim_error){0});
    }
    return GLIM_NEVER;
}

static void close_keys(glim_guest *guest, glim_realtime *loop) {
    glim_keys_close(device_of(guest));
    glim_guest_free(guest, loop);
}

glim_guest *glim_keys_guest(const char *device, glim_error *error) {
    glim_keys *keys = glim_keys_open(device, error);
    glim_guest *guest =
        keys ? new_guest((glim_guest){glim_keys_fd(keys), serve_keys, .close = close_keys}, keys,
                         error)
             : NULL;
    if (keys && !guest) {
        glim_keys_close(keys);
    }
    return guest;
}

static double serve_stream(glim_guest *guest, glim_realtime *loop, double now) {
    if (glim_stream_receive(device_of(guest), now)) {
        glim_compositor_touch_inputs(loop->player.source->compositor);
        loop->player.disturbed = true;
    }
    return GLIM_NEVER;
}

glim_guest *glim_stream_guest(glim_stream *stream, glim_error *error) {
    return new_guest(
        (glim_guest){glim_stream_descriptor(stream), serve_stream, .close = glim_guest_free},
        stream, error);
}

static double serve_touch(glim_guest *guest, glim_realtime *loop, double now) {
    glim_player *player = &loop->player;
    player->disturbed |=
        glim_touches_poll(device_of(guest), player->output, player->source->compositor,
                          (uint32_t)(glim_hardware_now_ns(player->hardware) / 1000000));
    return now + GLIM_TOUCH_POLL_MS / 1e3;
}

static void close_touch(glim_guest *guest, glim_realtime *loop) {
    free(device_of(guest));
    glim_guest_free(guest, loop);
}

glim_guest *glim_touch_guest(const glim_board *board, glim_error *error) {
    glim_touches *touches = glim_touches_new(board);
    glim_guest *guest =
        touches ? new_guest((glim_guest){-1, serve_touch, .close = close_touch}, touches, error)
                : NULL;
    if (!guest) {
        free(touches);
        glim_fail(error, "out of memory");
    }
    return guest;
}
