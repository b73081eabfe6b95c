/* Puts a player together from the command line, and takes it apart. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/overwrite.h"
#include "cli/player.h"

const glim_flag glim_event_flags[] = {
    {"events", "FILE",
     "Take key presses, values and scenes from a recorded file; in real time also from a named "
     "pipe, or \"-\" for standard input"},
    {0},
};

const glim_flag glim_listen_flags[] = {
    {"listen", "URL", "Receive pixels for the show's stream layer, as in ddp://0.0.0.0:4048"},
    {0},
};

static void warn(void *user, const char *text) { glim_player_say(user, text, false); }

static void progress(void *user, const char *what, double share) {
    const glim_player *player = user;
    if (player->frames_sent == 0) { /* A reload is not waited for. */
        glim_progress(&glim_console, what, share);
    }
}

static bool listen_on(glim_venue *venue, const char *url, glim_error *error) {
    if (!venue->stream) {
        venue->stream = glim_stream_create(&venue->board->board, &venue->reporter, error);
    }
    return venue->stream && glim_stream_listen(venue->stream, url, error);
}

static bool open_venue(glim_venue *venue, glim_error *error) {
    const glim_arguments *arguments = venue->playback->arguments;
    venue->board = glim_board_load(venue->playback->board, &venue->reporter, error);
    if (!venue->board) {
        return false;
    }
    const glim_board *board = &venue->board->board;
    const glim_window window = venue->playback->window;
    if (window.canvas_columns && (window.left + board->columns > window.canvas_columns ||
                                  window.top + board->rows > window.canvas_rows)) {
        return glim_fail(error,
                         "--window: a board of %dx%d at %d, %d reaches beyond a canvas of %dx%d",
                         board->columns, board->rows, window.left, window.top,
                         window.canvas_columns, window.canvas_rows);
    }
    const char *url = NULL;
    for (size_t i = 0; (url = glim_flag_text_at(arguments, "listen", i)); i++) {
        if (!listen_on(venue, url, error)) {
            return false;
        }
    }
    url = arguments->operand_count == 1 ? arguments->operands[0] : "";
    return !glim_stream_is_url(url) || listen_on(venue, url, error);
}

/* Unlike a live value, which is kept within its range, one that was typed is a mistake beyond it.
 */
static bool apply_setting(glim_player *player, const char *setting, glim_error *error) {
    const char *equals = strchr(setting, '=');
    glim_control control = {.action = GLIM_SET};
    if (!equals || equals - setting >= GLIM_MAX_NAME || strlen(equals) > GLIM_TEXT_SIZE) {
        return glim_fail(error, "write NAME=VALUE, with a value of up to %d bytes",
                         GLIM_TEXT_SIZE - 1);
    }
    memcpy(control.name, setting, (size_t)(equals - setting));
    memcpy(control.value, equals + 1, strlen(equals));
    if (!glim_player_control(player, &control, error)) {
        return false;
    }
    const glim_show *show = player->source->show;
    const glim_param *input = &show->inputs[glim_find_input(show, control.name, error)];
    glim_value value;
    if (input->type == GLIM_TYPE_NUMBER && input->min < input->max &&
        glim_input_parse(input, control.value, &value, error) &&
        (value.number < input->min || value.number > input->max)) {
        return glim_fail(error, "%s goes from %g to %g", input->name, (double)input->min,
                         (double)input->max);
    }
    return true;
}

static bool open_output(glim_player *player, glim_error *error) {
    const glim_board *board = &player->venue.board->board;
    player->hardware = glim_hardware_open(board, &player->playback.hardware, error);
    if (!player->hardware) {
        return false;
    }
    player->light = calloc(board->led_count, sizeof *player->light);
    player->missing = calloc(board->chip_count + 1, sizeof *player->missing);
    glim_status status = player->light && player->missing ? GLIM_OK : GLIM_ERROR_MEMORY;
    if (status == GLIM_OK && board->chip_count > 0) {
        const glim_output_config config = {board, glim_hardware_buses(player->hardware),
                                           player->playback.refresh_ms,
                                           glim_hardware_pins(player->hardware), GLIM_ALL_OFFLOADS};
        const size_t size = glim_output_size(&config);
        player->output_memory = malloc(size);
        status = glim_output_init(&player->output, &config, player->output_memory, size);
    }
    return status == GLIM_OK || glim_fail_at(error, player->playback.board, 0,
                                             "it cannot be driven: %s", glim_status_text(status));
}

