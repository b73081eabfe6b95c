/* Finds a keyboard's folders in a QMK tree or outside one, and reads their JSON files. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "engine/import/keyboard.h"

#define MAX_LISTED 12
#define MAX_SEARCHED 20000

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void close_folder(void *folder) {
    if (*(DIR **)folder) {
        closedir(*(DIR **)folder);
    }
    *(DIR **)folder = NULL;
}

glim_c_paths glim_import_list(glim_import *job, const char *folder) {
    glim_c_paths names = {0};
    DIR **open = glim_import_adopt(job, close_folder, glim_import_take(job, 1, sizeof(DIR *)));
    *open = opendir(glim_import_text(job, "%s/%s", job->root, folder));
    for (const struct dirent *entry; *open && (entry = readdir(*open));) {
        if (entry->d_name[0] != '.') {
            GLIM_IMPORT_APPEND(job, names.paths, names.count,
                               glim_import_text(job, "%s", entry->d_name));
        }
    }
    close_folder(open);
    if (names.count > 1) {
        qsort(names.paths, names.count, sizeof *names.paths, by_name);
    }
    return names;
}

static bool has(glim_import *job, const char *folder, const char *name) {
    struct stat facts;
    return stat(glim_import_text(job, "%s/%s", folder, name), &facts) == 0;
}

static bool has_keyboard_files(glim_import *job, const char *folder) {
    return has(job, folder, "keyboard.json") || has(job, folder, "info.json") ||
           has(job, folder, "rules.mk");
}

static char *parent_of(glim_import *job, const char *path) {
    const char *slash = strrchr(path, '/');
    return glim_import_text(job, "%.*s", slash ? (int)(slash - path) : 0, path);
}

static bool is_called(const char *path, const char *name) {
    return *path && strcmp(strrchr(path, '/') + 1, name) == 0;
}

/* Outside a tree, the top folder is the last one upwards that holds a keyboard's files. */
static const char *find_top(glim_import *job, const char *folder) {
    const char *loose_top = folder;
    for (int level = 1; level <= GLIM_IMPORT_MAX_LEVELS && *folder; level++) {
        const char *parent = parent_of(job, folder);
        if (is_called(parent, "keyboards")) {
            job->root = parent_of(job, parent);
            return folder;
        }
        if (loose_top == folder && level < GLIM_IMPORT_MAX_LEVELS && *parent &&
            has_keyboard_files(job, parent)) {
            loose_top = parent;
        }
        folder = parent;
    }
    job->root = parent_of(job, loose_top);
    return loose_top;
}

typedef struct search {
    glim_import *job;
    const char *start;
    const char *listed;
    size_t found, visited;
} search;

/* Returns whether the folder is a keyboard, or has one below it. */
static bool find_keyboards(search *state, const char *folder, int depth) {
    glim_import *job = state->job;
    const glim_c_paths names = glim_import_list(job, folder);
    bool below = false;
    for (size_t i = 0; i < names.count && depth < GLIM_IMPORT_MAX_LEVELS; i++) {
        if (strcmp(names.paths[i], "keymaps") != 0 && !strchr(names.paths[i], '.') &&
            state->found <= MAX_LISTED && state->visited++ < MAX_SEARCHED) {
            below |= find_keyboards(state, glim_import_text(job, "%s/%s", folder, names.paths[i]),
                                    depth + 1);
        }
    }
    if (below || depth == 0 ||
        !has_keyboard_files(job, glim_import_text(job, "%s/%s", job->root, folder))) {
        return below;
    }
    state->found++;
    state->listed =
        glim_import_text(job, "%s%s%s", state->listed, *state->listed ? ", " : "",
                         state->found > MAX_LISTED ? "..." : folder + strlen(state->start) + 1);
    return true;
}

static void require_keyboard(glim_import *job, const char *typed, const char *folder) {
    const glim_place place = {typed};
    if (has(job, folder, "keymap.c") || has(job, folder, "keymap.json")) {
        glim_import_fail(job, place, "this is a keymap; give the keyboard's folder, above keymaps");
    }
    if (has(job, folder, "keyboard.json")) {
        return;
    }
    search state = {job, folder + strlen(job->root), ""};
    if (find_keyboards(&state, state.start, 0)) {
        glim_import_fail(job, place, "the keyboard%s in a folder below this one; give %s%s",
                         state.found > 1 ? "s are each" : " is", state.found > 1 ? "one of " : "",
                         state.listed);
    }
    if (!has_keyboard_files(job, folder)) {
        glim_import_fail(job, place,
                         "this is not a QMK keyboard: it has no keyboard.json, info.json or "
                         "rules.mk; give a folder such as qmk_firmware/keyboards/drop/cstm80");
    }
}

static const char *resolve(glim_import *job, const char *typed) {
    char *folder = realpath(typed, NULL);
    if (!folder) {
        glim_import_fail(job, (glim_place){typed}, "cannot be opened: %s", strerror(errno));
    }
    glim_import_adopt(job, free, folder);
    if (!has(job, folder, ".")) {
        glim_import_fail(job, (glim_place){typed}, "this is a file; give the keyboard's folder");
    }
    return folder;
}

static void read_document(glim_keyboard *keyboard, const char *folder, const char *name) {
    const char *path = glim_import_find(keyboard->job, folder, name);
    if (path) {
        keyboard->documents[keyboard->document_count++] = glim_hjson_read(keyboard->job, path);
    }
}

void glim_import_open(glim_keyboard *keyboard, const char *typed) {
    glim_import *job = keyboard->job;
    const char *folder = resolve(job, typed);
    const char *top = find_top(job, folder);
    require_keyboard(job, typed, folder);
    const char *path = folder + strlen(job->root) + 1;
    keyboard->name = folder + (strrchr(top, '/') - top) + 1;
    job->fence = glim_import_text(job, "%.*s/", (int)strcspn(path, "/"), path);
    keyboard->place = (glim_place){path};
    for (const char *end = keyboard->name; *end; end += *end == '/') {
        end += strcspn(end, "/");
        const char *level = glim_import_text(job, "%.*s", (int)(end - path), path);
        GLIM_IMPORT_APPEND(job, keyboard->levels.paths, keyboard->levels.count, level);
        read_document(keyboard, level, "info.json");
    }
    read_document(keyboard, path, "keyboard.json");
}

/* Objects merge and all else is replaced, so the last file that has a value gives it. */
glim_hjson glim_import_setting(const glim_keyboard *keyboard, const char *key, const char *inner) {
    glim_hjson value = {NULL, keyboard->place.file};
    for (size_t i = keyboard->document_count; !value.node && i-- > 0;) {
        value = glim_hjson_member(keyboard->documents[i], key);
        value = inner ? glim_hjson_member(value, inner) : value;
    }
    return value;
}
