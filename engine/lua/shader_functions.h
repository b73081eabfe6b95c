/* The global functions of shaders, which the rest of a show may use too. */
#ifndef GLIM_LUA_SHADER_FUNCTIONS_H
#define GLIM_LUA_SHADER_FUNCTIONS_H

#include <lua.h>

/* Also lets the functions of `math` take parameters, live values and keyframes. */
void glim_lua_open_shader_functions(lua_State *lua);

#endif
