#include "engine/core/utf8.h"

uint32_t glim_utf8_next(const char **text) {
    static const uint32_t least_for_tail[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4) {
        return GLIM_UTF8_BROKEN;
    }
    const int tail = 1 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t character = bytes[0] & (0x3fu >> tail);
    for (int i = 1; i <= tail; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return GLIM_UTF8_BROKEN;
        }
        character = character << 6 | (bytes[i] & 0x3fu);
    }
    const int surrogate = character >= 0xd800 && character <= 0xdfff;
    if (character < least_for_tail[tail] || character > 0x10ffff || surrogate) {
        return GLIM_UTF8_BROKEN;
    }
    *text += tail;
    return character;
}
