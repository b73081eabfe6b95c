/* Ties frames to the clock on one side, and to the show's time on the other.
 *
 * Frames are counted from 0 and keep their beat, whether the show is paused or set to another time.
 * They are doubles here, so that "before the first" and "never" need no special case. */
#ifndef GLIM_CLI_METRONOME_H
#define GLIM_CLI_METRONOME_H

#include <stdbool.h>

typedef struct glim_metronome {
    double fps;
    double zero; /* glim_clock_seconds at frame 0. */
    /* Frame n shows offset + (frames_before + n) / fps. Adding whole frames first makes hosts that
     * began at different moments agree to the bit. */
    double offset, frames_before;
    bool paused;     /* Every frame shows `offset`. */
    bool wall_clock; /* frames_before counts from 1970. */
} glim_metronome;

/* Starts now; on the wall clock, at its next beat. */
void glim_metronome_start(glim_metronome *beat, double fps, double show_time);

/* Keeps to the wall clock, if it should. Returns whether a step of that clock moved the show. */
bool glim_metronome_adjust(glim_metronome *beat);

/* The frame whose turn it is at a time of glim_clock_seconds, and the reverse. */
double glim_metronome_frame(const glim_metronome *beat, double now);
double glim_metronome_due(const glim_metronome *beat, double frame);

/* What a frame shows; and the first frame that shows a time or a later one, or INFINITY. */
double glim_metronome_show_time(const glim_metronome *beat, double frame);
double glim_metronome_frame_showing(const glim_metronome *beat, double show_time);

/* Makes a frame show this time, and leaves the wall clock. */
void glim_metronome_set(glim_metronome *beat, double frame, double show_time);

#endif
