/* Names the LEDs: LED -> place in the key matrix -> key of the layout -> code in the default
 * keymap.
 */
#include <ctype.h>

#include "engine/import/keyboard.h"

#define MIDDLE_X 112 /* Of QMK's 0 to 224. */

bool glim_import_matrix_place(const cJSON *pair, int *row, int *column) {
    return glim_hjson_integer(cJSON_GetArrayItem(pair, 0), 0, GLIM_IMPORT_MAX_LINES - 1, row) &&
           glim_hjson_integer(cJSON_GetArrayItem(pair, 1), 0, GLIM_IMPORT_MAX_LINES - 1, column);
}

/* The keys of a layout, in its order. Empty unless each has a place in the matrix. */
static glim_import_cells read_layout(const glim_keyboard *keyboard, const char *name) {
    const cJSON *alias = glim_import_setting(keyboard, "layout_aliases", name).node;
    const glim_hjson layout = glim_import_setting(
        keyboard, "layouts", alias && cJSON_IsString(alias) ? alias->valuestring : name);
    glim_import_cells keys = {0};
    const cJSON *key;
    cJSON_ArrayForEach(key, glim_hjson_member(layout, "layout").node) {
        glim_import_cell cell = {
            .label = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(key, "label"))};
        if (!glim_import_matrix_place(cJSON_GetObjectItemCaseSensitive(key, "matrix"), &cell.row,
                                      &cell.column)) {
            return (glim_import_cells){0};
        }
        GLIM_IMPORT_APPEND(keyboard->job, keys.cells, keys.count, cell);
    }
    return keys;
}

static glim_import_cells fill_layout(const glim_keyboard *keyboard, const char *name,
                                     const glim_c_item *list) {
    const glim_import_cells keys = read_layout(keyboard, name);
    if (keys.count == 0) {
        glim_import_note(keyboard->job, list->place,
                         "the keyboard gives no matrix positions for %.60s, so it is ignored",
                         name);
        return keys;
    }
    if (keys.count != list->count) {
        glim_import_note(keyboard->job, list->place,
                         "%.60s has %zu keys, but is given %zu, so it is ignored", name, keys.count,
                         list->count);
        return (glim_import_cells){0};
    }
    for (size_t i = 0; i < keys.count; i++) {
        keys.cells[i].item = list->items[i];
    }
    return keys;
}

static glim_import_cells read_call(const glim_keyboard *keyboard, const glim_c_item *call) {
    const glim_c_span arguments = glim_c_part(call->span, 2, call->span.count - 1);
    glim_c_item list = {call->place};
    for (size_t at = 0, end; at < arguments.count; at = end + 1) {
        end = glim_c_seek(arguments, at, ",");
        GLIM_IMPORT_APPEND(
            keyboard->job, list.items, list.count,
            (glim_c_item){arguments.tokens[at].place, glim_c_part(arguments, at, end)});
    }
    return fill_layout(keyboard, call->span.tokens[0].word->text, &list);
}

static bool is_line(const glim_c_item *item) {
    return item->index >= 0 && item->index < GLIM_IMPORT_MAX_LINES;
}

glim_import_cells glim_import_read_matrix(glim_keyboard *keyboard, const glim_c_item *matrix) {
    if (!matrix->is_list && glim_c_is(matrix->span, 1, "(")) {
        return read_call(keyboard, matrix);
    }
    glim_import_cells keys = {0};
    bool understood = matrix->is_list;
    for (size_t i = 0; i < matrix->count; i++) {
        const glim_c_item *row = &matrix->items[i];
        understood &= row->is_list && is_line(row);
        for (size_t j = 0; understood && j < row->count; j++) {
            understood = is_line(&row->items[j]);
            GLIM_IMPORT_APPEND(
                keyboard->job, keys.cells, keys.count,
                (glim_import_cell){(int)row->index, (int)row->items[j].index, row->items[j]});
        }
    }
    if (!understood) {
        glim_import_note(keyboard->job, matrix->place,
                         "cannot work out the rows and columns of \"%s\", so it is ignored",
                         glim_c_spell(keyboard->job, matrix->span));
    }
    return understood ? keys : (glim_import_cells){0};
}

static glim_import_cells read_c_keymap(glim_keyboard *keyboard, const char *path) {
    glim_import *job = keyboard->job;
    const glim_c_item *layers = glim_c_find_variable(
        job, glim_c_preprocess(job, &keyboard->build, path), "keymaps", &(bool){false});
    if (!layers || layers->count == 0) {
        glim_import_note(job, (glim_place){path}, "this has no keymaps array, so it is ignored");
        return (glim_import_cells){0};
    }
    const glim_c_item *base = layers->items;
    for (size_t i = 0; i < layers->count; i++) {
        base = layers->items[i].index == 0 ? &layers->items[i] : base;
    }
    if (base->index != 0) {
        glim_import_note(job, base->place, "cannot tell which layer is 0, so the first is taken");
    }
    glim_c_admit_all(job, base->span);
    return glim_import_read_matrix(keyboard, base);
}

static glim_import_cells read_json_keymap(const glim_keyboard *keyboard, const char *path) {
    glim_import *job = keyboard->job;
    const glim_hjson keymap = glim_hjson_read(job, path);
    const char *layout = cJSON_GetStringValue(glim_hjson_member(keymap, "layout").node);
    const glim_hjson base = {cJSON_GetArrayItem(glim_hjson_member(keymap, "layers").node, 0), path};
    if (!layout || !base.node) { /* It may hold only settings, beside a keymap.c. */
        return (glim_import_cells){0};
    }
    glim_c_item list = {glim_hjson_place(base)};
    for (const cJSON *code = base.node->child; code; code = code->next) {
        const glim_place place = glim_hjson_place((glim_hjson){code, path});
        const char *text = cJSON_IsString(code) ? code->valuestring : "";
        GLIM_IMPORT_APPEND(job, list.items, list.count,
                           (glim_c_item){place, glim_c_split(job, text, place)});
    }
    return fill_layout(keyboard, layout, &list);
}

