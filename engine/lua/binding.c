/* Reading Lua values, with messages that say what was expected. */
#include "engine/lua/binding.h"

#include <math.h>
#include <string.h>

#include "engine/core/names.h"
#include "engine/host/suggest.h"
#include "engine/lua/colors.h"
#include "engine/lua/sandbox.h"

const char *glim_lua_describe(lua_State *lua, int index) {
    char text[96];
    const int type = lua_type(lua, index);
    if (type == LUA_TNUMBER && isnan(lua_tonumber(lua, index))) {
        snprintf(text, sizeof text, "NaN (as from 0 / 0)");
    } else if (type == LUA_TNUMBER) {
        snprintf(text, sizeof text, "%.10g", lua_tonumber(lua, index));
    } else if (type == LUA_TSTRING) {
        snprintf(text, sizeof text, "\"%.60s\"", lua_tostring(lua, index));
    } else if (type == LUA_TBOOLEAN) {
        snprintf(text, sizeof text, "%s", lua_toboolean(lua, index) ? "true" : "false");
    } else if (type == LUA_TUSERDATA && luaL_getmetafield(lua, index, "__name") == LUA_TSTRING) {
        snprintf(text, sizeof text, "a %s", lua_tostring(lua, -1));
        lua_pop(lua, 1);
    } else {
        snprintf(text, sizeof text, "%s%s", type > LUA_TNIL ? "a " : "",
                 type > LUA_TNIL ? lua_typename(lua, type) : "nil");
    }
    return lua_pushstring(lua, text);
}

void glim_lua_expected(lua_State *lua, int index, const char *what, const char *expected) {
    glim_lua_fail_on(lua, what, "%s must be %s, not %s", what, expected,
                     glim_lua_describe(lua, index));
}

void glim_lua_define_type(lua_State *lua, const char *name, const luaL_Reg *metamethods) {
    if (luaL_newmetatable(lua, name)) {
        luaL_setfuncs(lua, metamethods, 0);
        lua_pushstring(lua, name);
        lua_setfield(lua, -2, "__metatable");
    }
    lua_pop(lua, 1);
}

bool glim_lua_field(lua_State *lua, int table, const char *key) {
    if (lua_getfield(lua, table, key) == LUA_TNIL) {
        lua_pop(lua, 1);
        return false;
    }
    return true;
}

static _Noreturn void expected_in_range(lua_State *lua, int index, const char *what,
                                        const char *kind, double min, double max) {
    const double boundless = 1e9;
    char expected[96];
    if (max < boundless) {
        snprintf(expected, sizeof expected, "%s from %.7g to %.7g", kind, min, max);
    } else if (min > -boundless && !(lua_tonumber(lua, index) > max)) {
        snprintf(expected, sizeof expected, "%s of at least %.7g", kind, min);
    } else {
        snprintf(expected, sizeof expected, "%s%s", kind,
                 lua_type(lua, index) == LUA_TNUMBER ? " of ordinary size" : "");
    }
    glim_lua_expected(lua, index, what, expected);
}

double glim_lua_number(lua_State *lua, int index, const char *what, double min, double max) {
    const double number = lua_tonumber(lua, index);
    const double slack = 1e-7; /* A limit that was a float, such as 0.1f, still admits 0.1. */
    if (lua_type(lua, index) != LUA_TNUMBER || !isfinite(number) ||
        number < min - fabs(min) * slack || number > max + fabs(max) * slack) {
        expected_in_range(lua, index, what, "a number", min, max);
    }
    return fmin(fmax(number, min), max);
}

long glim_lua_integer(lua_State *lua, int index, const char *what, long min, long max) {
    int is_whole = 0;
    const lua_Integer number = lua_tointegerx(lua, index, &is_whole);
    if (lua_type(lua, index) != LUA_TNUMBER || !is_whole || number < min || number > max) {
        expected_in_range(lua, index, what, "a whole number", (double)min, (double)max);
    }
    return (long)number;
}

bool glim_lua_flag(lua_State *lua, int index, const char *what) {
    if (!lua_isboolean(lua, index)) {
        glim_lua_expected(lua, index, what, "true or false");
    }
    return lua_toboolean(lua, index);
}

const char *glim_lua_text(lua_State *lua, int index, const char *what) {
    if (lua_type(lua, index) != LUA_TSTRING) {
        glim_lua_expected(lua, index, what, "a string");
    }
    const char *text = lua_tostring(lua, index);
    if (strlen(text) != lua_rawlen(lua, index)) {
        glim_lua_fail_on(lua, what, "%s must not hold a zero byte", what);
    }
    return text;
}

const char *glim_lua_hint(lua_State *lua, const char *typed, const char *const *words) {
    glim_suggestion suggestion = {.typed = typed};
    if (*glim_suggest_from(&suggestion, words) || !words[0]) {
        return lua_pushstring(lua, suggestion.hint);
    }
    luaL_Buffer list;
    luaL_buffinit(lua, &list);
    for (size_t i = 0; words[i]; i++) {
        luaL_addstring(&list, i == 0 ? "; choose from " : ", ");
        luaL_addstring(&list, words[i]);
    }
    luaL_pushresult(&list);
    return lua_tostring(lua, -1);
}

int glim_lua_choice(lua_State *lua, int index, const char *what, const char *const *words) {
    index = lua_absindex(lua, index);
    const char *word = lua_type(lua, index) == LUA_TSTRING ? lua_tostring(lua, index) : "";
    const int found = glim_name_find(words, word);
    if (found < 0) {
        glim_lua_fail_on(lua, *word ? word : what, "%s cannot be %s%s", what,
                         glim_lua_describe(lua, index), glim_lua_hint(lua, word, words));
    }
    return found;
}

