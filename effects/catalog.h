/* The built-in effects and palettes by name. Firmware that names them in C does not link this. */
#ifndef GLIM_EFFECTS_CATALOG_H
#define GLIM_EFFECTS_CATALOG_H

#include "engine/core/effect.h"

/* Ends in NULL. The effect named NAME is the symbol glim_effect_NAME. A palette option whose
 * initial value is NULL is unset: the effect then draws in its "color". */
extern const glim_effect *const glim_builtin_effects[];

typedef struct glim_named_palette {
    const char *name;
    const glim_palette *palette;
} glim_named_palette;

/* Ends in a NULL name. The palette named NAME is the symbol glim_palette_NAME. */
extern const glim_named_palette glim_builtin_palettes[];

/* Both ignore letter case, and return NULL for a name that they do not know. */
const glim_effect *glim_find_effect(const char *name);
const glim_palette *glim_find_palette(const char *name);

/* Returns NULL for a palette that is not built in, and for NULL. */
const char *glim_name_of_palette(const glim_palette *palette);

#endif
