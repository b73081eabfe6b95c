#include "backends/preview/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "engine/core/effect.h"

/* The alternate screen, with no cursor and no wrapping; and the way back. */
static const char enter_codes[] = "\033[?1049h\033[?25l\033[?7l";
static const char leave_codes[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

static void on_resize(int number);
static void on_stop(int number);
static void on_fatal(int number);

static const struct watched_signal {
    void (*handler)(int);
    int number;
    bool always; /* Even if it has a handler, which then runs afterwards. */
} watched[] = {
    {on_resize, SIGWINCH},     {on_resize, SIGCONT},     {on_stop, SIGTSTP},
    {on_fatal, SIGINT},        {on_fatal, SIGTERM},      {on_fatal, SIGHUP},
    {on_fatal, SIGQUIT},       {on_fatal, SIGPIPE},      {on_fatal, SIGXCPU},
    {on_fatal, SIGSEGV, true}, {on_fatal, SIGBUS, true}, {on_fatal, SIGABRT, true},
    {on_fatal, SIGFPE, true},  {on_fatal, SIGILL, true},
};

/* Signal handlers can only reach what is global. */
static struct {
    int screen, keys;
    struct termios modes;
    struct sigaction previous[GLIM_COUNT(watched)];
    volatile sig_atomic_t has_screen, has_keys, was_stopped, is_stale;
} tty;

/* All that this calls is safe in a signal handler. */
static void give_back(void) {
    if (tty.has_screen) {
        tty.has_screen = false;
        const ssize_t written = write(STDOUT_FILENO, leave_codes, sizeof leave_codes - 1);
        (void)written; /* It fails only if the terminal has gone. */
    }
    if (tty.has_keys) {
        tty.has_keys = false;
        tcflush(tty.keys, TCIFLUSH); /* Keys meant for the show must not reach the shell. */
        tcsetattr(tty.keys, TCSANOW, &tty.modes);
    }
}

static void on_resize(int number) {
    (void)number;
    tty.is_stale = true;
}

static void on_stop(int number) {
    const int saved_errno = errno;
    give_back();
    tty.was_stopped = true;
    struct sigaction ours;
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    raise(number);
    sigaction(number, &ours, NULL);
    errno = saved_errno;
}

static void on_fatal(int number) {
    give_back();
    for (size_t i = 0; i < GLIM_COUNT(watched); i++) {
        if (watched[i].number == number) {
            sigaction(number, &tty.previous[i], NULL);
        }
    }
    raise(number);
}

/* A crash by stack overflow leaves its handler no room on the usual stack. */
static void provide_signal_stack(void) {
    static char room[1 << 16];
    stack_t current;
    if (sigaltstack(NULL, &current) == 0 && current.ss_flags & SS_DISABLE) {
        sigaltstack(&(stack_t){.ss_sp = room, .ss_size = sizeof room}, NULL);
    }
}

/* Opens the terminal anew, since O_NONBLOCK on standard output would reach the shell too. */
static int open_screen(void) {
    const char *name = tcgetsid(STDOUT_FILENO) >= 0 ? "/dev/tty" : ttyname(STDOUT_FILENO);
    const int screen = name ? open(name, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1;
    return screen >= 0 ? screen : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
}

void glim_tty_open(void) {
    static bool registered;
    if (!registered) {
        registered = atexit(give_back) == 0;
    }
    tty.screen = open_screen();
    tty.keys = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    tty.was_stopped = false;
    provide_signal_stack();
    for (size_t i = 0; i < GLIM_COUNT(watched); i++) {
        sigaction(watched[i].number, NULL, &tty.previous[i]);
        if (watched[i].always || tty.previous[i].sa_handler == SIG_DFL) {
            const struct sigaction ours = {.sa_handler = watched[i].handler,
                                           .sa_flags = SA_RESTART | SA_NODEFER | SA_ONSTACK};
            sigaction(watched[i].number, &ours, NULL);
        }
    }
}

void glim_tty_close(void) {
    give_back();
    for (size_t i = 0; i < GLIM_COUNT(watched); i++) {
        struct sigaction current;
        sigaction(watched[i].number, NULL, &current);
        if (current.sa_handler == watched[i].handler) {
            sigaction(watched[i].number, &tty.previous[i], NULL);
        }
    }
    close(tty.screen);
    if (tty.keys >= 0) {
        close(tty.keys);
    }
}

static void take_keys(void) {
    if (tcgetattr(tty.keys, &tty.modes) == 0) {
        struct termios raw = tty.modes;
        raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
        raw.c_iflag &= ~(tcflag_t)IXON;
        raw.c_cc[VMIN] = 1;
        raw.c_cc[VTIME] = 0;
        tty.has_keys = true;
        tcsetattr(tty.keys, TCSANOW, &raw);
    }
}

glim_tty_state glim_tty_claim(void) {
    /* A job that starts in the background, as under timeout(1), draws but leaves the keys alone. */
    const bool in_front = tty.keys >= 0 && (tty.has_keys || tcgetpgrp(tty.keys) == getpgrp());
    if (in_front && !tty.has_keys) {
        take_keys();
    }
    if (!tty.has_screen) {
        if (tty.was_stopped && tty.keys >= 0 && !in_front) {
            return GLIM_TTY_AWAY;
        }
        tty.has_screen = true;
        tty.is_stale = write(STDOUT_FILENO, enter_codes, sizeof enter_codes - 1) > 0;
    }
    const bool stale = tty.is_stale;
    if (stale) {
        tty.is_stale = false;
    }
    return stale ? GLIM_TTY_FRESH : GLIM_TTY_READY;
}

size_t glim_tty_write(const char *bytes, size_t size) {
    const ssize_t written = tty.has_screen ? write(tty.screen, bytes, size) : 0;
    if (written < 0) {
        return errno == EAGAIN || errno == EINTR ? 0 : size;
    }
    return (size_t)written;
}

int glim_tty_keys(void) { return tty.has_keys ? tty.keys : -1; }

size_t glim_tty_read(char *bytes, size_t capacity) {
    if (!tty.has_keys) {
        return 0;
    }
    const ssize_t size = read(tty.keys, bytes, capacity);
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
        tty.has_keys = false; /* It hung up, and would be readable for ever. */
        close(tty.keys);
        tty.keys = -1;
    }
    return size > 0 ? (size_t)size : 0;
}
