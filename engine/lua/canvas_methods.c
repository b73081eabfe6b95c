#include "engine/lua/canvas_methods.h"

#include <math.h>
#include <string.h>

#include "engine/lua/script_parts.h"

#define CANVAS_TYPE "canvas"
#define MAX_CORNERS 64
#define FAR_AWAY 1e9

static glim_lua_canvas *self(lua_State *lua) {
    glim_lua_canvas *own = luaL_testudata(lua, 1, CANVAS_TYPE);
    if (!own) {
        glim_lua_fail(lua, "call the canvas with a colon, as in canvas:pixel(x, y, \"red\")");
    }
    if (!own->canvas.pixels) {
        glim_lua_fail(lua, "the canvas can be used only while its draw function runs");
    }
    return own;
}

/* NaN and infinity lie far off the canvas. */
static double read_number(lua_State *lua, int index, const char *what) {
    double number = 0;
    if (!glim_lua_to_number(lua, index, &number)) {
        glim_lua_expected(lua, index, what, "a number");
    }
    return fmin(fmax(number, -FAR_AWAY), FAR_AWAY);
}

static float read_share(lua_State *lua, int index, const char *what) {
    return lua_isnoneornil(lua, index) ? 1 : (float)fmin(fmax(read_number(lua, index, what), 0), 1);
}

static glim_point read_point(lua_State *lua, int index) {
    const double x = read_number(lua, index, "x");
    return (glim_point){x, read_number(lua, index + 1, "y")};
}

/* A colour, white if there is none, and then perhaps an alpha. */
static glim_ink read_paint(lua_State *lua, int index) {
    glim_color color = {1, 1, 1};
    index += lua_isnone(lua, index) ? 0 : glim_lua_color_arguments(lua, index, &color);
    const float alpha = read_share(lua, index, "alpha");
    return (glim_ink){color.r * alpha, color.g * alpha, color.b * alpha, alpha};
}

static int pay(lua_State *lua, size_t pixels) {
    glim_lua_spend(lua, 10 + pixels);
    return 0;
}

static int clear(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    return pay(lua,
               glim_canvas_clear(canvas, lua_isnone(lua, 2) ? (glim_ink){0} : read_paint(lua, 2)) /
                   8);
}

static int set_pixel(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    const glim_point place = read_point(lua, 2);
    return pay(lua,
               glim_canvas_rectangle(canvas, place, (glim_point){1, 1}, 0, read_paint(lua, 4)));
}

static int get_pixel(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    const glim_point place = read_point(lua, 2);
    const glim_ink paint =
        glim_canvas_get(canvas, (int)floor(place.x + 0.5), (int)floor(place.y + 0.5));
    const float channels[] = {paint.r, paint.g, paint.b};
    for (size_t i = 0; i < 3; i++) {
        lua_pushnumber(lua, paint.a > 0 ? (double)(channels[i] / paint.a) : 0);
    }
    lua_pushnumber(lua, (double)paint.a);
    return 4;
}

static int line(lua_State *lua) {
    const glim_lua_canvas *own = self(lua);
    const glim_point from = read_point(lua, 2);
    const glim_point to = read_point(lua, 4);
    const glim_ink paint = read_paint(lua, 6);
    const bool lost = fmin(fmin(from.x, from.y), fmin(to.x, to.y)) == -FAR_AWAY;
    return lost ? 0 : pay(lua, glim_canvas_line(&own->canvas, from, to, own->line_width, paint));
}

static int rectangle(lua_State *lua, double stroke) {
    const glim_canvas *canvas = &self(lua)->canvas;
    const glim_point corner = read_point(lua, 2);
    const double width = read_number(lua, 4, "the width");
    const glim_point size = {width, read_number(lua, 5, "the height")};
    const glim_ink paint = read_paint(lua, 6);
    const bool lost = fmin(size.x, size.y) == -FAR_AWAY;
    return lost ? 0 : pay(lua, glim_canvas_rectangle(canvas, corner, size, stroke, paint));
}

static int circle(lua_State *lua, double stroke) {
    const glim_canvas *canvas = &self(lua)->canvas;
    const glim_point centre = read_point(lua, 2);
    const double radius = read_number(lua, 4, "the radius");
    return pay(lua, glim_canvas_circle(canvas, centre, radius, stroke, read_paint(lua, 5)));
}

