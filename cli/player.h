/* A source playing on a board: it draws frames, sends them, and takes controls. When a frame is due
 * is for cli/realtime.h or cli/rehearsal.h to say. One thread uses it. */
#ifndef GLIM_CLI_PLAYER_H
#define GLIM_CLI_PLAYER_H

#include "cli/recording.h"
#include "cli/timeline.h"
#include "engine/core/fades.h"

typedef struct glim_player {
    /* To be read. */
    glim_playback playback;
    glim_venue venue;
    glim_source *source;
    glim_hardware *hardware;
    glim_output *output;     /* NULL for a board without chips. */
    const glim_frame *frame; /* The last one drawn; NULL before the first, and after a swap. */
    float brightness;
    uint64_t frames_sent;
    uint64_t zero_ns; /* The hardware's time at frame 0. */
    uint64_t swaps;   /* How often the source was replaced. */
    bool disturbed;   /* Something came from outside, so the next frame must be drawn. */

    /* To be set. */
    bool strict; /* A layer that fails ends the run, instead of being reported and dropped. */
    /* The show's clock stands or has just jumped, which no chip's engine follows, so the next frame
     * keeps its fades from them. */
    bool off_clock;
    /* Takes the place of standard error. A show that is loading calls it from its own thread. An
     * error stands until the next message; NULL withdraws it. */
    void (*listener)(void *user, const char *text, bool is_error);
    void *listener_user;
    glim_source *(*open_source)(const glim_venue *venue, glim_error *error); /* If not the usual. */

    /* Private */
    glim_recording recording;
    glim_timeline timeline;
    glim_draft journal;
    glim_control *settings; /* The last value set for each input, and the last scene. */
    size_t setting_count;
    glim_control *unwritten; /* For the journal. */
    size_t unwritten_count;
    double journal_time; /* Of its last line. */
    bool unsent;         /* A frame that changed has not been sent. */
    uint64_t next_mark;  /* The frame that the trace names next. */
    double script_until;
    bool fade_judged[GLIM_MAX_FADES];
    bool *missing; /* For each chip: it has never answered. */
    glim_color *light;
    void *output_memory;
} glim_player;

extern const glim_flag glim_event_flags[], glim_listen_flags[];

/* Start with all zero, but for `strict`. Loads what the arguments name, and opens the buses and
 * files; sends nothing. With `mirror`, real chips have a light too. Returns an exit status, after
 * saying what is wrong. Close it either way. */
int glim_player_open(glim_player *player, const glim_arguments *arguments, bool mirror);

/* Completes the files, whose pictures end at `end_seconds` after frame 0. */
bool glim_player_finish(glim_player *player, double end_seconds, glim_error *error);
void glim_player_close(glim_player *player);

/* Sets the chips up, which starts the clock. Fails if none of them answers. */
bool glim_player_set_up(glim_player *player, glim_error *error);

/* Draws the show at a time; then, unless it is late, send it as the frame of that number. */
bool glim_player_draw(glim_player *player, double time, glim_error *error);
bool glim_player_send(glim_player *player, uint64_t number, glim_error *error);

/* Takes the place of sending, for a frame that was drawn though none was needed. */
bool glim_player_end_frame(glim_player *player, uint64_t number, glim_error *error);

/* When a frame is due, on the hardware's clock. */
uint64_t glim_player_due_ns(const glim_player *player, uint64_t number);

/* Notes in the trace that the frames before this one needed nothing. */
void glim_player_rested(glim_player *player, uint64_t number);

/* The show's time up to which no frame is needed; -GLIM_NEVER if one is, whatever the time. */
double glim_player_until(const glim_player *player);

/* The chips' own needs between frames, such as a refresh or a retry: the seconds until the next,
 * and seeing to them. */
double glim_player_chores_in(const glim_player *player);
void glim_player_do_chores(glim_player *player);

/* Turns the LEDs off and shuts the chips down. */
void glim_player_darken(glim_player *player);

bool glim_player_control(glim_player *player, const glim_control *control, glim_error *error);

/* Plays another source from the next frame on, with the values and the scene that were set from
 * outside. Frees the old one. */
void glim_player_swap(glim_player *player, glim_source *source);

/* What the LEDs emit now, with white at 1. Real chips need `mirror`. */
const glim_color *glim_player_light(glim_player *player);

void glim_player_say(const glim_player *player, const char *text, bool is_error);

#endif
