/* The words of the sequential style: sequence, every, on_key, wait, fade_to and their kin. */
#include "engine/core/inspect.h"
#include "engine/core/names.h"
#include "engine/host/keyboard.h"
#include "engine/host/suggest.h"
#include "engine/lua/schedule.h"

#define MAX_SECONDS 1e12
#define SHORTEST_WAIT 1e-4 /* Anything less waits for the next frame. */

static void mark_lua(lua_State *lua, const char *what) {
    const char *why = lua_pushfstring(
        lua, "%s runs Lua while the show plays; use keyframes, a playlist or a key effect", what);
    glim_script_mark_lua(glim_script_of(lua), glim_lua_place(lua), why);
    lua_pop(lua, 1);
}

static void check_function(lua_State *lua, int index, const char *what) {
    if (!lua_isfunction(lua, index)) {
        glim_lua_fail(lua, "%s needs a function, as in function() ... end, not %s", what,
                      glim_lua_describe(lua, index));
    }
}

/* It returns false, which a list of layers passes over, so that it may stand inside show {}. */
static int start(lua_State *lua, const char *what, int argument_count) {
    mark_lua(lua, what);
    if (!glim_lua_start_sequence(lua, argument_count)) {
        glim_lua_fail(lua, "at most %d sequences and timers may run at once",
                      GLIM_LUA_MAX_SEQUENCES);
    }
    lua_pushboolean(lua, false);
    return 1;
}

static int start_sequence(lua_State *lua) {
    lua_settop(lua, 1);
    if (lua_istable(lua, 1)) {
        lua_rawgeti(lua, 1, 1);
    }
    check_function(lua, -1, "sequence");
    return start(lua, "sequence", 0);
}

static glim_sequence *running_sequence(lua_State *lua, const char *what) {
    glim_sequence *sequence = glim_script_of(lua)->schedule->running;
    if (!sequence || sequence->thread != lua || !lua_isyieldable(lua)) {
        glim_lua_fail(lua,
                      "%s works only directly inside sequence(function() ... end), a timer or "
                      "a key handler",
                      what);
    }
    return sequence;
}

static double read_seconds(lua_State *lua, int index) {
    glim_lua_settle(lua, index);
    return glim_lua_number(lua, index, "the time in seconds", 0, MAX_SECONDS);
}

static void sleep_until(glim_sequence *sequence, double time) {
    const bool soon = time - sequence->clock < SHORTEST_WAIT;
    sequence->waiting = soon ? GLIM_WAITING_FRAME : GLIM_WAITING_TIME;
    sequence->wake = time;
}

static int wait_for_time(lua_State *lua) {
    glim_sequence *sequence = running_sequence(lua, "wait");
    sleep_until(sequence, sequence->clock + (lua_isnoneornil(lua, 1) ? 0 : read_seconds(lua, 1)));
    return lua_yield(lua, 0);
}

/* Reads the first argument, and pushes what holds the choice. */
static glim_key_choice choose_keys(lua_State *lua) {
    const char *name = lua_type(lua, 1) == LUA_TSTRING ? lua_tostring(lua, 1) : NULL;
    float x = 0;
    float y = 0;
    if (name && !glim_lua_mark_named(lua, name, NULL) && glim_keyboard_place(name, &x, &y)) {
        lua_pushnil(lua);
        return (glim_key_choice){.keyboard_key = glim_keyboard_key_at(x, y)};
    }
    return (glim_key_choice){glim_lua_zone(lua, 1)};
}

/* The zone's runs stay on the stack of the waiting call. */
static int wait_for_key(lua_State *lua) {
    glim_sequence *sequence = running_sequence(lua, "wait_key");
    sequence->keys = lua_isnoneornil(lua, 1) ? (glim_key_choice){0} : choose_keys(lua);
    sequence->waiting = GLIM_WAITING_KEY;
    return lua_yield(lua, 0);
}

/* A timer's stack holds its period, its function, and when that was last called. */
static int tick(lua_State *lua, int status, lua_KContext unused);

static int after_tick(lua_State *lua, int status, lua_KContext unused) {
    (void)status;
    glim_sequence *sequence = running_sequence(lua, "every");
    lua_pushvalue(lua, 1);
    sleep_until(sequence, lua_tonumber(lua, 3) + read_seconds(lua, 4));
    return lua_yieldk(lua, 0, unused, tick);
}

static int tick(lua_State *lua, int status, lua_KContext unused) {
    lua_settop(lua, 2);
    lua_pushnumber(lua, glim_script_of(lua)->time);
    lua_pushvalue(lua, 2);
    lua_pushvalue(lua, 3);
    lua_callk(lua, 1, 0, unused, after_tick);
    return after_tick(lua, status, unused);
}

static int first_tick(lua_State *lua) { return tick(lua, LUA_OK, 0); }

static int start_timer(lua_State *lua) {
    lua_settop(lua, 2);
    lua_pushvalue(lua, 1);
    read_seconds(lua, 3);
    check_function(lua, 2, "every");
    lua_pushcfunction(lua, first_tick);
    lua_insert(lua, 1);
    lua_settop(lua, 3);
    return start(lua, "every", 2);
}

