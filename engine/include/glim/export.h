/* What the C file that `glim export` writes defines. To play it:
 *
 *     glim_engine_config config = glim_exported.config;
 *     config.output.buses = &bus;
 *     glim_engine_init(&engine, &config, glim_exported.memory, glim_exported.memory_size);
 */
#ifndef GLIM_EXPORT_H
#define GLIM_EXPORT_H

#include "glim/effects.h"
#include "glim/engine.h"
#include "glim/fade.h"
#include "glim/image.h"
#include "glim/shader.h"
#include "glim/text.h"

typedef struct glim_export {
    glim_engine_config config; /* All but the buses and the pins. */
    void *memory;
    size_t memory_size;
} glim_export;

/* The name that a file's export has, unless it was given another with --name. */
extern const glim_export glim_exported;

/* Compile an exported file with this set to 1 if the firmware calls glim_engine_override. */
#ifndef GLIM_EXPORT_OVERRIDES
#define GLIM_EXPORT_OVERRIDES 0
#endif

/* The rest is for exported files. Each states its format, and the bytes that it needed where
 * pointers have `pointer_size`. The counts let a later engine add what it needs beyond that. */
#if defined(GLIM_EXPORT_FORMAT) && GLIM_EXPORT_FORMAT > 1
#error "This file was exported by a newer glim than the one that it is being built with."
#endif

#define GLIM_EXPORT_MEMORY(bytes, pointer_size, leds, chips, layers)                               \
    ((sizeof(void *) > (pointer_size) ? 2 : 1) * (bytes) +                                         \
     (GLIM_EXPORT_OVERRIDES ? 4 * (leds) + 4 : 0))

#endif
