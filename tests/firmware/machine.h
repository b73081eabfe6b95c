/* What platform.c needs from the machine that it runs on: QEMU's Cortex-M, or the host. */
#ifndef GLIM_TESTS_MACHINE_H
#define GLIM_TESTS_MACHINE_H

#include <stddef.h>
#include <stdint.h>

/* To standard output. */
void machine_write(const void *bytes, size_t size);

/* Returns the instructions run since the last call. */
uint32_t machine_lap(void);

/* The most stack that has been in use, in bytes. */
uint32_t machine_stack_used(void);

_Noreturn void machine_exit(void);

#endif
