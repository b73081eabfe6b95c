/* A loaded SOURCE, with the compositor that draws it. Any thread may load one. */
#ifndef GLIM_CLI_SOURCE_H
#define GLIM_CLI_SOURCE_H

#include "backends/network/stream.h"
#include "cli/raw.h"
#include "engine/lua/script.h"

/* What every source of one run is loaded for. */
typedef struct glim_venue {
    const glim_playback *playback;
    glim_loaded_board *board;
    glim_stream *stream; /* NULL unless the user asked to listen. */
    glim_reporter reporter;
} glim_venue;

typedef struct glim_source {
    const glim_show *show;
    glim_compositor *compositor;
    double pass_seconds; /* One pass of a clip, 0 for a still picture, or else negative. */
    double end_seconds;  /* When a clip that does not loop is over, or GLIM_NEVER. */
    glim_script *script; /* At most one of these three is set. */
    glim_picture_source *picture;
    glim_raw *raw;
    void *memory;
} glim_source;

/* Which picture options suit what the command line names. */
glim_picture_use glim_source_use(const glim_playback *playback);

/* Each returns NULL on failure. The first loads what the command line names. The last takes a
 * show's text, whose assets lie beside `path`. */
glim_source *glim_source_open(const glim_venue *venue, glim_error *error);
glim_source *glim_source_from_file(const glim_venue *venue, const char *path, glim_error *error);
glim_source *glim_source_from_text(const glim_venue *venue, const char *text, const char *path,
                                   glim_error *error);

/* Draws one frame, to find the errors that loading does not. For a source that is not playing. */
bool glim_source_try(glim_source *source, double time, glim_error *error);

/* Takes NULL. */
void glim_source_free(glim_source *source);

#endif
