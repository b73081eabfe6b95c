/* Key presses from an input device, such as /dev/input/event3. Other programs still get them. */
#ifndef GLIM_LINUX_KEYS_H
#define GLIM_LINUX_KEYS_H

#include "engine/host/error.h"

typedef struct glim_keys glim_keys;

typedef struct glim_key_event {
    const char *name; /* As on the bundled keyboard: "esc", "a", "space", "left_shift" */
    bool down;
} glim_key_event;

/* Returns NULL if the device cannot be read, or is not one that has keys. */
glim_keys *glim_keys_open(const char *device, glim_error *error);
void glim_keys_close(glim_keys *keys);

/* A descriptor to wait on, which is the same for as long as the keys are open. */
int glim_keys_fd(const glim_keys *keys);

/* Takes the next press or release, and never waits; false if there is none. Repeats are left out.
 * A device that is unplugged releases its keys, and is read again once it is back. */
bool glim_keys_next(glim_keys *keys, glim_key_event *event);

/* Returns the name of a KEY_... code of linux/input.h, or NULL. */
const char *glim_key_name(unsigned code);

#endif
