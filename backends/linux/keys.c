#include "backends/linux/keys.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { LONG_BITS = 8 * sizeof(long), KEY_LONGS = KEY_CNT / LONG_BITS };

struct glim_keys {
    int waiter;     /* An epoll set of the two below. */
    int device;     /* -1 while it is unplugged. */
    int retry;      /* A timer that runs meanwhile. */
    bool is_behind; /* `reported` may differ from `down`, since events were lost. */
    unsigned long down[KEY_LONGS], reported[KEY_LONGS];
    char path[];
};

static bool watch(const glim_keys *keys, int fd) {
    struct epoll_event event = {.events = EPOLLIN};
    return fd >= 0 && epoll_ctl(keys->waiter, EPOLL_CTL_ADD, fd, &event) == 0;
}

static void set_retry(const glim_keys *keys, time_t seconds) {
    const struct itimerspec period = {{seconds, 0}, {seconds, 0}};
    timerfd_settime(keys->retry, 0, &period, NULL);
}

/* A pipe of recorded events will do as well. Returns 0 or an errno value. */
static int attach(glim_keys *keys) {
    const int fd = open(keys->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        return errno;
    }
    struct stat status;
    unsigned long types = 0;
    const bool is_pipe = fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode);
    const bool has_keys = ioctl(fd, EVIOCGBIT(0, sizeof types), &types) >= 0 && types >> EV_KEY & 1;
    if (!(is_pipe || has_keys) || !watch(keys, fd)) {
        close(fd);
        return ENOTTY;
    }
    keys->device = fd;
    set_retry(keys, 0);
    return 0;
}

static void detach(glim_keys *keys) {
    close(keys->device);
    keys->device = -1;
    memset(keys->down, 0, sizeof keys->down);
    keys->is_behind = true;
    set_retry(keys, 1);
}

static const char *remedy_for(int cause) {
    switch (cause) {
    case ENOENT:
        return "no such input device. Keyboards are listed in /dev/input/by-id, as ...-event-kbd";
    case EACCES:
    case EPERM:
        return "permission denied. Join the group that owns it, usually with \"sudo usermod -aG "
               "input $USER\", and log in again";
    case ENOTTY:
        return "this is not an input device with keys. Keyboards are listed in /dev/input/by-id, "
               "as ...-event-kbd";
    default:
        return strerror(cause);
    }
}

glim_keys *glim_keys_open(const char *device, glim_error *error) {
    const size_t path_size = strlen(device) + 1;
    glim_keys *keys = calloc(1, sizeof *keys + path_size);
    if (!keys) {
        glim_fail(error, "out of memory");
        return NULL;
    }
    memcpy(keys->path, device, path_size);
    keys->device = -1;
    keys->waiter = epoll_create1(EPOLL_CLOEXEC);
    keys->retry = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    const int cause = watch(keys, keys->retry) ? attach(keys) : EMFILE;
    if (cause) {
        glim_fail_at(error, device, 0, "%s", remedy_for(cause));
        glim_keys_close(keys);
        return NULL;
    }
    return keys;
}

void glim_keys_close(glim_keys *keys) {
    if (keys) {
        const int fds[] = {keys->device, keys->retry, keys->waiter};
        for (size_t i = 0; i < sizeof fds / sizeof *fds; i++) {
            if (fds[i] >= 0) {
                close(fds[i]);
            }
        }
        free(keys);
    }
}

int glim_keys_fd(const glim_keys *keys) { return keys->waiter; }

/* Gives an event if the key has a name, and is not as it was last reported. */
static bool report(glim_keys *keys, unsigned code, glim_key_event *event) {
    const unsigned long bit = 1UL << code % LONG_BITS;
    const size_t word = code / LONG_BITS;
    if (!((keys->down[word] ^ keys->reported[word]) & bit)) {
        return false;
    }
    keys->reported[word] ^= bit;
    *event = (glim_key_event){glim_key_name(code), keys->down[word] & bit};
    return event->name != NULL;
}

static bool catch_up(glim_keys *keys, glim_key_event *event) {
    for (unsigned code = 0; keys->is_behind && code < KEY_CNT; code++) {
        if (report(keys, code, event)) {
            return true;
        }
    }
    keys->is_behind = false;
    return false;
}

static bool take(glim_keys *keys, const struct input_event *input, glim_key_event *event) {
    if (input->type == EV_SYN && input->code == SYN_DROPPED) {
        keys->is_behind = ioctl(keys->device, EVIOCGKEY(sizeof keys->down), keys->down) >= 0;
    }
    if (input->type != EV_KEY || input->code >= KEY_CNT || input->value > 1) {
        return false;
    }
    const unsigned long bit = 1UL << input->code % LONG_BITS;
    unsigned long *word = &keys->down[input->code / LONG_BITS];
    *word = input->value ? *word | bit : *word & ~bit;
    return report(keys, input->code, event);
}

bool glim_keys_next(glim_keys *keys, glim_key_event *event) {
    uint64_t ticks = 0;
    if (keys->device < 0 && read(keys->retry, &ticks, sizeof ticks) > 0) {
        attach(keys);
    }
    while (!catch_up(keys, event)) {
        struct input_event input;
        const ssize_t got = keys->device < 0 ? -1 : read(keys->device, &input, sizeof input);
        if (keys->device < 0 || (got < 0 && (errno == EAGAIN || errno == EINTR))) {
            return false;
        }
        if (got != sizeof input) {
            detach(keys);
        } else if (take(keys, &input, event)) {
            break;
        }
    }
    return true;
}
