/* Takes the place of the C library's open and ioctl. */
#undef _FILE_OFFSET_BITS /* Which would turn open into open64; both are defined here. */
#undef _FORTIFY_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/standin/state.h"

#define EXPORTED __attribute__((visibility("default")))

enum { I2C_IOCTLS = 0x07, GPIO_IOCTLS = 0xB4 };

static standin_state *map_state(int fd) {
    uint64_t magic = 0;
    if (pread(fd, &magic, sizeof magic, 0) != sizeof magic || magic != STANDIN_MAGIC) {
        return NULL;
    }
    void *state = mmap(NULL, sizeof(standin_state), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    return state == MAP_FAILED || fd >= STANDIN_FDS ? NULL : state;
}

static bool is_stood_in(const char *path) {
    static const char *const prefixes[] = {"/dev/i2c", "/dev/gpiochip", "/sys/class/i2c-dev/"};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0) {
            return true;
        }
    }
    return false;
}

/* No real bus is ever reached while the library is loaded. */
static int open_any(const char *path, int flags, va_list rest) {
    const bool has_mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
    if (!is_stood_in(path)) {
        return openat64(AT_FDCWD, path, flags, has_mode ? va_arg(rest, mode_t) : 0);
    }
    const char *root = getenv("GLIM_STANDIN");
    char moved[PATH_MAX];
    snprintf(moved, sizeof moved, "%s%s", root ? root : "/nonexistent", path);
    const int fd = openat64(AT_FDCWD, moved, flags & ~O_CREAT);
    standin_state *state = fd < 0 ? NULL : map_state(fd);
    if (!state) {
        return fd;
    }
    const int error = state->open_error;
    munmap(state, sizeof *state);
    if (error) {
        close(fd);
        errno = error;
    }
    return error ? -1 : fd;
}

EXPORTED int open(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const int fd = open_any(path, flags, rest);
    va_end(rest);
    return fd;
}

EXPORTED int open64(const char *path, int flags, ...) __attribute__((alias("open")));

EXPORTED int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    const unsigned long family = request >> 8 & 0xFF;
    standin_state *state = family == I2C_IOCTLS || family == GPIO_IOCTLS ? map_state(fd) : NULL;
    if (!state) {
        int (*real)(int, unsigned long, ...) = NULL;
        *(void **)&real = dlsym(RTLD_NEXT, "ioctl");
        return real(fd, request, argument);
    }
    standin_enter(state, fd);
    const int result = family == I2C_IOCTLS ? standin_i2c_ioctl(state, fd, request, argument)
                                            : standin_gpio_ioctl(state, fd, request, argument);
    standin_leave(fd);
    munmap(state, sizeof *state);
    errno = result < 0 ? -result : errno;
    return result < 0 ? -1 : result;
}
