#include "engine/host/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_NAME 80

static bool same(char a, char b) { return tolower((unsigned char)a) == tolower((unsigned char)b); }

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Counts the letters that are inserted, dropped, replaced or swapped with their neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] =
                least(least(above[j], row[j - 1]) + 1, above[j - 1] + !same(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
                row[j] = least(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

void glim_suggest(glim_suggestion *suggestion, const char *name) {
    const size_t typed_length = strlen(suggestion->typed);
    const size_t length = strlen(name);
    if (typed_length > LONGEST_NAME || length > LONGEST_NAME) {
        return;
    }
    const size_t distance = edit_distance(suggestion->typed, typed_length, name, length);
    const bool part = least(length, typed_length) >= 3 &&
                      (strcasestr(name, suggestion->typed) || strcasestr(suggestion->typed, name));
    /* Where half of a word differs, only its first letter tells a slip from another word. */
    const bool alike = 2 * distance < typed_length || same(*suggestion->typed, *name);
    const bool near = distance <= (typed_length + 3) / 3 && distance < typed_length && alike;
    if ((near || part) && (!suggestion->hint[0] || distance < suggestion->distance)) {
        suggestion->distance = distance;
        snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean \"%.80s\"?", name);
    }
}

const char *glim_suggest_from(glim_suggestion *suggestion, const char *const *names) {
    for (; *names; names++) {
        glim_suggest(suggestion, *names);
    }
    return suggestion->hint;
}
