/* The files that -o names: pictures of what the board emits, and composited frames. */
#ifndef GLIM_CLI_RECORDING_H
#define GLIM_CLI_RECORDING_H

#include "backends/preview/recorder.h"
#include "cli/command.h"
#include "engine/host/file.h"
#include "glim/compositor.h"

#define GLIM_MAX_OUTPUTS 8

extern const glim_flag glim_recording_flags[];

/* All zero records nothing. */
typedef struct glim_recording {
    glim_recorder *pictures[GLIM_MAX_OUTPUTS];
    size_t picture_count;
    glim_draft frames[GLIM_MAX_OUTPUTS];
    size_t frames_count;
    uint8_t *bytes; /* Room for one frame. */
    bool live;      /* A pipe gets each frame at once. */
} glim_recording;

/* Checks the options alone. Reports a wrong call, and then returns false. */
bool glim_recording_check(const glim_arguments *arguments);

/* Discard the recording even if this fails. */
bool glim_recording_open(glim_recording *recording, const glim_arguments *arguments,
                         const glim_board *board, glim_error *error);

bool glim_recording_add_frame(glim_recording *recording, const glim_frame *frame,
                              glim_error *error);
bool glim_recording_add_light(glim_recording *recording, const glim_color *light, double time,
                              glim_error *error);

bool glim_recording_finish(glim_recording *recording, double end_time, glim_error *error);

/* Leaves no file that was not finished. */
void glim_recording_discard(glim_recording *recording);

#endif
