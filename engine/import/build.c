/* What QMK's build would hand to the compiler, from the JSON files and the plain assignments of
 * rules.mk. Nothing under one of make's conditions is defined, which a condition in C then notes.
 */
#include <ctype.h>
#include <strings.h>

#include "engine/import/keyboard.h"

static char *recased(glim_import *job, const char *text, int (*change)(int)) {
    char *copy = glim_import_text(job, "%s", text);
    for (char *c = copy; *c; c++) {
        *c = isalnum((unsigned char)*c) ? (char)change((unsigned char)*c) : '_';
    }
    return copy;
}

static int same_case(int c) { return c; }

/* A NULL value says that the name is known to be undefined. */
static void define(glim_keyboard *keyboard, glim_place place, const char *name, const char *value) {
    glim_import *job = keyboard->job;
    const char *text = glim_import_text(job, "#%s %s %s", value ? "define" : "undef",
                                        recased(job, name, same_case), value ? value : "");
    const glim_c_span line = glim_c_split(job, text, place);
    glim_c_span *prelude = &keyboard->build.prelude;
    for (size_t i = 0; i < line.count; i++) {
        GLIM_IMPORT_APPEND(job, prelude->tokens, prelude->count, line.tokens[i]);
    }
}

static void set_driver(glim_keyboard *keyboard, const char *feature, const char *driver,
                       glim_place place) {
    keyboard->feature = feature;
    keyboard->driver = recased(keyboard->job, driver, tolower);
    keyboard->driver_at = place;
}

static void add_if_found(glim_import *job, glim_c_paths *list, const char *folder,
                         const char *name) {
    const char *path = glim_import_find(job, folder, name);
    if (path) {
        GLIM_IMPORT_APPEND(job, list->paths, list->count, path);
    }
}

static void add_source(glim_keyboard *keyboard, const char *name) {
    const size_t count = keyboard->sources.count;
    const glim_c_paths folders = keyboard->build.folders;
    const char *extension = strrchr(name, '.');
    if (strstr(name, "is31fl37") && !keyboard->compiled_driver) {
        keyboard->compiled_driver = strstr(name, "is31fl37");
    }
    if (!extension || strcmp(extension, ".c") != 0) {
        return;
    }
    for (size_t i = folders.count; count == keyboard->sources.count && i-- > 0;) {
        add_if_found(keyboard->job, &keyboard->sources, folders.paths[i], name);
    }
}

static bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* Before there was ..._DRIVER, ..._ENABLE named the chip. */
static void assign_word(glim_keyboard *keyboard, glim_place place, const char *name, char *word) {
    const bool is_switch = ends_with(name, "_ENABLE");
    const bool is_off = strcasecmp(word, "no") == 0;
    if (strcmp(name, "OPT_DEFS") == 0 && strncmp(word, "-D", 2) == 0) {
        char *value = word + 2;
        const char *macro = strsep(&value, "=");
        define(keyboard, place, macro, value ? value : "1");
    } else if (is_switch) {
        define(keyboard, place, name, is_off ? NULL : "1");
    }
    if (is_off || strcasecmp(word, "yes") == 0) {
        return;
    }
    if (strcmp(name, "RGB_MATRIX_DRIVER") == 0 || strcmp(name, "RGB_MATRIX_ENABLE") == 0) {
        set_driver(keyboard, "rgb_matrix", word, place);
    } else if (strcmp(name, "LED_MATRIX_DRIVER") == 0 || strcmp(name, "LED_MATRIX_ENABLE") == 0) {
        set_driver(keyboard, "led_matrix", word, place);
    }
}

static void follow_rule(glim_keyboard *keyboard, glim_place place, char *line, int *depth) {
    line[strcspn(line, "#")] = '\0';
    char *name = line + strspn(line, " \t");
    char *value = strchr(name, '=');
    name[strcspn(name, " \t+?:=(")] = '\0';
    *depth += (strncmp(name, "if", 2) == 0) - (strcmp(name, "endif") == 0);
    if (!value) {
        return;
    }
    if (*depth > 0 && ends_with(name, "_MATRIX_DRIVER")) {
        glim_import_note(keyboard->job, place, "%.60s is set under a condition, and is ignored",
                         name);
    }
    value++;
    for (char *word; (word = strsep(&value, " \t"));) {
        if (*word && ends_with(name, "SRC")) {
            add_source(keyboard, word);
        } else if (*word && *depth <= 0) {
            assign_word(keyboard, place, name, word);
        }
    }
}

