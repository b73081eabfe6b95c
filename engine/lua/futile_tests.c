/* Lua lets no object answer `if caps_lock then` or `mode == "calm"`: the first is always true and
 * the second always false. This finds such tests in the text, among the locals that were declared
 * straight from param or live. The text has compiled, so it is known to be sound Lua. */
#include <ctype.h>
#include <string.h>

#include "engine/lua/script_parts.h"

#define MAX_WARNINGS 8

typedef struct token {
    const char *start;
    size_t length; /* 0 at the end of the text */
    int line;
} token;

/* Returns the end of the [[ ]] or [==[ ]==] that starts here, or NULL if none does. */
static const char *end_of_long_bracket(const char *at) {
    const size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[') {
        return NULL;
    }
    for (at += level + 2; *at; at++) {
        if (*at == ']' && strspn(at + 1, "=") == level && at[level + 1] == ']') {
            return at + level + 2;
        }
    }
    return at;
}

static const char *end_of_token(const char *at) {
    const char *end = end_of_long_bracket(at);
    if (end) {
        return end;
    }
    end = at + (*at != '\0');
    if (*at == '"' || *at == '\'') {
        while (*end && *end != *at) {
            end += *end == '\\' && end[1] ? 2 : 1;
        }
        return end + (*end != '\0');
    }
    if (isalnum((unsigned char)*at) || *at == '_') {
        while (isalnum((unsigned char)*end) || *end == '_') {
            end++;
        }
        return end;
    }
    return end + (*at && strchr("=~<>", *at) && *end == '=');
}

static token token_after(token last) {
    const char *at = last.start + last.length;
    for (at += strspn(at, " \t\n"); at[0] == '-' && at[1] == '-'; at += strspn(at, " \t\n")) {
        const char *end = end_of_long_bracket(at + 2);
        at = end ? end : at + strcspn(at, "\n");
    }
    token next = {at, (size_t)(end_of_token(at) - at), last.line};
    for (const char *passed = last.start; passed < at; passed++) {
        next.line += *passed == '\n';
    }
    return next;
}

/* `words` has a space before and after each. */
static bool is_among(token word, const char *words) {
    char spaced[16];
    return word.length > 0 && word.length < sizeof spaced - 2 &&
           snprintf(spaced, sizeof spaced, " %.*s ", (int)word.length, word.start) > 0 &&
           strstr(words, spaced);
}

/* Whether `= param {...}` or `= live "..."` starts at this token, with no .value after it. */
static bool assigns_input(lua_State *lua, token word) {
    if (!is_among(word, " = ")) {
        return false;
    }
    word = token_after(word);
    if (!is_among(word, " param live ")) {
        return false;
    }
    int depth = 0;
    do {
        glim_lua_spend(lua, 2);
        word = token_after(word);
        depth += is_among(word, " { ( ") - is_among(word, " } ) ");
    } while (depth > 0 && word.length > 0);
    return !is_among(token_after(word), " . ");
}

static bool is_tested(token before, token after) {
    const char *binds_tighter = " . : + - * / % ^ < > <= >= ";
    if (is_among(before, binds_tighter) || is_among(after, binds_tighter)) {
        return false;
    }
    return is_among(before, " if elseif while until not == ~= ") ||
           is_among(after, " and then == ~= ");
}

/* The table on top of the stack says of each local whether it holds an input. */
static void search(lua_State *lua, const glim_source *source, int *warnings) {
    token before = {source->text, 0, 1};
    for (token word = token_after(before); word.length > 0 && *warnings < MAX_WARNINGS;) {
        const token after = token_after(word);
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
    for (const glim_source *source = script->sandbox.sources;
         source && script->show.input_count > 0; source = source->next) {
        lua_newtable(lua);
        search(lua, source, &warnings);
        lua_pop(lua, 1);
    }
    script->sandbox.place = (glim_place){0};
}
