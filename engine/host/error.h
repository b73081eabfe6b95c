/* Messages for people. Each names the file, the place and the cause, and the remedy if there is
 * one. */
#ifndef GLIM_HOST_ERROR_H
#define GLIM_HOST_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#define GLIM_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef struct glim_error {
    char text[1024]; /* Whole, starting with the place; valid UTF-8 with no control characters. */
    int line;        /* The line that it is about, or 0. */
} glim_error;

/* Both fill in `error` and return false. The second puts "file:line: " first, or "file: " for
 * line 0. An argument may be the error's own text. */
bool glim_fail(glim_error *error, const char *format, ...) GLIM_PRINTF(2, 3);
bool glim_fail_at(glim_error *error, const char *file, int line, const char *format, ...)
    GLIM_PRINTF(4, 5);

/* Replaces control characters and broken UTF-8 with '?', so that a terminal shows mere text. */
void glim_make_printable(char *text);

/* Where work that goes on reports to. Either function may be NULL. */
typedef struct glim_reporter {
    void (*warn)(void *user, const char *text);
    void (*progress)(void *user, const char *what, double share); /* share < 0: not known */
    void *user;
} glim_reporter;

/* `reporter` may be NULL. */
void glim_warn(const glim_reporter *reporter, const char *format, ...) GLIM_PRINTF(2, 3);
void glim_progress(const glim_reporter *reporter, const char *what, double share);

#endif
