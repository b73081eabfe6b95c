#include "cli/realtime.h"

#include <math.h>
#include <poll.h>
#include <unistd.h>

#include "engine/host/clock.h"
#include "engine/host/offload.h"

static double frame_due(const glim_realtime *loop, double frame) {
    return loop->zero + frame / loop->player.playback.fps;
}

/* The frame whose turn it is. Before frame 0 that is a negative one. */
static double frame_at(const glim_realtime *loop, double now) {
    return floor((now - loop->zero) * loop->player.playback.fps + 1e-6);
}

static double show_time(const glim_realtime *loop, double frame) {
    const double fps = loop->player.playback.fps;
    if (loop->paused) {
        return loop->time;
    }
    /* Whole frames are added first, so that hosts that began at different moments agree to the bit.
     */
    return loop->offset + (loop->frames_before + frame) / fps;
}

double glim_realtime_now(const glim_realtime *loop) {
    return show_time(loop, fmax(frame_at(loop, glim_clock_seconds()), (double)loop->next));
}

void glim_realtime_seek(glim_realtime *loop, double time) {
    loop->wall_clock = false;
    loop->frames_before = -fmax(frame_at(loop, glim_clock_seconds()), (double)loop->next);
    loop->time = loop->offset = time;
    loop->player.off_clock = true;
    loop->player.disturbed = true;
}

void glim_realtime_pause(glim_realtime *loop, bool paused) {
    if (paused != loop->paused) {
        loop->paused = paused;
        glim_realtime_seek(loop, loop->time);
    }
}

/* Keeps frames on the wall clock's grid. A step of that clock moves the show, but not --duration.
 */
