#include "backends/preview/terminal.h"
#include "cli/guests/guests.h"
#include "cli/studio/api.h"

static bool invite_viewers(glim_realtime *loop, const glim_arguments *arguments,
                           const glim_server_config *server, glim_error *error) {
    glim_player *player = &loop->player;
    const bool served = glim_flag_text(arguments, "api") != NULL;
    const bool emulated = !glim_hardware_is_real(player->hardware);
    if (emulated && glim_terminal_available()) {
        if (!glim_realtime_invite(loop, glim_terminal_guest(player, error))) {
            return false;
        }
    } else if (emulated && !served && !glim_flag_text(arguments, "output") &&
               !glim_flag_text(arguments, "trace")) {
        glim_warn(&glim_console, "there is no terminal to draw in and no --bus, so nothing shows; "
                                 "\"glim render -o FILE.gif\" makes a picture");
    }
    if (player->source->script && !glim_realtime_invite(loop, glim_reload_guest(player, error))) {
        glim_player_say(player, error->text, false);
    }
    /* Last, since whoever sees the server's address may save the show at once. */
    return !served || glim_realtime_invite(loop, (glim_guest *)glim_api_open(loop, *server, error));
}

static int run(const glim_arguments *arguments) {
    glim_realtime loop = {0};
    glim_error error;
    glim_server_config server;
    if (!glim_api_read_flags(arguments, &server)) {
        return GLIM_EXIT_USAGE;
    }
    int status = glim_realtime_open(&loop, arguments, false);
    if (status == GLIM_EXIT_OK) {
        status = invite_viewers(&loop, arguments, &server, &error) ? glim_realtime_run(&loop)
                                                                   : glim_failure(&error);
    }
    glim_realtime_close(&loop);
    return status;
}

const glim_command glim_command_play = {
    .name = "play",
    .operands = "SOURCE...",
    .max_operands = SIZE_MAX,
    .summary = "Play in real time, on LEDs or in the terminal",
    .description =
        "Plays in real time: on the chips behind --bus, or else on emulated chips that are drawn "
        "in "
        "the terminal, where typing presses keys. A show is reloaded when it is saved. Ctrl-C ends "
        "it, and leaves the LEDs dark.\n\n" GLIM_SOURCE_HELP,
    .examples = "glim play demo\n"
                "glim play show.lua --board adafruit-13x9 --bus 1\n"
                "glim play cat.gif --board adafruit-13x9 --bus 1 --brightness 0.5\n"
                "glim play --text 'Hello'",
    .groups = {{"Show", glim_show_flags},
               {NULL, glim_light_flags},
               {"Time", glim_time_flags},
               {"Bus", glim_bus_flags},
               {NULL, glim_transfer_flags},
               {NULL, glim_emulation_flags},
               {"While it plays", glim_event_flags},
               {NULL, glim_listen_flags},
               {NULL, glim_api_flags},
               {NULL, glim_realtime_flags},
               {NULL, glim_recording_flags},
               {"Pictures, text and raw frames", glim_picture_flags},
               {NULL, glim_raw_flags}},
    .run = run,
};
