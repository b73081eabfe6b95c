/* text { "Hello", color = "gold" }, text { clock }, and text { "{}%", value = cpu } */
#include "effects/text_glyphs.h"
#include "engine/lua/layer.h"
#include "engine/lua/sandbox.h"
#include "engine/media/font.h"
#include "engine/media/words.h"

static const char *const keys[] = {"font", NULL};

static void free_font(void *font) { glim_font_free(font); }

static const glim_font *load_font(lua_State *lua, const char *name) {
    const char *path = glim_lua_asset(lua, name, "assets/fonts");
    /* Layers that name the same file share one font. */
    luaL_getsubtable(lua, LUA_REGISTRYINDEX, "glim.fonts");
    lua_getfield(lua, -1, path);
    glim_font *font = lua_touserdata(lua, -1);
    if (!font) {
        glim_error error;
        font = glim_font_load(path, &error);
        glim_sandbox_excuse_time(glim_sandbox_of(lua));
        if (!font) {
            glim_lua_fail(lua, "%s", error.text);
        }
        glim_lua_on_free(lua, free_font, font);
        lua_pushlightuserdata(lua, font);
        lua_setfield(lua, -3, path);
    }
    lua_pop(lua, 2);
    return font;
}

/* The cells that the letters' height runs along. A rotation that changes counts as none. */
static unsigned rows_for_text(lua_State *lua) {
    glim_placement placement = {0};
    if (lua_getfield(lua, GLIM_LUA_ARGUMENTS, "rotate") == LUA_TNUMBER &&
        !glim_placement_rotate(&placement, lua_tonumber(lua, -1))) {
        glim_lua_fail_on(lua, "rotate", "rotate must be 0, 90, 180 or 270");
    }
    lua_pop(lua, 1);
    const glim_layout *layout = glim_lua_layout(lua);
    return placement.quarter_turns % 2 ? layout->columns : layout->rows;
}

static const glim_font *read_font(lua_State *lua) {
    const unsigned rows = rows_for_text(lua);
    const int top = lua_gettop(lua);
    const glim_font *font;
    if (!glim_lua_field(lua, GLIM_LUA_ARGUMENTS, "font")) {
        lua_getfield(lua, GLIM_LUA_ARGUMENTS, "scale");
        const lua_Number scale = lua_tonumber(lua, -1);
        font = glim_font_for_rows((unsigned)(rows / (scale > 1 ? scale : 1)));
    } else if (lua_type(lua, -1) == LUA_TNUMBER) {
        font = glim_font_named(lua_pushfstring(lua, "%I", lua_tointeger(lua, -1)));
    } else {
        const char *name = glim_lua_text(lua, -1, "font");
        font = glim_font_named(name) ? glim_font_named(name) : load_font(lua, name);
    }
    if (!font) {
        glim_lua_fail_on(lua, "font", "font must be 5, 7 or the name of a BDF file");
    }
    lua_settop(lua, top);
    return font;
}

/* Item 1 is the text; or, if it is a number that changes, the value. */
static void read_subject(lua_State *lua) {
    const int kind = lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1);
    glim_type type = GLIM_TYPE_TEXT;
    const bool numeric = glim_lua_to_signal(lua, -1, &type) && type <= GLIM_TYPE_FLAG;
    if (kind == LUA_TNUMBER) {
        lua_tostring(lua, -1);
    }
    const char *key = numeric ? "value" : "text";
    const bool has_text = lua_getfield(lua, GLIM_LUA_ARGUMENTS, "text") != LUA_TNIL;
    const bool has_value = lua_getfield(lua, GLIM_LUA_ARGUMENTS, "value") != LUA_TNIL;
    lua_pop(lua, 2);
    if (kind == LUA_TNIL) {
        if (!has_text && !has_value) {
            glim_lua_fail(lua, "text needs something to show, as in text { \"Hello\" }");
        }
        lua_pop(lua, 1);
        return;
    }
    if (numeric ? has_value : has_text) {
        glim_lua_fail_on(lua, key, "%s is given twice", key);
    }
    lua_setfield(lua, GLIM_LUA_ARGUMENTS, key);
}

static void build(lua_State *lua, glim_layer *layer) {
    read_subject(lua);
    const glim_font *font = read_font(lua);
    layer->data = font;
    glim_error lack;
    if (lua_getfield(lua, GLIM_LUA_ARGUMENTS, "text") == LUA_TSTRING) {
        if (lua_rawlen(lua, -1) > GLIM_MAX_TEXT_BYTES) {
            glim_lua_fail(lua, "text is limited to %d bytes", GLIM_MAX_TEXT_BYTES);
        }
        glim_lua_spend(lua, lua_rawlen(lua, -1));
        if (!glim_font_covers(font, lua_tostring(lua, -1), &lack)) {
            glim_lua_warn(lua, "%s", lack.text);
        }
    }
    lua_pop(lua, 1);
}

const glim_layer_kind glim_kind_text = {
    .name = "text",
    .effect = &glim_effect_text,
    .max_items = 1,
    .keys = keys,
    .build = build,
};
