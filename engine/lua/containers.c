/* The layers that hold others: show, group, scene, scenes and playlist. */
#include "engine/core/names.h"
#include "engine/lua/script_parts.h"

#define MAX_LIST_DEPTH 8
#define PLAYLIST_SECONDS 10

static _Noreturn void refuse_item(lua_State *lua, const char *what, size_t position) {
    const int type = lua_type(lua, -1);
    glim_lua_fail(
        lua, "item %zu of %s is %s, not a layer%s", position, what, glim_lua_describe(lua, -1),
        type == LUA_TFUNCTION ? "; call it, or put it in shader { ... } or draw { ... }"
        : type == LUA_TSTRING ? "; put it in solid { ... }, effect { ... } or text { ... }"
        : type == LUA_TTABLE  ? "; is a word such as solid or effect missing before it?"
                              : "");
}

static bool has_named_key(lua_State *lua, int table) {
    for (lua_pushnil(lua); lua_next(lua, table); lua_pop(lua, 1)) {
        if (lua_type(lua, -2) != LUA_TNUMBER) {
            lua_pop(lua, 2);
            return true;
        }
    }
    return false;
}

/* Appends a list's layers to the table at `flat`. Lists within it are opened, and false, as from
 * `condition and layer`, is passed over. */
static void flatten(lua_State *lua, int list, size_t first, int flat, int depth) {
    const char *what = depth == 0 ? glim_script_of(lua)->building->kind->name : "a list of layers";
    const size_t count = glim_lua_list(lua, list, what);
    luaL_checkstack(lua, 8, NULL);
    for (size_t i = first; i <= count; i++) {
        glim_lua_spend(lua, 10);
        const int type = lua_rawgeti(lua, list, (lua_Integer)i);
        const int item = lua_gettop(lua);
        if (glim_lua_to_recipe(lua, item)) {
            lua_rawseti(lua, flat, (lua_Integer)lua_rawlen(lua, flat) + 1);
        } else if (type == LUA_TTABLE && depth < MAX_LIST_DEPTH && !has_named_key(lua, item)) {
            flatten(lua, item, 1, flat, depth + 1);
        } else if (lua_toboolean(lua, item)) {
            refuse_item(lua, what, i);
        }
        lua_settop(lua, item - 1);
    }
}

static void count_in(lua_State *lua, glim_recipe *parent, const glim_recipe *child) {
    parent->size += child->size;
    parent->depth = child->depth >= parent->depth ? child->depth + 1 : parent->depth;
    if (parent->size > GLIM_LUA_MAX_LAYERS + 1) {
        glim_lua_fail(lua, "a show may have at most %d layers", GLIM_LUA_MAX_LAYERS);
    }
    if (parent->depth > GLIM_MAX_DEPTH) {
        glim_lua_fail(lua, "groups, masks and scenes may nest at most %d deep", GLIM_MAX_DEPTH - 1);
    }
}

/* `adapt` may replace the layer on top of the stack with another. */
static void take_children(lua_State *lua, size_t first, void (*adapt)(lua_State *lua)) {
    glim_recipe *recipe = glim_script_of(lua)->building;
    lua_newtable(lua);
    const int flat = lua_gettop(lua);
    flatten(lua, GLIM_LUA_ARGUMENTS, first, flat, 0);
    recipe->layer.layer_count = lua_rawlen(lua, flat);
    recipe->children = glim_lua_keep(lua, recipe->layer.layer_count, sizeof(glim_recipe *));
    for (size_t i = 0; i < recipe->layer.layer_count; i++, lua_settop(lua, flat)) {
        lua_rawgeti(lua, flat, (lua_Integer)i + 1);
        if (adapt) {
            adapt(lua);
        }
        recipe->children[i] = glim_lua_to_recipe(lua, -1);
        count_in(lua, recipe, recipe->children[i]);
    }
}

/* A string in front of the layers is the group's name. */
static void build_group(lua_State *lua, glim_layer *layer) {
    glim_recipe *recipe = glim_script_of(lua)->building;
    if (lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1) == LUA_TSTRING) {
        layer->name = glim_lua_keep_text(lua, glim_lua_text(lua, -1, "the name"));
    }
    take_children(lua, layer->name ? 2 : 1, NULL);
    if (!glim_lua_field(lua, GLIM_LUA_ARGUMENTS, "mask")) {
        return;
    }
    if (lua_istable(lua, -1)) {
        glim_lua_push_constructor(lua, &glim_kind_group);
        lua_insert(lua, -2);
        lua_call(lua, 1, 1);
    }
    recipe->mask = glim_lua_to_recipe(lua, -1);
    if (!recipe->mask) {
        glim_lua_expected(lua, -1, "mask", "a layer");
    }
    count_in(lua, recipe, recipe->mask);
}

