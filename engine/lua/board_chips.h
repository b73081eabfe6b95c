/* The chips of a board file. */
#ifndef GLIM_LUA_BOARD_CHIPS_H
#define GLIM_LUA_BOARD_CHIPS_H

#include "engine/lua/binding.h"
#include "glim/board.h"

/* Reads the entry of `chips` at the absolute index `table` into a zeroed chip, or fails. The caller
 * sees to it that messages say which chip. */
void glim_lua_read_chip(lua_State *lua, int table, glim_chip *chip);

/* Completes and checks what depends on the wiring or on other chips, once the pins are sound. */
void glim_lua_finish_chips(lua_State *lua, const glim_board *board, glim_chip *chips);

#endif
