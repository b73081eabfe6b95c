/* Runs a player on emulated chips in virtual time, as fast as it can. */
#ifndef GLIM_CLI_REHEARSAL_H
#define GLIM_CLI_REHEARSAL_H

#include "cli/player.h"

typedef struct glim_rehearsal {
    const char *what;       /* For the progress line. */
    double default_seconds; /* For a source with no length of its own. */
    void (*after_frame)(void *user, glim_player *player); /* Optional. */
    void *user;

    /* The results. */
    uint64_t frames;
    uint64_t late_frames; /* Drawn, but not sent, because the bus was still busy. */

    /* Private */
    double chores_at_ns;
    bool owed; /* A frame that was needed has not been sent. */
} glim_rehearsal;

/* Sets the chips up and plays; the last frame stays lit. */
bool glim_rehearse(glim_player *player, glim_rehearsal *rehearsal, glim_error *error);

#endif
