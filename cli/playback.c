#include "cli/playback.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/core/layout.h"
#include "engine/core/names.h"
#include "engine/host/bundled.h"

#define MAX_SECONDS 1e10 /* Over 300 years, and still exact to 2 microseconds. */
#define MAX_VIDEO_SIDE 8192

const glim_flag glim_show_flags[] = {
    {"board", "BOARD",
     "A board file, a bundled board (" GLIM_DEFAULT_BOARD
     " unless --bus is given), a bare chip such as "
     "is31fl3741@0x31, or grid:WxH",
     'b'},
    {"set", "NAME=VALUE", "Set one of the show's parameters or live values"},
    {"seed", "N", "Choose other random numbers"},
    {0},
};

const glim_flag glim_light_flags[] = {
    {"brightness", "F", "From 0 to 1"},
    {"refresh", "SECONDS", "Repair lost chip state within this time: 5 by default, 0 for never"},
    {"window", "WxH+X+Y", "Show the part at X, Y of a canvas of W by H LEDs"},
    {0},
};

const glim_flag glim_time_flags[] = {
    {"duration", "SECONDS", "How long to run"},
    {"frames", "N", "How many frames to run"},
    {"start", "SECONDS", "The show's time at the first frame"},
    {"fps", "N", "Frames a second: 60 by default"},
    {0},
};

const glim_flag glim_raw_flags[] = {
    {"raw", "FORMAT", "The format of \"-\": gray8 or rgb24, with a pixel for each LED in order"},
    {"size", "WxH", "Raw frames are pictures of this size, to be fitted to the board"},
    {0},
};

uint64_t glim_frames_in(double seconds, double fps) {
    return (uint64_t)fmax(1, ceil(fmin(seconds, MAX_SECONDS) * fps - 1e-6));
}

/* Reads whole numbers with these separators between them, such as "x++" for WxH+X+Y. */
static bool read_numbers(const char *text, const char *separators, unsigned long *numbers) {
    for (;; separators++) {
        char *end = NULL;
        *numbers++ = strtoul(text, &end, 10);
        if (!isdigit((unsigned char)*text) || tolower((unsigned char)*end) != *separators) {
            return false;
        }
        if (!*end) {
            return true;
        }
        text = end + 1;
    }
}

static bool read_window(glim_playback *playback) {
    const char *text = glim_flag_text(playback->arguments, "window");
    unsigned long part[4] = {0};
    if (text && (!read_numbers(text, "x++", part) || part[0] > GLIM_MAX_CELLS ||
                 part[1] > GLIM_MAX_CELLS || part[2] >= part[0] || part[3] >= part[1])) {
        return !glim_wrong_call(
            playback->arguments,
            "--window takes a canvas of up to %d LEDs a side and a place within "
            "it, such as 26x9+13+0, not \"%s\"",
            GLIM_MAX_CELLS, text);
    }
    playback->window =
        (glim_window){(uint16_t)part[0], (uint16_t)part[1], (uint16_t)part[2], (uint16_t)part[3]};
    return true;
}

static bool read_raw(glim_playback *playback) {
    const glim_arguments *arguments = playback->arguments;
    const char *format = glim_flag_text(arguments, "raw");
    const char *size = glim_flag_text(arguments, "size");
    if (arguments->operand_count != 1 || strcmp(arguments->operands[0], "-") != 0) {
        return (!format && !size) ||
               !glim_wrong_call(arguments,
                                "--%s describes frames on standard input; give \"-\" as the source",
                                format ? "raw" : "size");
    }
    const int index =
        format ? glim_name_find((const char *[]){"gray8", "rgb24", NULL}, format) : -1;
    if (index < 0) {
        return !glim_wrong_call(arguments, "frames on standard input need --raw gray8 or --raw "
                                           "rgb24; a GIF or a picture must be a file");
    }
    unsigned long side[2] = {0};
    if (size && (!read_numbers(size, "x", side) || side[0] - 1 >= MAX_VIDEO_SIDE ||
                 side[1] - 1 >= MAX_VIDEO_SIDE)) {
        return !glim_wrong_call(arguments, "--size takes WxH, each from 1 to %d, not \"%s\"",
                                MAX_VIDEO_SIDE, size);
    }
    playback->raw = (glim_raw_format){index ? 3 : 1, (uint32_t)side[0], (uint32_t)side[1]};
    return true;
}

