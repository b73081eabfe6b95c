/* The host gives the light to compare with. It counts neither instructions nor stack. */
#include <stdio.h>
#include <stdlib.h>

#include "machine.h"

void machine_write(const void *bytes, size_t size) { fwrite(bytes, 1, size, stdout); }

uint32_t machine_lap(void) { return 0; }

uint32_t machine_stack_used(void) { return 0; }

void machine_exit(void) { exit(0); }
