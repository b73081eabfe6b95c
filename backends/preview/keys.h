/* Turns the bytes that a terminal sends into the names of keys. */
#ifndef GLIM_PREVIEW_KEYS_H
#define GLIM_PREVIEW_KEYS_H

#include <stddef.h>

/* Returns how many of the `size` bytes the first key takes, or 0 if more must come. `name` is
 * NULL for what is no known key. */
size_t glim_key_decode(const char *bytes, size_t size, const char **name);

#endif
