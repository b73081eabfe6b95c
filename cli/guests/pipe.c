/* Controls as lines on a pipe. A line takes effect when it arrives, whatever time it names. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "cli/guests/guests.h"

#define MAX_LINE 1024

typedef struct pipe_guest {
    glim_guest guest;
    const char *name;
    int line;
    size_t length; /* Of the line so far; only MAX_LINE bytes of it are kept. */
    char text[MAX_LINE + 1];
    glim_error last_error;
} pipe_guest;

static bool obey(pipe_guest *pipe, glim_player *player, glim_error *error) {
    if (pipe->length > MAX_LINE) {
        return glim_fail(error, "the line is longer than the limit of %d bytes", MAX_LINE);
    }
    pipe->text[pipe->length] = '\0';
    const char *line = pipe->text + (strncmp(pipe->text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
    glim_control control;
    return glim_line_is_empty(line) || (glim_control_parse(line, &control, &(double){0}, error) &&
                                        glim_player_control(player, &control, error));
}

/* A program that sends the same wrong line many times a second is told once. */
static void end_line(pipe_guest *pipe, glim_player *player) {
    glim_error error;
    pipe->line += pipe->line < INT32_MAX;
    if (!obey(pipe, player, &error) && strcmp(error.text, pipe->last_error.text) != 0) {
        pipe->last_error = error;
        glim_fail_at(&error, pipe->name, pipe->line, "%s", error.text);
        glim_player_say(player, error.text, false);
    }
    pipe->length = 0;
}

/* One read for each wake, so that a flood of lines cannot hold frames up. */
static double serve(glim_guest *guest, glim_realtime *loop, double now) {
    pipe_guest *pipe = (pipe_guest *)guest;
    (void)now;
    if (poll(&(struct pollfd){guest->descriptor, POLLIN}, 1, 0) <= 0) {
        return GLIM_NEVER;
    }
    char bytes[4096];
    const ssize_t got = read(guest->descriptor, bytes, sizeof bytes);
    for (ssize_t i = 0; i < got; i++) {
        if (bytes[i] == '\n') {
            end_line(pipe, &loop->player);
        } else if (pipe->length <= MAX_LINE) {
            pipe->text[pipe->length++] = bytes[i];
        }
    }
    if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR)) {
        end_line(pipe, &loop->player);
        close(guest->descriptor);
        guest->descriptor = -1;
    }
    return GLIM_NEVER;
}

static void close_pipe(glim_guest *guest, glim_realtime *loop) {
    if (guest->descriptor >= 0) {
        close(guest->descriptor);
    }
    glim_guest_free(guest, loop);
}

glim_guest *glim_pipe_guest(const char *path, glim_error *error) {
    const bool standard = strcmp(path, "-") == 0;
    /* Holding a writing end too keeps a named pipe open from one writer to the next. */
    const int descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                    : open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        glim_fail_at(error, path, 0, "cannot be opened: %s", strerror(errno));
        return NULL;
    }
    pipe_guest *pipe =
        glim_guest_new(sizeof *pipe, (glim_guest){descriptor, serve, .close = close_pipe}, error);
    if (!pipe) {
        close(descriptor);
        return NULL;
    }
    pipe->name = standard ? "standard input" : path;
    return &pipe->guest;
}