static int outline_rectangle(lua_State *lua) { return rectangle(lua, self(lua)->line_width); }
static int fill_rectangle(lua_State *lua) { return rectangle(lua, 0); }
static int outline_circle(lua_State *lua) { return circle(lua, self(lua)->line_width); }
static int fill_circle(lua_State *lua) { return circle(lua, 0); }

static int fill_polygon(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    const size_t count = glim_lua_list(lua, 2, "a polygon's corners") / 2;
    if (count < 3 || count > MAX_CORNERS || lua_rawlen(lua, 2) % 2) {
        glim_lua_fail(lua, "a polygon is { x1, y1, x2, y2, ... } with 3 to %d corners",
                      MAX_CORNERS);
    }
    glim_point corners[MAX_CORNERS];
    for (size_t i = 0; i < count; i++, lua_pop(lua, 2)) {
        lua_rawgeti(lua, 2, 2 * (lua_Integer)i + 1);
        lua_rawgeti(lua, 2, 2 * (lua_Integer)i + 2);
        corners[i] = read_point(lua, lua_gettop(lua) - 1);
    }
    return pay(lua, glim_canvas_polygon(canvas, corners, count, read_paint(lua, 3)));
}

static int fade(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    return pay(lua, glim_canvas_fade(canvas, read_share(lua, 2, "the share to fade")) / 4);
}

static int blur(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    return pay(lua, glim_canvas_blur(canvas, read_share(lua, 2, "the share to blur")));
}

static int scroll(lua_State *lua) {
    const glim_canvas *canvas = &self(lua)->canvas;
    return pay(lua, glim_canvas_scroll(canvas, read_point(lua, 2), lua_toboolean(lua, 4)));
}

static const luaL_Reg methods[] = {
    {"clear", clear},
    {"pixel", set_pixel},
    {"get", get_pixel},
    {"line", line},
    {"rect", outline_rectangle},
    {"fill_rect", fill_rectangle},
    {"circle", outline_circle},
    {"fill_circle", fill_circle},
    {"fill_polygon", fill_polygon},
    {"fade", fade},
    {"blur", blur},
    {"scroll", scroll},
};

static int read_field(lua_State *lua) {
    const glim_lua_canvas *own = lua_touserdata(lua, 1);
    const char *key = lua_type(lua, 2) == LUA_TSTRING ? lua_tostring(lua, 2) : "";
    const char *names[GLIM_COUNT(methods) + 4] = {"width", "height", "line_width"};
    for (size_t i = 0; i < GLIM_COUNT(methods); i++) {
        if (strcmp(key, methods[i].name) == 0) {
            lua_pushcfunction(lua, methods[i].func);
            return 1;
        }
        names[3 + i] = methods[i].name;
    }
    if (strcmp(key, "width") == 0 || strcmp(key, "height") == 0) {
        lua_pushinteger(lua, *key == 'w' ? own->canvas.width : own->canvas.height);
    } else if (strcmp(key, "line_width") == 0) {
        lua_pushnumber(lua, own->line_width);
    } else {
        glim_lua_fail(lua, "the canvas has no %s%s", glim_lua_describe(lua, 2),
                      glim_lua_hint(lua, key, names));
    }
    return 1;
}

static int write_field(lua_State *lua) {
    glim_lua_canvas *own = lua_touserdata(lua, 1);
    if (lua_type(lua, 2) != LUA_TSTRING || strcmp(lua_tostring(lua, 2), "line_width") != 0) {
        glim_lua_fail(lua,
                      "only the canvas's line_width can be set; keep your own state in locals");
    }
    own->line_width = fmax(read_number(lua, 3, "line_width"), 1e-6);
    return 0;
}

glim_lua_canvas *glim_lua_new_canvas(lua_State *lua) {
    static const luaL_Reg metamethods[] = {
        {"__index", read_field}, {"__newindex", write_field}, {NULL, NULL}};
    glim_lua_define_type(lua, CANVAS_TYPE, metamethods);
    glim_lua_canvas *own = lua_newuserdatauv(lua, sizeof *own, 0);
    *own = (glim_lua_canvas){.line_width = 1};
    luaL_setmetatable(lua, CANVAS_TYPE);
    return own;
}
