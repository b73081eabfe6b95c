/* The value of one option: a constant, a signal, or a function of time. */
#include <math.h>
#include <string.h>

#include "engine/lua/colors.h"
#include "engine/lua/script_parts.h"

static const char *const type_phrases[] = {"a number", "true or false", "a colour",
                                           "text",     "a word",        "a palette"};

glim_type glim_lua_guess_type(lua_State *lua, int index) {
    glim_color color;
    switch (lua_type(lua, index)) {
    case LUA_TBOOLEAN:
        return GLIM_TYPE_FLAG;
    case LUA_TTABLE:
        return GLIM_TYPE_COLOR;
    case LUA_TSTRING:
        return glim_color_parse(lua_tostring(lua, index), &color, NULL) ? GLIM_TYPE_COLOR
                                                                        : GLIM_TYPE_TEXT;
    default:
        return GLIM_TYPE_NUMBER;
    }
}

/* While the show plays, a number that strays from its range is held there, and NaN counts as 0. */
static float read_number(lua_State *lua, int index, const glim_param *param) {
    if (glim_lua_playing(lua) && lua_isboolean(lua, index)) {
        return (float)lua_toboolean(lua, index);
    }
    if (glim_lua_playing(lua) && lua_type(lua, index) == LUA_TNUMBER) {
        const double number = lua_tonumber(lua, index);
        return isnan(number) ? 0 : (float)fmin(fmax(number, -(double)FLT_MAX), (double)FLT_MAX);
    }
    const bool ranged = param->min < param->max;
    return (float)glim_lua_number(lua, index, param->name, (double)(ranged ? param->min : -FLT_MAX),
                                  (double)(ranged ? param->max : FLT_MAX));
}

glim_value glim_lua_value(lua_State *lua, int index, const glim_param *param) {
    index = lua_absindex(lua, index);
    switch (param->type) {
    case GLIM_TYPE_NUMBER:
        return (glim_value){.number = read_number(lua, index, param)};
    case GLIM_TYPE_FLAG:
        return (glim_value){.number = glim_lua_flag(lua, index, param->name)};
    case GLIM_TYPE_COLOR:
        return (glim_value){.color = glim_lua_color(lua, index, param->name)};
    case GLIM_TYPE_PALETTE:
        return (glim_value){.palette = glim_lua_palette(lua, index, param->name)};
    default:
        break;
    }
    if (lua_type(lua, index) == LUA_TNUMBER) { /* 3.0 is shown as 3. */
        glim_lua_describe(lua, index);
        lua_replace(lua, index);
    }
    return (glim_value){
        .text = param->type == GLIM_TYPE_TEXT
                    ? glim_lua_text(lua, index, param->name)
                    : param->choices[glim_lua_choice(lua, index, param->name, param->choices)]};
}

typedef struct function_signal {
    glim_signal signal;
    const glim_lua_function *function;
    const glim_param *param;
    glim_value value; /* The last that it gave. */
    char text[GLIM_TEXT_SIZE];
} function_signal;

static void take_result(lua_State *lua, void *user) {
    function_signal *option = user;
    lua_pushnumber(lua, glim_script_of(lua)->time);
    lua_call(lua, 1, 3);
    if (lua_isnil(lua, 1)) {
        glim_lua_fail(lua, "the function for %s returned nothing; is a return missing?",
                      option->param->name);
    }
    if (option->param->type == GLIM_TYPE_COLOR) {
        glim_lua_color_arguments(lua, 1, &option->value.color);
        return;
    }
    glim_lua_settle(lua, 1);
    option->value = glim_lua_value(lua, 1, option->param);
    if (option->param->type == GLIM_TYPE_TEXT) {
        size_t size = strnlen(option->value.text, sizeof option->text - 1);
        while (size > 0 && ((unsigned char)option->value.text[size] & 0xc0) == 0x80) {
            size--; /* Only whole characters. */
        }
        memcpy(option->text, option->value.text, size);
        option->text[size] = '\0';
        option->value.text = option->text;
    }
}

static glim_value follow_function(const void *data, glim_moment *now) {
    function_signal *option = (function_signal *)data; /* It lives in the script's own memory. */
    if (glim_lua_call_for_option(option->function, now, take_result, option)) {
        now->until = now->time;
    }
    return option->value;
}

