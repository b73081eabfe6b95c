/* Text files as people save them. */
#ifndef GLIM_HOST_TEXT_H
#define GLIM_HOST_TEXT_H

#include <stdint.h>

#include "engine/host/error.h"

/* Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252, into
 * UTF-8 whose lines end in LF. Returns a string to be freed; or NULL if the bytes are not text.
 * `name` is for messages. */
char *glim_text_decode(const void *bytes, size_t size, const char *name, glim_error *error);

/* glim_file_read, then glim_text_decode. */
char *glim_text_read(const char *path, size_t max_size, glim_error *error);

#endif