static void read_rules(glim_keyboard *keyboard, const char *path) {
    glim_place place = {path, 1};
    int depth = 0;
    for (char *line = glim_import_read(keyboard->job, path); *line;) {
        int line_count = 1;
        char *end = line + strcspn(line, "\n");
        for (; *end && end > line && end[-1] == '\\'; line_count++) {
            end[-1] = end[0] = ' ';
            end += strcspn(end, "\n");
        }
        char *next = *end ? end + 1 : end;
        *end = '\0';
        follow_rule(keyboard, place, line, &depth);
        place.line += line_count;
        line = next;
    }
}

static void read_features(glim_keyboard *keyboard, glim_hjson document) {
    glim_import *job = keyboard->job;
    const cJSON *feature;
    cJSON_ArrayForEach(feature, glim_hjson_member(document, "features").node) {
        if (feature->string) {
            define(keyboard, glim_hjson_place((glim_hjson){feature, document.file}),
                   glim_import_text(job, "%s_ENABLE", recased(job, feature->string, toupper)),
                   cJSON_IsTrue(feature) ? "1" : NULL);
        }
    }
}

static void read_driver(glim_keyboard *keyboard, const char *feature) {
    const glim_hjson driver = glim_import_setting(keyboard, feature, "driver");
    if (cJSON_IsString(driver.node)) {
        set_driver(keyboard, feature, driver.node->valuestring, glim_hjson_place(driver));
    }
}

static void add_level(glim_keyboard *keyboard, const char *level) {
    glim_import *job = keyboard->job;
    glim_c_build *build = &keyboard->build;
    const char *leaf = strrchr(level, '/') ? strrchr(level, '/') + 1 : level;
    const size_t hidden = strlen(keyboard->place.file) - strlen(keyboard->name);
    define(keyboard, keyboard->place, glim_import_text(job, "KEYBOARD_%s", level + hidden), "1");
    GLIM_IMPORT_APPEND(job, build->folders.paths, build->folders.count, level);
    add_if_found(job, &build->configs, level, "config.h");
    add_if_found(job, &build->headers, level, glim_import_text(job, "%s.h", leaf));
    add_if_found(job, &keyboard->sources, level, glim_import_text(job, "%s.c", leaf));
}

void glim_import_plan_build(glim_keyboard *keyboard) {
    glim_import *job = keyboard->job;
    glim_c_build *build = &keyboard->build;
    const glim_c_paths levels = keyboard->levels;
    glim_c_paths rules = {0};
    GLIM_IMPORT_APPEND(job, build->folders.paths, build->folders.count, ".");
    for (size_t i = 0; i < levels.count; i++) {
        add_level(keyboard, levels.paths[i]);
        add_if_found(job, &rules, levels.paths[i], "rules.mk");
    }
    for (size_t i = levels.count; i-- > 0;) {
        add_if_found(job, &build->configs, levels.paths[i], "post_config.h");
        add_if_found(job, &rules, levels.paths[i], "post_rules.mk");
    }
    for (size_t i = 0; i < keyboard->document_count; i++) {
        read_features(keyboard, keyboard->documents[i]);
    }
    keyboard->feature = "rgb_matrix";
    read_driver(keyboard, "led_matrix");
    read_driver(keyboard, "rgb_matrix");
    for (size_t i = 0; i < rules.count; i++) {
        read_rules(keyboard, rules.paths[i]);
    }
    /* The lights are wanted, even where the keyboard leaves it to a keymap to switch them on. */
    const char *feature = recased(job, keyboard->feature, toupper);
    if (keyboard->driver) {
        define(keyboard, keyboard->place, glim_import_text(job, "%s_ENABLE", feature), "1");
        define(keyboard, keyboard->place,
               glim_import_text(job, "%s_%s", feature, recased(job, keyboard->driver, toupper)),
               "1");
    }
}
