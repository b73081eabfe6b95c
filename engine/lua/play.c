/* Calls into Lua while the show plays, within each frame's allowance of work. */
#include <math.h>
#include <string.h>

#include "engine/core/inspect.h"
#include "engine/lua/script_parts.h"

#define FRAME_STEPS 5000000
#define FRAME_STEPS_PER_LED 1000
#define MAX_FRAME_STEPS 100000000
#define MAX_RUNAWAYS 3
#define PRINTS_PER_SECOND 10

struct glim_lua_function {
    glim_script *script;
    const glim_recipe *recipe;
    int reference;
    glim_place place; /* Where it was defined. */
};

bool glim_lua_playing(lua_State *lua) { return glim_sandbox_of(lua)->playing; }

void glim_lua_require_loading(lua_State *lua, const char *what) {
    if (glim_lua_playing(lua)) {
        glim_lua_fail(lua,
                      "%s works only while the show loads; make it at the top of the file, and "
                      "change it through a param or a live value%s",
                      what, strcmp(what, "fade") == 0 ? ", with fade_to" : "");
    }
}

static void renew_allowance(glim_script *script) {
    const int64_t steps = FRAME_STEPS + FRAME_STEPS_PER_LED * (int64_t)script->layout.led_count;
    glim_sandbox_allow(&script->sandbox, steps < MAX_FRAME_STEPS ? steps : MAX_FRAME_STEPS);
}

bool glim_script_may_catch_up(const glim_script *script) {
    return script->sandbox.steps_left > script->sandbox.steps / 2;
}

void glim_script_drop(glim_script *script, const glim_error *error) {
    bool known = false;
    for (size_t i = 0; i < script->error_count; i++) {
        known = known || strcmp(script->errors[i].text, error->text) == 0;
    }
    if (!known && script->error_count < GLIM_LUA_MAX_ERRORS) {
        script->errors[script->error_count++] = *error;
    }
    /* The others get a new allowance, but not so often that a frame could take for ever. */
    if (script->sandbox.steps_left < 0 && ++script->runaways < MAX_RUNAWAYS) {
        renew_allowance(script);
    }
}

bool glim_script_take_error(glim_script *script, glim_error *error) {
    if (script->error_count == 0) {
        return false;
    }
    *error = script->errors[0];
    memmove(script->errors, script->errors + 1, --script->error_count * sizeof *error);
    return true;
}

double glim_script_advance(glim_script *script, glim_compositor *compositor, double time) {
    glim_sandbox *sandbox = &script->sandbox;
    const double passed = fabs(time - script->frame_time);
    sandbox->prints_left =
        fmin(sandbox->prints_left + passed * PRINTS_PER_SECOND, GLIM_LUA_MAX_PRINTS);
    script->compositor = compositor;
    script->values = glim_compositor_stage(compositor)->inputs;
    script->frame_time = time;
    script->runaways = 0;
    renew_allowance(script);
    const double next = glim_script_run_sequences(script);
    glim_script_check_shaders(script);
    return next;
}

void glim_script_mark_lua(glim_script *script, glim_place place, const char *why) {
    if (!script->needs_lua.text[0]) {
        glim_sandbox_blame(&script->sandbox, place, why, &script->needs_lua);
    }
}

const glim_lua_function *glim_lua_keep_function(lua_State *lua, int index, const char *why) {
    glim_script *script = glim_script_of(lua);
    glim_recipe *recipe = script->building;
    glim_lua_function *function = glim_lua_keep(lua, 1, sizeof *function);
    const glim_place defined = glim_lua_place_of_function(lua, index);
    lua_pushvalue(lua, index);
    *function = (glim_lua_function){script, recipe, luaL_ref(lua, LUA_REGISTRYINDEX),
                                    defined.source ? defined : recipe->place};
    if (why && !recipe->origin.needs_lua) {
        recipe->origin.needs_lua = glim_lua_keep_text(lua, why);
    }
    return function;
}

typedef struct call {
    const glim_lua_function *function;
    void (*body)(lua_State *lua, void *user);
    void *user;
} call;

static void push_and_call(lua_State *lua, void *user) {
    const call *wanted = user;
    glim_lua_spend(lua, 20);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, wanted->function->reference);
    wanted->body(lua, wanted->user);
}

static bool call_at(call wanted, double time, const glim_value *inputs) {
    glim_script *script = wanted.function->script;
    glim_error error;
    script->time = time;
    script->values = inputs;
    script->sandbox.place = wanted.function->place;
    const bool done = glim_sandbox_run(&script->sandbox, push_and_call, &wanted, &error);
    if (!done) {
        glim_script_drop(script, &error);
    }
    return done;
}

bool glim_lua_call(const glim_lua_function *function, glim_context *context,
                   void (*body)(lua_State *lua, void *user), void *user) {
    if (!context->failed &&
        !call_at((call){function, body, user}, context->time, context->stage->inputs)) {
        context->failed = true;
    }
    return !context->failed;
}

static void drop_layers(const glim_lua_function *function, const glim_layer *layers, size_t count) {
    for (const glim_layer *layer = layers; layer < layers + count; layer++) {
        if (glim_recipe_of(layer) == function->recipe) {
            /* A signal is given no context, so it has to look its layers up. */
            ((glim_context *)glim_compositor_context(function->script->compositor, layer))->failed =
                true;
        }
        if (layer->layer_count > 0) {
            drop_layers(function, layer->layers, layer->layer_count);
        }
        if (layer->mask) {
            drop_layers(function, layer->mask, 1);
        }
    }
}

bool glim_lua_call_for_option(const glim_lua_function *function, const glim_moment *now,
                              void (*body)(lua_State *lua, void *user), void *user) {
    const glim_script *script = function->script;
    const bool done = call_at((call){function, body, user}, now->time, now->inputs);
    if (!done && script->compositor) {
        drop_layers(function, script->show.layers, script->show.layer_count);
    }
    return done;
}
