/* shader { function(x, y, t) ... end }: compiled if it can be, and else called for each LED. */
#include "engine/lua/layer_shader.h"

#include "engine/compiler/compiler.h"
#include "engine/compiler/operations.h"
#include "engine/compiler/watch.h"
#include "engine/core/inspect.h"
#include "engine/lua/script_parts.h"
#include "engine/lua/shader_functions.h"

#define COMPILER_WORK 60000000 /* For all of a show's shaders: about a second. */

typedef struct glim_lua_shader {
    glim_compilation compilation; /* First, so that the layer's data is also its program. */
    glim_shader_report report;
    glim_script *script;
    glim_recipe *recipe;
    const glim_lua_function *function;
    int watches;         /* In the registry. */
    uint64_t checked_at; /* The sandbox's count of runs when they last held. */
    struct glim_lua_shader *next;
} glim_lua_shader;

static void take_remark(glim_lua_shader *shader) {
    const glim_error *remark = &shader->compilation.remark;
    shader->report.remark = remark->text[0] ? remark->text : NULL;
    shader->report.line = remark->line;
}

/* Goes back to Lua, for good, if something that is built into the program has changed. */
static bool is_compiled(glim_lua_shader *shader) {
    glim_sandbox *sandbox = &shader->script->sandbox;
    if (shader->report.program && shader->checked_at != sandbox->runs) {
        lua_rawgeti(sandbox->lua, LUA_REGISTRYINDEX, shader->watches);
        const char *changed = glim_watch_changed(sandbox->lua, lua_gettop(sandbox->lua));
        lua_pop(sandbox->lua, 1);
        shader->checked_at = sandbox->runs;
        if (changed) {
            const glim_place place = shader->recipe->place;
            glim_fail_at(&shader->compilation.remark,
                         place.source ? place.source->name : sandbox->name, place.line,
                         "it reads %.60s, which the show changes as it plays; make that a live "
                         "value, and change it with set",
                         changed);
            take_remark(shader);
            shader->report.program = NULL;
            shader->script->layers_run_lua = true;
        }
    }
    return shader->report.program;
}

void glim_script_check_shaders(glim_script *script) {
    for (glim_lua_shader *shader = script->shaders; shader; shader = shader->next) {
        if (shader->report.program && !is_compiled(shader)) {
            glim_compositor_touch_inputs(script->compositor);
        }
    }
}

static _Noreturn void refuse_result(lua_State *lua, int channel) {
    static const char *const names[] = {"r", "g", "b", "alpha"};
    const char *hint = "";
    if (channel == 1 && lua_isnil(lua, 3)) {
        hint = "; for a grey, return v, v, v";
    } else if (channel == 2 && lua_isnil(lua, 4)) {
        hint = "; a call gives all its values only if it comes last, so write hsv(h, s, v, alpha)";
    }
    glim_lua_fail(lua, "a shader must return the numbers r, g, b and perhaps alpha, but %s is %s%s",
                  names[channel], glim_lua_describe(lua, 2 + channel), hint);
}

static void call_for_each_led(lua_State *lua, void *user) {
    const glim_span *span = user;
    float *const planes[4] = {span->r, span->g, span->b, span->a};
    const double time = glim_script_of(lua)->time;
    for (size_t i = 0; i < span->count; i++) {
        lua_pushvalue(lua, 1);
        lua_pushnumber(lua, (double)span->x[i]);
        lua_pushnumber(lua, (double)span->y[i]);
        lua_pushnumber(lua, time);
        lua_call(lua, 3, 4);
        for (int c = 0; c < 4; c++) {
            double value = 1;
            if ((c < 3 || !lua_isnil(lua, 5)) && !glim_lua_to_number(lua, 2 + c, &value)) {
                refuse_result(lua, c);
            }
            planes[c][i] = (float)value;
        }
        lua_settop(lua, 1);
    }
}

static glim_needs measure(const glim_layer *layer, const glim_layout *layout, size_t block) {
    return glim_effect_shader.measure(layer, layout, block);
}

static glim_outlook update(glim_context *context) {
    glim_lua_shader *shader = (glim_lua_shader *)context->layer->data;
    if (!is_compiled(shader)) {
        return (glim_outlook){context->time, GLIM_COVER_PARTIAL};
    }
    glim_outlook outlook = glim_effect_shader.update(context);
    /* Another layer could change what it reads in the middle of any frame. */
    outlook.until = shader->script->layers_run_lua ? context->time : outlook.until;
    return outlook;
}

static void draw(glim_context *context, const glim_span *span) {
    glim_lua_shader *shader = (glim_lua_shader *)context->layer->data;
    if (is_compiled(shader)) {
        glim_effect_shader.draw(context, span);
    } else {
        glim_lua_call(shader->function, context, call_for_each_led, (void *)span);
    }
}

static const glim_effect effect = {
    .name = "shader",
    .help = "a function of place and time",
    .reads_inputs = true,
    .measure = measure,
    .update = update,
    .draw = draw,
};

static void open_shaders(lua_State *lua) {
    glim_script_of(lua)->compiler_work = COMPILER_WORK;
    glim_lua_open_shader_functions(lua);
}

static void check_function(lua_State *lua, glim_layer *layer) {
    (void)layer;
    if (lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1) != LUA_TFUNCTION) {
        glim_lua_fail(lua, "shader needs a function first, as in "
                           "shader { function(x, y, t) return x, y, 0 end }");
    }
}

static void compile(lua_State *lua, glim_layer *layer) {
    glim_script *script = glim_script_of(lua);
    glim_lua_shader *shader = glim_lua_keep(lua, 1, sizeof *shader);
    *shader =
        (glim_lua_shader){.script = script, .recipe = script->building, .next = script->shaders};
    layer->data = script->shaders = shader;

    lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1);
    lua_pushvalue(lua, -1);
    const bool compiled = glim_compile_shader(lua, &script->compiler_work, &shader->compilation);
    glim_sandbox_excuse_time(&script->sandbox);
    shader->watches = luaL_ref(lua, LUA_REGISTRYINDEX);
    shader->report.program = compiled ? &shader->compilation.program : NULL;
    take_remark(shader);
    const char *why =
        compiled ? NULL
                 : lua_pushfstring(lua, "this shader is not compiled: %s", shader->report.remark);
    shader->function = glim_lua_keep_function(lua, GLIM_LUA_ARGUMENTS + 1, why);
}

const glim_layer_kind glim_kind_shader = {
    "shader",         &effect, .max_items = 1, .open = open_shaders, .build = check_function,
    .finish = compile};

const glim_shader_report *glim_shader_report_of(const glim_layer *layer) {
    return layer->effect == &effect ? &((const glim_lua_shader *)layer->data)->report : NULL;
}

const char *glim_op_name(const glim_op *op) {
    for (size_t i = 0; i < GLIM_CODE_COUNT; i++) {
        if (glim_operations[i].op == op) {
            return glim_operations[i].name;
        }
    }
    return NULL;
}
