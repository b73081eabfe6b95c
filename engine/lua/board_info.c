/* The global `board`, through which a show adapts itself. */
#include <math.h>

#include "engine/lua/script_parts.h"

static void set_number(lua_State *lua, const char *key, float number) {
    lua_pushnumber(lua, (double)number);
    lua_setfield(lua, -2, key);
}

static void set_integer(lua_State *lua, const char *key, lua_Integer number) {
    lua_pushinteger(lua, number);
    lua_setfield(lua, -2, key);
}

void glim_lua_push_led(lua_State *lua, size_t index) {
    const glim_layout *layout = glim_lua_layout(lua);
    const char *const *names = glim_lua_config(lua)->board->board.names;
    lua_createtable(lua, 0, 6);
    set_integer(lua, "index", (lua_Integer)index + 1);
    set_number(lua, "x", layout->x[index]);
    set_number(lua, "y", layout->y[index]);
    set_integer(lua, "column", lroundf(layout->x[index] * (float)(layout->columns - 1)));
    set_integer(lua, "row", lroundf(layout->y[index] * (float)(layout->rows - 1)));
    lua_pushstring(lua, names ? names[index] : NULL);
    lua_setfield(lua, -2, "name");
}

/* Both board.has "logo" and board:has "logo" are meant the same way. */
static int argument_index(lua_State *lua) {
    return lua_gettop(lua) > 1 && lua_istable(lua, 1) ? 2 : 1;
}

static int has(lua_State *lua) {
    const char *name = glim_lua_text(lua, argument_index(lua), "the name for board.has");
    lua_pushboolean(lua, glim_lua_mark_named(lua, name, NULL));
    return 1;
}

static int list_leds(lua_State *lua) {
    const int index = argument_index(lua);
    const glim_run all = {0, (uint32_t)glim_lua_layout(lua)->led_count};
    const glim_zone zone =
        lua_isnoneornil(lua, index) ? (glim_zone){&all, 1} : glim_lua_zone(lua, index);
    lua_Integer count = 0;
    lua_newtable(lua);
    for (size_t run = 0; run < zone.run_count; run++) {
        for (size_t i = 0; i < zone.runs[run].count; i++) {
            glim_lua_spend(lua, 20);
            glim_lua_push_led(lua, zone.runs[run].first + i);
            lua_rawseti(lua, -2, ++count);
        }
    }
    return 1;
}

void glim_lua_open_board_info(lua_State *lua) {
    static const luaL_Reg functions[] = {{"has", has}, {"leds", list_leds}, {NULL, NULL}};
    const glim_layout *layout = glim_lua_layout(lua);
    const bool flat = layout->width == 0 || layout->height == 0;
    lua_newtable(lua);
    luaL_setfuncs(lua, functions, 0);
    lua_pushstring(lua, glim_lua_config(lua)->board->title);
    lua_setfield(lua, -2, "title");
    set_integer(lua, "count", (lua_Integer)layout->led_count);
    set_integer(lua, "columns", layout->columns);
    set_integer(lua, "rows", layout->rows);
    set_number(lua, "aspect",
               flat ? (float)layout->columns / (float)layout->rows
                    : layout->width / layout->height);
    lua_setglobal(lua, "board");
}
