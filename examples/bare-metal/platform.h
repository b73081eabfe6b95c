/* All that main.c needs from your hardware. Write these four for your microcontroller. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

#include "glim/bus.h"

uint32_t platform_milliseconds(void);

/* Waits this long at most; a key ends it early. */
void platform_sleep(uint32_t ms);

/* Takes the next press or release, if there is one. `led` is a number from the exported file. */
bool platform_next_key(size_t *led, bool *down);

/* One blocking I2C transaction: see glim/bus.h. */
glim_status platform_i2c(void *user, const glim_transfer *transfer);

#endif
