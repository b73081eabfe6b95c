/* A Lua state that cannot reach the system, and whose memory and work are limited. */
#ifndef GLIM_LUA_SANDBOX_H
#define GLIM_LUA_SANDBOX_H

#include <stdint.h>

#include "engine/lua/binding.h"
#include "engine/lua/pool.h"

#define GLIM_LUA_MAX_MEMORY ((size_t)64 << 20)
#define GLIM_LUA_MAX_STRING ((size_t)1 << 20)
#define GLIM_LUA_MAX_SOURCE ((size_t)8 << 20)
#define GLIM_LUA_MAX_FILES 4096
#define GLIM_LUA_LOAD_STEPS 50000000
#define GLIM_LUA_MAX_PRINTS 100 /* Lines in a burst. */

/* A file of Lua that was loaded. */
typedef struct glim_lua_file {
    struct glim_lua_file *next;
    const char *name;
    char *text;
    char chunk_name[LUA_IDSIZE]; /* "=" and as much of the name as Lua's messages have room for */
} glim_lua_file;

typedef struct glim_place {
    const glim_lua_file *source;
    int line; /* 0 if it is not known */
} glim_place;

/* Steps bound nearly all work. This catches what is left: single instructions that are slow, such
 * as comparing two huge strings. */
typedef struct glim_stopwatch {
    int64_t left_ns;
    int64_t tick_ns, processor_ns; /* The clocks at their last reading. */
} glim_stopwatch;

typedef struct glim_sandbox {
    /* The owner fills these in before it opens the sandbox. */
    const char *name;    /* Of the main file. */
    const char *folder;  /* Where modules and assets may come from. */
    const char *library; /* The bundled folder that modules may come from too. */
    bool allow_any_path;
    uint32_t seed;
    const glim_reporter *reporter;

    lua_State *lua;
    glim_pool *pool;
    glim_lua_file *sources; /* The main file first. */
    const char **files;     /* All that were read. */
    size_t file_count;

    size_t memory;
    bool string_too_long;    /* Why memory was last refused. */
    glim_place hungry_place; /* Where this run last was while it held much memory. */
    uint64_t blocks_made;
    uint64_t runs; /* Counts the calls of glim_sandbox_run: no Lua runs outside one. */
    int64_t steps, steps_left;
    glim_stopwatch stopwatch;
    bool playing;
    double prints_left;

    glim_place place;  /* Stands in for messages while no Lua function is running. */
    char subject[96];  /* Starts each message, such as "LED 3: ". */
    glim_error *error; /* Of the run under way. */
} glim_sandbox;

static inline glim_sandbox *glim_sandbox_of(lua_State *lua) {
    return *(glim_sandbox **)lua_getextraspace(lua);
}

/* The sandbox must not move afterwards. Close it even if this fails. */
bool glim_sandbox_open(glim_sandbox *sandbox, glim_error *error);

/* Leaves the pool to the owner. */
void glim_sandbox_close(glim_sandbox *sandbox);

/* glim_lua_keep for what the board's size calls for, which is not held against the script. */
void *glim_sandbox_lend(lua_State *lua, size_t count, size_t size);

/* Starts a new allowance of work. */
void glim_sandbox_allow(glim_sandbox *sandbox, int64_t steps);

/* Runs `body` on an empty stack, and turns a Lua error into `error`. */
bool glim_sandbox_run(glim_sandbox *sandbox, void (*body)(lua_State *lua, void *user), void *user,
                      glim_error *error);

/* Leaves the time since the last step, which went into decoding or compiling, uncounted. */
void glim_sandbox_excuse_time(glim_sandbox *sandbox);

/* Orders tables and Lua functions by when they were made, which unlike their addresses is the same
 * in every run. Other values give 0. */
uint64_t glim_sandbox_age(lua_State *lua, int index);

/* ---- messages.c ---- */

/* The line of the script that is running. */
glim_place glim_lua_place(lua_State *lua);

_Noreturn void glim_lua_fail_at(lua_State *lua, glim_place place, const char *text);

/* Where the function at `index` starts. One written in C has no source. */
glim_place glim_lua_place_of_function(lua_State *lua, int index);

/* Puts the error on top of the stack into words, while the calls that led to it are still there. */
void glim_sandbox_explain(lua_State *lua, int status, glim_error *error);

/* glim_fail_at for a place. Only the main file's lines go into `error->line`. */
void glim_sandbox_blame(const glim_sandbox *sandbox, glim_place place, const char *text,
                        glim_error *error);

/* ---- hints.c ---- */

/* Writes "; " and what a global that does not exist was probably meant to be, or else "". */
void glim_lua_hint_for_global(lua_State *lua, const char *name, glim_error *hint);

/* Adds the remedy to an error, if Lua's own `message` is one that beginners often meet. */
void glim_lua_add_hint(lua_State *lua, const char *message, glim_error *error);

/* ---- files.c ---- */

/* Each pushes the function that a text or a file compiles to, and returns its source. */
const glim_lua_file *glim_lua_compile(lua_State *lua, const char *text, const char *name);
const glim_lua_file *glim_lua_compile_file(lua_State *lua, const char *path);

/* Returns the kept folder of a path. */
const char *glim_lua_folder_of(lua_State *lua, const char *path);

int glim_lua_require(lua_State *lua);

/* ---- library*.c: Lua's own libraries, less what is unsafe, and with their work counted ---- */

void glim_lua_open_library(lua_State *lua);

/* Each changes the library on top of the stack. */
void glim_lua_guard_strings(lua_State *lua);
void glim_lua_guard_tables(lua_State *lua);

/* Pushes a list of a table's keys, in the order in which pairs visits them; returns how many. */
lua_Integer glim_lua_sorted_keys(lua_State *lua, int table);

/* Replaces functions of the table on top of the stack. Each gets the one that it replaces as its
 * upvalue, which glim_lua_call_original calls with the whole stack. NULL removes one. */
void glim_lua_wrap(lua_State *lua, const luaL_Reg *wrappers);
int glim_lua_call_original(lua_State *lua);

#endif
