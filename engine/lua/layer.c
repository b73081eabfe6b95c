/* What the constructors of all kinds of layer have in common. */
#include <ctype.h>
#include <string.h>

#include "engine/core/names.h"
#include "engine/lua/script_parts.h"

#define LAYER_TYPE "layer"

/* The copies of a layer in the show's tree share its options, which lead back to its recipe. */
typedef struct option_list {
    const glim_recipe *recipe;
    glim_option options[];
} option_list;

const glim_recipe *glim_recipe_of(const glim_layer *layer) {
    const void *list = (const char *)layer->options - offsetof(option_list, options);
    return ((const option_list *)list)->recipe;
}

glim_recipe *glim_lua_to_recipe(lua_State *lua, int index) {
    glim_recipe **box = luaL_testudata(lua, index, LAYER_TYPE);
    return box ? *box : NULL;
}

static void push_lower_case(lua_State *lua, int index) {
    size_t length = 0;
    const char *text = lua_tolstring(lua, index, &length);
    luaL_Buffer lower;
    luaL_buffinit(lua, &lower);
    for (size_t i = 0; i < length; i++) {
        luaL_addchar(&lower, (char)tolower((unsigned char)text[i]));
    }
    luaL_pushresult(&lower);
}

void glim_lua_gather_arguments(lua_State *lua, const char *what) {
    glim_lua_require_loading(lua, what);
    if (lua_gettop(lua) > 1) {
        glim_lua_fail(lua, "%s takes one table: write %s { ... }, with braces", what, what);
    }
    lua_settop(lua, 1);
    lua_newtable(lua);
    if (!lua_istable(lua, 1)) {
        lua_pushvalue(lua, 1);
        lua_rawseti(lua, 2, 1);
    }
    for (lua_pushnil(lua); lua_istable(lua, 1) && lua_next(lua, 1);) {
        glim_lua_spend(lua, 4);
        if (lua_type(lua, 3) == LUA_TSTRING) {
            push_lower_case(lua, 3);
        } else {
            lua_pushvalue(lua, 3);
        }
        lua_insert(lua, -2);
        lua_rawset(lua, 2);
    }
    lua_settop(lua, 2);
    lua_remove(lua, 1);
}

static void take_items(lua_State *lua, const glim_layer_kind *kind) {
    const size_t count = glim_lua_list(lua, GLIM_LUA_ARGUMENTS, kind->name);
    const size_t most = kind->first ? 1 : kind->max_items;
    if (count > most) {
        lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, (lua_Integer)most + 1);
        glim_lua_fail(
            lua, "%s does not know what to do with %s; %s", kind->name, glim_lua_describe(lua, -1),
            lua_type(lua, -1) == LUA_TNUMBER && kind->first && strcmp(kind->first, "color") == 0
                ? "a colour needs braces of its own, as in color = { 1, 0.5, 0 }"
                : "give it a name, as in option = value");
    }
    if (kind->first && count == 1) {
        if (glim_lua_field(lua, GLIM_LUA_ARGUMENTS, kind->first)) {
            glim_lua_fail_on(lua, kind->first, "%s is given twice", kind->first);
        }
        lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1);
        lua_setfield(lua, GLIM_LUA_ARGUMENTS, kind->first);
    }
}

static void check_keys(lua_State *lua, const glim_layer_kind *kind, const glim_effect *effect) {
    static const char *const common[] = {"zone", "blend", "opacity", "name", NULL};
    size_t own = 0;
    while (kind->keys && kind->keys[own]) {
        own++;
    }
    const char **keys =
        lua_newuserdatauv(lua, (effect->param_count + own) * sizeof *keys + sizeof common, 0);
    for (size_t i = 0; i < effect->param_count + own; i++) {
        keys[i] =
            i < effect->param_count ? effect->params[i].name : kind->keys[i - effect->param_count];
    }
    memcpy(keys + effect->param_count + own, common, sizeof common);
    glim_lua_check_keys(lua, GLIM_LUA_ARGUMENTS,
                        strcmp(kind->name, "effect") == 0 ? effect->name : kind->name, keys);
    lua_pop(lua, 1);
}

