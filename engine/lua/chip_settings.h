/* The settings of glim_chip as a table, for whatever reads or writes them: board files, generated C
 * and the documentation. A setting has the same name in Lua as in C.
 *
 * Not in the table are `type`, `address`, `bus`, `current` and `resistor_ohms`, and the options
 * `mux`, `sdb`, `intb` and `touch`. */
#ifndef GLIM_LUA_CHIP_SETTINGS_H
#define GLIM_LUA_CHIP_SETTINGS_H

#include <stddef.h>

#include "glim/chip.h"

typedef enum glim_setting_holder {
    GLIM_IN_CHIP,
    GLIM_IN_OPTIONS,
    GLIM_IN_TOUCH
} glim_setting_holder;

typedef enum glim_setting_kind {
    GLIM_SETTING_FLAG,
    GLIM_SETTING_NUMBER,      /* From `min` to `max`. */
    GLIM_SETTING_TOUCH_FIELD, /* One of the numbers that backends/chips/touch.h lists. */
    GLIM_SETTING_CHOICE,
    GLIM_SETTING_CHOICE_SET, /* In Lua, a list of choices. In C, their values or-ed together. */
    GLIM_SETTING_NUMBER_SET  /* In Lua, a list of numbers. In C, bit 0 stands for `min`. */
} glim_setting_kind;

typedef struct glim_setting_choice {
    const char *word; /* As in Lua, where one that is all digits is written as a number. */
    unsigned value;
    const char *constant; /* As in C. */
} glim_setting_choice;

typedef struct glim_setting {
    const char *name;
    glim_setting_holder holder;
    unsigned offset, size, count; /* `count` is above 1 for an array; `size` is of one element. */
    const char *chips;            /* The numbers of the chips that have it, such as "3733 3736". */
    glim_setting_kind kind;
    unsigned min, max;
    const glim_setting_choice *choices; /* Ending in one with no word. */
} glim_setting;

/* Ends in one with no name. A name comes more than once if its choices differ between chips. */
extern const glim_setting glim_chip_settings[];

bool glim_setting_applies(const glim_setting *setting, const glim_chip_type *type);

/* `holder` is the glim_chip, glim_chip_options or glim_touch that has the setting. */
unsigned glim_setting_get(const glim_setting *setting, const void *holder, size_t index);
void glim_setting_put(const glim_setting *setting, void *holder, size_t index, unsigned value);

#endif
