/* Compiles a shader that is written in Lua into a program of glim/shader.h. */
#ifndef GLIM_COMPILER_COMPILER_H
#define GLIM_COMPILER_COMPILER_H

#include <lua.h>

#include "engine/host/error.h"
#include "glim/shader.h"

typedef struct glim_compilation {
    glim_shader program; /* What it points to lasts as long as the script. */
    glim_error remark;   /* Why there is no program; or advice on one, if its text is not empty. */
} glim_compilation;

/* Replaces the Lua function on top of the stack with the notes of watch.h. Takes what it spends
 * from `work_left`. Never raises an error: if it cannot compile, it returns false. */
bool glim_compile_shader(lua_State *lua, size_t *work_left, glim_compilation *result);

#endif