static const glim_signal *signal_of_function(lua_State *lua, int index, const glim_param *param,
                                             const char *why) {
    function_signal *option = glim_lua_keep(lua, 1, sizeof *option);
    *option = (function_signal){
        {follow_function, option}, glim_lua_keep_function(lua, index, why), param, param->initial};
    return &option->signal;
}

static int give_upvalue(lua_State *lua) {
    lua_pushvalue(lua, lua_upvalueindex(1));
    return 1;
}

/* Reads each word that a text signal is known to give, to have a misspelt one refused now. */
static void check_words(lua_State *lua, const glim_signal *signal, const glim_param *param) {
    const glim_param *input = signal->follow ? NULL : &glim_script_of(lua)->inputs[signal->input];
    const glim_keyframes *keys = signal->data;
    for (size_t i = 0;; i++, lua_pop(lua, 1)) {
        const char *word = !input ? (i < keys->frame_count ? keys->frames[i].value.text : NULL)
                           : input->choices ? input->choices[i]
                                            : (i == 0 ? input->initial.text : NULL);
        if (!word) {
            return;
        }
        lua_pushstring(lua, word);
        glim_lua_value(lua, -1, param);
    }
}

static bool is_wordy(glim_type type) { return type == GLIM_TYPE_TEXT || type == GLIM_TYPE_CHOICE; }

static bool is_numeric(glim_type type) {
    return type == GLIM_TYPE_NUMBER || type == GLIM_TYPE_FLAG;
}

static const glim_signal *fit_signal(lua_State *lua, int index, const glim_param *param) {
    glim_type type = GLIM_TYPE_NUMBER;
    const glim_signal *signal = glim_lua_to_signal(lua, index, &type);
    if (is_wordy(type) && !is_numeric(param->type)) {
        check_words(lua, signal, param);
    }
    if (type == param->type || (is_wordy(type) && is_wordy(param->type)) ||
        (is_numeric(type) && is_numeric(param->type))) {
        return signal;
    }
    if ((is_wordy(type) && !is_numeric(param->type)) ||
        (type == GLIM_TYPE_NUMBER && param->type == GLIM_TYPE_TEXT)) {
        const char *why =
            lua_pushfstring(lua, "Lua turns %s into %s for %s; give it a constant",
                            type_phrases[type], type_phrases[param->type], param->name);
        lua_pushvalue(lua, index);
        lua_pushcclosure(lua, give_upvalue, 1);
        return signal_of_function(lua, lua_gettop(lua), param, why);
    }
    glim_lua_fail_on(lua, param->name, "%s must be %s, but it is given a value that holds %s%s",
                     param->name, type_phrases[param->type], type_phrases[type],
                     type == GLIM_TYPE_COLOR && is_wordy(param->type)
                         ? "; declare that with type = \"text\""
                         : "");
}

/* As in color = { level, 0, 0 }. */
static bool holds_signal(lua_State *lua, int table) {
    bool found = false;
    glim_type type = GLIM_TYPE_NUMBER;
    for (lua_pushnil(lua); lua_next(lua, table); lua_pop(lua, 1)) {
        glim_lua_spend(lua, 4);
        found = found || glim_lua_to_signal(lua, -1, &type);
    }
    return found;
}

glim_option glim_lua_option(lua_State *lua, int index, const glim_param *param) {
    glim_option option = {.name = param->name};
    glim_type type = GLIM_TYPE_NUMBER;
    if (param->type == GLIM_TYPE_COLOR && lua_istable(lua, index) && holds_signal(lua, index)) {
        lua_pushvalue(lua, index);
        lua_pushcclosure(lua, give_upvalue, 1);
        option.signal = signal_of_function(lua, lua_gettop(lua), param,
                                           "Lua puts this colour together; use a colour param, or "
                                           "opacity");
    } else if (lua_isfunction(lua, index)) {
        const char *why = lua_pushfstring(
            lua, "%s is a Lua function; use keyframes, or arithmetic on params", param->name);
        option.signal = signal_of_function(lua, index, param, why);
    } else if (glim_lua_to_signal(lua, index, &type)) {
        option.signal = fit_signal(lua, index, param);
    } else {
        option.value = glim_lua_value(lua, index, param);
        if (param->type == GLIM_TYPE_TEXT) {
            option.value.text = glim_lua_keep_text(lua, option.value.text);
        }
    }
    return option;
}
