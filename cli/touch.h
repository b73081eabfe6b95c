/* Turns touches on a board's 3801s into a show's events.
 *
 * KEYn presses the LED named "touchn", or else a place along the board's middle. The slider or
 * wheel presses where the finger lands, and sets the show's input "slider", if it has one, to 0..1.
 */
#ifndef GLIM_CLI_TOUCH_H
#define GLIM_CLI_TOUCH_H

#include "glim/output.h"

/* A little under half of the chip's own scan, so that no press is missed. */
#define GLIM_TOUCH_POLL_MS 25

typedef struct glim_touches glim_touches;

/* Whether any chip has `touch` settings. The board must then be polled, even while it is still. */
bool glim_board_has_touch(const glim_board *board);

/* Returns NULL without memory. Free it with free(). */
glim_touches *glim_touches_new(const glim_board *board);

/* Call it between flushes, as often as you like: it uses the bus every GLIM_TOUCH_POLL_MS. Returns
 * whether the compositor was given anything. */
bool glim_touches_poll(glim_touches *touches, glim_output *output, glim_compositor *compositor,
                       uint32_t now_ms);

#endif
