/* What `glim export` works out from a board ahead of time, so that it lies in flash and not in RAM.
 * Tables are trusted as the rest of a C file is. Export again instead of editing them. */
#ifndef GLIM_TABLES_H
#define GLIM_TABLES_H

#include <stdbool.h>
#include <stdint.h>

/* Channels of one kind, on one chip, whose LEDs are neighbours in the board's list. */
typedef struct glim_strip {
    uint32_t first_led;
    uint16_t count;
    uint8_t kind; /* 0 to 3: r, g, b or w */
    bool leads;   /* Each is the first channel of its LED. */
} glim_strip;

typedef struct glim_wiring {
    const glim_strip *strips;
    /* For each channel, strip after strip: a uint16_t, or without GLIM_FEATURE_DRAFTS a byte. */
    const void *slots;
    uint16_t strip_count, channel_count;
    bool without_fades; /* No fade reaches this chip, so its engine needs no memory. */

    /* The balance of a board without trims or scaling registers. */
    uint8_t top_gain;    /* The global current of white. */
    uint32_t factors[4]; /* By kind, with 16 bits of fraction: what that current leaves over. */
    float unit_ma;       /* What one step of PWM draws at one step of the global current. */
} glim_wiring;

/* A gamma table has the light, in 0..65535, at the ends of this many equal steps of a value. It
 * never falls, and its last entry is there twice. */
#define GLIM_GAMMA_STEPS 64

/* Positions may be read this far past the last LED. */
#define GLIM_POSITION_PADDING 7

typedef struct glim_board_tables {
    const float *x, *y;  /* 0..1 */
    float width, height; /* With the longer side 1. */
    uint16_t columns, rows;
    const glim_wiring *wirings; /* For each chip. */
    const uint16_t *gamma[3];   /* Optional, in place of the board's curves. */
} glim_board_tables;

#endif
