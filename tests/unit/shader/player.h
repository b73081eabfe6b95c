/* Plays a show that is given as text, on a board without chips. */
#ifndef GLIM_TESTS_SHADER_PLAYER_H
#define GLIM_TESTS_SHADER_PLAYER_H

#include "engine/lua/layer_shader.h"
#include "engine/lua/script.h"
#include "tests/support/test.h"

#define DAY 86400.0

typedef struct player {
    glim_script *script;
    glim_compositor *compositor;
    void *memory;
    const glim_frame *frame;
    glim_error error; /* Of the last layer that failed. */
} player;

/* Its LEDs are scattered, so that no row of them lies on one discontinuity. The first two are at
 * (0, 0) and (1, 1). It is for the caller to free. */
glim_loaded_board *scattered_board(int led_count);

player play(const char *text, const glim_loaded_board *board);

/* Plays another's program as firmware would: in scalar code, and saving memory. It has no script.
 */
player play_as_firmware(const player *compiled, const glim_loaded_board *board);

void stop(player *playing);

/* Returns false if a layer failed. */
bool draw_at(player *playing, double time);

/* That of the bottom layer. */
const glim_shader_report *report_of(const player *playing);

/* The greatest difference between the channels of an LED in two frames, in 8-bit steps. */
float steps_apart(const glim_frame *a, const glim_frame *b, size_t led);

/* Makes a show of a chunk that defines the shader `f`. The one in Lua can be moved a little by the
 * live values dx and dy. */
char *compiled_show(const char *chunk);
char *show_in_lua(const char *chunk);

#endif
