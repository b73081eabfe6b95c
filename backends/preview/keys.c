#include "backends/preview/keys.h"

#include "engine/core/effect.h"

#define ESCAPE '\033'

/* The keys of a US keyboard, and what each types without and with Shift. */
static const char *const by_character[] = {"a",
                                           "b",
                                           "c",
                                           "d",
                                           "e",
                                           "f",
                                           "g",
                                           "h",
                                           "i",
                                           "j",
                                           "k",
                                           "l",
                                           "m",
                                           "n",
                                           "o",
                                           "p",
                                           "q",
                                           "r",
                                           "s",
                                           "t",
                                           "u",
                                           "v",
                                           "w",
                                           "x",
                                           "y",
                                           "z",
                                           "1",
                                           "2",
                                           "3",
                                           "4",
                                           "5",
                                           "6",
                                           "7",
                                           "8",
                                           "9",
                                           "0",
                                           "grave",
                                           "minus",
                                           "equal",
                                           "left_bracket",
                                           "right_bracket",
                                           "backslash",
                                           "semicolon",
                                           "quote",
                                           "comma",
                                           "period",
                                           "slash"};
static const char plain[] = "abcdefghijklmnopqrstuvwxyz1234567890`-=[]\\;',./";
static const char shifted[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()~_+{}|:\"<>?";

/* xterm's and the VT220's sequences, by their last letter and by the number before a tilde. */
static const char *const by_letter[] = {
    ['A'] = "up", ['B'] = "down", ['C'] = "right", ['D'] = "left", ['F'] = "end", ['H'] = "home",
    ['P'] = "f1", ['Q'] = "f2",   ['R'] = "f3",    ['S'] = "f4",   ['Z'] = "tab"};
static const char *const by_number[] = {
    [1] = "home",      [2] = "insert", [3] = "delete", [4] = "end",  [5] = "page_up",
    [6] = "page_down", [7] = "home",   [8] = "end",    [11] = "f1",  [12] = "f2",
    [13] = "f3",       [14] = "f4",    [15] = "f5",    [17] = "f6",  [18] = "f7",
    [19] = "f8",       [20] = "f9",    [21] = "f10",   [23] = "f11", [24] = "f12"};

static const char *name_of_character(char character) {
    switch (character) {
    case ' ':
        return "space";
    case '\r':
    case '\n':
        return "enter";
    case '\t':
        return "tab";
    case '\b':
    case '\177':
        return "backspace";
    case ESCAPE:
        return "esc";
    default:
        break;
    }
    for (size_t i = 0; i < GLIM_COUNT(by_character); i++) {
        if (character == plain[i] || character == shifted[i]) {
            return by_character[i];
        }
    }
    return NULL;
}

/* After ESC [ or ESC O come parameters, of which the first names the key, and one last byte. */
static size_t decode_sequence(const char *bytes, size_t size, const char **name) {
    size_t at = 2;
    size_t number = 0;
    for (; at < size && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
        number = number < 1000 ? number * 10 + (size_t)(bytes[at] - '0') : number;
    }
    while (at < size && bytes[at] >= ' ' && bytes[at] <= '?') {
        at++;
    }
    if (at == size) {
        return 0;
    }
    const size_t last = (unsigned char)bytes[at];
    if (last == '[' && at == 2) { /* The Linux console sends ESC [ [ A for F1, up to E for F5. */
        if (size < 4) {
            return 0;
        }
        *name = bytes[3] >= 'A' && bytes[3] <= 'E' ? by_number[11 + bytes[3] - 'A'] : NULL;
        return 4;
    }
    if (last == '~') {
        *name = number < GLIM_COUNT(by_number) ? by_number[number] : NULL;
    } else {
        *name = last < GLIM_COUNT(by_letter) ? by_letter[last] : NULL;
    }
    return at + 1;
}

size_t glim_key_decode(const char *bytes, size_t size, const char **name) {
    *name = NULL;
    if (size == 0) {
        return 0;
    }
    if (size > 1 && bytes[0] == ESCAPE && (bytes[1] == '[' || bytes[1] == 'O')) {
        return decode_sequence(bytes, size, name);
    }
    *name = name_of_character(bytes[0]);
    return 1;
}
