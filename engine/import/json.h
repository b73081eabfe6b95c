/* JSON as QMK takes it: with comments, and with commas that trail or are missing at a line's end.
 */
#ifndef GLIM_IMPORT_JSON_H
#define GLIM_IMPORT_JSON_H

#include <cJSON.h>

#include "engine/import/job.h"

/* A value and its file. `node` is NULL for one that is missing, which every function takes. */
typedef struct glim_hjson {
    const cJSON *node;
    const char *file;
} glim_hjson;

/* The file must hold an object. */
glim_hjson glim_hjson_read(glim_import *job, const char *path);

glim_place glim_hjson_place(glim_hjson value);
glim_hjson glim_hjson_member(glim_hjson object, const char *key);

/* False unless it is a number within the range. A fraction is cut off. */
bool glim_hjson_integer(const cJSON *node, int min, int max, int *value);

#endif
