/* Writes a show and a board as one C file of constant data: see glim/export.h. */
#ifndef GLIM_EXPORT_EXPORT_H
#define GLIM_EXPORT_EXPORT_H

#include <stdio.h>

#include "engine/lua/script.h"

/* The most bytes of pictures and fonts in one file: more than any keyboard has flash for. */
#define GLIM_MAX_EXPORTED_BYTES ((size_t)2 << 20)

typedef struct glim_export_job {
    const char *name;   /* Of the glim_export in C. */
    const char *source; /* The show's name, for comments and messages. */
    const glim_loaded_board *board;
    const glim_show *show;
    const glim_script *script; /* NULL if the show is not from Lua. */
    const glim_value *inputs;  /* The values that the inputs start with. */
    uint32_t seed, refresh_ms;
    uint16_t fps;

    /* The results. */
    size_t ram_bytes;
    size_t media_bytes; /* Pictures and fonts. */
} glim_export_job;

/* Fails, with the line and the alternative, for whatever needs more than the engine. */
bool glim_export_write(glim_export_job *job, FILE *out, glim_error *error);

#endif
