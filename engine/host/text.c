#include "engine/host/text.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/utf8.h"
#include "engine/host/file.h"

/* Without a mark, the zero bytes around the first ASCII characters give a wide encoding away. */
static const char *wide_encoding(const unsigned char *bytes, size_t size) {
    if (size >= 4 && (memcmp(bytes, "\xff\xfe\0\0", 4) == 0 ||
                      (bytes[0] && !bytes[1] && !bytes[2] && !bytes[3]))) {
        return "UTF-32LE";
    }
    if (size >= 4 && !bytes[0] && !bytes[1] && (bytes[2] || bytes[3])) {
        return "UTF-32BE";
    }
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))) {
        return "UTF-16LE";
    }
    if (size >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))) {
        return "UTF-16BE";
    }
    return NULL;
}

/* Returns whether all of the input was converted. `*length` counts the bytes written either way. */
static bool convert(const char *encoding, const char *bytes, size_t size, char *text,
                    size_t *length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    *length = 0;
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *in = (char *)bytes; /* iconv only reads it. */
    char *out = text;
    size_t room = 3 * size;
    iconv(converter, &in, &size, &out, &room);
    iconv_close(converter);
    *length = (size_t)(out - text);
    return size == 0;
}

static size_t valid_utf8_length(const char *text) {
    const char *end = text;
    for (const char *next = text; *next && glim_utf8_next(&next) != GLIM_UTF8_BROKEN;) {
        end = next;
    }
    return (size_t)(end - text);
}

static int line_at(const char *text, size_t offset) {
    int line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += text[i] == '\n';
    }
    return line;
}

/* Drops byte-order marks at the start and a DOS end-of-file mark, and ends lines in LF. */
static void tidy(char *text) {
    const char *in = text;
    while (strncmp(in, "\xef\xbb\xbf", 3) == 0) {
        in += 3;
    }
    for (; *in && strcmp(in, "\x1a") != 0; in++) {
        if (*in != '\r') {
            *text++ = *in;
        } else if (in[1] != '\n') {
            *text++ = '\n';
        }
    }
    *text = '\0';
}

char *glim_text_decode(const void *bytes, size_t size, const char *name, glim_error *error) {
    char *text = malloc(3 * size + 1); /* No byte becomes more than three. */
    if (!text) {
        glim_fail_at(error, name, 0, "there is not enough memory to read it");
        return NULL;
    }
    memcpy(text, bytes, size);
    text[size] = '\0';
    size_t length = valid_utf8_length(text);
    const char *encoding = wide_encoding(bytes, size);
    if (!encoding && length < size && strncmp(text, "\xef\xbb\xbf", 3) != 0) {
        encoding = "WINDOWS-1252";
    }
    const bool whole = encoding ? convert(encoding, bytes, size, text, &length) : length == size;
    text[length] = '\0';
    if (!whole || strlen(text) < length) {
        glim_fail_at(error, name, line_at(text, strlen(text)),
                     "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
        free(text);
        return NULL;
    }
    tidy(text);
    return text;
}

char *glim_text_read(const char *path, size_t max_size, glim_error *error) {
    size_t size = 0;
    char *bytes = glim_file_read(path, max_size, &size, error);
    char *text = bytes ? glim_text_decode(bytes, size, path, error) : NULL;
    free(bytes);
    return text;
}
