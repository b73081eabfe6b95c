/* One emulated chip, and the raw bytes of a datasheet to send to it. */
#ifndef GLIM_TESTS_EMULATOR_BENCH_H
#define GLIM_TESTS_EMULATOR_BENCH_H

#include "backends/emulator/emulator.h"
#include "tests/support/test.h"

extern glim_emulator *emulator;
extern glim_emulated_chip *chip;

/* Both replace what was there. The second also has it on a bus with settings. */
void mount(glim_emulated_spec spec);
void mount_on(glim_emulated_bus settings, glim_emulated_spec spec);

/* Bytes are written in hexadecimal, and a semicolon starts another transaction: "fe c5; fd 01". */
glim_status try_send(uint8_t address, const char *bytes);
void send(const char *bytes);
void select_page(unsigned page);

/* Writes the head, and reads one byte. */
uint8_t fetch(const char *head);

void wait_s(double seconds);
uint64_t violations(void);

#define assert_light(sw, cs, expected, margin)                                                     \
    cr_assert_float_eq(glim_emulated_light(chip, sw, cs), expected, margin,                        \
                       "SW%u CS%u gives %g, not %g", (unsigned)(sw), (unsigned)(cs),               \
                       (double)glim_emulated_light(chip, sw, cs), (double)(expected))

#define assert_forbidden(action)                                                                   \
    do {                                                                                           \
        const uint64_t before_ = violations();                                                     \
        action;                                                                                    \
        cr_assert(violations() > before_, "%s was allowed", #action);                              \
    } while (0)

#define assert_all_allowed()                                                                       \
    cr_assert(violations() == 0, "%s", glim_emulator_count(emulator)->first_violation)

#endif
