/* Lua lets no object answer `if caps_lock then` or `mode == "calm"`: the first is always true and
 * the second always false. This finds such tests in the text, among the locals that were declared
 * straight from param or live. The text has compiled, so it is known to be sound Lua. */
#include <ctype.h>
#include <string.h>

#include "engine/lua/script_parts.h"
#include "engine/lua/tokens.h"

#define MAX_WARNINGS 8

/* `words` has a space before and after each. */
static bool is_among(glim_token word, const char *words) {
    char spaced[16];
    return word.length > 0 && word.length < sizeof spaced - 2 &&
           snprintf(spaced, sizeof spaced, " %.*s ", (int)word.length, word.start) > 0 &&
           strstr(words, spaced);
}

/* Whether `= param {...}` or `= live "..."` starts at this token, with no .value after it. */
static bool assigns_input(lua_State *lua, glim_token word) {
    if (!is_among(word, " = ")) {
        return false;
    }
    word = glim_token_after(word);
    if (!is_among(word, " param live ")) {
        return false;
    }
    int depth = 0;
    do {
        glim_lua_spend(lua, 2);
        word = glim_token_after(word);
        depth += is_among(word, " { ( ") - is_among(word, " } ) ");
    } while (depth > 0 && word.length > 0);
    return !is_among(glim_token_after(word), " . ");
}

static bool is_tested(glim_token before, glim_token after) {
    const char *binds_tighter = " . : + - * / % ^ < > <= >= ";
    if (is_among(before, binds_tighter) || is_among(after, binds_tighter)) {
        return false;
    }
    return is_among(before, " if elseif while until not == ~= ") ||
           is_among(after, " and then == ~= ");
}

/* The table on top of the stack says of each local whether it holds an input. */
static void search(lua_State *lua, const glim_lua_file *source, int *warnings) {
    glim_token before = {source->text, 0, 1};
    for (glim_token word = glim_token_after(before); word.length > 0 && *warnings < MAX_WARNINGS;) {
        const glim_token after = glim_token_after(word);
        if (isalpha((unsigned char)*word.start)) {
            const char *name = lua_pushlstring(lua, word.start, word.length);
            lua_pushvalue(lua, -1);
            if (is_among(before, " local ")) {
                lua_pushboolean(lua, assigns_input(lua, after));
                lua_rawset(lua, -4);
                lua_pushnil(lua);
            } else if (lua_rawget(lua, -3) && lua_toboolean(lua, -1) && is_tested(before, after)) {
                glim_sandbox_of(lua)->place = (glim_place){source, word.line};
                glim_lua_warn(lua, "this test cannot see what %.60s holds; write %.60s.value", name,
                              name);
                ++*warnings;
            }
            lua_pop(lua, 2);
        }
        before = word;
        word = after;
    }
}

void glim_lua_report_tests(lua_State *lua) {
    glim_script *script = glim_script_of(lua);
    int warnings = 0;
    for (const glim_lua_file *source = script->sandbox.sources;
         source && script->show.input_count > 0; source = source->next) {
        lua_newtable(lua);
        search(lua, source, &warnings);
        lua_pop(lua, 1);
    }
    script->sandbox.place = (glim_place){0};
}
