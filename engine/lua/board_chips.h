/* The chips of a board file. */
#ifndef GLIM_LUA_BOARD_CHIPS_H
#define GLIM_LUA_BOARD_CHIPS_H

#include "engine/lua/binding.h"
#include "glim/chip.h"

/* Reads the entry of `chips` at the absolute index `table` into a zeroed chip, or fails. The caller
 * sees to it that messages say which chip. */
void glim_lua_read_chip(lua_State *lua, int table, glim_chip *chip);

#endif
