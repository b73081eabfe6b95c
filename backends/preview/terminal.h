/* Draws a board in the terminal, and reads keys from it. A process has at most one at a time. */
#ifndef GLIM_PREVIEW_TERMINAL_H
#define GLIM_PREVIEW_TERMINAL_H

#include "engine/host/error.h"
#include "glim/board.h"

typedef struct glim_terminal glim_terminal;

/* The status line. A negative figure is left out. */
typedef struct glim_terminal_status {
    const char *title; /* May be NULL. */
    double fps;
    double bus_load; /* The share of time that the bus is busy: 1 for all of it. */
    double current_ma;
} glim_terminal_status;

/* Whether standard output is a terminal that can be drawn on. */
bool glim_terminal_available(void);

/* Takes over the screen of standard output and the keys of /dev/tty, and hands them back on
 * closing, on exit(), during Ctrl-Z, and on a fatal signal that has no handler. Ctrl-C still raises
 * SIGINT. The board must outlive the terminal. */
glim_terminal *glim_terminal_open(const glim_board *board, glim_error *error);

/* Takes NULL. Writes the standing message, if it is an error, to standard error. */
void glim_terminal_close(glim_terminal *terminal);

/* `light` is linear r, g, b for each LED, with 1 for the board's full white; a single-colour LED
 * has the same in all three. Sends only what changed, and never waits: a terminal that lags misses
 * frames. Returns false if the picture is not all out yet, so that another call is due even if
 * nothing changes. One is also due after a resize or Ctrl-Z, whose signals interrupt poll(). */
bool glim_terminal_draw(glim_terminal *terminal, const float *light,
                        const glim_terminal_status *status);

/* Shows a text above the status line, from the next draw until the next message. NULL clears it. */
void glim_terminal_message(glim_terminal *terminal, const char *text, bool is_error);

/* Becomes readable when a key was typed; -1, which poll() ignores, if there are no keys. */
int glim_terminal_descriptor(const glim_terminal *terminal);

/* Returns the next key that was typed, or NULL at once. Names are those of the unshifted key on a
 * US keyboard: "a", "1", "slash", "space", "esc", "enter", "tab", "backspace", "left", "page_up",
 * "f1". A terminal reports no releases. */
const char *glim_terminal_key(glim_terminal *terminal);

#endif
