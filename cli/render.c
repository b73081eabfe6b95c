#include <unistd.h>

#include "cli/realtime.h"
#include "cli/rehearsal.h"

#define DEFAULT_SECONDS 5

static int render(const glim_arguments *arguments) {
    glim_player player = {.strict = true};
    glim_rehearsal rehearsal = {"rendering", DEFAULT_SECONDS};
    glim_error error;
    int status = glim_player_open(&player, arguments, false);
    if (status == GLIM_EXIT_OK &&
        !(glim_rehearse(&player, &rehearsal, &error) &&
          glim_player_finish(&player, (double)rehearsal.frames / player.playback.fps, &error))) {
        status = glim_failure(&error);
    }
    if (status == GLIM_EXIT_OK && rehearsal.late_frames > 0) {
        glim_warn(&glim_console,
                  "the bus was too slow for %llu of %llu frames, which the chips "
                  "skipped; lower --fps or raise --bus-speed",
                  (unsigned long long)rehearsal.late_frames, (unsigned long long)rehearsal.frames);
    }
    if (status == GLIM_EXIT_OK && isatty(STDERR_FILENO) && !glim_flag_text(arguments, "output") &&
        !glim_flag_text(arguments, "trace")) {
        glim_warn(&glim_console, "nothing was written; name a file, as in -o show.gif");
    }
    glim_player_close(&player);
    return status;
}

/* A sender on the network cannot be hurried, so its frames are recorded in real time. */
static int record(const glim_arguments *arguments) {
    glim_realtime loop = {.player.strict = true, .hold = true};
    int status = glim_realtime_open(&loop, arguments, false);
    glim_playback *playback = &loop.player.playback;
    if (status == GLIM_EXIT_OK) {
        if (!playback->frame_count) {
            playback->frame_count = glim_frames_in(DEFAULT_SECONDS, playback->fps);
        }
        status = glim_realtime_run(&loop);
    }
    glim_realtime_close(&loop);
    return status;
}

static int run(const glim_arguments *arguments) {
    const bool listens =
        glim_flag_text(arguments, "listen") ||
        (arguments->operand_count == 1 && glim_stream_is_url(arguments->operands[0]));
    return listens ? record(arguments) : render(arguments);
}

const glim_command glim_command_render = {
    .name = "render",
    .operands = "SOURCE...",
    .max_operands = SIZE_MAX,
    .summary = "Make a GIF, a PNG, raw frames or a bus trace",
    .description = "Plays on emulated chips in virtual time, as fast as it can, and writes what "
                   "happened to files. By default it runs for one pass of a clip, or for 5 seconds "
                   "of a show.\n\n" GLIM_SOURCE_HELP,
    .examples = "glim render demo --duration 10 -o demo.gif\n"
                "glim render show.lua --board tkl --start 2 --frames 1 -o still.png\n"
                "glim render show.lua --events typing.txt --trace bus.txt",
    .groups = {{"Files", glim_recording_flags},
               {"Show", glim_show_flags},
               {NULL, glim_light_flags},
               {NULL, glim_event_flags},
               {NULL, glim_listen_flags},
               {"Time", glim_time_flags},
               {"Bus", glim_transfer_flags},
               {NULL, glim_emulation_flags},
               {"Pictures, text and raw frames", glim_picture_flags},
               {NULL, glim_raw_flags}},
    .run = run,
};
