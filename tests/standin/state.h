/* A stood-in adapter with its chips. It is a file that every process maps, so the chips outlive the
 * program that used them, and a test can reach them while it runs.
 *
 * The library looks for /dev/i2c-N, /dev/gpiochipN and /sys/class/i2c-dev below the folder that
 * GLIM_STANDIN names. tests/support/standin.h makes those files. */
#ifndef GLIM_STANDIN_STATE_H
#define GLIM_STANDIN_STATE_H

#include <sys/file.h>
#include <time.h>

#include "backends/emulator/model.h"

#define STANDIN_MAGIC 0x474C494D49324331u

enum { STANDIN_LINES = 8, STANDIN_FDS = 1024 };

/* What the kernel's driver for an adapter allows, and how it says no. */
typedef struct standin_quirks {
    unsigned long functions; /* I2C_FUNC_... */
    int nack_error;
    unsigned max_write; /* A longer write gives EINVAL, */
    bool cuts_writes;   /* or is sent as several, each with a START and a STOP. */
    unsigned max_read;
    unsigned max_head;      /* The longest write before a read in one call. */
    bool single_messages;   /* A call has one message, or else a write and then a read. */
    bool no_repeated_start; /* Not even that. */
} standin_quirks;

typedef struct standin_line {
    enum { STANDIN_UNWIRED, STANDIN_SDB, STANDIN_INTB } role;
    size_t chip;
} standin_line;

typedef struct standin_state {
    uint64_t magic;
    standin_quirks quirks;
    int open_error;     /* What opening the device gives, if it is not 0. */
    int transfer_error; /* The same for every transfer. */
    bool hangs;         /* Transfers wait for as long as it is set. */
    bool busy[128];     /* The addresses that a kernel driver owns. */
    standin_line lines[STANDIN_LINES];
    uint64_t smbus_calls, i2c_calls;
    unsigned longest_write;
    uint64_t visited_ns;
    glim_emulator emulator;
} standin_state;

/* Waits for its turn, and lets the real time since the last visit pass for the chips too. */
static inline void standin_enter(standin_state *state, int fd) {
    while (flock(fd, LOCK_EX) != 0) { /* A signal came. */
    }
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const uint64_t now_ns = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
    glim_emulator_advance(&state->emulator, state->visited_ns ? now_ns - state->visited_ns : 0);
    state->visited_ns = now_ns;
}

static inline void standin_leave(int fd) { flock(fd, LOCK_UN); }

/* Each answers an ioctl, with its result or a negated errno. */
int standin_i2c_ioctl(standin_state *state, int fd, unsigned long request, void *argument);
int standin_gpio_ioctl(standin_state *state, int fd, unsigned long request, void *argument);

#endif
