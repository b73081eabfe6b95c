/* Finds the files that make up a clip. */
#ifndef GLIM_MEDIA_SEQUENCE_H
#define GLIM_MEDIA_SEQUENCE_H

#include "engine/media/clip.h"

typedef struct glim_sequence {
    char **paths;
    size_t count, capacity;
} glim_sequence;

/* Replaces each folder with its pictures in natural order. Among several files, those that are no
 * pictures are passed over. The result has at least one, and must be freed also after a failure. */
bool glim_sequence_find(glim_sequence *sequence, const glim_clip_request *request,
                        glim_error *error);
void glim_sequence_free(glim_sequence *sequence);

/* Sorts as people count, f2 before f10, and without regard to letter case. */
void glim_sort_naturally(const char **names, size_t count);

#endif
