/* Reading files within a limit, and writing them whole or not at all. */
#ifndef GLIM_HOST_FILE_H
#define GLIM_HOST_FILE_H

#include <stdio.h>

#include "engine/host/error.h"

/* Returns the bytes with a NUL after them, to be freed; or NULL. Never waits for a pipe's writer.
 */
char *glim_file_read(const char *path, size_t max_size, size_t *size, glim_error *error);

/* A file that is written beside its place, and takes that place once it is complete. Devices and
 * pipes are written directly. */
typedef struct glim_draft {
    FILE *stream;
    char *path;
    char *temporary;
    char *buffer;
} glim_draft;

bool glim_draft_open(glim_draft *draft, const char *path, glim_error *error);

/* Writing to the stream serves too, but this says at once when it fails, and then discards it. */
bool glim_draft_write(glim_draft *draft, const void *bytes, size_t size, glim_error *error);

/* Each ends the draft, and does nothing to one that is zeroed or ended. */
bool glim_draft_commit(glim_draft *draft, glim_error *error);
void glim_draft_discard(glim_draft *draft);

bool glim_file_write(const char *path, const void *bytes, size_t size, glim_error *error);

#endif
