/* Paces raw frames from standard input: one for each turn. Those whose turn has gone by are passed
 * over; input that comes slowly is shown as it comes, and nothing is owed for the wait. */
#include <math.h>
#include <unistd.h>

#include "cli/guests/guests.h"

typedef struct frames_guest {
    glim_guest guest;
    double next_turn;
    bool ready; /* The next frame has arrived, and waits for its turn. */
} frames_guest;

static double serve(glim_guest *guest, glim_realtime *loop, double now) {
    frames_guest *frames = (frames_guest *)guest;
    glim_raw *raw = loop->player.source->raw;
    (void)now;
    if (!frames->ready) {
        frames->next_turn = fmax(frames->next_turn, loop->turn);
    }
    glim_raw_state state = glim_raw_read(raw, false, &loop->error);
    while (state == GLIM_RAW_READY && frames->next_turn <= loop->turn) {
        glim_raw_advance(raw);
        frames->next_turn++;
        loop->player.disturbed = true;
        state = glim_raw_read(raw, false, &loop->error);
    }
    frames->ready = state == GLIM_RAW_READY;
    if (!frames->ready && loop->player.disturbed) {
        frames->next_turn = loop->turn + 1;
    }
    guest->descriptor = state == GLIM_RAW_WAITING ? STDIN_FILENO : -1;
    loop->ending |= state == GLIM_RAW_ENDED || state == GLIM_RAW_FAILED;
    loop->failed |= state == GLIM_RAW_FAILED;
    return frames->ready ? glim_metronome_due(&loop->beat, frames->next_turn) : GLIM_NEVER;
}

glim_guest *glim_frames_guest(glim_error *error) {
    return glim_guest_new(sizeof(frames_guest),
                          (glim_guest){STDIN_FILENO, serve, .close = glim_guest_free}, error);
}
