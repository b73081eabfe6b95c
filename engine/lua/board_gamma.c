/* The forms that a board's `gamma` takes. */
#include <math.h>

#include "engine/lua/board_parts.h"
#include "engine/output/curves.h"

#define MAX_POINTS 4096
#define RESAMPLED_POINTS 257

static double read_item(lua_State *lua, int list, size_t index, const char *what, double min,
                        double max) {
    lua_rawgeti(lua, list, (lua_Integer)index + 1);
    const double number = glim_lua_number(lua, -1, what, min, max);
    lua_pop(lua, 1);
    return number;
}

/* Evenly spaced light, in 0..1 or, as datasheets print it, in 0..255. */
static glim_curve read_points(lua_State *lua, int list, size_t count) {
    const char *what = "each point of gamma, as they never fall,";
    const double scale = read_item(lua, list, count - 1, "a point of gamma", 0, 255) > 1 ? 255 : 1;
    float *points = glim_lua_keep(lua, count, sizeof *points);
    double light = 0;
    for (size_t i = 0; i < count; i++) {
        light = read_item(lua, list, i, what, light, scale);
        points[i] = (float)(light / scale);
    }
    return (glim_curve){.points = points, .point_count = (uint16_t)count};
}

/* Pairs of value and light, joined by straight lines from { 0, 0 }. */
static glim_curve read_pairs(lua_State *lua, int list, size_t count) {
    float *points = glim_lua_keep(lua, RESAMPLED_POINTS, sizeof *points);
    const double step = 1.0 / (RESAMPLED_POINTS - 1);
    double value = 0;
    double light = 0;
    size_t filled = 0;
    for (size_t i = 0; i < count; i++, lua_pop(lua, 1)) {
        if (lua_rawgeti(lua, list, (lua_Integer)i + 1) != LUA_TTABLE) {
            glim_lua_expected(lua, -1, "each point of gamma", "a pair { value, light }");
        }
        const int pair = lua_gettop(lua);
        const double to_value = read_item(lua, pair, 0, "gamma's next value", value, 1);
        const double to_light = read_item(lua, pair, 1, "gamma's next light", light, 1);
        for (; filled < RESAMPLED_POINTS && (double)filled * step <= to_value; filled++) {
            const double share = ((double)filled * step - value) / fmax(to_value - value, 1e-12);
            points[filled] = (float)(light + (to_light - light) * share);
        }
        value = to_value;
        light = to_light;
    }
    if (value < 1) {
        glim_lua_fail_on(lua, "gamma", "the last point of gamma must have the value 1");
    }
    return (glim_curve){.points = points, .point_count = RESAMPLED_POINTS};
}

static glim_curve read_curve(lua_State *lua) {
    const int index = lua_gettop(lua);
    if (lua_type(lua, index) == LUA_TSTRING) {
        return glim_named_curves[glim_lua_choice(lua, index, "gamma", glim_curve_names)];
    }
    if (!lua_istable(lua, index)) {
        return (glim_curve){.exponent = (float)glim_lua_number(lua, index, "gamma", 0.1, 10)};
    }
    const size_t count = glim_lua_list(lua, index, "gamma");
    if (count < 2 || count > MAX_POINTS) {
        glim_lua_fail_on(lua, "gamma", "a gamma table needs from 2 to %d points", MAX_POINTS);
    }
    const bool pairs = lua_rawgeti(lua, index, 1) == LUA_TTABLE;
    lua_pop(lua, 1);
    return pairs ? read_pairs(lua, index, count) : read_points(lua, index, count);
}

/* Three points start at 0, which no exponent is, and three pairs are shorter than any curve. */
static bool lists_channels(lua_State *lua, int table) {
    if (lua_rawlen(lua, table) != 3) {
        return false;
    }
    const int type = lua_rawgeti(lua, table, 1);
    const bool channels = type == LUA_TTABLE ? lua_rawlen(lua, -1) != 2
                                             : type == LUA_TSTRING || lua_tonumber(lua, -1) != 0;
    lua_pop(lua, 1);
    return channels;
}

void glim_lua_read_gamma(lua_State *lua, int table, glim_curve gamma[3]) {
    static const char *const keys[] = {"r", "g", "b", NULL};
    if (!glim_lua_field(lua, table, "gamma")) {
        return;
    }
    const int value = lua_gettop(lua);
    if (lua_istable(lua, value) && (lua_rawlen(lua, value) == 0 || lists_channels(lua, value))) {
        glim_lua_check_keys(lua, value, "gamma", keys);
        for (int channel = 0; channel < 3; channel++, lua_pop(lua, 1)) {
            if (!glim_lua_field(lua, value, keys[channel])) {
                lua_rawgeti(lua, value, channel + 1);
            }
            gamma[channel] = read_curve(lua);
        }
    } else {
        gamma[0] = gamma[1] = gamma[2] = read_curve(lua);
    }
    lua_pop(lua, 1);
}
