/* Raw frames on standard input, as a show of one layer. */
#ifndef GLIM_CLI_RAW_H
#define GLIM_CLI_RAW_H

#include "cli/playback.h"

typedef struct glim_raw glim_raw;

typedef enum glim_raw_state {
    GLIM_RAW_WAITING, /* The next frame has not arrived whole. */
    GLIM_RAW_READY,
    GLIM_RAW_ENDED,
    GLIM_RAW_FAILED
} glim_raw_state;

glim_raw *glim_raw_open(const glim_playback *playback, const glim_board *board, glim_error *error);
void glim_raw_close(glim_raw *raw);

const glim_show *glim_raw_show(const glim_raw *raw);

/* Reads until the next frame is whole. Without `wait`, or on a signal, it takes only what is there.
 */
glim_raw_state glim_raw_read(glim_raw *raw, bool wait, glim_error *error);

/* Makes the frame that is ready the one that the show draws. */
void glim_raw_advance(glim_raw *raw);

#endif
