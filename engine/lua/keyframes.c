/* keyframes { { time, value, ease }, ... } */
#include "engine/core/names.h"
#include "engine/lua/script_parts.h"

#define MAX_SECONDS 1e9

static glim_repeat read_loop(lua_State *lua) {
    if (!glim_lua_field(lua, 1, "loop")) {
        return GLIM_REPEAT_ONCE;
    }
    if (lua_isboolean(lua, -1)) {
        return lua_toboolean(lua, -1) ? GLIM_REPEAT_LOOP : GLIM_REPEAT_ONCE;
    }
    return (glim_repeat)glim_lua_choice(lua, -1, "loop", glim_repeat_names);
}

/* Leaves the keyframe and its time, value and ease at indices 2 to 5. */
static void push_keyframe(lua_State *lua, size_t index) {
    static const char *const keys[] = {"ease", NULL};
    lua_settop(lua, 1);
    if (lua_rawgeti(lua, 1, (lua_Integer)index + 1) != LUA_TTABLE || lua_rawlen(lua, 2) < 2 ||
        lua_rawlen(lua, 2) > 3) {
        glim_lua_fail(lua, "keyframe %zu must be { seconds, value } or { seconds, value, ease }",
                      index + 1);
    }
    glim_lua_check_keys(lua, 2, "a keyframe", keys);
    lua_rawgeti(lua, 2, 1);
    lua_rawgeti(lua, 2, 2);
    if (!glim_lua_field(lua, 2, "ease")) {
        lua_rawgeti(lua, 2, 3);
    }
}

int glim_lua_keyframes(lua_State *lua) {
    static const char *const keys[] = {"loop", "ease", NULL};
    glim_lua_gather_arguments(lua, "keyframes");
    glim_lua_check_keys(lua, 1, "keyframes", keys);
    const size_t count = glim_lua_list(lua, 1, "keyframes");
    if (count == 0 || count > UINT16_MAX) {
        glim_lua_fail(lua, "keyframes needs from 1 to %d of { seconds, value }", UINT16_MAX);
    }
    const int usual_ease = glim_lua_choice_field(lua, 1, "ease", glim_ease_names, GLIM_EASE_LINEAR);
    glim_keyframes *made = glim_lua_keep(lua, 1, sizeof *made);
    glim_keyframe *frames = glim_lua_keep(lua, count, sizeof *frames);
    *made = (glim_keyframes){frames, (uint16_t)count, .repeat = read_loop(lua)};
    push_keyframe(lua, 0);
    made->type = glim_lua_guess_type(lua, 4);
    for (size_t i = 0; i < count; i++) {
        push_keyframe(lua, i);
        const double earliest = i > 0 ? frames[i - 1].time : 0;
        const char *time = lua_pushfstring(lua, "the time of keyframe %d", (int)i + 1);
        const char *value = lua_pushfstring(lua, "the value of keyframe %d", (int)i + 1);
        frames[i].time = glim_lua_number(lua, 3, time, earliest, MAX_SECONDS);
        frames[i].value = glim_lua_value(lua, 4, &(glim_param){value, made->type});
        if (made->type == GLIM_TYPE_TEXT) {
            frames[i].value.text = glim_lua_keep_text(lua, frames[i].value.text);
        }
        frames[i].ease =
            (glim_ease)(lua_isnil(lua, 5) ? usual_ease
                                          : glim_lua_choice(lua, 5, "ease", glim_ease_names));
    }
    glim_lua_push_signal(lua, (glim_signal){glim_follow_keyframes, made}, made->type);
    return 1;
}
