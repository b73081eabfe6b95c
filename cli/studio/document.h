/* The one file that the studio edits. */
#ifndef GLIM_STUDIO_DOCUMENT_H
#define GLIM_STUDIO_DOCUMENT_H

#include "engine/host/error.h"

/* Names a file's contents. It is empty while there is no file. */
typedef struct glim_version {
    char text[17];
} glim_version;

/* Returns the text, to be freed: a small show to start from if there is no file. NULL on failure.
 */
char *glim_document_read(const char *path, glim_version *version, glim_error *error);

typedef enum glim_save_result { GLIM_SAVED, GLIM_SAVE_OUTDATED, GLIM_SAVE_FAILED } glim_save_result;

/* Replaces the file in one step, provided that it still is the version `base`, or is gone. */
glim_save_result glim_document_save(const char *path, const char *text, const char *base,
                                    glim_version *version, glim_error *error);

#endif
