/* The output turns frames into light: it calibrates them, keeps the current limit, hands fades to
 * the chips, and drives one wire for each bus. It lives in memory that the caller owns.
 *
 *     for each frame:
 *         do {
 *             glim_output_submit(output, frame);
 *             for each bus: glim_output_flush until GLIM_OK, with glim_output_wait_ms in between
 *         } while (!glim_output_settled(output));
 *
 * Different buses may be flushed from different threads. Every other call needs the output to
 * itself. */
#ifndef GLIM_OUTPUT_H
#define GLIM_OUTPUT_H

#include "glim/board.h"
#include "glim/compositor.h"
#include "glim/wire.h"

typedef struct glim_output glim_output;

/* Planners that hand fades to the chips. One that is not listed is neither used nor linked. */
typedef struct glim_offload glim_offload;
extern const glim_offload glim_offload_breath;  /* 3733 and 3736 */
extern const glim_offload glim_offload_pattern; /* 3195 */
extern const glim_offload glim_offload_gain;    /* A fading picture: the global current. */

/* Inside a config's initialiser. */
#define GLIM_ALL_OFFLOADS                                                                          \
    .offloads = {&glim_offload_breath, &glim_offload_pattern, &glim_offload_gain}

#define GLIM_NO_REFRESH UINT32_MAX

/* What it points to must outlive the output; this struct need not. */
typedef struct glim_output_config {
    const glim_board *board;
    const glim_bus *buses; /* As many as the board's chips count in their `bus`. */
    /* Lost chip state is repaired within this time: 5 s by default, or GLIM_NO_REFRESH. */
    uint32_t refresh_ms;
    const glim_pins *pins; /* Optional: the chips' SDB and INTB lines. */
    const glim_offload *offloads[3];
} glim_output_config;

/* Returns the bytes that glim_output_init needs, at any alignment. */
size_t glim_output_size(const glim_output_config *config);

/* Uses no bus: the first flushes set the chips up, dark. Fails with GLIM_ERROR_INVALID for an LED
 * whose chip or pin does not exist, or for more than GLIM_MAX_WIRE_CHIPS on a bus. */
glim_status glim_output_init(glim_output **output, const glim_output_config *config, void *memory,
                             size_t size);

/* Takes a frame of the board's size. Nothing points into it afterwards, so the next may come from
 * another compositor. One that has not `changed` costs nothing. */
void glim_output_submit(glim_output *output, const glim_frame *frame);

/* 0..1, from the next submit on. */
void glim_output_set_brightness(glim_output *output, float brightness);

/* 1 + the highest `bus` of any chip; 0 for a board without chips. */
size_t glim_output_bus_count(const glim_output *output);

/* As glim_wire_flush and glim_wire_wait_ms. */
glim_status glim_output_flush(glim_output *output, size_t bus, uint32_t now_ms,
                              unsigned budget_clocks);
uint32_t glim_output_wait_ms(const glim_output *output, size_t bus);

/* Whether every chip has been set up, or has been found missing. */
bool glim_output_ready(const glim_output *output);

/* Whether every chip that answers shows the last frame. If not, although each flush has returned
 * GLIM_OK, submit it again: under a current limit, one bus must dim before another brightens, and
 * a fault can call for a new plan. To leave the chips running on exit, stop once this is true. */
bool glim_output_settled(const glim_output *output);

/* The frame time up to which, without input, no new frame is needed: the last frame's `until`, but
 * for the fades that the chips run. Only meaningful while the output is settled. */
double glim_output_until(const glim_output *output);

/* After suspend, flush each bus until GLIM_OK: the chips are then dark and shut down. Resume sets
 * them up again and repaints; it also serves after the host itself has slept. */
void glim_output_suspend(glim_output *output);
void glim_output_resume(glim_output *output);

/* The LEDs' mean current for the last frame, with each fade that a chip runs at its peak. */
float glim_output_ma(const glim_output *output);

/* The factor by which the current limit lowered the last frame: 1 if it did not. */
float glim_output_limiting(const glim_output *output);

typedef struct glim_notice {
    size_t chip;        /* Index into the board's chips. */
    glim_status status; /* Why it was lost, or GLIM_OK now that it is back. */
} glim_notice;

/* Hands over each loss and each return once. False if there is none. */
bool glim_output_take_notice(glim_output *output, glim_notice *notice);

/* The wire and the driver of one of the board's chips, for touch, interrupts and diagnosis. */
glim_wire *glim_output_wire(glim_output *output, size_t chip);
glim_driver *glim_output_driver(glim_output *output, size_t chip);

/* Calibration alone, for boards without chips: brightness * white * trim * value ^ gamma. The
 * first gives each LED's light, with white at 1; a single-colour LED has the same r, g and b. The
 * second gives that light in 255 steps: every LED's red, then every green, then every blue. */
void glim_calibrate_light(const glim_board *board, const glim_frame *frame, float brightness,
                          glim_color *light);
void glim_calibrate_bytes(const glim_board *board, const glim_frame *frame, float brightness,
                          uint8_t *bytes);

#endif
