/* What can be done to a playing show from outside, and the lines of text that say it:
 *
 *     [SECONDS] press|release|tap KEY      a name, or a place as X Y in 0..1
 *     [SECONDS] set NAME VALUE
 *     [SECONDS] scene NAME
 *     [SECONDS] brightness F
 */
#ifndef GLIM_CLI_CONTROL_H
#define GLIM_CLI_CONTROL_H

#include <stdio.h>

#include "cli/source.h"

#define GLIM_MAX_NAME 128

typedef enum glim_action {
    GLIM_PRESS,
    GLIM_RELEASE,
    GLIM_TAP,
    GLIM_SET,
    GLIM_SCENE,
    GLIM_BRIGHTNESS
} glim_action;

typedef struct glim_control {
    glim_action action;
    char name[GLIM_MAX_NAME];   /* Of the key, the input or the scene; empty for a key at x, y. */
    char value[GLIM_TEXT_SIZE]; /* An input's, as a person would write it. */
    float x, y;
    float brightness;
} glim_control;

/* Reads a line that is neither blank nor a comment. `*time` is left alone if it has none. */
bool glim_control_parse(const char *line, glim_control *control, double *time, glim_error *error);
void glim_control_print(FILE *out, const glim_control *control, double time);

/* Returns the index of the show's input of this name; or -1, and says so. */
long glim_find_input(const glim_show *show, const char *name, glim_error *error);

/* Reads text as a value of an input's type. A text value points to `text`. */
bool glim_input_parse(const glim_param *input, const char *text, glim_value *value,
                      glim_error *error);

/* Does anything but GLIM_BRIGHTNESS. */
bool glim_control_apply(const glim_control *control, const glim_board *board, glim_source *source,
                        glim_error *error);

#endif
