/* In Lua, `color = rde` is no error: it leaves the option out. This at least warns of it. */
#include "engine/lua/script_parts.h"

#define MAX_WARNINGS 8

/* Its upvalue is a table from each missing name to the place where it was first read. */
static int note_missing(lua_State *lua) {
    lua_pushvalue(lua, 2);
    if (lua_type(lua, 2) == LUA_TSTRING && lua_rawget(lua, lua_upvalueindex(1)) == LUA_TNIL) {
        lua_pushvalue(lua, 2);
        *(glim_place *)lua_newuserdatauv(lua, sizeof(glim_place), 0) = glim_lua_place(lua);
        lua_rawset(lua, lua_upvalueindex(1));
    }
    return 0;
}

static const char missing_key[] = "glim.missing";

void glim_lua_watch_globals(lua_State *lua) {
    lua_pushglobaltable(lua);
    lua_newtable(lua);
    lua_newtable(lua);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, LUA_REGISTRYINDEX, missing_key);
    lua_pushcclosure(lua, note_missing, 1);
    lua_setfield(lua, -2, "__index");
    lua_setmetatable(lua, -2);
    lua_pop(lua, 1);
}

static void stop_watching(lua_State *lua, int globals) {
    if (luaL_getmetafield(lua, globals, "__index") != LUA_TNIL &&
        lua_tocfunction(lua, -1) == note_missing) {
        lua_pushnil(lua);
        lua_setmetatable(lua, globals);
    }
}

void glim_lua_report_globals(lua_State *lua) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    const int top = lua_gettop(lua);
    lua_pushglobaltable(lua);
    lua_getfield(lua, LUA_REGISTRYINDEX, missing_key);
    const lua_Integer count = glim_lua_sorted_keys(lua, top + 2);
    int warnings = 0;
    for (lua_Integer i = 1; i <= count && warnings < MAX_WARNINGS; i++, lua_settop(lua, top + 3)) {
        lua_rawgeti(lua, top + 3, i);
        const char *name = lua_tostring(lua, -1);
        lua_pushvalue(lua, -1);
        if (lua_rawget(lua, top + 1) == LUA_TNIL) {
            lua_getfield(lua, top + 2, name);
            sandbox->place = *(const glim_place *)lua_touserdata(lua, -1);
            glim_error hint;
            glim_lua_hint_for_global(lua, name, &hint);
            glim_lua_warn(lua, "\"%.60s\" is not defined, so it is nil%s", name,
                          *hint.text ? hint.text : "; is it misspelt, or does it need quotes?");
            warnings++;
        }
    }
    sandbox->place = (glim_place){0};
    stop_watching(lua, top + 1);
    lua_settop(lua, top);
}
