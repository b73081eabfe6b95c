/* Palettes: the built-in ones by name, and gradient { colours and { position, colour } stops }. */
#include "effects/catalog.h"
#include "effects/palette.h"
#include "engine/host/suggest.h"
#include "engine/lua/script_parts.h"
#include "engine/shader/precise.h"

#define GRADIENT_TYPE "gradient"
#define MAX_STOPS 256
#define UNPLACED (-1.0f)

const glim_palette *glim_lua_to_palette(lua_State *lua, int index) {
    const glim_palette **box = luaL_testudata(lua, index, GRADIENT_TYPE);
    return box ? *box : NULL;
}

static glim_stop read_stop(lua_State *lua, int index, float earliest) {
    if (!lua_istable(lua, index) || lua_rawlen(lua, index) != 2) {
        return (glim_stop){UNPLACED, glim_lua_color(lua, index, "a gradient's colour")};
    }
    lua_rawgeti(lua, index, 1);
    lua_rawgeti(lua, index, 2);
    const double position = glim_lua_number(lua, -2, "a stop's position", (double)earliest, 1);
    return (glim_stop){(float)position, glim_lua_color(lua, -1, "a stop's colour")};
}

/* As in CSS: the ends default to 0 and 1, and the rest share the room between their neighbours. */
static void place_stops(glim_stop *stops, size_t count) {
    stops[0].position = stops[0].position == UNPLACED ? 0 : stops[0].position;
    stops[count - 1].position =
        stops[count - 1].position == UNPLACED ? 1 : stops[count - 1].position;
    for (size_t from = 0, to = 1; to < count; to++) {
        if (stops[to].position == UNPLACED) {
            continue;
        }
        for (size_t i = from + 1; i < to; i++) {
            stops[i].position = glim_mix(stops[from].position, stops[to].position,
                                         (float)(i - from) / (float)(to - from));
        }
        from = to;
    }
}

static const glim_palette *bake(lua_State *lua, int table) {
    static const char *const keys[] = {"mix", NULL};
    glim_lua_require_loading(lua, "a list of colours");
    glim_lua_check_keys(lua, table, "gradient", keys);
    const size_t count = glim_lua_list(lua, table, "gradient");
    if (count == 0 || count > MAX_STOPS) {
        glim_lua_fail(lua, "a gradient needs from 1 to %d colours", MAX_STOPS);
    }
    glim_stop stops[MAX_STOPS];
    const int top = lua_gettop(lua);
    float earliest = 0;
    for (size_t i = 0; i < count; i++, lua_settop(lua, top)) {
        lua_rawgeti(lua, table, (lua_Integer)i + 1);
        stops[i] = read_stop(lua, top + 1, earliest);
        earliest = glim_max(earliest, stops[i].position);
    }
    place_stops(stops, count);
    const int mixing =
        glim_lua_choice_field(lua, table, "mix", glim_mixing_names, GLIM_MIXING_SRGB);
    const glim_gradient gradient = {stops, count, (glim_mixing)mixing};
    glim_lua_spend(lua, 10000);
    glim_palette *palette = glim_lua_keep(lua, 1, sizeof *palette);
    *palette = glim_gradient_bake(
        &gradient, glim_lua_keep(lua, glim_gradient_size(&gradient), sizeof(glim_color)));
    return palette;
}

const glim_palette *glim_lua_palette(lua_State *lua, int index, const char *what) {
    index = lua_absindex(lua, index);
    if (lua_istable(lua, index)) {
        return bake(lua, index);
    }
    const glim_palette *palette = glim_lua_to_palette(lua, index);
    if (palette) {
        return palette;
    }
    if (lua_type(lua, index) != LUA_TSTRING) {
        glim_lua_expected(lua, index, what, "a palette's name, a gradient or a list of colours");
    }
    const char *name = lua_tostring(lua, index);
    palette = glim_find_palette(name);
    if (!palette) {
        glim_suggestion suggestion = {.typed = name};
        for (const glim_named_palette *known = glim_builtin_palettes; known->name; known++) {
            glim_suggest(&suggestion, known->name);
        }
        glim_lua_fail_on(lua, name, "unknown palette \"%.60s\"%s", name,
                         suggestion.hint[0] ? suggestion.hint : "; `glim list` shows them all");
    }
    return palette;
}

static int make_gradient(lua_State *lua) {
    if (lua_gettop(lua) > 1) {
        glim_lua_fail(lua, "gradient takes one table: write gradient { ... }, with braces");
    }
    const glim_palette *palette = glim_lua_palette(lua, 1, "gradient's argument");
    *(const glim_palette **)lua_newuserdatauv(lua, sizeof(const glim_palette *), 0) = palette;
    luaL_setmetatable(lua, GRADIENT_TYPE);
    return 1;
}

static int look_up(lua_State *lua) {
    double position = 0;
    if (!glim_lua_to_number(lua, 2, &position)) {
        glim_lua_expected(lua, 2, "a place in a gradient", "a number");
    }
    double color[3];
    glim_precise_palette(glim_lua_to_palette(lua, 1), position, color);
    for (int i = 0; i < 3; i++) {
        lua_pushnumber(lua, color[i]);
    }
    return 3;
}

void glim_lua_open_gradients(lua_State *lua) {
    static const luaL_Reg methods[] = {{"__call", look_up}, {NULL, NULL}};
    glim_lua_define_type(lua, GRADIENT_TYPE, methods);
    lua_register(lua, "gradient", make_gradient);
}