static void read_options(lua_State *lua, glim_recipe *recipe) {
    static const glim_param opacity = {"opacity", GLIM_TYPE_NUMBER, .min = 0, .max = 1};
    glim_layer *layer = &recipe->layer;
    const size_t count = layer->effect->param_count;
    option_list *list = glim_lua_keep(lua, 1, sizeof *list + (count + 1) * sizeof(glim_option));
    list->recipe = recipe;
    layer->options = list->options;
    for (size_t i = 0; i <= count; i++, lua_settop(lua, GLIM_LUA_ARGUMENTS)) {
        const glim_param *param = i < count ? &layer->effect->params[i] : &opacity;
        if (glim_lua_field(lua, GLIM_LUA_ARGUMENTS, param->name)) {
            list->options[layer->option_count++] = glim_lua_option(lua, lua_gettop(lua), param);
        }
    }
}

static void read_placing(lua_State *lua, glim_layer *layer) {
    layer->name = glim_lua_text_field(lua, GLIM_LUA_ARGUMENTS, "name", layer->name);
    layer->blend = (glim_blend)glim_lua_choice_field(lua, GLIM_LUA_ARGUMENTS, "blend",
                                                     glim_blend_names, (int)layer->blend);
    if (glim_lua_field(lua, GLIM_LUA_ARGUMENTS, "zone")) {
        const glim_zone zone = glim_lua_zone(lua, -1);
        glim_run *runs = glim_lua_keep(lua, zone.run_count, sizeof *runs);
        layer->zone =
            (glim_zone){memcpy(runs, zone.runs, zone.run_count * sizeof *runs), zone.run_count};
    }
}

/* Its upvalue is the kind. */
static int construct(lua_State *lua) {
    const glim_layer_kind *kind = lua_touserdata(lua, lua_upvalueindex(1));
    glim_script *script = glim_script_of(lua);
    glim_lua_spend(lua, 2000);
    glim_lua_gather_arguments(lua, kind->name);
    take_items(lua, kind);
    if (kind->effect) { /* Before `build`, which may take long over a file. */
        check_keys(lua, kind, kind->effect);
    }
    const glim_place place = glim_lua_place(lua);
    glim_recipe *recipe = glim_lua_keep(lua, 1, sizeof *recipe);
    *recipe = (glim_recipe){.layer.effect = kind->effect,
                            .kind = kind,
                            .origin = {kind->name, place.source->name, place.line},
                            .place = place,
                            .size = 1};
    glim_recipe *outer = script->building;
    script->building = recipe;
    if (kind->build) {
        kind->build(lua, &recipe->layer);
        glim_sandbox_excuse_time(&script->sandbox);
        lua_settop(lua, GLIM_LUA_ARGUMENTS);
    }
    if (!recipe->layer.effect) {
        glim_lua_fail(lua, "%s has nothing to draw with", kind->name);
    }
    if (recipe->layer.effect != kind->effect) {
        check_keys(lua, kind, recipe->layer.effect);
    }
    script->building = recipe;
    read_options(lua, recipe);
    read_placing(lua, &recipe->layer);
    script->building = outer;

    lua_settop(lua, GLIM_LUA_ARGUMENTS);
    recipe->arguments = luaL_ref(lua, LUA_REGISTRYINDEX);
    *(glim_recipe **)lua_newuserdatauv(lua, sizeof(glim_recipe *), 0) = recipe;
    luaL_setmetatable(lua, LAYER_TYPE);
    return 1;
}

static int refuse_use(lua_State *lua) {
    glim_lua_fail(lua, "a layer cannot be called, read or changed once it is made; is a comma "
                       "missing, or should the option be a param?");
}

void glim_lua_push_constructor(lua_State *lua, const glim_layer_kind *kind) {
    static const luaL_Reg methods[] = {
        {"__call", refuse_use}, {"__index", refuse_use}, {"__newindex", refuse_use}, {NULL, NULL}};
    glim_lua_define_type(lua, LAYER_TYPE, methods);
    lua_pushlightuserdata(lua, (void *)kind);
    lua_pushcclosure(lua, construct, 1);
}