static glim_import_cells read_default_keymap(glim_keyboard *keyboard) {
    glim_import_cells keys = {0};
    for (size_t i = keyboard->levels.count; i-- > 0;) {
        const char *level = keyboard->levels.paths[i];
        const char *json = glim_import_find(keyboard->job, level, "keymaps/default/keymap.json");
        const char *c = glim_import_find(keyboard->job, level, "keymaps/default/keymap.c");
        if (json) {
            keys = read_json_keymap(keyboard, keyboard->names_from = json);
        }
        if (c && keys.count == 0) {
            keys = read_c_keymap(keyboard, keyboard->names_from = c);
        }
        if (json || c) {
            break;
        }
    }
    if (keys.count == 0) {
        keyboard->names_from = NULL;
        glim_import_note(keyboard->job, keyboard->place,
                         "there is no default keymap to go by, so keys are named after the "
                         "layouts' labels, if they have any");
    }
    return keys;
}

typedef struct key_grid {
    const glim_import_cell *codes[GLIM_IMPORT_MAX_LINES][GLIM_IMPORT_MAX_LINES];
    const char *labels[GLIM_IMPORT_MAX_LINES][GLIM_IMPORT_MAX_LINES];
} key_grid;

/* The first label that any layout has for a place counts, unless the keymap's own has one. */
static void gather_labels(const glim_keyboard *keyboard, key_grid *grid) {
    for (size_t i = keyboard->document_count; i-- > 0;) {
        const cJSON *layout;
        cJSON_ArrayForEach(layout, glim_hjson_member(keyboard->documents[i], "layouts").node) {
            const cJSON *key;
            cJSON_ArrayForEach(key, cJSON_GetObjectItemCaseSensitive(layout, "layout")) {
                int row;
                int column;
                if (glim_import_matrix_place(cJSON_GetObjectItemCaseSensitive(key, "matrix"), &row,
                                             &column) &&
                    !grid->labels[row][column]) {
                    grid->labels[row][column] =
                        cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(key, "label"));
                }
            }
        }
    }
}

/* A code that is no key of a common keyboard, such as RGB_TOG, is its own name. */
static const char *own_name(glim_import *job, glim_c_span code) {
    if (code.count != 1 || code.tokens[0].kind != GLIM_C_NAME) {
        return NULL;
    }
    const char *text = code.tokens[0].word->text;
    char *name = glim_import_text(job, "%.60s", text + (strncmp(text, "KC_", 3) == 0 ? 3 : 0));
    for (char *c = name; *c; c++) {
        *c = (char)tolower((unsigned char)*c);
    }
    const bool is_blank = !name[strspn(name, "_x")] || strcmp(name, "no") == 0 ||
                          strcmp(name, "trns") == 0 || strcmp(name, "transparent") == 0;
    return is_blank ? NULL : name;
}

static bool is_nameless_key(const glim_import_led *led) { return led->has_key && !led->name; }

bool glim_import_is_key(const glim_import_led *led) {
    return led->has_key || (!led->is_dark && !(led->flags & GLIM_IMPORT_UNDERGLOW) &&
                            led->flags & (GLIM_IMPORT_KEYLIGHT | GLIM_IMPORT_MODIFIER));
}

static bool is_loose_key(const glim_import_led *led) {
    return !led->has_key && glim_import_is_key(led);
}

void glim_import_name_keys(glim_keyboard *keyboard) {
    enum { BY_CODE, BY_LABEL, BY_OWN_CODE, WAY_COUNT };
    glim_import *job = keyboard->job;
    if (keyboard->link_count == 0) {
        glim_import_note(job, keyboard->config ? keyboard->config->place : keyboard->place,
                         "no LED is tied to a place in the key matrix, so none has a name");
        return;
    }
    key_grid *grid = glim_import_take(job, 1, sizeof *grid);
    const glim_import_cells keys = read_default_keymap(keyboard);
    for (size_t i = 0; i < keys.count; i++) {
        const glim_import_cell *key = &keys.cells[i];
        grid->codes[key->row][key->column] = key;
        grid->labels[key->row][key->column] = key->label;
    }
    gather_labels(keyboard, grid);
    for (int way = 0; way < WAY_COUNT; way++) {
        for (size_t i = 0; i < keyboard->link_count; i++) {
            const glim_import_link link = keyboard->links[i];
            glim_import_led *led = &keyboard->leds[link.led];
            const glim_import_cell *key = grid->codes[link.row][link.column];
            const char *label = grid->labels[link.row][link.column];
            if (!led->name && way == BY_LABEL && label) {
                led->name = glim_import_name_of_label(job, label, led->x < MIDDLE_X);
            } else if (!led->name && way != BY_LABEL && key) {
                led->name =
                    (way == BY_CODE ? glim_import_name_of_code : own_name)(job, key->item.span);
            }
        }
    }
    glim_import_note_leds(keyboard, is_nameless_key,
                          "neither the default keymap nor a label names the keys of these");
    glim_import_note_leds(keyboard, is_loose_key,
                          "these are flagged as keys but are not in the key matrix, so they have "
                          "no name");
}