static bool read_picture(glim_playback *playback) {
    const glim_arguments *arguments = playback->arguments;
    for (const glim_flag *flag = glim_picture_flags; flag->name; flag++) {
        const char *value = glim_flag_text(arguments, flag->name);
        glim_error error;
        if (value && !glim_picture_set(&playback->picture, flag->name,
                                       flag->argument ? value : NULL, &error)) {
            return !glim_wrong_call(arguments, "%s", error.text);
        }
    }
    if ((arguments->operand_count == 0) != (glim_picture_text(&playback->picture) != NULL)) {
        return !glim_wrong_call(
            arguments, "%s",
            arguments->operand_count
                ? "give a SOURCE or --text, not both; a text with spaces needs quotes"
                : "say what to play, such as \"demo\"");
    }
    return true;
}

/* Among several pictures, whatever is no picture is passed over; a show in first place must not be.
 */
static bool read_operands(const glim_arguments *arguments) {
    if (arguments->operand_count < 2) {
        return true;
    }
    const char *name = arguments->operands[0];
    const char *suffix = strrchr(name, '.');
    char path[PATH_MAX];
    const bool is_show =
        (suffix && strcasecmp(suffix, ".lua") == 0) ||
        (access(name, F_OK) != 0 && glim_bundled_find(path, "scripts", name, ".lua"));
    return !is_show ||
           !glim_wrong_call(arguments,
                            "the show \"%s\" plays alone, without \"%s\"; a board follows "
                            "--board, and a file to write follows -o",
                            name, arguments->operands[1]);
}

static bool read_time(glim_playback *playback) {
    const glim_arguments *arguments = playback->arguments;
    double duration = 0;
    long long frames = 0;
    if (!glim_flag_number(arguments, "fps", 0.001, 10000, &playback->fps) ||
        !glim_flag_number(arguments, "start", 0, MAX_SECONDS, &playback->start) ||
        !glim_flag_number(arguments, "duration", 1e-6, MAX_SECONDS, &duration) ||
        !glim_flag_integer(arguments, "frames", 1, 1000000000000, &frames)) {
        return false;
    }
    /* With both, whichever ends first. */
    playback->frame_count = duration > 0 ? glim_frames_in(duration, playback->fps) : 0;
    if (frames && (!playback->frame_count || (uint64_t)frames < playback->frame_count)) {
        playback->frame_count = (uint64_t)frames;
    }
    return true;
}

static bool read_light(glim_playback *playback) {
    double brightness = 1;
    double refresh = GLIM_DEFAULT_REFRESH_MS / 1e3;
    long long seed = 0;
    if (!glim_flag_number(playback->arguments, "brightness", 0, 1, &brightness) ||
        !glim_flag_number(playback->arguments, "refresh", 0, GLIM_MAX_REFRESH_MS / 1e3, &refresh) ||
        !glim_flag_integer(playback->arguments, "seed", 0, UINT32_MAX, &seed)) {
        return false;
    }
    playback->brightness = (float)brightness;
    playback->refresh_ms = refresh > 0 ? (uint32_t)ceil(refresh * 1e3) : GLIM_NO_REFRESH;
    playback->seed = (uint32_t)seed;
    return true;
}

bool glim_playback_read(glim_playback *playback, const glim_arguments *arguments) {
    *playback = (glim_playback){arguments, glim_flag_text(arguments, "board"), .fps = 60};
    if (!read_operands(arguments) || !read_time(playback) || !read_light(playback) ||
        !read_window(playback) || !read_picture(playback) || !read_raw(playback) ||
        !glim_hardware_read_flags(arguments, &playback->hardware)) {
        return false;
    }
    /* A guess could overdrive someone's LEDs. */
    if (!playback->board && playback->hardware.bus_count) {
        return !glim_wrong_call(arguments,
                                "--bus needs --board; \"glim list boards\" names some, and "
                                "\"glim scan\" looks for chips");
    }
    playback->board = playback->board ? playback->board : GLIM_DEFAULT_BOARD;
    return true;
}
