#include "cli/realtime.h"

#include <math.h>
#include <poll.h>

#include "engine/host/clock.h"
#include "engine/host/offload.h"

static double coming_frame(const glim_realtime *loop) {
    return fmax(glim_metronome_frame(&loop->beat, glim_clock_seconds()), loop->next);
}

double glim_realtime_now(const glim_realtime *loop) {
    return glim_metronome_show_time(&loop->beat, coming_frame(loop));
}

/* Fades that the chips run must be stopped, and started again in step. */
static void note_jump(glim_realtime *loop) {
    loop->player.off_clock = loop->player.disturbed = true;
}

void glim_realtime_seek(glim_realtime *loop, double time) {
    glim_metronome_set(&loop->beat, coming_frame(loop), time);
    loop->time = time;
    note_jump(loop);
}

void glim_realtime_pause(glim_realtime *loop, bool paused) {
    if (paused != loop->beat.paused) {
        const double time = paused ? glim_realtime_now(loop) : loop->time;
        loop->beat.paused = paused;
        glim_realtime_seek(loop, time);
    }
}

/* Chips may have lost power while the machine was suspended. */
static void notice_sleep(glim_realtime *loop) {
    const double slept = glim_seconds_on(CLOCK_BOOTTIME) - glim_clock_seconds();
    if (slept > loop->slept + 0.5 && loop->player.output && loop->player.frames_sent) {
        glim_output_resume(loop->player.output);
        loop->player.disturbed = true;
    }
    loop->slept = slept;
}

static bool is_watched(const glim_realtime *loop) {
    bool watched = false;
    for (size_t i = 0; i < loop->guest_count; i++) {
        watched |= loop->guests[i]->watching;
    }
    return watched;
}

/* The first frame that must be drawn, from `next` on, or INFINITY. */
static double frame_needed(const glim_realtime *loop) {
    const glim_player *player = &loop->player;
    const double until = glim_player_until(player);
    if (until == -GLIM_NEVER) {
        return loop->next;
    }
    const bool recorded = player->recording.picture_count || player->recording.frames_count;
    const bool all_wanted = player->frame && !player->source->raw &&
                            (recorded || (is_watched(loop) && glim_fade_count(player->frame) > 0));
    return fmax(loop->next,
                glim_metronome_frame_showing(&loop->beat, all_wanted ? loop->time : until));
}

/* The first frame that is not played, or INFINITY. */
static double frame_after_last(const glim_realtime *loop) {
    const glim_playback *playback = &loop->player.playback;
    const double end = loop->player.source->end_seconds;
    if (playback->frame_count) {
        return (double)playback->frame_count;
    }
    return end < GLIM_NEVER ? (double)glim_frames_in(end - playback->start, playback->fps)
                            : (double)INFINITY;
}

/* Finds whose turn it is: however late, the first and the last frame have theirs. Frames that were
 * slept through are noted as such, and emulated chips are brought up to the clock. */
static void keep_time(glim_realtime *loop, double now) {
    glim_player *player = &loop->player;
    const bool begun = player->frames_sent || player->source->raw;
    loop->turn =
        fmin(glim_metronome_frame(&loop->beat, now), begun ? frame_after_last(loop) - 1 : 0);
    const double rested = fmin(frame_needed(loop), loop->turn);
    if (player->frames_sent && rested > loop->next) {
        glim_player_rested(player, (uint64_t)rested);
        loop->next = rested;
    }
    glim_hardware_wait_until(player->hardware,
                             (uint64_t)(fmax(0, now - loop->hardware_zero) * 1e9));
}

static double serve_guests(glim_realtime *loop, double now) {
    if (is_watched(loop)) {
        glim_pulse_take(&loop->pulse, &loop->player, now);
    }
    double wake = GLIM_NEVER;
    for (size_t i = 0; i < loop->guest_count; i++) {
        wake = fmin(wake, loop->guests[i]->serve(loop->guests[i], loop, now));
    }
    return wake;
}

