/* One import: its memory, its notes, and the way out when it cannot go on. */
#ifndef GLIM_IMPORT_JOB_H
#define GLIM_IMPORT_JOB_H

#include <setjmp.h>

#include "engine/host/error.h"
#include "engine/lua/pool.h"

/* Every path in an import is relative to the job's root. Line 0 is the whole file. */
typedef struct glim_place {
    const char *file;
    int line;
} glim_place;

typedef struct glim_import {
    const char *root;  /* The QMK tree, or else the folder above the keyboard's top one. */
    const char *fence; /* Nothing outside this folder is read: "keyboards/", or that top one. */
    glim_place latest; /* What is being read. */
    const char **notes;
    size_t note_count;
    struct glim_c_word **words; /* The hash table of tokens.c. */
    unsigned unit;              /* Counts the C files, since each starts with no macros. */
    size_t spent_bytes;
    glim_pool *pool;
    const glim_reporter *reporter;
    glim_error *error;
    jmp_buf escape;
} glim_import;

_Noreturn void glim_import_fail(glim_import *job, glim_place place, const char *format, ...)
    GLIM_PRINTF(3, 4);

/* Tells the user, now and in the board file, what was not worked out and what was done instead. */
void glim_import_note(glim_import *job, glim_place place, const char *format, ...)
    GLIM_PRINTF(3, 4);

/* All memory is zeroed, and lasts as long as the job. It has one limit, and since reading a token
 * or expanding a macro takes some, that limit bounds the time too. */
void *glim_import_take(glim_import *job, size_t count, size_t size);
char *glim_import_text(glim_import *job, const char *format, ...) GLIM_PRINTF(2, 3);
void *glim_import_adopt(glim_import *job, void (*clean_up)(void *thing), void *thing);

/* Returns an array of `count` elements that has only ever grown this way, with room for one more.
 */
void *glim_import_grow(glim_import *job, void *array, size_t count, size_t size);

#define GLIM_IMPORT_APPEND(job, array, count, ...)                                                 \
    ((array) = glim_import_grow(job, array, count, sizeof *(array)),                               \
     (array)[count] = (__VA_ARGS__), (count)++)

/* Returns the plainest path of a file in a folder, or NULL if there is none within the fence. */
const char *glim_import_find(glim_import *job, const char *folder, const char *name);

char *glim_import_read(glim_import *job, const char *path);

#endif
