/* The guests of the real-time loop. Each function returns NULL on failure. */
#ifndef GLIM_CLI_GUESTS_H
#define GLIM_CLI_GUESTS_H

#include "cli/realtime.h"

/* Draws the board in the terminal, and passes on what is typed there. */
glim_guest *glim_terminal_guest(glim_player *player, glim_error *error);

/* Loads the show again, on a thread of its own, whenever one of its files is saved. */
glim_guest *glim_reload_guest(const glim_player *player, glim_error *error);

/* Lines as in cli/control.h, from a named pipe or from "-". */
glim_guest *glim_pipe_guest(const char *path, glim_error *error);

/* Keys from an input device. */
glim_guest *glim_keys_guest(const char *device, glim_error *error);

/* Gives a raw source its frames. */
glim_guest *glim_frames_guest(glim_error *error);

/* Takes in the venue's stream. */
glim_guest *glim_stream_guest(glim_stream *stream, glim_error *error);

/* Polls the touch keys of the board's 3801s. */
glim_guest *glim_touch_guest(const glim_board *board, glim_error *error);

/* Sets the live values that the machine itself knows, for a show that declares them. */
glim_guest *glim_machine_guest(glim_error *error);

/* Returns a zeroed struct of `size` bytes that starts with this guest. */
void *glim_guest_new(size_t size, glim_guest guest, glim_error *error);

/* The `close` of a guest that holds nothing else. */
void glim_guest_free(glim_guest *guest, glim_realtime *loop);

#endif
