/* Runs a player by the clock, and sleeps whenever nothing needs it. */
#ifndef GLIM_CLI_REALTIME_H
#define GLIM_CLI_REALTIME_H

#include "cli/metronome.h"
#include "cli/pulse.h"

#define GLIM_MAX_GUESTS 24

typedef struct glim_realtime glim_realtime;

/* Something that shares the loop, such as the terminal, a keyboard or a server. Make it the first
 * member of your own struct. Its functions run on the loop's thread and must not wait. */
typedef struct glim_guest {
    int descriptor; /* The loop wakes when it is readable; -1 for none. It may be changed. */
    /* Called at every wake, before any frame. Returns the time on glim_clock_seconds at which it
     * must be called even without input, or GLIM_NEVER. */
    double (*serve)(struct glim_guest *guest, glim_realtime *loop, double now);
    void (*after_frame)(struct glim_guest *guest, glim_realtime *loop); /* Optional. */
    void (*close)(struct glim_guest *guest, glim_realtime *loop);       /* Frees it. */
    bool watching; /* It shows the light, so it needs frames also while only the chips move it. */
} glim_guest;

struct glim_realtime {
    /* To be read. */
    glim_player player;
    glim_metronome beat;
    glim_pulse pulse;
    double turn; /* The frame whose turn it is. */
    double time; /* The show's, at the last frame. */

    /* To be set. */
    bool hold;   /* The chips stay lit at the end. */
    bool ending; /* This turn is the last. */
    bool failed; /* For the reason in `error`. */
    glim_error error;

    /* Private */
    glim_guest *guests[GLIM_MAX_GUESTS];
    size_t guest_count;
    double next;          /* The first frame that has not been drawn or passed over. */
    double hardware_zero; /* glim_clock_seconds at the hardware's time 0. */
    double chores_at;
    double slept; /* Seconds that the machine has spent suspended. */
};

extern const glim_flag glim_realtime_flags[];

/* Start with all zero, but for the player's `strict`. Opens the player, and invites the guests that
 * the options ask for. Returns an exit status, after saying what is wrong. Close it either way. */
int glim_realtime_open(glim_realtime *loop, const glim_arguments *arguments, bool mirror);

/* Takes the guest over. NULL gives false, so that a guest's failure to open can be passed on. */
bool glim_realtime_invite(glim_realtime *loop, glim_guest *guest);

/* Plays until the end, or a signal; then leaves the chips dark or as they are, and completes the
 * files. Returns an exit status, after saying what went wrong. */
int glim_realtime_run(glim_realtime *loop);
void glim_realtime_close(glim_realtime *loop);

/* The show's time now, which a frame drawn at once would have. */
double glim_realtime_now(const glim_realtime *loop);

/* Stops or restarts the show's clock, or sets it. Frames are still drawn when something changes. */
void glim_realtime_pause(glim_realtime *loop, bool paused);
void glim_realtime_seek(glim_realtime *loop, double time);

#endif
