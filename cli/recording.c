#include "cli/recording.h"

#include <stdlib.h>
#include <string.h>

#include "cli/arguments.h"
#include "engine/core/maths.h"

const glim_flag glim_recording_flags[] = {
    {"output", "FILE",
     "FILE.gif, or FILE.png for the last frame: what the board emits. FILE.rgb, or \"-\": every "
     "frame before calibration, three bytes for each LED",
     'o'},
    {"width", "PIXELS", "The width of a GIF or PNG"},
    {0},
};

/* Another command's -o is not a recording. */
static const char *path_at(const glim_arguments *arguments, size_t index) {
    return glim_takes_flag(arguments->command, glim_recording_flags)
               ? glim_flag_text_at(arguments, "output", index)
               : NULL;
}

static bool is_rgb(const char *path) {
    const char *suffix = strrchr(path, '.');
    return strcmp(path, "-") == 0 || (suffix && strcasecmp(suffix, ".rgb") == 0);
}

static bool read_width(const glim_arguments *arguments, long long *width) {
    return glim_flag_integer(arguments, "width", GLIM_RECORDER_MIN_WIDTH, GLIM_RECORDER_MAX_WIDTH,
                             width);
}

bool glim_recording_check(const glim_arguments *arguments) {
    const char *path = NULL;
    for (size_t i = 0; (path = path_at(arguments, i)); i++) {
        if (i == GLIM_MAX_OUTPUTS) {
            return !glim_wrong_call(arguments, "-o can be given %d times at most",
                                    GLIM_MAX_OUTPUTS);
        }
        if (!is_rgb(path) && !glim_recorder_accepts(path)) {
            return !glim_wrong_call(arguments, "-o %s: the name must end in .gif, .png or .rgb",
                                    path);
        }
    }
    return read_width(arguments, &(long long){0});
}

bool glim_recording_open(glim_recording *recording, const glim_arguments *arguments,
                         const glim_board *board, glim_error *error) {
    long long width = 0;
    read_width(arguments, &width);
    const char *path = NULL;
    for (size_t i = 0; (path = path_at(arguments, i)); i++) {
        if (is_rgb(path)) {
            if (!glim_draft_open(&recording->frames[recording->frames_count++],
                                 strcmp(path, "-") == 0 ? "/dev/stdout" : path, error)) {
                return false;
            }
            continue;
        }
        glim_recorder *picture = glim_recorder_open(path, board, (unsigned)width, error);
        if (!picture) {
            return false;
        }
        recording->pictures[recording->picture_count++] = picture;
    }
    recording->bytes = malloc(3 * board->led_count);
    return recording->bytes || glim_fail(error, "out of memory");
}

GLIM_VECTOR static void interleave(uint8_t *restrict bytes, const float *restrict r,
                                   const float *restrict g, const float *restrict b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bytes[3 * i] = (uint8_t)(int32_t)(r[i] * 255 + 0.5f);
        bytes[3 * i + 1] = (uint8_t)(int32_t)(g[i] * 255 + 0.5f);
        bytes[3 * i + 2] = (uint8_t)(int32_t)(b[i] * 255 + 0.5f);
    }
}

bool glim_recording_add_frame(glim_recording *recording, const glim_frame *frame,
                              glim_error *error) {
    if (recording->frames_count && frame->changed) {
        interleave(recording->bytes, frame->r, frame->g, frame->b, frame->led_count);
    }
    for (size_t i = 0; i < recording->frames_count; i++) {
        if (!glim_draft_write(&recording->frames[i], recording->bytes, 3 * frame->led_count,
                              error)) {
            return false;
        }
        if (recording->live && !recording->frames[i].temporary) {
            fflush(recording->frames[i].stream);
        }
    }
    return true;
}

bool glim_recording_add_light(glim_recording *recording, const glim_color *light, double time,
                              glim_error *error) {
    for (size_t i = 0; i < recording->picture_count; i++) {
        if (!glim_recorder_add(recording->pictures[i], &light->r, time, error)) {
            return false;
        }
    }
    return true;
}

bool glim_recording_finish(glim_recording *recording, double end_time, glim_error *error) {
    bool finished = true;
    while (finished && recording->picture_count > 0) {
        finished =
            glim_recorder_finish(recording->pictures[--recording->picture_count], end_time, error);
    }
    for (size_t i = 0; finished && i < recording->frames_count; i++) {
        finished = glim_draft_commit(&recording->frames[i], error);
    }
    return finished;
}

void glim_recording_discard(glim_recording *recording) {
    for (size_t i = 0; i < recording->picture_count; i++) {
        glim_recorder_discard(recording->pictures[i]);
    }
    for (size_t i = 0; i < recording->frames_count; i++) {
        glim_draft_discard(&recording->frames[i]);
    }
    free(recording->bytes);
}
