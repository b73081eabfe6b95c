#include "cli/metronome.h"

#include <math.h>

#include "engine/host/clock.h"

#define SLACK_FRAMES 1e-6 /* So that rounding never costs a whole frame. */

static bool join_wall_clock(glim_metronome *beat, double (*to_whole)(double)) {
    const double wall_at_zero = glim_seconds_on(CLOCK_REALTIME) - glim_clock_seconds() + beat->zero;
    const double frames = to_whole(wall_at_zero * beat->fps);
    const bool moved = frames != beat->frames_before;
    beat->frames_before = frames;
    beat->zero += frames / beat->fps - wall_at_zero;
    return moved;
}

void glim_metronome_start(glim_metronome *beat, double fps, double show_time) {
    beat->fps = fps;
    beat->zero = glim_clock_seconds();
    beat->offset = show_time;
    if (beat->wall_clock) {
        join_wall_clock(beat, ceil);
    }
}

bool glim_metronome_adjust(glim_metronome *beat) {
    return beat->wall_clock && join_wall_clock(beat, round);
}

double glim_metronome_frame(const glim_metronome *beat, double now) {
    return floor((now - beat->zero) * beat->fps + SLACK_FRAMES);
}

double glim_metronome_due(const glim_metronome *beat, double frame) {
    return beat->zero + frame / beat->fps;
}

double glim_metronome_show_time(const glim_metronome *beat, double frame) {
    return beat->offset + (beat->paused ? 0 : (beat->frames_before + frame) / beat->fps);
}

double glim_metronome_frame_showing(const glim_metronome *beat, double show_time) {
    if (beat->paused) {
        return (double)INFINITY;
    }
    return ceil((show_time - beat->offset) * beat->fps - beat->frames_before - SLACK_FRAMES);
}

void glim_metronome_set(glim_metronome *beat, double frame, double show_time) {
    beat->wall_clock = false;
    beat->frames_before = -frame;
    beat->offset = show_time;
}
