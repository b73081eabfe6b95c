#ifndef GLIM_CORE_UTF8_H
#define GLIM_CORE_UTF8_H

#include <stdint.h>

#define GLIM_UTF8_BROKEN UINT32_MAX

/* Returns the character at *text and steps past it. For a byte that starts no valid sequence it
 * returns GLIM_UTF8_BROKEN and steps past that byte. It never reads beyond a NUL. */
uint32_t glim_utf8_next(const char **text);

#endif
