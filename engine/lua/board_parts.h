/* The steps of reading a board file. Each takes the absolute index of the file's table. */
#ifndef GLIM_LUA_BOARD_PARTS_H
#define GLIM_LUA_BOARD_PARTS_H

#include "engine/lua/board.h"
#include "engine/lua/sandbox.h"

/* Reads the LEDs with their names and trims. A 3801's rows may follow from its wiring. */
void glim_lua_read_leds(lua_State *lua, int table, glim_board *board, glim_chip *chips);

/* Makes messages start with the LED's number and name. */
void glim_lua_name_led(lua_State *lua, const glim_board *board, size_t index);

void glim_lua_read_tags(lua_State *lua, int table, glim_loaded_board *loaded);
void glim_lua_read_gamma(lua_State *lua, int table, glim_curve gamma[3]);

/* Fills in `columns` and `rows`, where they are 0, from the spacing of the LEDs. */
void glim_lua_find_cells(lua_State *lua, glim_board *board);

#endif
