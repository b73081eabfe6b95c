/* What the files behind script.h share. */
#ifndef GLIM_LUA_SCRIPT_PARTS_H
#define GLIM_LUA_SCRIPT_PARTS_H

#include "engine/lua/layer.h"
#include "engine/lua/sandbox.h"

#define GLIM_LUA_MAX_LAYERS 1024
#define GLIM_LUA_MAX_INPUTS 256
#define GLIM_LUA_MAX_ERRORS 32

/* A layer as its constructor made it. The show's tree is copied from these once the file has run.
 */
typedef struct glim_recipe {
    glim_layer layer;
    const glim_layer_kind *kind;
    glim_layer_origin origin;
    glim_place place;
    int arguments; /* The constructor's table, in the registry. */
    struct glim_recipe **children, *mask;
    size_t size;  /* Of the tree that starts here. */
    size_t depth; /* 0 for a layer that holds no others. */
    bool finished;
} glim_recipe;

struct glim_script {
    glim_sandbox sandbox; /* First, so that a lua_State leads to the script. */
    glim_script_config config;
    glim_layout layout;
    glim_show show;
    glim_param inputs[GLIM_LUA_MAX_INPUTS];
    glim_value initial_values[GLIM_LUA_MAX_INPUTS];
    bool live[GLIM_LUA_MAX_INPUTS];
    const char **words;

    glim_recipe *building; /* The layer whose `build` or `finish` is running. */
    glim_recipe *root;     /* What show {} made last. */
    glim_error needs_lua;  /* The first reason, if there is one. */
    bool layers_run_lua;   /* Some layer or option calls Lua while a frame is drawn. */

    struct glim_lua_shader *shaders;
    size_t compiler_work; /* What is left of it. */

    glim_compositor *compositor; /* NULL until the first advance. */
    const glim_value *values;    /* Of the inputs. */
    double frame_time;
    double time; /* Of the layer or the sequence that is running. */
    struct glim_schedule *schedule;

    glim_error errors[GLIM_LUA_MAX_ERRORS]; /* Those of one frame, as a rule. */
    size_t error_count;
    size_t runaways; /* In this frame. */
};

static inline glim_script *glim_script_of(lua_State *lua) {
    return (glim_script *)glim_sandbox_of(lua);
}

/* ---- play.c ---- */

/* Fails while the show plays. */
void glim_lua_require_loading(lua_State *lua, const char *what);

/* Queues the error of something that has been dropped, and lets the rest of the frame go on. */
void glim_script_drop(glim_script *script, const glim_error *error);

/* Whether there is work to spare for steps that were missed. */
bool glim_script_may_catch_up(const glim_script *script);

/* Notes that something at `place` runs Lua while the show plays. */
void glim_script_mark_lua(glim_script *script, glim_place place, const char *why);

/* glim_lua_call for a function that gives an option. It drops every layer made from the recipe. */
bool glim_lua_call_for_option(const glim_lua_function *function, const glim_moment *now,
                              void (*body)(lua_State *lua, void *user), void *user);

/* ---- layer.c, kinds.c, containers.c, assemble.c ---- */

extern const glim_layer_kind *const glim_layer_kinds[]; /* Ends in NULL. */

/* Pushes the constructor of a kind. */
void glim_lua_push_constructor(lua_State *lua, const glim_layer_kind *kind);

/* Replaces a call's arguments with one new table whose keys are in lower case. */
void glim_lua_gather_arguments(lua_State *lua, const char *what);

glim_recipe *glim_lua_to_recipe(lua_State *lua, int index); /* or NULL */
const glim_recipe *glim_recipe_of(const glim_layer *layer);

/* Makes the script's show from the value on top of the stack, which its file returned. */
void glim_lua_assemble(lua_State *lua);

extern const glim_layer_kind glim_kind_show, glim_kind_group, glim_kind_scene, glim_kind_scenes,
    glim_kind_playlist, glim_kind_draw, glim_kind_shader;

/* ---- options.c ---- */

/* Reads the constant at `index`. Text is still Lua's. */
glim_value glim_lua_value(lua_State *lua, int index, const glim_param *param);

/* The same for a constant, a signal or a function of time. All that it points to is kept. */
glim_option glim_lua_option(lua_State *lua, int index, const glim_param *param);

/* The type that a constant seems to have. */
glim_type glim_lua_guess_type(lua_State *lua, int index);

/* ---- signals.c, inputs.c, keyframes.c, gradient.c ---- */

void glim_lua_open_signals(lua_State *lua);
void glim_lua_open_inputs(lua_State *lua);
void glim_lua_open_gradients(lua_State *lua);
int glim_lua_keyframes(lua_State *lua);

void glim_lua_push_signal(lua_State *lua, glim_signal signal, glim_type type);

/* Replaces a signal with its present plain value, and leaves any other value as it is. */
void glim_lua_settle(lua_State *lua, int index);

/* Reads r, g, b, or one colour of any form. Returns how many values that took. */
int glim_lua_color_arguments(lua_State *lua, int index, glim_color *color);

/* ---- zone.c, board_info.c ---- */

/* The zone's runs belong to a value that is pushed. */
glim_zone glim_lua_zone(lua_State *lua, int index);

/* Returns whether a tag or an LED has this name, and sets the marks of its LEDs, unless NULL. */
bool glim_lua_mark_named(lua_State *lua, const char *name, bool *marks);

void glim_lua_open_board_info(lua_State *lua);
void glim_lua_push_led(lua_State *lua, size_t index);

/* ---- sequences.c ---- */

void glim_lua_open_sequences(lua_State *lua);

/* Runs what is due at the script's frame time, and returns when something next is. */
double glim_script_run_sequences(glim_script *script);

/* ---- layer_shader.c ---- */

/* Has those compiled shaders drawn again, in Lua, whose variables have been changed. */
void glim_script_check_shaders(glim_script *script);

/* ---- globals.c, futile_tests.c ---- */

/* Notes the globals that are read before they exist, and warns of those that never come to. */
void glim_lua_watch_globals(lua_State *lua);
void glim_lua_report_globals(lua_State *lua);

/* Warns of each param or live value that is tested for truth or equality without .value. */
void glim_lua_report_tests(lua_State *lua);

#endif
