/* A file of recorded events: lines as in cli/control.h, each due at its time of the show. */
#ifndef GLIM_CLI_TIMELINE_H
#define GLIM_CLI_TIMELINE_H

#include "cli/control.h"

/* All zero is an empty one. */
typedef struct glim_timeline {
    const char *path;
    char *text;
    char *rest; /* What follows the line in `control`. */
    int line;
    bool waiting; /* `control` is the next event, and is due at `time`. */
    glim_control control;
    double time;
} glim_timeline;

/* Checks the form of every line. One without a time has that of the line before. */
bool glim_timeline_open(glim_timeline *timeline, const char *path, glim_error *error);
void glim_timeline_next(glim_timeline *timeline);
void glim_timeline_close(glim_timeline *timeline);

/* Whether a line is blank or a comment. */
bool glim_line_is_empty(const char *line);

#endif
