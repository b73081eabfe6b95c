/* Pictures, clips, text and raw video as the command's SOURCE. */
#ifndef GLIM_CLI_PICTURE_SOURCE_H
#define GLIM_CLI_PICTURE_SOURCE_H

#include "cli/command.h"
#include "glim/compositor.h"

#define GLIM_PICTURE_FLAG_COUNT 20

extern const glim_flag glim_picture_flags[GLIM_PICTURE_FLAG_COUNT + 1];

/* What was typed for each flag, or NULL. Start with all zero. */
typedef struct glim_picture_settings {
    const char *values[GLIM_PICTURE_FLAG_COUNT];
} glim_picture_settings;

/* Checks a flag's value, which must outlive the settings. A failure is a wrong call. */
bool glim_picture_set(glim_picture_settings *settings, const char *name, const char *value,
                      glim_error *error);

/* Returns the value of --text, which stands in for SOURCE; or NULL. */
const char *glim_picture_text(const glim_picture_settings *settings);

typedef enum glim_picture_use {
    GLIM_USE_CLIP = 1,
    GLIM_USE_TEXT = 2,
    GLIM_USE_VIDEO = 4,
    GLIM_USE_OTHER = 8 /* A show, a stream, or raw frames with no --size. */
} glim_picture_use;

/* Fails, as a wrong call, if a flag was given that means nothing for this kind of source. */
bool glim_picture_suits(const glim_picture_settings *settings, glim_picture_use use,
                        glim_error *error);

/* Whether a path is a folder, or holds a picture or a video of any kind, readable or not. */
bool glim_is_picture_source(const char *path);

typedef struct glim_picture_source {
    const glim_show *show;
    double pass_seconds; /* One pass, or all of --times; 0 if nothing moves. */
    double end_seconds;  /* When the last pass is over; GLIM_NEVER if it loops or is still. */
} glim_picture_source;

/* Loads files and folders; or, with no paths, the --text, which is the show's input "text".
 * Returns NULL on failure. */
glim_picture_source *glim_picture_open(const char *const *paths, size_t path_count,
                                       const glim_picture_settings *settings,
                                       const glim_board *board, glim_window window,
                                       const glim_reporter *reporter, glim_error *error);
void glim_picture_close(glim_picture_source *source);

/* Maps raw frames of one size onto the LEDs. `channels` is 1 for gray8 and 3 for rgb24. */
typedef struct glim_video glim_video;

glim_video *glim_video_open(uint32_t width, uint32_t height, unsigned channels,
                            const glim_picture_settings *settings, const glim_board *board,
                            glim_window window, glim_error *error);

/* Writes three bytes for each LED, black where the frame does not reach. Allocates nothing. */
void glim_video_map(glim_video *video, const uint8_t *frame, uint8_t *rgb);
void glim_video_close(glim_video *video);

#endif
