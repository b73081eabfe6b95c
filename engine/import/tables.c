/* Finds which chip a keyboard has, and its two tables among its C files. */
#include "engine/core/effect.h"
#include "engine/import/keyboard.h"

#define SUPPORTED "is31fl3733, is31fl3736 and is31fl3741"

static const glim_import_model models[] = {
    {"is31fl3733", "IS31FL3733", 0x50, 16, 12, 16},
    {"is31fl3736", "IS31FL3736", 0x50, 16, 12, 8},
    {"is31fl3741", "IS31FL3741", 0x30, 4, 9, 39, .is_3741 = true},
};

typedef struct findings {
    bool wiring_is_weak, config_is_weak;
} findings;

static const glim_import_model *model_at(const char *text) {
    for (size_t i = 0; text && i < GLIM_COUNT(models); i++) {
        if (strncmp(text, models[i].name, strlen(models[i].name)) == 0) {
            return &models[i];
        }
    }
    return NULL;
}

static void define_names(glim_import *job) {
    static const struct {
        const char *name;
        int value;
    } names[] = {
        {"false", 0},
        {"true", 1},
        {"NO_LED", 255},
        {"LED_FLAG_NONE", 0},
        {"LED_FLAG_MODIFIER", GLIM_IMPORT_MODIFIER},
        {"LED_FLAG_UNDERGLOW", GLIM_IMPORT_UNDERGLOW},
        {"LED_FLAG_KEYLIGHT", GLIM_IMPORT_KEYLIGHT},
        {"LED_FLAG_INDICATOR", GLIM_IMPORT_INDICATOR},
        {"LED_FLAG_ALL", GLIM_IMPORT_ALL_FLAGS},
    };
    for (size_t i = 0; i < GLIM_COUNT(names); i++) {
        glim_c_set_constant(glim_c_word_of(job, names[i].name), names[i].value);
    }
}

/* As the linker does, this keeps the first definition unless that is weak and this one is not. */
static bool look_for(glim_import *job, glim_c_span unit, const char *name,
                     const glim_c_item **table, bool *was_weak) {
    bool is_weak;
    const glim_c_item *found = glim_c_find_variable(job, unit, name, &is_weak);
    if (!found) {
        glim_c_admit(job, glim_c_word_of(job, name)->skipped);
    }
    if (!found || (*table && (is_weak || !*was_weak))) {
        return false;
    }
    *table = found;
    *was_weak = is_weak;
    return true;
}

static void search_file(glim_keyboard *keyboard, findings *found, const char *path) {
    glim_import *job = keyboard->job;
    const glim_c_span unit = glim_c_preprocess(job, &keyboard->build, path);
    const glim_import_model *selected = model_at(keyboard->driver);
    look_for(job, unit, "g_led_config", &keyboard->config, &found->config_is_weak);
    if (look_for(job, unit, "g_is31_leds", &keyboard->wiring, &found->wiring_is_weak)) {
        keyboard->model = selected ? selected : model_at(keyboard->compiled_driver);
    }
    for (size_t i = 0; i < GLIM_COUNT(models); i++) {
        if ((!selected || selected == &models[i]) &&
            look_for(job, unit, glim_import_text(job, "g_%s_leds", models[i].name),
                     &keyboard->wiring, &found->wiring_is_weak)) {
            keyboard->model = &models[i];
        }
    }
}

/* A folder that was copied under another name no longer has the name of its C file. */
static void search_other_files(glim_keyboard *keyboard, findings *found) {
    glim_import *job = keyboard->job;
    const glim_c_paths names = glim_import_list(job, keyboard->place.file);
    for (size_t i = 0; i < names.count && !keyboard->wiring; i++) {
        const char *extension = strrchr(names.paths[i], '.');
        const char *path = glim_import_find(job, keyboard->place.file, names.paths[i]);
        if (path && extension && strcmp(extension, ".c") == 0) {
            search_file(keyboard, found, path);
        }
    }
    if (keyboard->wiring) {
        glim_import_note(job, keyboard->wiring->place,
                         "this wiring table is used as there is no other, though the file has not "
                         "its folder's name and rules.mk does not list it");
    }
}

static _Noreturn void refuse(const glim_keyboard *keyboard) {
    if (model_at(keyboard->driver)) {
        glim_import_fail(keyboard->job, keyboard->driver_at,
                         "the driver is %s, but no C file of the keyboard defines its wiring table "
                         "g_%s_leds, outside conditions that are false",
                         keyboard->driver, model_at(keyboard->driver)->name);
    }
    glim_import_fail(keyboard->job, keyboard->driver ? keyboard->driver_at : keyboard->place,
                     "the keyboard has %s, and no wiring table for the chips that can be "
                     "imported: " SUPPORTED,
                     keyboard->driver ? "an LED driver of its own" : "no LED matrix driver");
}

void glim_import_find_tables(glim_keyboard *keyboard) {
    glim_import *job = keyboard->job;
    const bool is_stock = model_at(keyboard->driver);
    if (keyboard->driver && !is_stock && strcmp(keyboard->driver, "custom") != 0) {
        glim_import_fail(job, keyboard->driver_at,
                         "the LED driver is %.60s, but only " SUPPORTED " can be imported",
                         keyboard->driver);
    }
    define_names(job);
    for (size_t i = 0; i < GLIM_COUNT(models); i++) {
        glim_import_define_settings(job, &models[i]);
    }
    findings found = {0};
    for (size_t i = 0; i < keyboard->sources.count; i++) {
        search_file(keyboard, &found, keyboard->sources.paths[i]);
    }
    if (!keyboard->wiring) {
        search_other_files(keyboard, &found);
    }
    if (!keyboard->wiring || !keyboard->model) {
        refuse(keyboard);
    }
    if (!is_stock) {
        glim_import_note(job, keyboard->driver ? keyboard->driver_at : keyboard->wiring->place,
                         "the keyboard sets its chips up in its own code, which is not followed; "
                         "compare the addresses and settings with it");
    }
    glim_c_admit_all(job, keyboard->wiring->span);
    if (keyboard->config) {
        glim_c_admit_all(job, keyboard->config->span);
    }
}