static void play_frame(glim_realtime *loop) {
    glim_player *player = &loop->player;
    loop->time = glim_metronome_show_time(&loop->beat, loop->turn);
    loop->next = loop->turn + 1;
    if (!glim_player_draw(player, loop->time, &loop->error) ||
        !glim_player_send(player, (uint64_t)loop->turn, &loop->error)) {
        loop->failed = loop->ending = true;
        return;
    }
    player->disturbed |=
        player->off_clock && !loop->beat.paused; /* The chips get their fades back. */
    player->off_clock = loop->beat.paused;
    if (is_watched(loop)) {
        glim_pulse_take(&loop->pulse, player, glim_clock_seconds());
    }
    for (size_t i = 0; i < loop->guest_count; i++) {
        if (loop->guests[i]->after_frame) {
            loop->guests[i]->after_frame(loop->guests[i], loop);
        }
    }
}

/* Where an emulated bus has run ahead of the clock, it is waited for, as a real one would be. */
static void sleep_until(glim_realtime *loop, double wake) {
    struct pollfd watched[GLIM_MAX_GUESTS + 1] = {{glim_interrupt_descriptor(), POLLIN}};
    for (size_t i = 0; i < loop->guest_count; i++) {
        watched[i + 1] = (struct pollfd){loop->guests[i]->descriptor, POLLIN};
    }
    const double bus_free =
        loop->hardware_zero + (double)glim_hardware_now_ns(loop->player.hardware) * 1e-9;
    const double seconds = fmin(fmax(fmax(wake, bus_free) - glim_clock_seconds(), 0), 86400);
    const struct timespec span = {(time_t)seconds, (long)((seconds - floor(seconds)) * 1e9)};
    ppoll(watched, loop->guest_count + 1, &span, NULL);
}

/* Does what is due, and sleeps until something else is. Returns false at the end. */
static bool take_turn(glim_realtime *loop) {
    glim_player *player = &loop->player;
    notice_sleep(loop);
    if (glim_metronome_adjust(&loop->beat)) {
        note_jump(loop);
    }
    const double now = glim_clock_seconds();
    keep_time(loop, now);
    const double wake = serve_guests(loop, now);

    if (loop->turn >= frame_needed(loop)) {
        play_frame(loop);
        loop->chores_at = now + glim_player_chores_in(player);
    } else if (now >= loop->chores_at) {
        glim_player_do_chores(player);
        loop->chores_at = now + glim_player_chores_in(player);
    }
    const double end = frame_after_last(loop);
    if (loop->ending || now >= glim_metronome_due(&loop->beat, end)) {
        glim_player_rested(player, player->frames_sent ? (uint64_t)loop->turn + 1 : 0);
        return false;
    }
    const double frame_due = glim_metronome_due(&loop->beat, fmin(frame_needed(loop), end));
    sleep_until(loop, fmin(fmin(wake, loop->chores_at), frame_due));
    return true;
}

static void play(glim_realtime *loop) {
    glim_player *player = &loop->player;
    loop->failed = !glim_player_set_up(player, &loop->error);
    if (loop->failed) {
        return;
    }
    loop->hardware_zero =
        glim_clock_seconds() - (double)glim_hardware_now_ns(player->hardware) * 1e-9;
    loop->time = player->playback.start;
    glim_metronome_start(&loop->beat, player->playback.fps, loop->time);
    glim_pulse_take(&loop->pulse, player, glim_clock_seconds());
    while (!glim_interrupted() && take_turn(loop)) {
    }
    if (glim_interrupted()) {
        keep_time(loop, glim_clock_seconds());
    }
}

static void dismiss_guests(glim_realtime *loop) {
    while (loop->guest_count > 0) {
        glim_guest *guest = loop->guests[--loop->guest_count];
        guest->close(guest, loop);
    }
}

int glim_realtime_run(glim_realtime *loop) {
    glim_player *player = &loop->player;
    play(loop);
    if (!loop->hold) {
        glim_player_darken(player);
    }
    dismiss_guests(loop);
    if (loop->failed) {
        glim_failure(&loop->error);
    }
    /* `play` keeps what happened up to a failure: a trace is how one finds out why. */
    if (!(loop->failed && player->strict) &&
        !glim_player_finish(player, loop->next / player->playback.fps, &loop->error) &&
        !loop->failed) {
        return glim_failure(&loop->error);
    }
    return loop->failed ? GLIM_EXIT_FAILURE : GLIM_EXIT_OK;
}

void glim_realtime_close(glim_realtime *loop) {
    dismiss_guests(loop);
    glim_player_close(&loop->player);
}
