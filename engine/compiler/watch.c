/* The notes are a table: watches[holder][key] = value. A function's keys are upvalue numbers. */
#include "engine/compiler/watch.h"

#include <math.h>

enum { MAX_WATCHES = 4096 }; /* All are looked at whenever other Lua has run. */

/* Their addresses are keys and a value that no show can make. */
static const char length_key, metatable_key, nil_value;

/* Replaces the key on top of the stack with what the holder has for it now. Returns its name. */
static const char *look_up(lua_State *lua, int holder) {
    const void *special = lua_islightuserdata(lua, -1) ? lua_touserdata(lua, -1) : NULL;
    const char *name = lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : NULL;
    if (special == &length_key) {
        lua_pushinteger(lua, (lua_Integer)lua_rawlen(lua, holder));
    } else if (special == &metatable_key) {
        if (!lua_getmetatable(lua, holder)) {
            lua_pushnil(lua);
        }
    } else if (lua_isfunction(lua, holder)) {
        name = lua_getupvalue(lua, holder, (int)lua_tointeger(lua, -1));
    } else {
        lua_pushvalue(lua, -1);
        lua_rawget(lua, holder);
    }
    lua_remove(lua, -2);
    return name;
}

static void stand_in_for_nil(lua_State *lua) {
    if (lua_isnil(lua, -1)) {
        lua_pop(lua, 1);
        lua_pushlightuserdata(lua, (void *)&nil_value);
    }
}

/* Pops the key. */
static glim_symbol watch(glim_job *job, glim_symbol holder) {
    lua_State *lua = job->lua;
    const int key = lua_gettop(lua);
    glim_job_spend(job, 10);
    glim_symbol_push(job, holder);
    lua_pushvalue(lua, key + 1);
    if (lua_rawget(lua, job->watches) == LUA_TNIL) {
        lua_newtable(lua);
        lua_replace(lua, key + 2);
        lua_pushvalue(lua, key + 1);
        lua_pushvalue(lua, key + 2);
        lua_rawset(lua, job->watches);
    }
    lua_pushvalue(lua, key);
    if (lua_rawget(lua, key + 2) == LUA_TNIL && ++job->watch_count > MAX_WATCHES) {
        glim_give_up(job,
                     "it reads more than %d variables and table items; sum them up before the "
                     "shader",
                     MAX_WATCHES);
    }
    lua_copy(lua, key, -1);
    lua_pushvalue(lua, key);
    const char *name = look_up(lua, key + 1);
    lua_pushvalue(lua, -1);
    glim_symbol found = glim_symbol_pop(job);
    stand_in_for_nil(lua);
    lua_rawset(lua, key + 2);
    lua_settop(lua, key - 1);
    found.name = glim_symbol_is_outer(found, LUA_TSTRING) ? found.name : name;
    return found;
}

glim_symbol glim_watch_upvalue(glim_job *job, glim_symbol function, int index) {
    lua_pushinteger(job->lua, index + 1);
    return watch(job, function);
}

glim_symbol glim_watch_item(glim_job *job, glim_symbol table, glim_symbol key) {
    glim_symbol_push(job, key);
    return watch(job, table);
}

glim_symbol glim_watch_length(glim_job *job, glim_symbol table) {
    lua_pushlightuserdata(job->lua, (void *)&length_key);
    return watch(job, table);
}

glim_symbol glim_watch_metatable(glim_job *job, glim_symbol object) {
    lua_pushlightuserdata(job->lua, (void *)&metatable_key);
    return watch(job, object);
}

/* Compares the two values on top of the stack: 1 is not 1.0, and NaN is NaN. */
static bool same_values(lua_State *lua) {
    if (lua_isinteger(lua, -1) != lua_isinteger(lua, -2)) {
        return false;
    }
    if (lua_type(lua, -1) != LUA_TNUMBER || lua_type(lua, -2) != LUA_TNUMBER) {
        return lua_rawequal(lua, -1, -2);
    }
    const double a = lua_tonumber(lua, -1);
    const double b = lua_tonumber(lua, -2);
    return isnan(a) ? isnan(b) : lua_rawequal(lua, -1, -2) && signbit(a) == signbit(b);
}

const char *glim_watch_changed(lua_State *lua, int watches) {
    const int top = lua_gettop(lua);
    for (lua_pushnil(lua); lua_next(lua, watches); lua_pop(lua, 1)) {
        for (lua_pushnil(lua); lua_next(lua, top + 2); lua_pop(lua, 2)) {
            lua_pushvalue(lua, -2);
            const char *name = look_up(lua, top + 1);
            stand_in_for_nil(lua);
            if (!same_values(lua)) {
                lua_settop(lua, top);
                return name ? name : "a table";
            }
        }
    }
    return NULL;
}
