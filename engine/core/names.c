#include "engine/core/names.h"

#include "glim/board.h"
#include "glim/features.h"

const char *const glim_blend_names[] = {"normal",     "add",        "subtract",    "multiply",
                                        "screen",     "overlay",    "darken",      "lighten",
                                        "difference", "exclusion",  "color_dodge", "color_burn",
                                        "hard_light", "soft_light", NULL};

const char *const glim_ease_names[] = {"linear", "step", "in",     "out",     "in_out",
                                       "sine",   "back", "bounce", "elastic", NULL};

const char *const glim_repeat_names[] = {"once", "loop", "ping_pong", NULL};

static int folded(char c) {
    if (c == '-' || c == ' ') {
        return '_';
    }
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool glim_name_equal(const char *a, const char *b) {
    /* An exported show spells its options as the effects do. */
    const bool folds =
        glim_has(GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_SIGNALS | GLIM_FEATURE_GROUPS);
    while (*a && (folds ? folded(*a) == folded(*b) : *a == *b)) {
        a++;
        b++;
    }
    return !*a && !*b;
}

int glim_name_find(const char *const *names, const char *name) {
    for (int i = 0; names[i]; i++) {
        if (glim_name_equal(names[i], name)) {
            return i;
        }
    }
    return -1;
}

long glim_board_find_led(const glim_board *board, const char *name) {
    for (size_t i = 0; board->names && i < board->led_count; i++) {
        if (board->names[i] && glim_name_equal(board->names[i], name)) {
            return (long)i;
        }
    }
    return -1;
}
