/* Messages and progress on standard error, and the signals that end a command. */
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "cli/command.h"
#include "engine/host/clock.h"

/* Guarded by standard error's lock, since shows load on a second thread. */
static struct {
    double began, last_call, last_print;
    bool on_screen; /* An unfinished line of progress. */
} progress;

static atomic_bool interrupted;
static int interrupt_descriptor = -1;

static void clear_progress(void) {
    if (progress.on_screen) {
        fputs("\r\033[K", stderr);
        progress.on_screen = false;
    }
}

static void warn(void *user, const char *text) {
    (void)user;
    flockfile(stderr);
    clear_progress();
    fprintf(stderr, "glim: %s\n", text);
    funlockfile(stderr);
}

static void print_progress(const char *what, double share, bool terminal) {
    glim_error line;
    if (share >= 0) {
        glim_fail(&line, "%.60s: %d %%", what, (int)(share * 100));
    } else {
        glim_fail(&line, "%.60s", what);
    }
    fprintf(stderr, terminal ? "\r\033[Kglim: %s" : "glim: %s\n", line.text);
    progress.on_screen = terminal;
}

/* A share of 1 ends the job. A log gets a line every five seconds. */
static void show_progress(void *user, const char *what, double share) {
    (void)user;
    const double now = glim_clock_seconds();
    flockfile(stderr);
    if (progress.began == 0 || now - progress.last_call > 10) {
        progress.began = now;
    }
    progress.last_call = now;
    if (share >= 1) {
        clear_progress();
        progress.began = 0;
    } else if (now - progress.began >= 1 &&
               now - progress.last_print >= (progress.on_screen ? 0.1 : 5)) {
        print_progress(what, share, isatty(STDERR_FILENO));
        progress.last_print = now;
    }
    funlockfile(stderr);
}

const glim_reporter glim_console = {warn, show_progress};

int glim_failure(const glim_error *error) {
    warn(NULL, error->text);
    return GLIM_EXIT_FAILURE;
}

static void note_interrupt(int number) {
    (void)number;
    interrupted = true;
    const int error = errno;
    eventfd_write(interrupt_descriptor, 1);
    errno = error;
}

void glim_catch_signals(void) {
    interrupt_descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    const struct sigaction action = {.sa_handler = note_interrupt}; /* No SA_RESTART. */
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction hangup;
    sigaction(SIGHUP, NULL, &hangup);
    if (hangup.sa_handler != SIG_IGN) { /* As under nohup. */
        sigaction(SIGHUP, &action, NULL);
    }
    /* A closed pipe, or a file that outgrows its limit, is then an error like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool glim_interrupted(void) { return interrupted; }

int glim_interrupt_descriptor(void) { return interrupt_descriptor; }
