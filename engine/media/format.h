/* Tells picture and video formats by their first bytes. */
#ifndef GLIM_MEDIA_FORMAT_H
#define GLIM_MEDIA_FORMAT_H

#include <stdint.h>

#include "engine/host/error.h"

/* Enough to tell any format. */
#define GLIM_FORMAT_HEAD 256

typedef enum glim_format_kind {
    GLIM_FORMAT_PNG,
    GLIM_FORMAT_JPEG,
    GLIM_FORMAT_BMP,
    GLIM_FORMAT_GIF,
    GLIM_FORMAT_OTHER_PICTURE, /* This and the rest are known only by name. */
    GLIM_FORMAT_OTHER_CLIP,
    GLIM_FORMAT_VIDEO,
    GLIM_FORMAT_WEB_PAGE
} glim_format_kind;

typedef struct glim_format {
    const char *name;
    glim_format_kind kind;
} glim_format;

/* Both return NULL for anything else; the second also for what is not a readable, plain file. */
const glim_format *glim_format_of(const uint8_t *head, size_t size);
const glim_format *glim_format_of_file(const char *path);

static inline bool glim_format_readable(const glim_format *format) {
    return format && format->kind < GLIM_FORMAT_OTHER_PICTURE;
}

/* Whether the name ends as that of a picture does. It only ever chooses a message. */
bool glim_named_like_picture(const char *path);

/* Says why a file of this format, which may be NULL, is not read, and how to convert it. */
bool glim_format_refuse(const glim_format *format, const char *path, glim_error *error);

#endif
