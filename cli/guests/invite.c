/* Opens the real-time loop with the guests that the command line asks for. */
#include <stdlib.h>

#include "cli/guests/guests.h"
#include "cli/touch.h"

#define MAX_KEYBOARDS 8

const glim_flag glim_realtime_flags[] = {
    {"keys", "DEVICE", "Take key presses from an input device, such as /dev/input/event3"},
    {"record", "FILE", "Write down the events, for --events to play again"},
    {"wall-clock", NULL,
     "Take the show's time from the system clock, to play in step with other hosts"},
    {"hold", NULL, "On exit leave the chips as they are, running fades included"},
    {0},
};

void *glim_guest_new(size_t size, glim_guest guest, glim_error *error) {
    glim_guest *made = calloc(1, size);
    if (made) {
        *made = guest;
    } else {
        glim_fail(error, "out of memory");
    }
    return made;
}

void glim_guest_free(glim_guest *guest, glim_realtime *loop) {
    (void)loop;
    free(guest);
}

bool glim_realtime_invite(glim_realtime *loop, glim_guest *guest) {
    if (guest) {
        loop->guests[loop->guest_count++] = guest;
    }
    return guest != NULL;
}

static bool invite_all(glim_realtime *loop, const glim_arguments *arguments, glim_error *error) {
    const glim_player *player = &loop->player;
    const glim_board *board = &player->venue.board->board;
    const char *device = NULL;
    for (size_t i = 0; (device = glim_flag_text_at(arguments, "keys", i)); i++) {
        if (!glim_realtime_invite(loop, glim_keys_guest(device, error))) {
            return false;
        }
    }
    const char *events = glim_flag_text(arguments, "events");
    const bool piped = events && !player->timeline.text;
    glim_stream *stream = player->venue.stream;
    return (!piped || glim_realtime_invite(loop, glim_pipe_guest(events, error))) &&
           (!player->source->raw || glim_realtime_invite(loop, glim_frames_guest(error))) &&
           (!stream || glim_realtime_invite(loop, glim_stream_guest(stream, error))) &&
           (!glim_board_has_touch(board) ||
            glim_realtime_invite(loop, glim_touch_guest(board, error))) &&
           glim_realtime_invite(loop, glim_machine_guest(error));
}

int glim_realtime_open(glim_realtime *loop, const glim_arguments *arguments, bool mirror) {
    if (glim_flag_text_at(arguments, "keys", MAX_KEYBOARDS)) {
        return glim_wrong_call(arguments, "--keys can be given %d times at most", MAX_KEYBOARDS);
    }
    loop->hold |= glim_flag_text(arguments, "hold") != NULL;
    loop->beat.wall_clock = glim_flag_text(arguments, "wall-clock") != NULL;
    loop->player.recording.live = true;
    const int status = glim_player_open(&loop->player, arguments, mirror);
    glim_error error;
    if (status == GLIM_EXIT_OK && !invite_all(loop, arguments, &error)) {
        return glim_failure(&error);
    }
    return status;
}
