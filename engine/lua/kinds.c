/* The table of the kinds of layer, and the two simplest of them. */
#include <string.h>

#include "effects/catalog.h"
#include "engine/core/names.h"
#include "engine/host/suggest.h"
#include "engine/lua/script_parts.h"

static const glim_layer_kind solid = {"solid", &glim_effect_solid, .first = "color"};

static _Noreturn void refuse_effect(lua_State *lua, const char *name) {
    for (const glim_layer_kind *const *kind = glim_layer_kinds; *kind; kind++) {
        if (glim_name_equal((*kind)->name, name)) {
            glim_lua_fail_on(lua, name, "\"%s\" is a layer of its own: write %s { ... }", name,
                             (*kind)->name);
        }
    }
    glim_suggestion suggestion = {.typed = name};
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        glim_suggest(&suggestion, (*effect)->name);
    }
    glim_lua_fail_on(lua, name, "unknown effect \"%.60s\"%s", name,
                     suggestion.hint[0] ? suggestion.hint : "; `glim list` shows them all");
}

static void choose_effect(lua_State *lua, glim_layer *layer) {
    if (lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1) != LUA_TSTRING) {
        glim_lua_fail(lua, "effect needs a name in quotes first, as in effect { \"rainbow\" }");
    }
    layer->effect = glim_find_effect(lua_tostring(lua, -1));
    if (!layer->effect) {
        refuse_effect(lua, lua_tostring(lua, -1));
    }
}

static const glim_layer_kind effect = {"effect", .max_items = 1, .build = choose_effect};

extern const glim_layer_kind glim_kind_image, glim_kind_text, glim_kind_stream;
extern const glim_layer_kind glim_kind_breathe, glim_kind_fade, glim_kind_pattern;

/* clang-format off */
const glim_layer_kind *const glim_layer_kinds[] = {
    &glim_kind_show,
    &solid,
    &effect,
    &glim_kind_group,
    &glim_kind_scene,
    &glim_kind_scenes,
    &glim_kind_playlist,
    &glim_kind_draw,
    &glim_kind_shader,
    &glim_kind_image,
    &glim_kind_text,
    &glim_kind_breathe,
    &glim_kind_fade,
    &glim_kind_pattern,
    &glim_kind_stream,
    NULL,
};
/* clang-format on */
