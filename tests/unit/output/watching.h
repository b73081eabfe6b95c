/* Watching a rig while its chips run fades. */
#ifndef GLIM_TESTS_OUTPUT_WATCHING_H
#define GLIM_TESTS_OUTPUT_WATCHING_H

#include "engine/host/offload.h"
#include "tests/unit/output/rig.h"

/* Starts a rig and plays the show's frame at time 0. */
rig *rig_showing(const glim_board *board, const glim_emulation *emulation, const glim_show *show);

/* Whether a timer or a pattern drives any channel of an LED. */
bool is_offloaded(rig *bench, size_t led);

uint32_t engine_starts(rig *bench, size_t chip);
int register_of(rig *bench, unsigned page, unsigned reg);
glim_fade_report report_of(rig *bench, size_t fade);

/* The greatest distance of an LED's channels from the last frame, as a share of white. */
double distance_of(rig *bench, size_t led);

/* Plays the frames from one time up to another at 60 fps, and returns the clocks that they took.
 * No LED may be further from its frame than `allowed`. */
uint64_t play_within(rig *bench, double from, double to, double allowed);

/* A layer of half-transparent white that covers some LEDs from one time to another. */
typedef struct cover {
    size_t first, count;
    double from, to;
    glim_callback callback;
} cover;

glim_layer cover_layer(cover *own);

#endif
