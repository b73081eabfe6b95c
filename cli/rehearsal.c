#include "cli/rehearsal.h"

#include <math.h>

static uint64_t frames_to_run(const glim_player *player, double default_seconds) {
    const glim_playback *playback = &player->playback;
    const glim_source *source = player->source;
    if (playback->frame_count || source->raw) {
        return playback->frame_count ? playback->frame_count : UINT64_MAX;
    }
    const double seconds = source->pass_seconds >= 0 ? source->pass_seconds : default_seconds;
    return glim_frames_in(fmin(seconds, source->end_seconds - playback->start), playback->fps);
}

static void plan_chores(const glim_player *player, glim_rehearsal *rehearsal) {
    rehearsal->chores_at_ns = (double)glim_hardware_now_ns(player->hardware) +
                              fmax(glim_player_chores_in(player), 1e-3) * 1e9;
}

/* Lets virtual time pass, and gives the chips their refresh on the way, as a real pause would. What
 * is due within a frame of the usual length can go with that frame, if it is to be sent. */
static void wait_until(glim_player *player, glim_rehearsal *rehearsal, uint64_t time_ns,
                       bool sending) {
    while (rehearsal->chores_at_ns + (sending ? 20e6 : 0) < (double)time_ns) {
        glim_hardware_wait_until(player->hardware, (uint64_t)rehearsal->chores_at_ns);
        glim_player_do_chores(player);
        plan_chores(player, rehearsal);
    }
    glim_hardware_wait_until(player->hardware, time_ns);
}

/* Whether `play` would wake for the frame at this time. */
static bool is_needed(const glim_player *player, double time) {
    return player->source->raw || time >= glim_player_until(player) - 1e-6;
}

/* Raw frames have no clock of their own to fall behind, so each of them is sent. */
static bool play_frame(glim_player *player, glim_rehearsal *rehearsal, bool last,
                       glim_error *error) {
    const uint64_t number = rehearsal->frames++;
    const double time = player->playback.start + (double)number / player->playback.fps;
    wait_until(player, rehearsal, glim_player_due_ns(player, number), is_needed(player, time));
    rehearsal->owed |= is_needed(player, time);
    if (!glim_player_draw(player, time, error)) {
        return false;
    }
    if (rehearsal->owed && !last && !player->source->raw &&
        glim_hardware_now_ns(player->hardware) >= glim_player_due_ns(player, number + 1)) {
        rehearsal->late_frames++;
        return true;
    }
    if (!(rehearsal->owed ? glim_player_send : glim_player_end_frame)(player, number, error)) {
        return false;
    }
    if (rehearsal->owed) {
        rehearsal->owed = false;
        plan_chores(player, rehearsal);
    }
    if (rehearsal->after_frame) {
        rehearsal->after_frame(rehearsal->user, player);
    }
    return true;
}

static bool play_frames(glim_player *player, glim_rehearsal *rehearsal, glim_error *error) {
    const uint64_t count = frames_to_run(player, rehearsal->default_seconds);
    glim_raw *raw = player->source->raw;
    plan_chores(player, rehearsal);
    while (rehearsal->frames < count) {
        const glim_raw_state state = raw ? glim_raw_read(raw, true, error) : GLIM_RAW_READY;
        if (glim_interrupted()) {
            return glim_fail(error, "interrupted; no file was written");
        }
        if (state == GLIM_RAW_ENDED || state == GLIM_RAW_FAILED) {
            return state == GLIM_RAW_ENDED;
        }
        if (state == GLIM_RAW_WAITING) {
            continue;
        }
        if (raw) {
            glim_raw_advance(raw);
        }
        glim_progress(&glim_console, rehearsal->what,
                      count == UINT64_MAX ? -1 : (double)rehearsal->frames / (double)count);
        if (!play_frame(player, rehearsal, rehearsal->frames + 1 == count, error)) {
            return false;
        }
    }
    return true;
}

bool glim_rehearse(glim_player *player, glim_rehearsal *rehearsal, glim_error *error) {
    const bool played = glim_player_set_up(player, error) && play_frames(player, rehearsal, error);
    glim_progress(&glim_console, rehearsal->what, 1);
    return played;
}