static bool is_live(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

static bool open_files(glim_player *player, glim_error *error) {
    const glim_arguments *arguments = player->playback.arguments;
    const char *events = glim_flag_text(arguments, "events");
    const char *journal = glim_flag_text(arguments, "record");
    if (events && (player->strict || !is_live(events)) &&
        !glim_timeline_open(&player->timeline, strcmp(events, "-") == 0 ? "/dev/stdin" : events,
                            error)) {
        return false;
    }
    return (!journal || glim_draft_open(&player->journal, journal, error)) &&
           glim_recording_open(&player->recording, arguments, &player->venue.board->board, error);
}

static bool read_options(glim_playback *playback, const glim_arguments *arguments) {
    if (!glim_playback_read(playback, arguments) || !glim_recording_check(arguments)) {
        return false;
    }
    const char *events = glim_flag_text(arguments, "events");
    if (events && strcmp(events, "-") == 0 && playback->raw.channels) {
        return !glim_wrong_call(arguments, "standard input cannot carry both frames and events");
    }
    return true;
}

static bool has_stream(const glim_layer *layers, size_t count) {
    bool found = false;
    for (size_t i = 0; i < count && !found; i++) {
        found = layers[i].effect == &glim_effect_stream ||
                has_stream(layers[i].layers, layers[i].layer_count);
    }
    return found;
}

int glim_player_open(glim_player *player, const glim_arguments *arguments, bool mirror) {
    glim_playback *playback = &player->playback;
    glim_error error;
    if (!read_options(playback, arguments)) {
        return GLIM_EXIT_USAGE;
    }
    playback->hardware.mirror = mirror || glim_flag_text(arguments, "output");
    player->venue = (glim_venue){playback, .reporter = {warn, progress, player}};
    player->brightness = playback->brightness;
    player->open_source = player->open_source ? player->open_source : glim_source_open;
    /* What passes for a show may be a picture's misspelt name, so its own error comes first. */
    const glim_picture_use use = glim_source_use(playback);
    glim_error misfit;
    const bool suits = glim_picture_suits(&playback->picture, use, &misfit);
    if ((suits || use == GLIM_USE_OTHER) &&
        (!open_venue(&player->venue, &error) ||
         !(player->source = player->open_source(&player->venue, &error)))) {
        return glim_failure(&error);
    }
    if (!suits || !glim_spares_inputs(player, &misfit)) {
        return glim_wrong_call(arguments, "%s", misfit.text);
    }
    const glim_show *show = player->source->show;
    if (player->venue.stream && !has_stream(show->layers, show->layer_count)) {
        glim_warn(&glim_console, "what --listen receives shows only in a show's stream {} layer, "
                                 "and this source has none");
    }
    const char *setting = NULL;
    for (size_t i = 0; (setting = glim_flag_text_at(arguments, "set", i)); i++) {
        if (!apply_setting(player, setting, &error)) {
            return glim_wrong_call(arguments, "--set %s: %s", setting, error.text);
        }
    }
    glim_catch_signals(); /* From here on there are files and chips to leave in order. */
    return open_files(player, &error) && open_output(player, &error) ? GLIM_EXIT_OK
                                                                     : glim_failure(&error);
}

bool glim_player_finish(glim_player *player, double end_seconds, glim_error *error) {
    glim_hardware *hardware = player->hardware;
    player->hardware = NULL;
    if (!glim_hardware_close(hardware, error) || !glim_draft_commit(&player->journal, error) ||
        (player->frames_sent && !glim_recording_finish(&player->recording, end_seconds, error))) {
        return false;
    }
    for (size_t i = 0; i < player->venue.board->board.chip_count; i++) {
        if (player->missing[i]) {
            return glim_fail(error, "chip %zu never answered", i + 1);
        }
    }
    return true;
}

void glim_player_close(glim_player *player) {
    glim_hardware_close(player->hardware, NULL);
    glim_recording_discard(&player->recording);
    glim_draft_discard(&player->journal);
    glim_timeline_close(&player->timeline);
    glim_source_free(player->source);
    glim_stream_destroy(player->venue.stream);
    glim_board_free(player->venue.board);
    free(player->settings);
    free(player->unwritten);
    free(player->missing);
    free(player->light);
    free(player->output_memory);
}
