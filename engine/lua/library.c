/* The parts of Lua's standard library that a script gets. */
#include <lualib.h>
#include <string.h>

#include "engine/lua/sandbox.h"

#define MAX_PROTECTED_DEPTH 1000

void glim_lua_wrap(lua_State *lua, const luaL_Reg *wrappers) {
    for (; wrappers->name; wrappers++) {
        if (wrappers->func) {
            lua_getfield(lua, -1, wrappers->name);
            lua_pushcclosure(lua, wrappers->func, 1);
        } else {
            lua_pushnil(lua);
        }
        lua_setfield(lua, -2, wrappers->name);
    }
}

/* A direct call keeps the function's name in its complaints. It must have no upvalues. */
int glim_lua_call_original(lua_State *lua) {
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

static int print(lua_State *lua) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    const int count = lua_gettop(lua);
    if (sandbox->prints_left < 1) {
        return 0;
    }
    luaL_Buffer line;
    luaL_buffinit(lua, &line);
    for (int i = 1; i <= count; i++) {
        luaL_addstring(&line, i > 1 ? "  " : "");
        luaL_tolstring(lua, i, NULL);
        luaL_addvalue(&line);
    }
    luaL_pushresult(&line);
    glim_lua_warn(lua, "%s", lua_tostring(lua, -1));
    sandbox->prints_left--;
    if (sandbox->prints_left < 1 && !sandbox->playing) {
        glim_lua_warn(lua, "further lines that it prints while loading are left out");
    }
    return 0;
}

/* Running out of work or memory cannot be caught. Below the results lie `base` other values. */
static int end_protected_call(lua_State *lua, int status, lua_KContext base) {
    if (status == LUA_OK || status == LUA_YIELD) {
        return lua_gettop(lua) - (int)base;
    }
    if (status == LUA_ERRMEM || glim_sandbox_of(lua)->steps_left < 0) {
        return lua_error(lua);
    }
    glim_lua_spend(lua, 100);
    lua_pushboolean(lua, false);
    lua_insert(lua, -2);
    return 2;
}

/* Lua walks all the calls under way each time that it catches an error. */
static void check_depth(lua_State *lua) {
    lua_Debug call;
    if (lua_getstack(lua, MAX_PROTECTED_DEPTH, &call)) {
        glim_lua_fail(lua, "stack overflow: pcall is more than %d calls deep", MAX_PROTECTED_DEPTH);
    }
}

static int protected_call(lua_State *lua) {
    check_depth(lua);
    luaL_checkany(lua, 1);
    lua_pushboolean(lua, true);
    lua_insert(lua, 1);
    const int status = lua_pcallk(lua, lua_gettop(lua) - 2, LUA_MULTRET, 0, 0, end_protected_call);
    return end_protected_call(lua, status, 0);
}

/* An error from the hook reaches the handler while hooks are off, where nothing could stop it. */
static int call_handler(lua_State *lua) {
    if (glim_sandbox_of(lua)->steps_left >= 0) {
        lua_pushvalue(lua, lua_upvalueindex(1));
        lua_insert(lua, 1);
        lua_call(lua, 1, 1);
    }
    return 1;
}

static int protected_call_with_handler(lua_State *lua) {
    check_depth(lua);
    luaL_checktype(lua, 2, LUA_TFUNCTION);
    const int count = lua_gettop(lua) - 2;
    lua_pushvalue(lua, 2);
    lua_pushcclosure(lua, call_handler, 1);
    lua_replace(lua, 2);
    lua_pushboolean(lua, true);
    lua_pushvalue(lua, 1);
    lua_rotate(lua, 3, 2);
    return end_protected_call(lua, lua_pcallk(lua, count, LUA_MULTRET, 2, 2, end_protected_call),
                              2);
}

