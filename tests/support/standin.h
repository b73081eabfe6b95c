/* Emulated chips behind /dev/i2c-N, for the commands that a test runs. */
#ifndef GLIM_TESTS_STANDIN_H
#define GLIM_TESTS_STANDIN_H

#include <sys/types.h>

#include "tests/standin/state.h"
#include "tests/support/test.h"

typedef enum standin_adapter {
    STANDIN_FULL, /* Takes anything, but glim does not know it. */
    STANDIN_BCM2835,
    STANDIN_DESIGNWARE,
    STANDIN_I801,       /* SMBus only */
    STANDIN_BARE_SMBUS, /* The same without I2C block transfers. */
    STANDIN_CP2112,     /* Its first revision, which has no repeated START. */
    STANDIN_MCP2221,
    STANDIN_FT260,
    STANDIN_CH341,
    STANDIN_ADAPTER_COUNT
} standin_adapter;

typedef struct standin {
    standin_state *state;
    glim_emulator *emulator;
    int fd;
} standin;

/* Makes /dev/i2c-N with no chips on it, and /dev/gpiochipN. From then on, the commands that the
 * test runs see the buses that it made, and no others. */
standin standin_create(int number, standin_adapter adapter);

/* Adds a chip of the default kind. */
glim_emulated_chip *standin_add(standin bus, glim_model kind, uint8_t address);

/* Runs a statement while no command is in a transfer. Needed only while one is running. */
#define standin_with(bus, statement)                                                               \
    do {                                                                                           \
        standin_enter((bus).state, (bus).fd);                                                      \
        statement;                                                                                 \
        standin_leave((bus).fd);                                                                   \
    } while (0)

/* Waits until a condition on the chips holds. */
#define standin_await(bus, condition)                                                              \
    for (int tries_ = 0, met_ = 0; !met_; tries_++) {                                              \
        standin_pause(tries_, #condition);                                                         \
        standin_with(bus, met_ = (condition));                                                     \
    }

/* Sleeps a moment, or fails the test if glim has exited or the wait has become hopeless. */
void standin_pause(int tries, const char *awaited);

/* Starts the built glim with these arguments, its output going to the files "out" and "err". It
 * ends with the test at the latest. */
pid_t standin_start(const char *arguments);

/* Sends it SIGTERM, and waits for it. */
outcome standin_stop(pid_t process);

#define assert_no_violations(emulator)                                                             \
    cr_assert(glim_emulator_count(emulator)->violations == 0, "%s",                                \
              glim_emulator_count(emulator)->first_violation)

#endif
