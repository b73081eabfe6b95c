/* A program has built into it the upvalues, globals and table items that its function read. They
 * are noted, so that the layer can go back to Lua the moment that other code changes one. */
#ifndef GLIM_COMPILER_WATCH_H
#define GLIM_COMPILER_WATCH_H

#include "engine/compiler/value.h"

/* Each reads from an outer value without metamethods, and notes what it found. */
glim_symbol glim_watch_upvalue(glim_job *job, glim_symbol function, int index);
glim_symbol glim_watch_item(glim_job *job, glim_symbol table, glim_symbol key);
glim_symbol glim_watch_length(glim_job *job, glim_symbol table);
glim_symbol glim_watch_metatable(glim_job *job, glim_symbol object);

/* `watches` is the stack index of a job's notes. Returns the name of something that has changed
 * since, which lasts while the notes do, or NULL. */
const char *glim_watch_changed(lua_State *lua, int watches);

#endif
