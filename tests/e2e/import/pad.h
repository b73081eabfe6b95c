/* Made-up keyboards. Unless a test says otherwise, its keyboard is qmk/keyboards/acme/pad. */
#ifndef GLIM_TESTS_IMPORT_PAD_H
#define GLIM_TESTS_IMPORT_PAD_H

#include "tests/support/script.h"

#define PAD "qmk/keyboards/acme/pad"

/* Writes a file below the pad's folder, and makes the folders that it needs. */
void put(const char *name, const char *text);

/* Writes a pad with one chip at its lowest address, and a pad.c with this text. */
void put_pad(int model, const char *source);

/* A source file with these rows of wiring and this g_led_config. */
const char *tables(int model, const char *wiring, const char *config);

typedef struct imported {
    const glim_loaded_board *loaded;
    const glim_board *board;
    const char *text, *notes; /* The board file, and standard error. */
} imported;

imported import_folder(const char *folder);

/* Returns the message of an import that must fail and write nothing. */
const char *refusal(const char *folder);

/* Each gives every LED, as "1:5,1 4,1 6,1|2:w3,3", "0,0 16,8" or "esc - a". */
const char *wiring_of(imported pad);
const char *positions_of(imported pad);
const char *names_of(imported pad);

/* The indices of the LEDs that have a tag, as "0 2". */
const char *tagged(imported pad, const char *tag);

#endif
