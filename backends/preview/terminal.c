#include "backends/preview/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "backends/preview/keys.h"
#include "backends/preview/mosaic.h"
#include "backends/preview/tty.h"
#include "engine/core/utf8.h"

#define MAX_CELLS 1000 /* Along one side; a larger window is not filled. */
#define MAX_MESSAGE_ROWS 4
#define FOOTER_BYTES 4096 /* Clearing the screen, the message and the status line. */

#define PLAIN "\033[38;2;200;200;208m"
#define DIM "\033[38;2;128;128;140m"
#define ALARM "\033[38;2;255;112;104m"

struct glim_terminal {
    const glim_board *board;
    glim_mosaic *mosaic;
    int columns, rows, message_rows;
    glim_error message;
    bool message_is_error, message_is_new;
    char status[512]; /* As it is on the screen. */

    char *codes; /* One update, of which the bytes from `sent` to `size` wait for the terminal. */
    size_t sent, size;

    char typed[64];
    size_t typed_size;
};

bool glim_terminal_available(void) {
    const char *type = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(type && strcmp(type, "dumb") == 0);
}

glim_terminal *glim_terminal_open(const glim_board *board, glim_error *error) {
    if (!glim_terminal_available()) {
        glim_fail(error, "standard output is not a terminal; write a picture with -o FILE.gif");
        return NULL;
    }
    glim_terminal *terminal = calloc(1, sizeof *terminal);
    if (!terminal) {
        glim_fail(error, "out of memory for the preview");
        return NULL;
    }
    terminal->board = board;
    glim_tty_open();
    return terminal;
}

void glim_terminal_close(glim_terminal *terminal) {
    if (!terminal) {
        return;
    }
    glim_tty_close();
    if (terminal->message_is_error) {
        fprintf(stderr, "%s\n", terminal->message.text);
    }
    glim_mosaic_destroy(terminal->mosaic);
    free(terminal->codes);
    free(terminal);
}

void glim_terminal_message(glim_terminal *terminal, const char *text, bool is_error) {
    glim_fail(&terminal->message, "%s", text ? text : "");
    terminal->message_is_error = text && is_error;
    terminal->message_is_new = true;
}

static int clamp_int(int value, int low, int high) {
    return value < low ? low : value > high ? high : value;
}

/* Returns the bytes of the first `count` characters. */
static int bytes_of(const char *text, int count) {
    const char *end = text;
    while (*end && count-- > 0) {
        glim_utf8_next(&end);
    }
    return (int)(end - text);
}

/* Returns the bytes of the words that fit on one row. */
static int row_of(const char *text, int columns) {
    const int most = bytes_of(text, columns);
    const char *space = text[most] ? memrchr(text, ' ', (size_t)most) : NULL;
    return space && space - text > most / 2 ? (int)(space - text) + 1 : most;
}

static int text_columns(const glim_terminal *terminal) {
    return clamp_int(terminal->columns - 2, 1, MAX_CELLS);
}

static int message_rows_needed(const glim_terminal *terminal) {
    int rows = 0;
    for (const char *rest = terminal->message.text; *rest; rows++) {
        rest += row_of(rest, text_columns(terminal));
    }
    return clamp_int(rows, 1, clamp_int(terminal->rows / 4, 1, MAX_MESSAGE_ROWS));
}

/* Returns the end of the codes that clear the screen, or NULL without memory. */
static char *lay_out(glim_terminal *terminal) {
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    terminal->columns = clamp_int(size.ws_col ? size.ws_col : 80, 1, MAX_CELLS);
    terminal->rows = clamp_int(size.ws_row ? size.ws_row : 24, 3, MAX_CELLS);
    terminal->message_rows = message_rows_needed(terminal);
    terminal->message_is_new = true;
    terminal->status[0] = '\0';

    glim_mosaic_destroy(terminal->mosaic);
    free(terminal->codes);
    terminal->codes = NULL;
    terminal->mosaic = glim_mosaic_create(terminal->board, terminal->columns,
                                          terminal->rows - 1 - terminal->message_rows);
    if (terminal->mosaic) {
        terminal->codes = malloc(glim_mosaic_capacity(terminal->mosaic) + FOOTER_BYTES);
    }
    return terminal->codes ? stpcpy(terminal->codes, "\033[0;" GLIM_MOSAIC_BACKGROUND "m\033[2J")
                           : NULL;
}

