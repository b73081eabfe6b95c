/* Parameters, live values, keyframes and formulas, as Lua sees them. */
#include <string.h>

#include "engine/core/maths.h"
#include "engine/lua/script_parts.h"

#define SIGNAL_TYPE "changing value"
#define MAX_TERMS 64

typedef struct signal_box {
    const glim_signal *signal;
    glim_type type;
    size_t terms; /* Those that reading it takes. */
} signal_box;

void glim_lua_push_signal(lua_State *lua, glim_signal signal, glim_type type) {
    glim_signal *kept = glim_lua_keep(lua, 1, sizeof *kept);
    *kept = signal;
    *(signal_box *)lua_newuserdatauv(lua, sizeof(signal_box), 0) = (signal_box){kept, type, 1};
    luaL_setmetatable(lua, SIGNAL_TYPE);
}

static signal_box *to_box(lua_State *lua, int index) {
    return lua_type(lua, index) == LUA_TUSERDATA ? luaL_testudata(lua, index, SIGNAL_TYPE) : NULL;
}

const glim_signal *glim_lua_to_signal(lua_State *lua, int index, glim_type *type) {
    const signal_box *box = to_box(lua, index);
    if (!box) {
        return NULL;
    }
    *type = box->type;
    return box->signal;
}

static glim_value present_value(lua_State *lua, const signal_box *box) {
    glim_script *script = glim_script_of(lua);
    glim_moment now = {script->time, GLIM_NEVER, script->values};
    script->sandbox.steps_left -= (int64_t)box->terms;
    return glim_signal_read(box->signal, &now);
}

static bool is_numeric(const signal_box *box) {
    return box && (box->type == GLIM_TYPE_NUMBER || box->type == GLIM_TYPE_FLAG);
}

bool glim_lua_to_number(lua_State *lua, int index, double *number) {
    if (lua_type(lua, index) == LUA_TNUMBER) {
        *number = lua_tonumber(lua, index);
        return true;
    }
    const signal_box *box = to_box(lua, index);
    if (is_numeric(box)) {
        *number = (double)present_value(lua, box).number;
    }
    return is_numeric(box);
}

static void push_color(lua_State *lua, glim_color color) {
    const float channels[] = {color.r, color.g, color.b};
    lua_createtable(lua, 3, 0);
    for (int i = 0; i < 3; i++) {
        lua_pushnumber(lua, (double)channels[i]);
        lua_rawseti(lua, -2, i + 1);
    }
}

void glim_lua_settle(lua_State *lua, int index) {
    const signal_box *box = to_box(lua, index);
    if (!box) {
        return;
    }
    index = lua_absindex(lua, index);
    const glim_value value = present_value(lua, box);
    if (box->type == GLIM_TYPE_NUMBER) {
        lua_pushnumber(lua, (double)value.number);
    } else if (box->type == GLIM_TYPE_FLAG) {
        lua_pushboolean(lua, value.number != 0);
    } else if (box->type == GLIM_TYPE_COLOR) {
        push_color(lua, value.color);
    } else {
        lua_pushstring(lua, value.text);
    }
    lua_replace(lua, index);
}

static float read_channel(lua_State *lua, int index) {
    double value = 0;
    if (!glim_lua_to_number(lua, index, &value)) {
        glim_lua_fail(lua, "a colour needs three numbers r, g and b, but one of them is %s",
                      glim_lua_describe(lua, index));
    }
    return value > 0 ? (value < 1 ? (float)value : 1) : 0;
}

int glim_lua_color_arguments(lua_State *lua, int index, glim_color *color) {
    const signal_box *box = to_box(lua, index);
    if (lua_type(lua, index) == LUA_TNUMBER || is_numeric(box)) {
        color->r = read_channel(lua, index);
        color->g = read_channel(lua, index + 1);
        color->b = read_channel(lua, index + 2);
        return 3;
    }
    if (box && box->type == GLIM_TYPE_COLOR) {
        const glim_color now = present_value(lua, box).color;
        *color = (glim_color){glim_unit(now.r), glim_unit(now.g), glim_unit(now.b)};
    } else if (lua_istable(lua, index)) {
        static const char *const keys[] = {"r", "g", "b"};
        float *channels[] = {&color->r, &color->g, &color->b};
        for (int i = 0; i < 3; i++, lua_pop(lua, 1)) {
            if (!glim_lua_field(lua, index, keys[i])) {
                lua_geti(lua, index, i + 1);
            }
            *channels[i] = read_channel(lua, -1);
        }
    } else {
        glim_lua_settle(lua, index);
        *color = glim_lua_color(lua, index, "the colour");
    }
    return 1;
}

static _Noreturn void refuse_operand(lua_State *lua, int index) {
    glim_lua_fail(lua, "arithmetic and comparisons need numbers, not %s",
                  to_box(lua, index) ? "a value that holds a colour or text"
                                     : glim_lua_describe(lua, index));
}

static struct glim_operand read_operand(lua_State *lua, int index, size_t *terms) {
    const signal_box *box = to_box(lua, index);
    if (is_numeric(box)) {
        *terms += box->terms;
        return (struct glim_operand){.signal = box->signal};
    }
    if (lua_type(lua, index) != LUA_TNUMBER) {
        refuse_operand(lua, index);
    }
    const double most = (double)FLT_MAX;
    return (struct glim_operand){.constant =
                                     (float)glim_lua_number(lua, index, "an operand", -most, most)};
}