static float read_channel(lua_State *lua, int table, int channel, const char *what) {
    static const char *const keys[] = {"r", "g", "b"};
    if (!glim_lua_field(lua, table, keys[channel])) {
        lua_geti(lua, table, channel + 1);
    }
    const double value = lua_tonumber(lua, -1);
    const double rounding = 1e-6;
    const bool in_range = value >= -rounding && value <= 1 + rounding;
    if (lua_type(lua, -1) != LUA_TNUMBER || !(in_range || glim_sandbox_of(lua)->playing)) {
        glim_lua_fail_on(lua, what, "%s needs r, g and b from 0 to 1, but %s is %s%s", what,
                         keys[channel], glim_lua_describe(lua, -1),
                         value > 1 && value <= 255 ? "; divide by 255, or write \"#rrggbb\"" : "");
    }
    lua_pop(lua, 1);
    return (float)fmin(fmax(value, 0), 1);
}

glim_color glim_lua_color(lua_State *lua, int index, const char *what) {
    index = lua_absindex(lua, index);
    glim_color color = {0};
    if (lua_istable(lua, index)) {
        if (lua_rawlen(lua, index) > 3) {
            glim_lua_fail_on(lua, what, "%s has only r, g and b; for alpha, use opacity", what);
        }
        color.r = read_channel(lua, index, 0, what);
        color.g = read_channel(lua, index, 1, what);
        color.b = read_channel(lua, index, 2, what);
    } else if (lua_type(lua, index) == LUA_TNUMBER) {
        glim_lua_fail_on(lua, what,
                         "%s must be a colour, not a number; write \"#rrggbb\", or braces around "
                         "three values, as in { hsv(0.5, 1, 1) }",
                         what);
    } else if (lua_type(lua, index) != LUA_TSTRING) {
        glim_lua_expected(lua, index, what, "a colour (\"#rrggbb\", a CSS name or { r, g, b })");
    } else {
        glim_error problem;
        const char *text = glim_lua_text(lua, index, what);
        if (!glim_color_parse(text, &color, &problem)) {
            glim_lua_fail_on(lua, text, "%s", problem.text);
        }
    }
    return color;
}

#define RETURN_FIELD(type, reading)                                                                \
    if (!glim_lua_field(lua, table, key)) {                                                        \
        return otherwise;                                                                          \
    }                                                                                              \
    type value = reading;                                                                          \
    lua_pop(lua, 1);                                                                               \
    return value

double glim_lua_number_field(lua_State *lua, int table, const char *key, double min, double max,
                             double otherwise) {
    RETURN_FIELD(const double, glim_lua_number(lua, -1, key, min, max));
}

long glim_lua_integer_field(lua_State *lua, int table, const char *key, long min, long max,
                            long otherwise) {
    RETURN_FIELD(const long, glim_lua_integer(lua, -1, key, min, max));
}

bool glim_lua_flag_field(lua_State *lua, int table, const char *key, bool otherwise) {
    RETURN_FIELD(const bool, glim_lua_flag(lua, -1, key));
}

const char *glim_lua_text_field(lua_State *lua, int table, const char *key, const char *otherwise) {
    RETURN_FIELD(const char *, glim_lua_keep_text(lua, glim_lua_text(lua, -1, key)));
}

int glim_lua_choice_field(lua_State *lua, int table, const char *key, const char *const *words,
                          int otherwise) {
    RETURN_FIELD(const int, glim_lua_choice(lua, -1, key, words));
}

size_t glim_lua_list(lua_State *lua, int index, const char *what) {
    index = lua_absindex(lua, index);
    if (!lua_istable(lua, index)) {
        glim_lua_expected(lua, index, what, "a list in braces");
    }
    lua_Integer count = 0;
    lua_Integer last = 0;
    for (lua_pushnil(lua); lua_next(lua, index); lua_pop(lua, 1)) {
        glim_lua_spend(lua, 2);
        if (lua_type(lua, -2) == LUA_TNUMBER) {
            const lua_Integer position = lua_tointeger(lua, -2);
            if (position < 1) {
                glim_lua_fail(lua, "%s has an item at %s, but Lua's lists count 1, 2, 3 ...", what,
                              glim_lua_describe(lua, -2));
            }
            last = position > last ? position : last;
            count++;
        }
    }
    for (lua_Integer i = 1; count < last && i < last; i++, lua_pop(lua, 1)) {
        if (lua_rawgeti(lua, index, i) == LUA_TNIL) {
            glim_lua_fail(lua, "item %lld of %s is nil; is a name misspelt, or a return missing?",
                          i, what);
        }
    }
    return (size_t)count;
}

void glim_lua_check_keys(lua_State *lua, int table, const char *what, const char *const *keys) {
    table = lua_absindex(lua, table);
    if (!lua_istable(lua, table)) {
        glim_lua_expected(lua, table, what, "a table in braces");
    }
    const char *unknown = NULL; /* The first in the alphabet, so that each run says the same. */
    for (lua_pushnil(lua); lua_next(lua, table); lua_pop(lua, 1)) {
        glim_lua_spend(lua, 4);
        const char *key = lua_type(lua, -2) == LUA_TSTRING ? lua_tostring(lua, -2) : NULL;
        const char *const *known = keys;
        while (key && *known && strcmp(*known, key) != 0) {
            known++;
        }
        if (key && !*known && (!unknown || strcmp(key, unknown) < 0)) {
            unknown = key;
        }
    }
    if (unknown) {
        glim_lua_fail_on(lua, unknown, "%s has no option \"%.60s\"%s", what, unknown,
                         glim_lua_hint(lua, unknown, keys));
    }
}
