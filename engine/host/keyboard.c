#include "engine/host/keyboard.h"

#include <stddef.h>

#include "engine/core/names.h"

enum { ROWS = 6, COLUMNS = 17 };

/* clang-format off */
static const char *const keys[ROWS][COLUMNS] = {
    {"esc", NULL, "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
     "print_screen", "scroll_lock", "pause"},
    {"grave", "1", "2", "3", "4", "5", "6", "7", "8", "9", "0", "minus", "equal", "backspace",
     "insert", "home", "page_up"},
    {"tab", "q", "w", "e", "r", "t", "y", "u", "i", "o", "p", "left_bracket", "right_bracket",
     "backslash", "delete", "end", "page_down"},
    {"caps_lock", "a", "s", "d", "f", "g", "h", "j", "k", "l", "semicolon", "quote", NULL, "enter"},
    {"left_shift", NULL, "z", "x", "c", "v", "b", "n", "m", "comma", "period", "slash", NULL,
     "right_shift", NULL, "up"},
    {"left_ctrl", "left_meta", "left_alt", [6] = "space", [10] = "right_alt", "right_meta", "menu",
     "right_ctrl", "left", "down", "right"},
};
/* clang-format on */

/* Just off the middle of its cell, where no LED of a regular grid lies. */
static float share_of(int index, int count) { return ((float)index + 0.50137f) / (float)count; }

bool glim_keyboard_place(const char *name, float *x, float *y) {
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < COLUMNS; column++) {
            if (keys[row][column] && glim_name_equal(keys[row][column], name)) {
                *x = share_of(column, COLUMNS);
                *y = share_of(row, ROWS);
                return true;
            }
        }
    }
    return false;
}

const char *glim_keyboard_key_at(float x, float y) {
    const int row = (int)(y * ROWS);
    const int column = (int)(x * COLUMNS);
    const bool exact = row < ROWS && column < COLUMNS && x == share_of(column, COLUMNS) &&
                       y == share_of(row, ROWS);
    return exact ? keys[row][column] : NULL;
}
