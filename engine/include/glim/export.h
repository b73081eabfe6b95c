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
#include "glim/features.h"
#include "glim/image.h"
#include "glim/shader.h"
#include "glim/tables.h"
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

/* Compile it with this set to 1 if the firmware plays no other show, and takes the board, the show
 * and the offloads as they are. With link-time optimisation, the features that the show does not
 * use take no flash and no time. */
#ifndef GLIM_EXPORT_ALONE
#define GLIM_EXPORT_ALONE 0
#endif

/* Whether the board keeps its `leds`, which the engine can do without if the show is alone. */
#ifndef GLIM_EXPORT_LEDS
#define GLIM_EXPORT_LEDS (!GLIM_EXPORT_ALONE)
#endif

/* The rest is for exported files. Each states its format, and the bytes that it needed where
 * pointers have `pointer_size`. An engine that comes to need more, as when an effect gains an
 * option, must add that to GLIM_EXPORT_MEMORY by the counts, so that stored files still start. */
#if defined(GLIM_EXPORT_FORMAT) && GLIM_EXPORT_FORMAT > 1
#error "This file was exported by a newer glim than the one that it is being built with."
#endif

/* The least by which the engine is smaller with 32-bit pointers than with 64-bit ones. */
#define GLIM_NARROW_SAVING(chips, layers) (128 + 72 * (chips) + 40 * (layers))

#define GLIM_EXPORT_MEMORY(bytes, pointer_size, leds, chips, layers)                               \
    ((sizeof(void *) > (pointer_size) ? 2 : 1) * (bytes) -                                         \
     (sizeof(void *) < (pointer_size) ? GLIM_NARROW_SAVING(chips, layers) : 0) +                   \
     (GLIM_EXPORT_OVERRIDES ? 4 * (leds) + 4 : 0))

#endif
