/* Runs a player by the clock, and sleeps whenever nothing needs it. */
#ifndef GLIM_CLI_REALTIME_H
#define GLIM_CLI_REALTIME_H

#include "cli/player.h"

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

/* Averages over about the last second. */
typedef struct glim_pulse {
    double fps;
    double bus_load;   /* Of the busiest bus, 0..1; negative without chips, like the next. */
    double current_ma; /* Now. */
} glim_pulse;

struct glim_realtime {
    /* To be read. */
    glim_player player;
    double time; /* The show's, at the last frame. */
    bool paused;
    glim_pulse pulse;

    /* Private */
    glim_guest *guests[GLIM_MAX_GUESTS];
    size_t guest_count;
    bool hold, wall_clock, ended, watched;
    bool raw_ready;               /* The next raw frame waits for its turn. */
    double zero;                  /* glim_clock_seconds at frame 0. */
    double hardware_zero;         /* The same at the hardware's time 0. */
    double offset, frames_before; /* Frame n shows offset + (frames_before + n) / fps. */
    uint64_t next;                /* The first frame that has not been drawn or passed over. */
    double chores_at;
    double slept; /* Seconds that the machine has spent suspended. */
    struct {
        double since;
        uint64_t frames, clocks[GLIM_MAX_BUSES];
    } counted;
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
