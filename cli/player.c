#include "cli/player.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/names.h"
#include "engine/host/offload.h"

/* A chip that misses its set-up gets this long to answer before anything is said. */
#define PATIENCE_NS 500000000u

/* A time written with six decimals still belongs to the frame that it was rounded from. */
#define EVENT_SLACK 1e-6

void glim_player_say(const glim_player *player, const char *text, bool is_error) {
    if (player->listener) {
        player->listener(player->listener_user, text, is_error);
    } else if (text) {
        glim_warn(&glim_console, "%s", text);
    }
}

/* Returns false if the error ends the run. */
static bool tolerate(const glim_player *player, const glim_error *error) {
    if (!player->strict) {
        glim_player_say(player, error->text, true);
    }
    return !player->strict;
}

static void report_chips(glim_player *player) {
    glim_notice notice;
    while (glim_output_take_notice(player->output, &notice)) {
        glim_error message;
        glim_hardware_explain(player->hardware, &notice, &message);
        glim_player_say(player, message.text, notice.status != GLIM_OK);
        player->missing[notice.chip] &= notice.status != GLIM_OK;
    }
}

double glim_player_chores_in(const glim_player *player) {
    uint32_t wait_ms = GLIM_WAIT_FOREVER;
    for (size_t bus = 0; player->output && bus < glim_output_bus_count(player->output); bus++) {
        const uint32_t own = glim_output_wait_ms(player->output, bus);
        wait_ms = own < wait_ms ? own : wait_ms;
    }
    return wait_ms == GLIM_WAIT_FOREVER ? GLIM_NEVER : wait_ms / 1e3;
}

void glim_player_do_chores(glim_player *player) {
    if (player->output) {
        glim_hardware_flush(player->hardware, player->output);
        report_chips(player);
        player->disturbed |= !glim_output_settled(player->output);
    }
}

static size_t count_missing(glim_player *player) {
    size_t count = 0;
    for (size_t i = 0; i < player->venue.board->board.chip_count; i++) {
        player->missing[i] = glim_output_driver(player->output, i)->status != GLIM_OK;
        count += player->missing[i];
    }
    return count;
}

bool glim_player_set_up(glim_player *player, glim_error *error) {
    glim_hardware *hardware = player->hardware;
    if (player->output) {
        const uint64_t give_up_ns = glim_hardware_now_ns(hardware) + PATIENCE_NS;
        glim_hardware_flush(hardware, player->output);
        while (count_missing(player) && glim_hardware_now_ns(hardware) < give_up_ns) {
            const double wait = fmin(glim_player_chores_in(player), 0.1);
            glim_hardware_wait_until(hardware,
                                     glim_hardware_now_ns(hardware) + (uint64_t)(wait * 1e9));
            glim_hardware_flush(hardware, player->output);
        }
        report_chips(player);
        if (count_missing(player) == player->venue.board->board.chip_count) {
            return glim_fail_at(error, player->playback.board, 0,
                                "none of its chips could be set up");
        }
    }
    player->zero_ns = glim_hardware_now_ns(hardware);
    return true;
}

static bool play_timeline(glim_player *player, double time, glim_error *error) {
    glim_timeline *timeline = &player->timeline;
    for (; timeline->waiting && timeline->time <= time + EVENT_SLACK;
         glim_timeline_next(timeline)) {
        /* A key that was pressed well before --start is not pressed at the start. */
        if (timeline->control.action <= GLIM_TAP &&
            timeline->time < player->playback.start - 1 / player->playback.fps) {
            continue;
        }
        if (!glim_player_control(player, &timeline->control, error)) {
            glim_fail_at(error, timeline->path, timeline->line, "%s", error->text);
            if (!tolerate(player, error)) {
                return false;
            }
        }
    }
    return true;
}

/* The controls since the last frame get this frame's time, so that a replay draws the same frames.
 * A recording must be in order of time, so after a seek backwards they keep the latest time. */
static void write_journal(glim_player *player, double time) {
    for (size_t i = 0; i < player->unwritten_count; i++) {
        player->journal_time = fmax(player->journal_time, time);
        glim_control_print(player->journal.stream, &player->unwritten[i], player->journal_time);
    }
    player->unwritten_count = 0;
}

bool glim_player_draw(glim_player *player, double time, glim_error *error) {
    glim_source *source = player->source;
    if (!play_timeline(player, time, error)) {
        return false;
    }
    write_journal(player, time);
    player->disturbed = false;
    player->script_until =
        source->script ? glim_script_advance(source->script, source->compositor, time) : GLIM_NEVER;
    const bool first = !player->frame; /* A source that was tried sees no change in it. */
    player->frame = glim_compositor_draw(source->compositor, time);
    glim_frame frame = *player->frame;
    frame.changed |= first;
    player->unsent |= frame.changed;
    while (source->script && glim_script_take_error(source->script, error)) {
        if (!tolerate(player, error)) {
            return false;
        }
    }
    return glim_recording_add_frame(&player->recording, &frame, error);
}

