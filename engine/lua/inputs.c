/* param {} and live {}: the values that are set by name from outside. */
#include <ctype.h>
#include <string.h>

#include "engine/core/names.h"
#include "engine/lua/script_parts.h"

#define MAX_NAME 48
#define MAX_CHOICES 255

/* What the player sets by itself. */
static const glim_param well_known[] = {
    {"clock", GLIM_TYPE_TEXT, {.text = "00:00"}},
    {"seconds", GLIM_TYPE_NUMBER},
    {"cpu", GLIM_TYPE_NUMBER},
    {"caps_lock", GLIM_TYPE_FLAG},
    {"num_lock", GLIM_TYPE_FLAG},
    {"scroll_lock", GLIM_TYPE_FLAG},
};

static const char *read_name(lua_State *lua, const char *what) {
    if (lua_rawgeti(lua, 1, 1) != LUA_TSTRING) {
        glim_lua_fail(lua, "%s needs a name in quotes first, as in %s { \"speed\", 0.5 }", what,
                      what);
    }
    const char *name = glim_lua_text(lua, -1, "the name");
    bool sound = *name && strlen(name) <= MAX_NAME;
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        sound = sound && (isalnum(*at) || strchr("_-.", *at) || *at >= 0x80);
    }
    if (!sound) {
        glim_lua_fail(lua,
                      "a %s's name has up to %d letters, digits and _ - . so that --set can "
                      "give it; %s does not",
                      what, MAX_NAME, glim_lua_describe(lua, -1));
    }
    return glim_lua_keep_text(lua, name);
}

static const char *const *read_choices(lua_State *lua) {
    const int list = lua_gettop(lua);
    const size_t count = glim_lua_list(lua, list, "choices");
    if (count == 0 || count > MAX_CHOICES) {
        glim_lua_fail_on(lua, "choices", "choices must list from 1 to %d words", MAX_CHOICES);
    }
    const char **words = glim_lua_keep(lua, count + 1, sizeof *words);
    for (size_t i = 0; i < count; i++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, list, (lua_Integer)i + 1);
        words[i] = glim_lua_keep_text(lua, glim_lua_text(lua, -1, "each of the choices"));
    }
    return words;
}

static void read_range(lua_State *lua, glim_param *input) {
    const double most = (double)FLT_MAX;
    input->min = (float)glim_lua_number_field(lua, 1, "min", -most, most, -most);
    input->max = (float)glim_lua_number_field(lua, 1, "max", -most, most, most);
    if (input->min == -FLT_MAX && input->max == FLT_MAX) {
        input->min = input->max = 0;
    } else if (input->type != GLIM_TYPE_NUMBER) {
        glim_lua_fail(lua, "only a number has a min and a max");
    } else if (input->min >= input->max) {
        glim_lua_fail_on(lua, "min", "min must be less than max");
    }
}

static glim_param read_input(lua_State *lua, const char *name, bool live) {
    static const char *const types[] = {"number", "flag", "color", "text", NULL};
    glim_param input = {0};
    lua_rawgeti(lua, 1, 2);
    const int given = lua_gettop(lua);
    input.type = glim_lua_guess_type(lua, given);
    for (size_t i = 0; live && i < GLIM_COUNT(well_known); i++) {
        input = glim_name_equal(well_known[i].name, name) ? well_known[i] : input;
    }
    input.name = name;
    input.help = glim_lua_text_field(lua, 1, "help", NULL);
    input.type = (glim_type)glim_lua_choice_field(lua, 1, "type", types, (int)input.type);
    if (glim_lua_field(lua, 1, "choices")) {
        input.type = GLIM_TYPE_CHOICE;
        input.choices = read_choices(lua);
    }
    read_range(lua, &input);
    if (input.type == GLIM_TYPE_FLAG && lua_type(lua, given) == LUA_TNUMBER) {
        input.initial.number = lua_tonumber(lua, given) != 0;
    } else if (!lua_isnil(lua, given)) {
        input.initial = glim_lua_value(lua, given, &input);
    } else if (input.type == GLIM_TYPE_NUMBER) {
        input.initial.number = input.min > 0 ? input.min : input.max < 0 ? input.max : 0;
    } else if (input.type == GLIM_TYPE_CHOICE) {
        input.initial.text = input.choices[0];
    } else if (input.type != GLIM_TYPE_TEXT) {
        input.initial = (glim_value){0};
    }
    if (input.type == GLIM_TYPE_TEXT) {
        input.initial.text = glim_lua_keep_text(lua, input.initial.text ? input.initial.text : "");
    }
    return input;
}

static int declare(lua_State *lua, const char *what, bool live) {
    static const char *const keys[] = {"min", "max", "choices", "type", "help", NULL};
    glim_script *script = glim_script_of(lua);
    glim_lua_gather_arguments(lua, what);
    glim_lua_check_keys(lua, 1, what, keys);
    const char *name = read_name(lua, what);
    if (glim_lua_list(lua, 1, what) > 2) {
        glim_lua_fail(lua, "%s takes a name and one value; name the rest, as in min = 0, max = 1",
                      what);
    }
    const glim_param input = read_input(lua, name, live);
    size_t index = 0;
    while (index < script->show.input_count && !glim_name_equal(script->inputs[index].name, name)) {
        index++;
    }
    if (index == GLIM_LUA_MAX_INPUTS) {
        glim_lua_fail(lua, "a show may have at most %d params and live values",
                      GLIM_LUA_MAX_INPUTS);
    }
    if (index == script->show.input_count) {
        script->inputs[index] = input;
        script->initial_values[index] = input.initial;
        script->live[index] = live;
        script->show.input_count++;
    } else if (!live || !script->live[index] || script->inputs[index].type != input.type) {
        glim_lua_fail(lua, "\"%s\" is declared twice; keep the first in a local, and use that",
                      name);
    }
    glim_lua_push_signal(lua, (glim_signal){.input = (uint16_t)index}, input.type);
    return 1;
}

static int declare_param(lua_State *lua) { return declare(lua, "param", false); }
static int declare_live(lua_State *lua) { return declare(lua, "live", true); }

void glim_lua_open_inputs(lua_State *lua) {
    lua_register(lua, "param", declare_param);
    lua_register(lua, "live", declare_live);
}