static void follow_wall_clock(glim_realtime *loop) {
    const double fps = loop->player.playback.fps;
    const double wall_at_zero = glim_seconds_on(CLOCK_REALTIME) - glim_clock_seconds() + loop->zero;
    const double frames =
        loop->player.frames_sent ? round(wall_at_zero * fps) : ceil(wall_at_zero * fps);
    loop->player.disturbed |= frames != loop->frames_before;
    loop->frames_before = frames;
    loop->zero += frames / fps - wall_at_zero;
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

static void take_pulse(glim_realtime *loop, double now) {
    glim_player *player = &loop->player;
    glim_emulated_board *emulated = glim_hardware_emulated(player->hardware);
    if (player->output && loop->watched) {
        loop->pulse.current_ma =
            emulated ? glim_emulated_board_ma(emulated) : (double)glim_output_ma(player->output);
    }
    const double seconds = now - loop->counted.since;
    if (seconds < 1) {
        return;
    }
    loop->pulse.fps = (double)(player->frames_sent - loop->counted.frames) / seconds;
    for (size_t bus = 0; player->output && bus < glim_hardware_bus_count(player->hardware); bus++) {
        const uint64_t clocks = glim_hardware_clocks(player->hardware, bus);
        const double load = (double)(clocks - loop->counted.clocks[bus]) / seconds /
                            glim_hardware_speed_hz(player->hardware, bus);
        loop->pulse.bus_load = fmin(1, bus ? fmax(load, loop->pulse.bus_load) : load);
        loop->counted.clocks[bus] = clocks;
    }
    loop->counted.since = now;
    loop->counted.frames = player->frames_sent;
}

/* Emulated chips keep virtual time. It is brought up to the clock, and where their traffic has run
 * ahead of it, the clock is waited for, as it would be on a real bus. */
static double hardware_time(const glim_realtime *loop) {
    const glim_player *player = &loop->player;
    return loop->hardware_zero + (double)glim_hardware_now_ns(player->hardware) * 1e-9;
}

static void catch_up(glim_realtime *loop, double now) {
    if (!glim_hardware_is_real(loop->player.hardware) || loop->watched) {
        glim_hardware_wait_until(loop->player.hardware,
                                 (uint64_t)(fmax(0, now - loop->hardware_zero) * 1e9));
    }
}

/* The first frame that must be drawn, from `next` on. */
static double frame_needed(const glim_realtime *loop) {
    const glim_player *player = &loop->player;
    const double until = glim_player_until(player);
    const bool recorded = player->recording.picture_count || player->recording.frames_count;
    const bool moving = loop->watched && player->frame && glim_fade_count(player->frame) > 0;
    if (until == -GLIM_NEVER || (!player->source->raw && !loop->paused && (recorded || moving))) {
        return (double)loop->next;
    }
    if (loop->paused || until > 1e15) {
        return INFINITY;
    }
    const double frame = (until - loop->offset) * player->playback.fps - loop->frames_before;
    return fmax((double)loop->next, ceil(frame - 1e-6));
}

/* The first frame that is not played. */
static double frame_after_last(const glim_realtime *loop) {
    const glim_playback *playback = &loop->player.playback;
    const double end = loop->player.source->end_seconds;
    if (playback->frame_count) {
        return (double)playback->frame_count;
    }
    return end < GLIM_NEVER ? (double)glim_frames_in(end - playback->start, playback->fps)
                            : (double)INFINITY;
}

/* Reads the raw frame for this turn, passing over those whose turn has gone by. Input that comes
 * slowly is shown as it comes, and nothing is owed for the wait. */
static bool take_raw_frames(glim_realtime *loop, double frame, glim_error *error) {
    glim_raw *raw = loop->player.source->raw;
    double turns =
        loop->raw_ready ? frame - (double)loop->next + 1 : fmin(1, frame - (double)loop->next + 1);
    glim_raw_state state = glim_raw_read(raw, false, error);
    for (; state == GLIM_RAW_READY && turns > 0; turns--) {
        glim_raw_advance(raw);
        loop->player.disturbed = true;
        state = glim_raw_read(raw, false, error);
    }
    loop->raw_ready = state == GLIM_RAW_READY;
    loop->ended = state == GLIM_RAW_ENDED;
    return state != GLIM_RAW_FAILED;
}

static bool play_frame(glim_realtime *loop, double frame, glim_error *error) {
    glim_player *player = &loop->player;
    loop->time = show_time(loop, frame);
    loop->next = (uint64_t)frame + 1;
    if (!glim_player_draw(player, loop->time, error) ||
        !glim_player_send(player, (uint64_t)frame, error)) {
        return false;
    }
    player->disturbed |= player->off_clock && !loop->paused; /* The chips get their fades back. */
    player->off_clock = loop->paused;
    take_pulse(loop, glim_clock_seconds());
    for (size_t i = 0; i < loop->guest_count; i++) {
        if (loop->guests[i]->after_frame) {
            loop->guests[i]->after_frame(loop->guests[i], loop);
        }
    }
    return true;
}

static double serve_guests(glim_realtime *loop, double now) {
    double wake = GLIM_NEVER;
    loop->watched = false;
    for (size_t i = 0; i < loop->guest_count; i++) {
        wake = fmin(wake, loop->guests[i]->serve(loop->guests[i], loop, now));
        loop->watched |= loop->guests[i]->watching;
    }
    return wake;
}

static void sleep_until(glim_realtime *loop, double wake) {
    struct pollfd watched[GLIM_MAX_GUESTS + 2] = {{glim_interrupt_descriptor(), POLLIN}};
    const bool wants_frames = loop->player.source->raw && !loop->raw_ready && !loop->ended;
    watched[1] = (struct pollfd){wants_frames ? STDIN_FILENO : -1, POLLIN};
    for (size_t i = 0; i < loop->guest_count; i++) {
        watched[i + 2] = (struct pollfd){loop->guests[i]->descriptor, POLLIN};
    }
    const double seconds = fmin(fmax(wake - glim_clock_seconds(), 0), 86400);
    const struct timespec span = {(time_t)seconds, (long)((seconds - floor(seconds)) * 1e9)};
    ppoll(watched, loop->guest_count + 2, &span, NULL);
}

/* Does what is due, and sleeps until something else is. */
static bool turn(glim_realtime *loop, glim_error *error) {
    glim_player *player = &loop->player;
    notice_sleep(loop);
    if (loop->wall_clock) {
        follow_wall_clock(loop);
    }
    const double now = glim_clock_seconds();
    const double end = frame_after_last(loop);
    /* However late it is, the first and the last frame are shown. */
    const double frame =
        fmin(frame_at(loop, now), player->frames_sent || player->source->raw ? end - 1 : 0);
    const double rested = fmin(frame_needed(loop), frame);
    if (player->frames_sent && rested > (double)loop->next && !loop->raw_ready) {
        glim_player_rested(player, (uint64_t)rested);
        loop->next = (uint64_t)rested;
    }
    catch_up(loop, now);
    take_pulse(loop, now);
    double wake = serve_guests(loop, now);
    if (player->source->raw && !take_raw_frames(loop, frame, error)) {
        return false;
    }
    const bool starved = player->source->raw && !player->frame && !player->disturbed;
    const double chores_at = loop->chores_at;
    if (!starved && frame >= frame_needed(loop)) {
        if (!play_frame(loop, frame, error)) {
            return false;
        }
        loop->chores_at = now + glim_player_chores_in(player);
    } else if (now >= chores_at) {
        glim_player_do_chores(player);
        loop->chores_at = now + glim_player_chores_in(player);
    }
    if (now >= frame_due(loop, end) || (loop->ended && !player->disturbed)) {
        loop->ended = true;
        glim_player_rested(player, (uint64_t)(frame + 1));
        return true;
    }
    loop->ended = false;
    const double needed = loop->raw_ready ? (double)loop->next
                          : starved       ? (double)INFINITY
                                          : frame_needed(loop);
    wake = fmin(fmin(wake, loop->chores_at), frame_due(loop, fmin(needed, end)));
    sleep_until(loop, fmax(wake, hardware_time(loop)));
    return true;
}

static bool play(glim_realtime *loop, glim_error *error) {
    glim_player *player = &loop->player;
    if (!glim_player_set_up(player, error)) {
        return false;
    }
    loop->counted.since = loop->zero = glim_clock_seconds();
    loop->hardware_zero = loop->zero - (double)glim_hardware_now_ns(player->hardware) * 1e-9;
    loop->time = loop->offset = player->playback.start;
    loop->pulse = (glim_pulse){-1, -1, -1};
    player->disturbed = !player->source->raw;
    bool going = true;
    while (going && !loop->ended && !glim_interrupted()) {
        going = turn(loop, error);
    }
    return going;
}

static void dismiss_guests(glim_realtime *loop) {
    while (loop->guest_count > 0) {
        glim_guest *guest = loop->guests[--loop->guest_count];
        guest->close(guest, loop);
    }
}

int glim_realtime_run(glim_realtime *loop) {
    glim_player *player = &loop->player;
    glim_error error;
    const bool played = play(loop, &error);
    if (!loop->hold) {
        glim_player_darken(player);
    }
    dismiss_guests(loop);
    if (!played) {
        glim_failure(&error);
        if (player->strict) {
            return GLIM_EXIT_FAILURE;
        }
    }
    /* What happened up to a failure is kept: a trace is how one finds out why. */
    if (!glim_player_finish(player, (double)loop->next / player->playback.fps, &error) && played) {
        return glim_failure(&error);
    }
    return played ? GLIM_EXIT_OK : GLIM_EXIT_FAILURE;
}

void glim_realtime_close(glim_realtime *loop) {
    dismiss_guests(loop);
    glim_player_close(&loop->player);
}
