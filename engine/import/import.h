/* Turns a QMK keyboard folder into a board file. It reads the keyboard's text, and runs none of it.
 */
#ifndef GLIM_IMPORT_IMPORT_H
#define GLIM_IMPORT_IMPORT_H

#include "engine/host/error.h"

typedef struct glim_imported {
    char *text; /* The board file, which is known to load; to be freed. */
    size_t led_count, named_count, chip_count, note_count;
} glim_imported;

/* What could not be worked out goes to `reporter`, which may be NULL, and into the text. */
bool glim_import_qmk(const char *folder, const glim_reporter *reporter, glim_imported *imported,
                     glim_error *error);

#endif
