/* What is known about a keyboard, and the steps that find it out, in their order. */
#ifndef GLIM_IMPORT_KEYBOARD_H
#define GLIM_IMPORT_KEYBOARD_H

#include <stdio.h>

#include "engine/import/c.h"
#include "engine/import/json.h"
#include "glim/chip.h"

#define GLIM_IMPORT_MAX_LEVELS 5  /* QMK's limit on the depth of a keyboard's folder. */
#define GLIM_IMPORT_MAX_DRIVERS 4 /* QMK's limit on chips, for each half. */
#define GLIM_IMPORT_MAX_LEDS 4096
#define GLIM_IMPORT_MAX_LINES 64 /* Rows, and columns, of the key matrix. */

/* QMK's LED_FLAG_... */
enum {
    GLIM_IMPORT_MODIFIER = 1,
    GLIM_IMPORT_UNDERGLOW = 2,
    GLIM_IMPORT_KEYLIGHT = 4,
    GLIM_IMPORT_INDICATOR = 8,
    GLIM_IMPORT_ALL_FLAGS = 0xff
};

typedef struct glim_import_model {
    const char *name;   /* As glim and QMK's JSON spell it. */
    const char *prefix; /* Of QMK's macros. */
    int first_address, address_count, sw_count, cs_count;
    bool is_3741;
} glim_import_model;

typedef struct glim_import_chip {
    int driver; /* QMK's index. */
    int bus, address;
    int sync;         /* The register's code. */
    glim_place place; /* Of the address. The file is NULL if that stands in for an unknown one. */
} glim_import_chip;

typedef struct glim_import_led {
    glim_place wired_at, placed_at; /* The file is NULL if that table lacks the LED. */
    int driver;                     /* -1 if it is not known. */
    size_t chip;
    glim_pin pins[3]; /* r, g, b; or w alone. `sw` is 0 where there is none. */
    bool is_single;
    int x, y, flags;
    bool has_position, has_key;
    bool is_dark; /* It only keeps its index. */
    const char *name;
    const char *remark;
} glim_import_led;

/* Something at a place of the key matrix: a key code, or an LED's index. */
typedef struct glim_import_cell {
    int row, column;
    glim_c_item item;
    const char *label;
} glim_import_cell;

typedef struct glim_import_cells {
    glim_import_cell *cells;
    size_t count;
} glim_import_cells;

typedef struct glim_import_link {
    int row, column;
    size_t led;
} glim_import_link;

typedef struct glim_keyboard {
    glim_import *job;
    const char *name;    /* As QMK's -kb takes it. */
    glim_place place;    /* Its folder. */
    glim_c_paths levels; /* The folders, from the top one down to that. */
    glim_hjson documents[GLIM_IMPORT_MAX_LEVELS + 1];
    size_t document_count;
    glim_c_build build;
    glim_c_paths sources;

    const char *feature; /* "rgb_matrix" or "led_matrix" */
    const char *driver;  /* In lower case; NULL if none is named. */
    glim_place driver_at;
    const char *compiled_driver; /* The first of QMK's chip drivers that rules.mk lists, or NULL. */
    const glim_import_model *model;
    const glim_c_item *wiring, *config;

    glim_import_led *leds;
    size_t led_count;
    glim_import_link *links;
    size_t link_count;
    const char *names_from;

    glim_import_chip chips[2 * GLIM_IMPORT_MAX_DRIVERS];
    size_t chip_count;
    int current;                    /* The register's value. */
    int sw_pull_ohms, cs_pull_ohms; /* 0 for none. */
    int pwm_hz, rows;               /* 0 to leave them alone. */
    bool high_logic;
} glim_keyboard;

/* folder.c: finds the keyboard's folders, and reads their JSON. */
void glim_import_open(glim_keyboard *keyboard, const char *typed);

/* The value that merging the JSON files gives. `inner` may be NULL. */
glim_hjson glim_import_setting(const glim_keyboard *keyboard, const char *key, const char *inner);

/* The sorted names in a folder, without the hidden ones. */
glim_c_paths glim_import_list(glim_import *job, const char *folder);

/* build.c: works out the driver, the definitions and the C files, as QMK's build would. */
void glim_import_plan_build(glim_keyboard *keyboard);

/* tables.c: finds the chip's model, the wiring table and g_led_config. */
void glim_import_find_tables(glim_keyboard *keyboard);

/* leds.c */
void glim_import_read_leds(glim_keyboard *keyboard);

/* chips.c. The first makes QMK's names for addresses and settings known. */
void glim_import_define_settings(glim_import *job, const glim_import_model *model);
void glim_import_read_chips(glim_keyboard *keyboard);

/* placeholders.c: gives every LED a position and pins of its own, as a board must. */
void glim_import_settle_leds(glim_keyboard *keyboard);

/* One note that lists all the LEDs concerned, if there are any. */
void glim_import_note_leds(const glim_keyboard *keyboard, bool (*concerns)(const glim_import_led *),
                           const char *cause);

/* keymap.c */

/* Takes rows in braces, or a call of one of the JSON files' layouts. */
glim_import_cells glim_import_read_matrix(glim_keyboard *keyboard, const glim_c_item *matrix);

/* Reads the JSON's [row, column]. */
bool glim_import_matrix_place(const cJSON *pair, int *row, int *column);

/* By the key matrix, or else by its flags. */
bool glim_import_is_key(const glim_import_led *led);

void glim_import_name_keys(glim_keyboard *keyboard);

/* keycodes.c: each returns glim's name for a key, or NULL. */
const char *glim_import_name_of_code(glim_import *job, glim_c_span code);
const char *glim_import_name_of_label(glim_import *job, const char *label, bool on_the_left);

/* board_file.c */
void glim_import_write(const glim_keyboard *keyboard, FILE *out);

#endif