void glim_lua_push_formula(lua_State *lua, char operation, int left, int right) {
    size_t terms = 1;
    glim_formula *formula = glim_lua_keep(lua, 1, sizeof *formula);
    formula->operation = operation;
    formula->left = read_operand(lua, left, &terms);
    formula->right = read_operand(lua, right, &terms);
    if (terms > MAX_TERMS) {
        glim_lua_fail(lua,
                      "arithmetic on changing values may have at most %d terms; use a function "
                      "of time",
                      MAX_TERMS);
    }
    glim_lua_push_signal(lua, (glim_signal){glim_follow_formula, formula}, GLIM_TYPE_NUMBER);
    to_box(lua, -1)->terms = terms;
}

typedef struct operator_facts {
    const char *event;
    int code;
    char formula; /* 0 for those that are made of others, and for comparisons. */
} operator_facts;

static const operator_facts operators[] = {
    {"__add", LUA_OPADD, '+'}, {"__sub", LUA_OPSUB, '-'}, {"__mul", LUA_OPMUL, '*'},
    {"__div", LUA_OPDIV, '/'}, {"__mod", LUA_OPMOD, '%'}, {"__pow", LUA_OPPOW, '^'},
    {"__unm", LUA_OPUNM},      {"__idiv", LUA_OPIDIV},
};

static void push_formula_for(lua_State *lua, const operator_facts *operation) {
    if (operation->formula) {
        glim_lua_push_formula(lua, operation->formula, 1, 2);
    } else if (operation->code == LUA_OPUNM) {
        lua_pushnumber(lua, 0);
        glim_lua_push_formula(lua, '-', 3, 1);
    } else { /* a // b is q - q % 1, with q = a / b */
        glim_lua_push_formula(lua, '/', 1, 2);
        lua_pushnumber(lua, 1);
        glim_lua_push_formula(lua, '%', 3, 4);
        glim_lua_push_formula(lua, '-', 3, 5);
    }
}

static void push_present_number(lua_State *lua, int index) {
    double number = 0;
    if (!glim_lua_to_number(lua, index, &number)) {
        refuse_operand(lua, index);
    }
    lua_pushnumber(lua, number);
}

/* Its upvalue is the operator's facts. */
static int calculate(lua_State *lua) {
    const operator_facts *operation = lua_touserdata(lua, lua_upvalueindex(1));
    lua_settop(lua, 2);
    if (glim_lua_playing(lua)) {
        push_present_number(lua, 1);
        push_present_number(lua, 2);
        lua_arith(lua, operation->code);
    } else {
        push_formula_for(lua, operation);
    }
    return 1;
}

/* While the show loads, the answer would stay as it is whatever the value did afterwards. */
static void require_playing(lua_State *lua, const char *use) {
    if (!glim_lua_playing(lua)) {
        glim_lua_fail(lua,
                      "a changing value cannot be %s while the show loads; do that inside a "
                      "function of time, or take its .value to mean the value at the start",
                      use);
    }
}

static int compare(lua_State *lua, int code) {
    require_playing(lua, "compared");
    push_present_number(lua, 1);
    push_present_number(lua, 2);
    lua_pushboolean(lua, lua_compare(lua, -2, -1, code));
    return 1;
}

static int less_than(lua_State *lua) { return compare(lua, LUA_OPLT); }
static int less_or_equal(lua_State *lua) { return compare(lua, LUA_OPLE); }

static int to_text(lua_State *lua) {
    glim_lua_settle(lua, 1);
    if (lua_type(lua, 1) != LUA_TSTRING) {
        glim_lua_describe(lua, 1);
    }
    return 1;
}

static int join(lua_State *lua) {
    require_playing(lua, "joined to text");
    for (int i = 1; i <= 2; i++) {
        if (to_box(lua, i)) {
            luaL_tolstring(lua, i, NULL);
            lua_replace(lua, i);
        }
    }
    lua_concat(lua, 2);
    return 1;
}

static int read_field(lua_State *lua) {
    const signal_box *box = to_box(lua, 1);
    const char *key = lua_type(lua, 2) == LUA_TSTRING ? lua_tostring(lua, 2) : "";
    if (strcmp(key, "value") == 0) {
        glim_lua_settle(lua, 1);
        lua_settop(lua, 1);
        return 1;
    }
    if (box->type != GLIM_TYPE_COLOR || strlen(key) != 1 || !strchr("rgb", *key)) {
        glim_lua_fail(lua, "a changing value has .value, and a colour .r, .g and .b; it has no %s",
                      glim_lua_describe(lua, 2));
    }
    const glim_color color = present_value(lua, box).color;
    lua_pushnumber(lua, (double)(*key == 'r' ? color.r : *key == 'g' ? color.g : color.b));
    return 1;
}

static int refuse_change(lua_State *lua) {
    glim_lua_fail(lua, "change a param or a live value with set(value, new)");
}

void glim_lua_open_signals(lua_State *lua) {
    static const luaL_Reg methods[] = {{"__lt", less_than},
                                       {"__le", less_or_equal},
                                       {"__concat", join},
                                       {"__tostring", to_text},
                                       {"__index", read_field},
                                       {"__newindex", refuse_change},
                                       {NULL, NULL}};
    glim_lua_define_type(lua, SIGNAL_TYPE, methods);
    luaL_getmetatable(lua, SIGNAL_TYPE);
    for (size_t i = 0; i < GLIM_COUNT(operators); i++) {
        lua_pushlightuserdata(lua, (void *)&operators[i]);
        lua_pushcclosure(lua, calculate, 1);
        lua_setfield(lua, -2, operators[i].event);
    }
    lua_pop(lua, 1);
}
