#include "engine/import/job.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "engine/host/text.h"

#define MAX_FILE_BYTES (1 << 20)
#define MAX_MEGABYTES 128
#define BLOCK_OVERHEAD_BYTES 48
#define SEARCH_COST_BYTES 2048 /* Looking for a file takes no memory, but it takes time. */

_Noreturn void glim_import_fail(glim_import *job, glim_place place, const char *format, ...) {
    char cause[sizeof job->error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    glim_fail_at(job->error, place.file, place.line, "%s", cause);
    longjmp(job->escape, 1);
}

void glim_import_note(glim_import *job, glim_place place, const char *format, ...) {
    glim_error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    glim_fail_at(&note, place.file, place.line, "%s", note.text);
    GLIM_IMPORT_APPEND(job, job->notes, job->note_count, glim_import_text(job, "%s", note.text));
    glim_warn(job->reporter, "%s", note.text);
}

static void spend(glim_import *job, size_t bytes) {
    job->spent_bytes += bytes;
    if (job->spent_bytes > (size_t)MAX_MEGABYTES << 20) {
        glim_import_fail(job, job->latest,
                         "the keyboard's files, includes and macros come to more than %d MB",
                         MAX_MEGABYTES);
    }
}

void *glim_import_take(glim_import *job, size_t count, size_t size) {
    spend(job, count * size + BLOCK_OVERHEAD_BYTES);
    void *memory = glim_pool_take(&job->pool, count * size);
    if (!memory) {
        glim_import_fail(job, job->latest, "out of memory");
    }
    return memory;
}

char *glim_import_text(glim_import *job, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = glim_import_take(job, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void *glim_import_adopt(glim_import *job, void (*clean_up)(void *thing), void *thing) {
    if (!thing || !glim_pool_adopt(&job->pool, clean_up, thing)) {
        clean_up(thing);
        glim_import_fail(job, job->latest, "out of memory");
    }
    return thing;
}

/* The room is the next power of two. */
void *glim_import_grow(glim_import *job, void *array, size_t count, size_t size) {
    if (count & (count - 1)) {
        return array;
    }
    void *grown = glim_import_take(job, count ? 2 * count : 1, size);
    return count ? memcpy(grown, array, count * size) : grown;
}

const char *glim_import_find(glim_import *job, const char *folder, const char *name) {
    const char *path = glim_import_text(job, "%s/%s/%s", job->root, folder, name);
    const char *fence = glim_import_text(job, "%s/%s", job->root, job->fence);
    char real[PATH_MAX];
    struct stat facts;
    spend(job, SEARCH_COST_BYTES);
    if (!realpath(path, real) || stat(real, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return NULL;
    }
    if (strncmp(real, fence, strlen(fence)) == 0) {
        return glim_import_text(job, "%s", real + strlen(job->root) + 1);
    }
    if (lstat(path, &facts) == 0 && S_ISLNK(facts.st_mode)) {
        glim_import_note(job, (glim_place){path + strlen(job->root) + 1},
                         "this links to a file outside %s, which is not read", job->fence);
    }
    return NULL;
}

char *glim_import_read(glim_import *job, const char *path) {
    job->latest = (glim_place){path};
    char *text =
        glim_text_read(glim_import_text(job, "%s/%s", job->root, path), MAX_FILE_BYTES, job->error);
    if (!text) {
        longjmp(job->escape, 1);
    }
    glim_import_adopt(job, free, text);
    spend(job, strlen(text));
    return text;
}
