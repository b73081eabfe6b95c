/* Turns the recipes that a file returned into the show's tree of layers. */
#include "engine/lua/script_parts.h"

#define MAX_STATE_BYTES ((size_t)256 << 20)

/* Its arguments are the constructor's table and the recipe. */
static int call_finish(lua_State *lua) {
    glim_recipe *recipe = lua_touserdata(lua, 2);
    lua_settop(lua, GLIM_LUA_ARGUMENTS);
    recipe->kind->finish(lua, &recipe->layer);
    return 0;
}

static void finish(lua_State *lua, glim_recipe *recipe) {
    glim_script *script = glim_script_of(lua);
    if (recipe->kind->finish && !recipe->finished) {
        recipe->finished = true;
        script->building = recipe;
        lua_pushcfunction(lua, call_finish);
        lua_rawgeti(lua, LUA_REGISTRYINDEX, recipe->arguments);
        lua_pushlightuserdata(lua, recipe);
        lua_call(lua, 2, 0);
    }
    if (recipe->origin.needs_lua) {
        script->layers_run_lua = true;
        glim_script_mark_lua(script, recipe->place, recipe->origin.needs_lua);
    }
}

static size_t state_size(lua_State *lua, const glim_layer *layer) {
    const glim_effect *effect = layer->effect;
    return effect->measure ? effect->measure(layer, glim_lua_layout(lua), GLIM_BLOCK).state_size
                           : effect->needs.state_size;
}

static const glim_layer *copy_layers(lua_State *lua, glim_recipe *const *recipes, size_t count,
                                     size_t *state_bytes) {
    glim_layer *layers = glim_lua_keep(lua, count, sizeof *layers);
    for (size_t i = 0; i < count; i++) {
        glim_recipe *recipe = recipes[i];
        glim_sandbox_of(lua)->place = recipe->place;
        finish(lua, recipe);
        layers[i] = recipe->layer;
        *state_bytes += state_size(lua, &layers[i]);
        if (*state_bytes > MAX_STATE_BYTES) {
            glim_lua_fail(lua,
                          "on this board the layers need more than the %zu MB that they may use",
                          MAX_STATE_BYTES >> 20);
        }
        if (layers[i].layer_count > 0) {
            layers[i].layers =
                copy_layers(lua, recipe->children, layers[i].layer_count, state_bytes);
        }
        if (recipe->mask) {
            layers[i].mask = copy_layers(lua, &recipe->mask, 1, state_bytes);
        }
    }
    return layers;
}

static bool looks_like_board(lua_State *lua) {
    const int top = lua_gettop(lua);
    const bool board = lua_istable(lua, top) && glim_lua_field(lua, top, "leds");
    lua_settop(lua, top);
    return board;
}

/* A file may also return a layer or a list of them, or forget to return its show. */
static glim_recipe *find_root(lua_State *lua) {
    const glim_script *script = glim_script_of(lua);
    if (lua_isnil(lua, -1) && script->root) {
        return script->root;
    }
    if (looks_like_board(lua)) {
        glim_lua_fail(lua, "this is a board, not a show; give it to --board");
    }
    const glim_recipe *returned = glim_lua_to_recipe(lua, -1);
    if (!returned && !lua_istable(lua, -1)) {
        glim_lua_fail(lua, "a show must end in return show { ... }, but this file returns %s",
                      lua_isnil(lua, -1) ? "nothing" : glim_lua_describe(lua, -1));
    }
    if (!returned || returned->kind != &glim_kind_show) {
        glim_lua_push_constructor(lua, &glim_kind_show);
        lua_insert(lua, -2);
        lua_call(lua, 1, 1);
    }
    return glim_lua_to_recipe(lua, -1);
}

void glim_lua_assemble(lua_State *lua) {
    glim_script *script = glim_script_of(lua);
    glim_recipe *root = find_root(lua);
    const glim_layer *whole = &root->layer;
    size_t state_bytes = 0;
    /* Only a show with a zone, a blend mode or an opacity of its own needs a group around it. */
    if (whole->zone.runs || whole->blend != GLIM_BLEND_NORMAL || whole->option_count > 0) {
        if (root->depth == GLIM_MAX_DEPTH) {
            glim_lua_fail(lua,
                          "a show with options counts as a group, so its groups nest too deep");
        }
        script->show.layer_count = 1;
        script->show.layers = copy_layers(lua, &root, 1, &state_bytes);
    } else {
        script->show.layer_count = whole->layer_count;
        script->show.layers = copy_layers(lua, root->children, whole->layer_count, &state_bytes);
    }
}
