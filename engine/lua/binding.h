/* What C code that is called from a show or a board works with: errors, memory, work and values.
 *
 * Failing is a Lua error, so it is a longjmp: hold nothing that needs freeing across any function
 * that takes a lua_State. Take memory from glim_lua_keep, or register a clean-up first. */
#ifndef GLIM_LUA_BINDING_H
#define GLIM_LUA_BINDING_H

#include <lauxlib.h>
#include <lua.h>

#include "engine/host/error.h"
#include "glim/color.h"

/* Both put the script's file and line first. The second narrows the line down to where `word`
 * stands within the call, and suits a misspelt key or name. */
_Noreturn void glim_lua_fail(lua_State *lua, const char *format, ...) GLIM_PRINTF(2, 3);
_Noreturn void glim_lua_fail_on(lua_State *lua, const char *word, const char *format, ...)
    GLIM_PRINTF(3, 4);

/* Sends a warning, with the file and line, to the reporter. */
void glim_lua_warn(lua_State *lua, const char *format, ...) GLIM_PRINTF(2, 3);

/* Charges work done in C, in steps of about one Lua instruction. Fails once there is none left. */
void glim_lua_spend(lua_State *lua, size_t steps);

/* Return zeroed memory or a copy, which lasts as long as the script or the board, is aligned for
 * any type, and counts towards the limit on memory. */
void *glim_lua_keep(lua_State *lua, size_t count, size_t size);
const char *glim_lua_keep_text(lua_State *lua, const char *text);

/* Calls `clean_up` when the script or the board is freed, or fails to load: the latest first, and
 * while kept memory is still there. If this itself fails, it has called `clean_up` already. */
void glim_lua_on_free(lua_State *lua, void (*clean_up)(void *thing), void *thing);

/* Registers the metatable of a kind of userdata, which scripts can neither see nor change. */
void glim_lua_define_type(lua_State *lua, const char *name, const luaL_Reg *metamethods);

/* Pushes table[key]; or, if that is nil, pushes nothing and returns false. */
bool glim_lua_field(lua_State *lua, int table, const char *key);

/* Each reads the value at `index`, or fails with a message that starts with `what`. */
double glim_lua_number(lua_State *lua, int index, const char *what, double min, double max);
long glim_lua_integer(lua_State *lua, int index, const char *what, long min, long max);
bool glim_lua_flag(lua_State *lua, int index, const char *what);
const char *glim_lua_text(lua_State *lua, int index, const char *what); /* Lua owns it. */
int glim_lua_choice(lua_State *lua, int index, const char *what, const char *const *words);
glim_color glim_lua_color(lua_State *lua, int index, const char *what);

/* The same for table[key], with the value to return if it is nil. The text is a kept copy. */
double glim_lua_number_field(lua_State *lua, int table, const char *key, double min, double max,
                             double otherwise);
long glim_lua_integer_field(lua_State *lua, int table, const char *key, long min, long max,
                            long otherwise);
bool glim_lua_flag_field(lua_State *lua, int table, const char *key, bool otherwise);
const char *glim_lua_text_field(lua_State *lua, int table, const char *key, const char *otherwise);
int glim_lua_choice_field(lua_State *lua, int table, const char *key, const char *const *words,
                          int otherwise);

/* Fails unless the value is a table; returns the length of its list, which must have no holes. */
size_t glim_lua_list(lua_State *lua, int index, const char *what);

/* Fails, with a hint, on a named key of the table that is not in `keys`, which end in NULL. */
void glim_lua_check_keys(lua_State *lua, int table, const char *what, const char *const *keys);

/* Fails with "`what` must be `expected`, not ..." and the value at `index`. */
_Noreturn void glim_lua_expected(lua_State *lua, int index, const char *what, const char *expected);

/* Returns, on the stack, "; did you mean ...?" or else a list of the words, which end in NULL. */
const char *glim_lua_hint(lua_State *lua, const char *typed, const char *const *words);

/* Describes a value for a message: nil, 3.5, "text", a table ... The result is on the stack. */
const char *glim_lua_describe(lua_State *lua, int index);

#endif
