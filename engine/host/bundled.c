#include "engine/host/bundled.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/core/names.h"

static bool join(char path[PATH_MAX], const char *folder, const char *name, const char *suffix) {
    return snprintf(path, PATH_MAX, "%s/%s%s", folder, name, suffix) < PATH_MAX;
}

/* Looking beside the program lets an installation be moved to any prefix. */
static bool find_installed(char root[PATH_MAX]) {
    char program[PATH_MAX];
    if (!realpath("/proc/self/exe", program)) {
        return false;
    }
    *strrchr(program, '/') = '\0';
    char beside[PATH_MAX];
    char boards[PATH_MAX];
    return join(beside, program, GLIM_DATA_FROM_BIN, "") && realpath(beside, root) &&
           join(boards, root, "assets/boards", "") && access(boards, F_OK) == 0;
}

bool glim_bundled_path(char path[PATH_MAX], const char *relative) {
    char installed[PATH_MAX];
    const char *root = find_installed(installed) ? installed : GLIM_SOURCE_DIR;
    return join(path, root, relative, "") && access(path, F_OK) == 0;
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char **glim_bundled_names(const char *folder, const char *suffix) {
    char path[PATH_MAX];
    struct dirent **entries = NULL;
    const int found = glim_bundled_path(path, folder) ? scandir(path, &entries, NULL, NULL) : 0;
    const size_t entry_count = found > 0 ? (size_t)found : 0;
    const char **names = calloc(entry_count + 1, sizeof *names + NAME_MAX + 1);
    size_t count = 0;
    for (size_t i = 0; i < entry_count; i++) {
        const char *file = entries[i]->d_name;
        const size_t stem = strlen(file) - strlen(suffix);
        if (names && file[0] != '.' && strlen(file) > strlen(suffix) &&
            strcmp(file + stem, suffix) == 0) {
            char *room = (char *)(names + entry_count + 1) + count * (NAME_MAX + 1);
            names[count++] = memcpy(room, file, stem);
        }
        free(entries[i]);
    }
    free(entries);
    if (names) {
        qsort(names, count, sizeof *names, by_name);
    }
    return names;
}

bool glim_bundled_find(char path[PATH_MAX], const char *folder, const char *name,
                       const char *suffix) {
    const char **names = glim_bundled_names(folder, suffix);
    const int index = names ? glim_name_find(names, name) : -1;
    char relative[PATH_MAX];
    const bool found = index >= 0 && join(relative, folder, names[index], suffix) &&
                       glim_bundled_path(path, relative);
    free(names);
    return found;
}
