/* The compiler calls these three even in freestanding code. The C library's are made for long
 * copies and take 500 bytes more. They are weak, so that the firmware's own go first. */
#include <stdint.h>
#include <string.h>

#include "glim/features.h"

typedef uint32_t __attribute__((may_alias)) word;
typedef uint32_t __attribute__((may_alias, aligned(1))) loose_word;

__attribute__((weak)) void *memcpy(void *restrict to, const void *restrict from, size_t size) {
    unsigned char *bytes = to;
    const unsigned char *source = from;
    const unsigned char *const end = source + size;
    if (GLIM_READS_WORDS && size >= sizeof(loose_word)) {
        for (; source < end - sizeof(loose_word); source += sizeof(loose_word)) {
            *(loose_word *)bytes = *(const loose_word *)source;
            bytes += sizeof(loose_word);
        }
        /* The last word may overlap the one before. */
        *(loose_word *)((unsigned char *)to + size - sizeof(loose_word)) =
            *(const loose_word *)(end - sizeof(loose_word));
        return to;
    }
    while (source != end) {
        *bytes++ = *source++;
    }
    return to;
}

__attribute__((weak)) void *memset(void *to, int value, size_t size) {
    unsigned char *bytes = to;
    unsigned char *const end = bytes + size;
    if ((uintptr_t)to % sizeof(word) == 0 && size >= sizeof(word)) {
        do {
            *(word *)bytes = (unsigned char)value * 0x01010101U;
            bytes += sizeof(word);
        } while (bytes <= end - sizeof(word));
    }
    while (bytes != end) {
        *bytes++ = (unsigned char)value;
    }
    return to;
}

__attribute__((weak)) int memcmp(const void *a, const void *b, size_t size) {
    const unsigned char *left = a;
    const unsigned char *right = b;
    for (; size > 0; size--, left++, right++) {
        if (*left != *right) {
            return *left - *right;
        }
    }
    return 0;
}
