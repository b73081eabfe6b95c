/* How to add a kind of layer to Lua: define a glim_layer_kind in a file of its own, and add it to
 * the table in engine/lua/kinds.c.
 *
 * `zone`, `blend`, `opacity`, `name`, and every option in the effect's params are read for you,
 * whether they are constants, parameters, live values, keyframes or functions of time. */
#ifndef GLIM_LUA_LAYER_H
#define GLIM_LUA_LAYER_H

#include "engine/core/effect.h"
#include "engine/lua/binding.h"
#include "engine/lua/script.h"

/* In `build` and `finish`, the constructor's table is at this index of the stack, with its keys in
 * lower case. It is a copy, so `build` may change what the options are then read from. A lone
 * argument that is no table, as in text "Hi", has become its item 1. */
#define GLIM_LUA_ARGUMENTS 1

typedef struct glim_layer_kind {
    const char *name;          /* The constructor's name in Lua. */
    const glim_effect *effect; /* Unless `build` chooses it. */
    /* The option that item 1 of the table stands for, as "color" does in solid { "red" }. Without
     * one, `build` reads the items itself, and there may be up to `max_items` of them. */
    const char *first;
    size_t max_items;
    const char *const *keys; /* Further keys, which `build` reads; ends in NULL. May be NULL. */

    /* All three are optional. `open` runs before the show does, and adds globals. */
    void (*open)(lua_State *lua);
    /* Runs when the constructor is called, before the options are read. Sets `data`, `effect`. */
    void (*build)(lua_State *lua, glim_layer *layer);
    /* Runs once the whole file has run, for a layer that is in the show. Its options are there, and
     * upvalues have their final values. It may still change `data`, and `effect` for one with the
     * same params. Errors are given the layer's line. */
    void (*finish)(lua_State *lua, glim_layer *layer);
} glim_layer_kind;

const glim_script_config *glim_lua_config(lua_State *lua);

/* The layout that the show will be drawn on, positions included. It lasts as long as the script. */
const glim_layout *glim_lua_layout(lua_State *lua);

/* Returns the path of a file or folder that the show names: in the show's own folder, or else in
 * the bundled folder `bundled`, such as "assets/fonts". Fails if it is missing or lies elsewhere,
 * symbolic links followed. The path is kept, and watched for reloading. */
const char *glim_lua_asset(lua_State *lua, const char *name, const char *bundled);

/* Whether the show may read this path: for the files inside a folder that it named. */
bool glim_lua_may_read(lua_State *lua, const char *path);

/* Returns the palette that gradient {} made, or NULL for any other value. */
const glim_palette *glim_lua_to_palette(lua_State *lua, int index);

/* Reads a gradient, a built-in palette's name or, while the show loads, a list of colours. */
const glim_palette *glim_lua_palette(lua_State *lua, int index, const char *what);

/* ---- Parameters, live values, keyframes, and arithmetic on them ----
 *
 * In Lua each is a userdata. While the show loads, arithmetic on them makes a formula. While it
 * plays, they act as their present number in arithmetic and in < and <=. At both times `.value` is
 * the plain value (number, boolean, string or { r, g, b }), and a colour has `.r`, `.g` and `.b`.
 */

/* Returns the signal behind such a value and sets `type`, or returns NULL for any other value. One
 * without a `follow` function is the show's input at index `input`. */
const glim_signal *glim_lua_to_signal(lua_State *lua, int index, glim_type *type);

/* Reads a number, or the present value of a number or flag signal. False for anything else. */
bool glim_lua_to_number(lua_State *lua, int index, double *number);

/* While the show loads: pushes the glim_formula of the two numbers or signals at these indices. */
void glim_lua_push_formula(lua_State *lua, char operation, int left, int right);

/* False while the show loads, `finish` included. */
bool glim_lua_playing(lua_State *lua);

/* ---- Calling Lua while the show plays ---- */

typedef struct glim_lua_function glim_lua_function;

/* In `build` or `finish`: keeps the function at `index`, and marks the layer as one that needs Lua.
 * `why` says so for `glim export`, with the alternative; it is copied. NULL marks nothing. */
const glim_lua_function *glim_lua_keep_function(lua_State *lua, int index, const char *why);

/* In an effect's `update` or `draw`: runs `body`, protected and within the frame's allowance of
 * work, with the function at index 1 of the stack. `body` may lua_call it any number of times. On
 * an error it sets context->failed, queues the message for the player, and returns false. */
bool glim_lua_call(const glim_lua_function *function, glim_context *context,
                   void (*body)(lua_State *lua, void *user), void *user);

#endif
