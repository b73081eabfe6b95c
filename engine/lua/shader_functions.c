#include "engine/lua/shader_functions.h"

#include "engine/compiler/functions.h"
#include "engine/lua/script_parts.h"

#include <math.h>

/* While the show loads, the result would stay as it is whatever the value did afterwards. */
static void settle_numbers(lua_State *lua, int count) {
    double number;
    for (int i = 1; i <= count; i++) {
        if (lua_type(lua, i) == LUA_TUSERDATA && glim_lua_to_number(lua, i, &number)) {
            if (!glim_lua_playing(lua)) {
                glim_lua_fail(lua, "a changing value cannot be passed to a function of numbers "
                                   "while the show loads; do that inside a shader or a function "
                                   "of time, or take its .value to mean the value at the start");
            }
            lua_pushnumber(lua, number);
            lua_replace(lua, i);
        }
    }
}

static int call_math(lua_State *lua) {
    settle_numbers(lua, lua_gettop(lua));
    return glim_lua_call_original(lua);
}

static bool has_signal(lua_State *lua) {
    glim_type type;
    for (int i = 1; i <= lua_gettop(lua); i++) {
        if (glim_lua_to_signal(lua, i, &type)) {
            return true;
        }
    }
    return false;
}

/* While the show loads, min and max of changing values make a formula, as arithmetic does. */
static int call_extreme(lua_State *lua, char operation) {
    if (glim_lua_playing(lua) || !has_signal(lua)) {
        return call_math(lua);
    }
    for (int i = 2, count = lua_gettop(lua); i <= count; i++) {
        glim_lua_push_formula(lua, operation, 1, i);
        lua_replace(lua, 1);
    }
    lua_settop(lua, 1);
    return 1;
}

static int call_min(lua_State *lua) { return call_extreme(lua, '<'); }
static int call_max(lua_State *lua) { return call_extreme(lua, '>'); }

static double read_argument(lua_State *lua, const glim_function *function, int i) {
    int is_number;
    const double number = lua_tonumberx(lua, i + 1, &is_number);
    if (is_number) {
        return number;
    }
    if (i >= function->least && lua_isnoneornil(lua, i + 1)) {
        return function->defaults[i];
    }
    if (i == 0 && function->tests && lua_type(lua, 1) <= LUA_TBOOLEAN) {
        return lua_toboolean(lua, 1);
    }
    settle_numbers(lua, i + 1);
    return luaL_checknumber(lua, i + 1);
}

/* Its upvalue is the glim_function. */
static int call_own(lua_State *lua) {
    const glim_function *function = lua_touserdata(lua, lua_upvalueindex(1));
    double from[GLIM_MAX_ARGUMENTS] = {0};
    double to[3] = {0};
    for (int i = 0; i < function->most; i++) {
        from[i] = read_argument(lua, function, i);
    }
    if (function->compute) {
        to[0] = function->compute(from);
    } else {
        glim_compute(function->code, from, NULL, to);
    }
    if (function->code != GLIM_CODE_HSV) {
        lua_pushnumber(lua, to[0]);
        return 1;
    }
    const bool has_alpha = lua_gettop(lua) > 3;
    for (int i = 0; i < 3; i++) {
        lua_pushnumber(lua, to[i]);
    }
    if (has_alpha) {
        lua_pushvalue(lua, 4);
    }
    return 3 + has_alpha;
}

/* Pushes the function, or nothing if this Lua lacks it. */
static bool push_function(lua_State *lua, int math, const glim_function *function) {
    if (function->home == GLIM_HOME_GLOBAL) {
        lua_pushlightuserdata(lua, (void *)function);
        lua_pushcclosure(lua, call_own, 1);
        return true;
    }
    if (!glim_lua_field(lua, math, function->name)) {
        return false;
    }
    const glim_code code = function->code;
    lua_pushcclosure(lua,
                     code == GLIM_CODE_MIN   ? call_min
                     : code == GLIM_CODE_MAX ? call_max
                                             : call_math,
                     1);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, math, function->name);
    return true;
}

void glim_lua_open_shader_functions(lua_State *lua) {
    lua_getglobal(lua, "math");
    const int math = lua_gettop(lua);
    glim_lua_wrap(lua, (const luaL_Reg[]){{"modf", call_math}, {NULL, NULL}});
    for (const glim_function *function = glim_functions; function->name; function++) {
        if (push_function(lua, math, function)) {
            glim_declare_function(lua, function);
            if (function->home != GLIM_HOME_MATH) {
                lua_setglobal(lua, function->name);
            }
        }
        lua_settop(lua, math);
    }
    lua_pushnumber(lua, M_PI);
    lua_setglobal(lua, "pi");
    lua_pushnumber(lua, 2 * M_PI);
    lua_setglobal(lua, "tau");
    glim_declare_library(lua);
    lua_settop(lua, math - 1);
}
