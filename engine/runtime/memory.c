/* The compiler calls these three even in freestanding code. The C library's are made for long
 * copies and take 500 bytes more. */
#include <stdint.h>
#include <string.h>

typedef uint32_t __attribute__((may_alias)) word;

void *memcpy(void *restrict to, const void *restrict from, size_t size) {
    unsigned char *bytes = to;
    const unsigned char *source = from;
    const unsigned char *const end = source + size;
    if (size > 0) {
        do {
            *bytes++ = *source++;
        } while (source != end);
    }
    return to;
}

void *memset(void *to, int value, size_t size) {
    unsigned char *bytes = to;
    if ((uintptr_t)to % sizeof(word) == 0) {
        for (; size >= sizeof(word); size -= sizeof(word), bytes += sizeof(word)) {
            *(word *)bytes = (unsigned char)value * 0x01010101U;
        }
    }
    while (size-- > 0) {
        *bytes++ = (unsigned char)value;
    }
    return to;
}

int memcmp(const void *a, const void *b, size_t size) {
    const unsigned char *left = a;
    const unsigned char *right = b;
    for (; size > 0; size--, left++, right++) {
        if (*left != *right) {
            return *left - *right;
        }
    }
    return 0;
}
