/* The options that say what to play, on what, and when: shared by play, render, check and studio.
 */
#ifndef GLIM_CLI_PLAYBACK_H
#define GLIM_CLI_PLAYBACK_H

#include "cli/hardware.h"
#include "cli/picture_source.h"

#define GLIM_DEFAULT_BOARD "adafruit-13x9"

typedef struct glim_raw_format {
    unsigned channels;      /* 1 for gray8, 3 for rgb24; 0 unless the source is "-". */
    uint32_t width, height; /* 0 for one pixel for each LED. */
} glim_raw_format;

typedef struct glim_playback {
    const glim_arguments *arguments; /* The sources, and the options that may be repeated. */
    const char *board;
    double fps, start;
    uint64_t frame_count; /* 0 if neither --frames nor --duration was given. */
    float brightness;
    uint32_t seed, refresh_ms;
    glim_window window;
    glim_raw_format raw;
    glim_hardware_options hardware;
    glim_picture_settings picture;
} glim_playback;

/* For a command's groups: --board, --set and --seed; then the other options of each subject. */
extern const glim_flag glim_show_flags[], glim_light_flags[], glim_time_flags[], glim_raw_flags[];

/* Says what SOURCE may be, for a command's description. */
#define GLIM_SOURCE_HELP                                                                           \
    "SOURCE is a Lua show, a bundled show's name, a picture, a GIF, several pictures or a folder " \
    "of them, \"-\" for raw frames on standard input, or ddp://, e131://, artnet:// or opc:// "    \
    "with the ADDRESS:PORT to listen on."

/* Reports a wrong call, and then returns false. */
bool glim_playback_read(glim_playback *playback, const glim_arguments *arguments);

/* How many frames start within so many seconds: at least 1. */
uint64_t glim_frames_in(double seconds, double fps);

#endif