static int add_handler(lua_State *lua, const char *what, bool down) {
    glim_schedule *schedule = glim_script_of(lua)->schedule;
    glim_lua_require_loading(lua, what);
    lua_settop(lua, lua_gettop(lua) > 1 ? 2 : 1);
    check_function(lua, -1, what);
    glim_handler handler = {.down = down};
    if (lua_gettop(lua) == 2) {
        handler.keys = choose_keys(lua);
        handler.zone_holder = luaL_ref(lua, LUA_REGISTRYINDEX);
    }
    handler.function = luaL_ref(lua, LUA_REGISTRYINDEX);
    if (schedule->handler_count == GLIM_LUA_MAX_HANDLERS) {
        glim_lua_fail(lua, "a show may have at most %d key handlers", GLIM_LUA_MAX_HANDLERS);
    }
    schedule->handlers[schedule->handler_count++] = handler;
    mark_lua(lua, what);
    lua_pushboolean(lua, false);
    return 1;
}

static int on_key(lua_State *lua) { return add_handler(lua, "on_key", true); }
static int on_release(lua_State *lua) { return add_handler(lua, "on_release", false); }

static glim_script *playing_script(lua_State *lua, const char *what) {
    glim_script *script = glim_script_of(lua);
    if (!script->compositor) {
        glim_lua_fail(lua,
                      "%s works only while the show plays: put it in sequence(function() ... end)",
                      what);
    }
    return script;
}

/* Reads the input at index 1 and its new value at index 2, and ends any glide of that input. */
static glim_glide read_change(lua_State *lua, const char *what) {
    glim_script *script = playing_script(lua, what);
    glim_type type = GLIM_TYPE_NUMBER;
    const glim_signal *signal = glim_lua_to_signal(lua, 1, &type);
    if (!signal || signal->follow) {
        glim_lua_fail(lua, "%s changes what param {} or live {} returned, not %s", what,
                      signal ? "keyframes or arithmetic" : glim_lua_describe(lua, 1));
    }
    glim_glide change = {.input = signal->input, .from = script->values[signal->input]};
    if (type == GLIM_TYPE_COLOR) {
        glim_lua_color_arguments(lua, 2, &change.to.color);
    } else {
        glim_lua_settle(lua, 2);
        change.to = glim_lua_value(lua, 2, &script->inputs[change.input]);
    }
    for (size_t i = 0; i < script->schedule->slots_used; i++) {
        glim_glide *other = &script->schedule->sequences[i].glide;
        other->active &= other->input != change.input;
    }
    return change;
}

static int set(lua_State *lua) {
    lua_settop(lua, 4);
    const glim_glide change = read_change(lua, "set");
    glim_compositor_set_input(glim_script_of(lua)->compositor, change.input, change.to);
    return 0;
}

static int fade_to(lua_State *lua) {
    glim_script *script = glim_script_of(lua);
    glim_sequence *sequence = running_sequence(lua, "fade_to");
    lua_settop(lua, 4);
    const double seconds = lua_isnil(lua, 3) ? 1 : read_seconds(lua, 3);
    const int ease =
        lua_isnil(lua, 4) ? GLIM_EASE_LINEAR : glim_lua_choice(lua, 4, "ease", glim_ease_names);
    lua_settop(lua, 2);
    glim_glide glide = read_change(lua, "fade_to");
    const glim_param *input = &script->inputs[glide.input];
    if (input->type != GLIM_TYPE_NUMBER && input->type != GLIM_TYPE_COLOR) {
        glim_lua_fail(lua, "only numbers and colours fade; use set for \"%s\"", input->name);
    }
    if (seconds < SHORTEST_WAIT) {
        glim_compositor_set_input(script->compositor, glide.input, glide.to);
        return 0;
    }
    glide.active = true;
    glide.ease = (glim_ease)ease;
    sequence->glide = glide;
    sequence->waiting = GLIM_WAITING_TIME;
    sequence->wake = sequence->clock + seconds;
    return lua_yield(lua, 0);
}

static void offer_scenes(glim_suggestion *suggestion, const glim_layer *layers, size_t count,
                         bool are_scenes) {
    for (size_t i = 0; i < count; i++) {
        if (are_scenes && layers[i].name) {
            glim_suggest(suggestion, layers[i].name);
        }
        offer_scenes(suggestion, layers[i].layers, layers[i].layer_count,
                     layers[i].effect == &glim_effect_scenes);
    }
}

static int set_scene(lua_State *lua) {
    const glim_script *script = playing_script(lua, "set_scene");
    glim_lua_settle(lua, 1);
    const char *name = glim_lua_text(lua, 1, "the scene's name");
    glim_lua_spend(lua, 100);
    if (glim_compositor_set_scene(script->compositor, name) != GLIM_OK) {
        glim_suggestion suggestion = {.typed = name};
        offer_scenes(&suggestion, script->show.layers, script->show.layer_count, false);
        glim_lua_fail(lua, "unknown scene \"%.60s\"%s", name, suggestion.hint);
    }
    return 0;
}

static int now(lua_State *lua) {
    lua_pushnumber(lua, glim_script_of(lua)->time);
    return 1;
}

void glim_lua_open_sequences(lua_State *lua) {
    static const luaL_Reg words[] = {{"sequence", start_sequence},
                                     {"every", start_timer},
                                     {"on_key", on_key},
                                     {"on_release", on_release},
                                     {"wait", wait_for_time},
                                     {"wait_key", wait_for_key},
                                     {"set", set},
                                     {"fade_to", fade_to},
                                     {"set_scene", set_scene},
                                     {"now", now},
                                     {NULL, NULL}};
    glim_script_of(lua)->schedule = glim_lua_keep(lua, 1, sizeof(glim_schedule));
    lua_pushglobaltable(lua);
    luaL_setfuncs(lua, words, 0);
    lua_pop(lua, 1);
}