static void build_show(lua_State *lua, glim_layer *layer) {
    (void)layer;
    take_children(lua, 1, NULL);
    glim_script *script = glim_script_of(lua);
    script->root = script->building;
}

/* Makes a scene of the layer on top of the stack, with the list's duration unless it has its own.
 */
static void make_scene(lua_State *lua) {
    const int given = lua_gettop(lua);
    const glim_recipe *recipe = glim_lua_to_recipe(lua, given);
    lua_newtable(lua);
    const int arguments = given + 1;
    lua_getfield(lua, GLIM_LUA_ARGUMENTS, "duration");
    lua_setfield(lua, arguments, "duration");
    const bool is_group = recipe->kind->build == build_group;
    if (is_group) {
        lua_rawgeti(lua, LUA_REGISTRYINDEX, recipe->arguments);
        for (lua_pushnil(lua); lua_next(lua, arguments + 1); lua_rawset(lua, arguments)) {
            lua_pushvalue(lua, -2);
            lua_insert(lua, -2);
        }
    } else {
        lua_pushvalue(lua, given);
        lua_rawseti(lua, arguments, 1);
        lua_pushstring(lua, recipe->layer.name);
        lua_setfield(lua, arguments, "name");
    }
    glim_lua_push_constructor(lua, &glim_kind_scene);
    lua_pushvalue(lua, arguments);
    lua_call(lua, 1, 1);
    glim_recipe *scene = glim_lua_to_recipe(lua, -1);
    scene->place = recipe->place;
    scene->origin.file = recipe->origin.file;
    scene->origin.line = recipe->origin.line;
}

static void check_scene_names(lua_State *lua, const glim_recipe *recipe) {
    const size_t count = recipe->layer.layer_count;
    const char **names = lua_newuserdatauv(lua, (count + 1) * sizeof *names, 0);
    size_t named = 0;
    names[0] = NULL;
    for (size_t i = 0; i < count; i++) {
        const char *name = recipe->children[i]->layer.name;
        glim_lua_spend(lua, named);
        if (name && glim_name_find(names, name) >= 0) {
            glim_lua_fail(lua, "two scenes are called \"%.60s\"", name);
        }
        names[named] = name;
        named += name != NULL;
        names[named] = NULL;
    }
    if (lua_getfield(lua, GLIM_LUA_ARGUMENTS, "scene") == LUA_TSTRING) {
        glim_lua_choice(lua, -1, "scene", names);
    }
}

static void build_scenes(lua_State *lua, glim_layer *layer) {
    (void)layer;
    take_children(lua, 1, make_scene);
    check_scene_names(lua, glim_script_of(lua)->building);
}

static void build_playlist(lua_State *lua, glim_layer *layer) {
    if (!glim_lua_field(lua, GLIM_LUA_ARGUMENTS, "duration")) {
        lua_pushinteger(lua, PLAYLIST_SECONDS);
        lua_setfield(lua, GLIM_LUA_ARGUMENTS, "duration");
    }
    build_scenes(lua, layer);
}

static const char *const group_keys[] = {"mask", NULL};
static const char *const scenes_keys[] = {"duration", NULL};

const glim_layer_kind glim_kind_show = {"show", &glim_effect_group, .max_items = SIZE_MAX,
                                        .build = build_show};
const glim_layer_kind glim_kind_group = {"group", &glim_effect_group, .max_items = SIZE_MAX,
                                         .keys = group_keys, .build = build_group};
const glim_layer_kind glim_kind_scene = {"scene", &glim_effect_group, .max_items = SIZE_MAX,
                                         .keys = group_keys, .build = build_group};
const glim_layer_kind glim_kind_scenes = {"scenes", &glim_effect_scenes, .max_items = SIZE_MAX,
                                          .keys = scenes_keys, .build = build_scenes};
const glim_layer_kind glim_kind_playlist = {"playlist", &glim_effect_scenes, .max_items = SIZE_MAX,
                                            .keys = scenes_keys, .build = build_playlist};
