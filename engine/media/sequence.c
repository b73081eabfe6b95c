#include "engine/media/sequence.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/media/decode_limits.h"
#include "engine/media/format.h"

typedef struct search {
    glim_sequence *found;
    const glim_clip_request *request;
    glim_error *error;
    size_t foreign_count; /* Files that seem to be pictures, but cannot be read. */
    glim_error foreign;   /* Why the first of them cannot. */
} search;

/* Compares two runs of digits by their value, and steps past them. */
static int compare_numbers(const char **a, const char **b) {
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    const size_t a_digits = strspn(*a, "0123456789");
    const size_t b_digits = strspn(*b, "0123456789");
    const int order = a_digits == b_digits  ? memcmp(*a, *b, a_digits)
                      : a_digits < b_digits ? -1
                                            : 1;
    *a += a_digits;
    *b += b_digits;
    return order;
}

static int compare_naturally(const void *first, const void *second) {
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    int order = 0;
    while (order == 0 && *a && *b) {
        order = isdigit((unsigned char)*a) && isdigit((unsigned char)*b)
                    ? compare_numbers(&a, &b)
                    : tolower((unsigned char)*a++) - tolower((unsigned char)*b++);
    }
    order = order ? order : (unsigned char)*a - (unsigned char)*b;
    return order ? order : strcmp(*(const char *const *)first, *(const char *const *)second);
}

void glim_sort_naturally(const char **names, size_t count) {
    if (count > 1) {
        qsort(names, count, sizeof *names, compare_naturally);
    }
}

static bool append(glim_sequence *list, const char *path, glim_error *error) {
    if (list->count == GLIM_MAX_CLIP_FRAMES) {
        return glim_fail_at(error, path, 0, "a sequence is limited to %d files; use fewer",
                            GLIM_MAX_CLIP_FRAMES);
    }
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 16;
        char **grown = realloc(list->paths, capacity * sizeof *grown);
        if (!grown) {
            return glim_fail_at(error, path, 0, "out of memory");
        }
        list->paths = grown;
        list->capacity = capacity;
    }
    list->paths[list->count] = strdup(path);
    return list->paths[list->count++] || glim_fail_at(error, path, 0, "out of memory");
}

static bool admitted(const search *at, const char *path) {
    const glim_clip_request *request = at->request;
    return !request->admit || request->admit(request->user, path, at->error);
}

/* Takes one of several files if it is a picture. */
static bool consider(search *at, const char *path) {
    if (!admitted(at, path)) {
        return false;
    }
    const glim_format *format = glim_format_of_file(path);
    const bool named = glim_named_like_picture(path);
    /* One that cannot even be opened is taken, so that loading it says why. */
    if (glim_format_readable(format) || (named && access(path, R_OK) != 0)) {
        return append(at->found, path, at->error);
    }
    if ((format || named) && at->foreign_count++ == 0) {
        glim_format_refuse(format, path, &at->foreign);
    }
    return true;
}

static bool list_folder(const char *folder, glim_sequence *entries, glim_error *error) {
    DIR *directory = opendir(folder);
    if (!directory) {
        return glim_fail_at(error, folder, 0, "cannot read the folder: %s", strerror(errno));
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    bool listed = true;
    for (const struct dirent *entry; listed && (entry = readdir(directory));) {
        char path[PATH_MAX + NAME_MAX + 2];
        snprintf(path, sizeof path, "%s%s%s", folder, slash, entry->d_name);
        listed = entry->d_name[0] == '.' || entry->d_type == DT_DIR || append(entries, path, error);
    }
    closedir(directory);
    return listed;
}

static bool consider_folder(search *at, const char *folder) {
    glim_sequence entries = {0};
    bool going = list_folder(folder, &entries, at->error);
    if (going) {
        glim_sort_naturally((const char **)entries.paths, entries.count);
    }
    for (size_t i = 0; going && i < entries.count; i++) {
        going = consider(at, entries.paths[i]);
    }
    glim_sequence_free(&entries);
    return going;
}

static bool consider_named(search *at, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return glim_fail_at(at->error, path, 0, "cannot read it: %s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return consider_folder(at, path);
    }
    if (!S_ISREG(status.st_mode)) {
        return glim_fail_at(at->error, path, 0, "a picture must be a plain file; save it first");
    }
    return at->request->path_count > 1 ? consider(at, path)
                                       : admitted(at, path) && append(at->found, path, at->error);
}

bool glim_sequence_find(glim_sequence *sequence, const glim_clip_request *request,
                        glim_error *error) {
    *sequence = (glim_sequence){0};
    search at = {.found = sequence, .request = request, .error = error};
    for (size_t i = 0; i < request->path_count; i++) {
        if (!consider_named(&at, request->paths[i])) {
            return false;
        }
    }
    if (sequence->count == 0) {
        return at.foreign_count > 0 ? glim_fail(error, "%s", at.foreign.text)
                                    : glim_fail_at(error, request->paths[0], 0,
                                                   "found no PNG, JPEG, BMP or GIF files to play");
    }
    if (at.foreign_count > 0) {
        glim_warn(request->reporter, "left %zu file%s out of the sequence: %s", at.foreign_count,
                  at.foreign_count == 1 ? "" : "s", at.foreign.text);
    }
    return true;
}

void glim_sequence_free(glim_sequence *sequence) {
    for (size_t i = 0; i < sequence->count; i++) {
        free(sequence->paths[i]);
    }
    free(sequence->paths);
}
