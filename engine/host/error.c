#include "engine/host/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "engine/core/utf8.h"

void glim_make_printable(char *text) {
    char *out = text;
    for (const char *in = text; *in;) {
        const char *start = in;
        const uint32_t character = glim_utf8_next(&in);
        const bool control = character < 0x20 || (character >= 0x7f && character < 0xa0);
        if (control || character == GLIM_UTF8_BROKEN) {
            *out++ = character == '\t' || character == '\n' ? ' ' : '?';
        } else {
            memmove(out, start, (size_t)(in - start));
            out += in - start;
        }
    }
    *out = '\0';
}

GLIM_PRINTF(1, 0) static glim_error formatted(const char *format, va_list arguments) {
    glim_error error = {.line = 0};
    vsnprintf(error.text, sizeof error.text, format, arguments);
    glim_make_printable(error.text);
    return error;
}

bool glim_fail(glim_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    *error = formatted(format, arguments);
    va_end(arguments);
    return false;
}

bool glim_fail_at(glim_error *error, const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const glim_error cause = formatted(format, arguments);
    va_end(arguments);
    /* A long path gives up its start, so that there is room for the cause. */
    const size_t room = 300;
    const size_t length = strlen(file);
    const char *cut = length > room ? "..." : "";
    file += length > room ? length - room : 0;
    if (line > 0) {
        glim_fail(error, "%s%s:%d: %s", cut, file, line, cause.text);
    } else {
        glim_fail(error, "%s%s: %s", cut, file, cause.text);
    }
    error->line = line;
    return false;
}

void glim_warn(const glim_reporter *reporter, const char *format, ...) {
    if (reporter && reporter->warn) {
        va_list arguments;
        va_start(arguments, format);
        const glim_error warning = formatted(format, arguments);
        va_end(arguments);
        reporter->warn(reporter->user, warning.text);
    }
}

void glim_progress(const glim_reporter *reporter, const char *what, double share) {
    if (reporter && reporter->progress) {
        reporter->progress(reporter->user, what, share);
    }
}
