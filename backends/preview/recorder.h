/* Writes pictures of a glowing board: a GIF of all its frames, or a PNG of the last. */
#ifndef GLIM_PREVIEW_RECORDER_H
#define GLIM_PREVIEW_RECORDER_H

#include "engine/host/error.h"
#include "glim/board.h"

#define GLIM_RECORDER_MIN_WIDTH 16
#define GLIM_RECORDER_MAX_WIDTH 4096

typedef struct glim_recorder glim_recorder;

/* Whether a path ends in .gif or .png, in any letter case. */
bool glim_recorder_accepts(const char *path);

/* `width_px` is 0 for a size that suits the board. The board must outlive the recorder. */
glim_recorder *glim_recorder_open(const char *path, const glim_board *board, unsigned width_px,
                                  glim_error *error);

/* Adds the frame that shows from `time` on, in seconds, which must not fall. `light` is linear r,
 * g, b for each LED, with 1 for the board's full white; a single-colour LED has the same in all
 * three. A GIF keeps at most 50 frames a second, since browsers slow down any that has more. */
bool glim_recorder_add(glim_recorder *recorder, const float *light, double time, glim_error *error);

/* Completes the file, in which the last frame lasts until `end_time`, and frees the recorder. */
bool glim_recorder_finish(glim_recorder *recorder, double end_time, glim_error *error);

/* Frees the recorder and leaves no file. Takes NULL. */
void glim_recorder_discard(glim_recorder *recorder);

#endif