/* Finalisers run with hooks off, and weak tables make frames depend on the collector. */
static int set_metatable(lua_State *lua) {
    static const char *const refused[] = {"__gc", "__mode"};
    for (size_t i = 0; i < 2 && lua_istable(lua, 2); i++) {
        lua_pushstring(lua, refused[i]);
        if (lua_rawget(lua, 2) != LUA_TNIL) {
            glim_lua_fail(lua, "%s is not available in the sandbox", refused[i]);
        }
        lua_pop(lua, 1);
    }
    return glim_lua_call_original(lua);
}

static int resume(lua_State *lua) {
    glim_lua_spend(lua, 20);
    const int count = glim_lua_call_original(lua);
    if (!lua_toboolean(lua, -count) &&
        (glim_sandbox_of(lua)->steps_left < 0 || lua_status(lua_tothread(lua, 1)) == LUA_ERRMEM)) {
        return lua_error(lua);
    }
    return count;
}

/* Lua's own would go on to run __close in a coroutine that the hook ended, with hooks off. */
static int resume_wrapped(lua_State *lua) {
    lua_pushvalue(lua, lua_upvalueindex(2));
    lua_insert(lua, 1);
    const int count = resume(lua);
    return lua_toboolean(lua, -count) ? count - 1 : lua_error(lua);
}

/* Its upvalues are the original resume and create. */
static int wrap_coroutine(lua_State *lua) {
    lua_settop(lua, 1);
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_tocfunction(lua, lua_upvalueindex(2))(lua);
    lua_pushcclosure(lua, resume_wrapped, 2);
    return 1;
}

/* With no argument Lua would seed from the clock. */
static int seed_random(lua_State *lua) {
    const lua_Number seed = luaL_optnumber(lua, 1, glim_sandbox_of(lua)->seed);
    lua_Integer bits = 0;
    memcpy(&bits, &seed, sizeof bits);
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_pushinteger(lua, bits);
    lua_call(lua, 1, 0);
    return 0;
}

static void open_base(lua_State *lua) {
    static const luaL_Reg changes[] = {{"print", print},
                                       {"pcall", protected_call},
                                       {"xpcall", protected_call_with_handler},
                                       {"setmetatable", set_metatable},
                                       {"collectgarbage", NULL},
                                       {"dofile", NULL},
                                       {"load", NULL},
                                       {"loadfile", NULL},
                                       {"warn", NULL},
                                       {NULL, NULL}};
    luaL_requiref(lua, LUA_GNAME, luaopen_base, true);
    glim_lua_wrap(lua, changes);
    lua_newtable(lua);
    lua_pushcclosure(lua, glim_lua_require, 1);
    lua_setglobal(lua, "require");
}

static void open_coroutines(lua_State *lua) {
    static const luaL_Reg changes[] = {
        {"resume", resume}, {"close", NULL}, {"running", NULL}, {NULL, NULL}};
    luaL_requiref(lua, LUA_COLIBNAME, luaopen_coroutine, true);
    lua_getfield(lua, -1, "resume");
    lua_getfield(lua, -2, "create");
    lua_pushcclosure(lua, wrap_coroutine, 2);
    lua_setfield(lua, -2, "wrap");
    glim_lua_wrap(lua, changes);
}

static void open_maths(lua_State *lua) {
    static const luaL_Reg changes[] = {{"randomseed", seed_random}, {NULL, NULL}};
    luaL_requiref(lua, LUA_MATHLIBNAME, luaopen_math, true);
    glim_lua_wrap(lua, changes);
    lua_getfield(lua, -1, "randomseed");
    lua_call(lua, 0, 0);
}

void glim_lua_open_library(lua_State *lua) {
    const int top = lua_gettop(lua);
    glim_sandbox_of(lua)->prints_left = GLIM_LUA_MAX_PRINTS;
    open_base(lua);
    open_coroutines(lua);
    open_maths(lua);
    luaL_requiref(lua, LUA_UTF8LIBNAME, luaopen_utf8, true);
    luaL_requiref(lua, LUA_STRLIBNAME, luaopen_string, true);
    glim_lua_guard_strings(lua);
    luaL_requiref(lua, LUA_TABLIBNAME, luaopen_table, true);
    glim_lua_guard_tables(lua);
    lua_settop(lua, top);
}
