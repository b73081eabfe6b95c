/* What the flags for pictures and text come to, once they are read. */
#ifndef GLIM_CLI_PICTURE_FLAGS_H
#define GLIM_CLI_PICTURE_FLAGS_H

#include "cli/picture_source.h"
#include "engine/media/words.h"

/* All zero: no flag was given. */
typedef struct glim_picture_choices {
    glim_clip_options clip;
    double speed, scroll_speed, gap, scale;
    const char *scroll;
    bool smooth;
    const char *text, *font;
    bool has_color;
    glim_color color;
} glim_picture_choices;

glim_picture_choices glim_picture_choices_of(const glim_picture_settings *settings);

#endif