static char *start_row(char *out, int row) {
    return out + sprintf(out, "\033[%d;1H\033[" GLIM_MOSAIC_BACKGROUND "m\033[2K ", row);
}

static char *put_message(glim_terminal *terminal, char *out) {
    const char *rest = terminal->message.text;
    out = stpcpy(out, terminal->message_is_error ? ALARM : PLAIN);
    for (int row = terminal->rows - terminal->message_rows; row < terminal->rows; row++) {
        const int size = row_of(rest, text_columns(terminal));
        out = mempcpy(start_row(out, row), rest, (size_t)size);
        rest += size;
    }
    terminal->message_is_new = false;
    return out;
}

static void format_figures(char *text, size_t size, const glim_terminal_status *status) {
    char fps[32] = "";
    char bus[32] = "";
    char current[32] = "";
    if (status->fps >= 0) {
        snprintf(fps, sizeof fps, "%3.0f fps   ", status->fps);
    }
    if (status->bus_load >= 0) {
        snprintf(bus, sizeof bus, "bus %4.1f %%   ", status->bus_load * 100);
    }
    if (status->current_ma >= 0) {
        snprintf(current, sizeof current, "%4.0f mA   ", status->current_ma);
    }
    snprintf(text, size, "%s%s%sCtrl-C quits", fps, bus, current);
}

/* The figures stand on the right, and the title gets the room that they leave. */
static char *put_status(glim_terminal *terminal, const glim_terminal_status *status, char *out) {
    char figures[128];
    char title[256];
    char line[sizeof terminal->status];
    format_figures(figures, sizeof figures, status);
    snprintf(title, sizeof title, "%s", status->title ? status->title : "");
    glim_make_printable(title);
    const int shown = bytes_of(figures, text_columns(terminal));
    const int room = text_columns(terminal) - shown;
    snprintf(line, sizeof line, PLAIN "%.*s\033[%dG" DIM "%.*s", bytes_of(title, room - 2), title,
             room + 2, shown, figures);
    if (strcmp(line, terminal->status) == 0) {
        return out;
    }
    memcpy(terminal->status, line, sizeof line);
    return stpcpy(start_row(out, terminal->rows), line);
}

static bool send_codes(glim_terminal *terminal) {
    if (terminal->sent < terminal->size) {
        terminal->sent +=
            glim_tty_write(terminal->codes + terminal->sent, terminal->size - terminal->sent);
    }
    return terminal->sent == terminal->size;
}

bool glim_terminal_draw(glim_terminal *terminal, const float *light,
                        const glim_terminal_status *status) {
    const glim_tty_state state = glim_tty_claim();
    if (state == GLIM_TTY_AWAY || (state == GLIM_TTY_READY && !send_codes(terminal))) {
        return false;
    }
    terminal->sent = terminal->size = 0;
    char *out = terminal->codes;
    if (state == GLIM_TTY_FRESH || !out ||
        (terminal->message_is_new && message_rows_needed(terminal) != terminal->message_rows)) {
        out = lay_out(terminal);
    }
    if (!out) {
        return false;
    }
    out = glim_mosaic_update(terminal->mosaic, light, out);
    if (terminal->message_is_new) {
        out = put_message(terminal, out);
    }
    terminal->size = (size_t)(put_status(terminal, status, out) - terminal->codes);
    return send_codes(terminal);
}

int glim_terminal_descriptor(const glim_terminal *terminal) {
    (void)terminal;
    return glim_tty_keys();
}

const char *glim_terminal_key(glim_terminal *terminal) {
    for (;;) {
        const size_t room = sizeof terminal->typed - terminal->typed_size;
        if (room > 0) {
            terminal->typed_size += glim_tty_read(terminal->typed + terminal->typed_size, room);
        }
        const char *name = NULL;
        size_t used = glim_key_decode(terminal->typed, terminal->typed_size, &name);
        if (used == 0 && terminal->typed_size < sizeof terminal->typed) {
            return NULL;
        }
        used = used ? used : terminal->typed_size; /* No key's sequence is this long. */
        terminal->typed_size -= used;
        memmove(terminal->typed, terminal->typed + used, terminal->typed_size);
        if (name) {
            return name;
        }
    }
}
