/* The canvas as a draw layer's function sees it. */
#ifndef GLIM_LUA_CANVAS_METHODS_H
#define GLIM_LUA_CANVAS_METHODS_H

#include "engine/lua/binding.h"
#include "engine/lua/canvas.h"

typedef struct glim_lua_canvas {
    glim_canvas canvas; /* Its pixels are NULL except while the function runs. */
    double line_width;
} glim_lua_canvas;

/* Pushes a new one. */
glim_lua_canvas *glim_lua_new_canvas(lua_State *lua);

#endif