/* Judges each fade that requires a chip, the first time that it takes part in a frame. */
static bool judge_fades(glim_player *player, glim_error *error) {
    for (size_t i = 0; i < glim_fade_count(player->frame); i++) {
        glim_fade_report report;
        if (player->fade_judged[i] ||
            !glim_fade_explain(player->output, player->frame, i, &report)) {
            continue;
        }
        if (report.unmet && report.passing && player->frames_sent > 0) {
            continue; /* A transition, say, is in the way for now. */
        }
        player->fade_judged[i] = true;
        if (report.unmet) {
            const glim_layer_origin *origin = glim_script_origin(report.layer);
            glim_fail_at(error, origin->file, origin->line, "offload = \"require\": %s",
                         report.text);
            if (player->frames_sent == 0 || !tolerate(player, error)) {
                return false;
            }
        }
    }
    return true;
}

uint64_t glim_player_due_ns(const glim_player *player, uint64_t number) {
    return player->zero_ns +
           (uint64_t)fmin((double)number * 1e9 / player->playback.fps + 0.5, 9e18);
}

void glim_player_rested(glim_player *player, uint64_t number) {
    for (; player->playback.hardware.trace && player->next_mark < number; player->next_mark++) {
        glim_hardware_end_frame(player->hardware, player->next_mark,
                                glim_player_due_ns(player, player->next_mark));
    }
}

bool glim_player_end_frame(glim_player *player, uint64_t number, glim_error *error) {
    glim_hardware_end_frame(player->hardware, number, glim_hardware_now_ns(player->hardware));
    player->next_mark = number + 1;
    player->frames_sent++;
    return player->recording.picture_count == 0 ||
           glim_recording_add_light(&player->recording, glim_player_light(player),
                                    (double)number / player->playback.fps, error);
}

bool glim_player_send(glim_player *player, uint64_t number, glim_error *error) {
    glim_frame frame = *player->frame;
    frame.changed = player->unsent; /* Since the last one that was not late. */
    player->unsent = player->off_clock;
    if (player->off_clock) {
        frame.fades = NULL;
        frame.changed = true;
    }
    if (player->output) {
        glim_output_set_brightness(player->output, player->brightness);
        do {
            glim_output_submit(player->output, &frame);
            glim_hardware_flush(player->hardware, player->output);
        } while (!glim_output_settled(player->output));
        report_chips(player);
    }
    return (player->off_clock || judge_fades(player, error)) &&
           glim_player_end_frame(player, number, error);
}

double glim_player_until(const glim_player *player) {
    if (!player->frame && player->source->raw && !player->disturbed) {
        return GLIM_NEVER; /* There is nothing to show before the first raw frame. */
    }
    if (player->disturbed || !player->frame) {
        return -GLIM_NEVER;
    }
    double until = player->output ? glim_output_until(player->output) : player->frame->until;
    until = player->source->raw ? GLIM_NEVER : fmin(until, player->script_until);
    return player->timeline.waiting ? fmin(until, player->timeline.time - EVENT_SLACK) : until;
}

void glim_player_darken(glim_player *player) {
    if (player->output) {
        glim_output_suspend(player->output);
        glim_hardware_flush(player->hardware, player->output);
    }
}

static bool append(glim_control **list, size_t *count, const glim_control *control) {
    glim_control *grown = realloc(*list, (*count + 1) * sizeof *grown);
    if (grown) {
        grown[(*count)++] = *control;
        *list = grown;
    }
    return grown != NULL;
}

static bool remember(glim_player *player, const glim_control *control) {
    for (size_t i = 0; i < player->setting_count; i++) {
        glim_control *old = &player->settings[i];
        if (old->action == control->action &&
            (old->action == GLIM_SCENE || glim_name_equal(old->name, control->name))) {
            *old = *control;
            return true;
        }
    }
    return append(&player->settings, &player->setting_count, control);
}

bool glim_player_control(glim_player *player, const glim_control *control, glim_error *error) {
    if (control->action == GLIM_BRIGHTNESS) {
        player->brightness = control->brightness;
    } else if (!glim_control_apply(control, &player->venue.board->board, player->source, error)) {
        return false;
    }
    player->disturbed = true;
    const bool lasts = control->action == GLIM_SET || control->action == GLIM_SCENE;
    return ((!lasts || remember(player, control)) &&
            (!player->journal.stream ||
             append(&player->unwritten, &player->unwritten_count, control))) ||
           glim_fail(error, "out of memory");
}

void glim_player_swap(glim_player *player, glim_source *source) {
    for (size_t i = 0; i < player->setting_count; i++) {
        glim_error ignored; /* The new show need not have what the old one had. */
        glim_control_apply(&player->settings[i], &player->venue.board->board, source, &ignored);
    }
    glim_source_free(player->source);
    player->source = source;
    player->frame = NULL;

    player->swaps++;
    memset(player->fade_judged, 0, sizeof player->fade_judged);
}

const glim_color *glim_player_light(glim_player *player) {
    glim_emulated_board *emulated = glim_hardware_emulated(player->hardware);
    if (player->output && emulated) {
        glim_emulated_board_relative_light(emulated, player->light);
    } else if (player->frame) {
        glim_calibrate_light(&player->venue.board->board, player->frame, player->brightness,
                             player->light);
    }
    return player->light;
}
