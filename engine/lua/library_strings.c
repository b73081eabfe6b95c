/* Counts the work of the string functions that can take longer than their result is long.
 *
 * No hook fires inside Lua's pattern matcher, and a pattern can backtrack for years. So each search
 * is first rehearsed here, along the same paths but paying for each step. A malformed pattern ends
 * the rehearsal, and the real function then reports it. */
#include <ctype.h>
#include <string.h>

#include "engine/lua/sandbox.h"

#define MAX_CAPTURES 32 /* as in Lua */
#define MAX_NESTING 240 /* Beyond Lua's 200, as () counts twice here. */
#define STEPS_PER_PAYMENT 4096

typedef struct rehearsal {
    lua_State *lua;
    const char *start, *end, *pattern_end;
    size_t steps;
    int nesting, capture_count;
    bool malformed;
    struct {
        const char *start, *end; /* `end` is NULL while the capture is open. */
        bool is_position;
    } captures[MAX_CAPTURES];
} rehearsal;

static void pay(rehearsal *search, size_t steps) {
    search->steps += steps;
    if (search->steps >= STEPS_PER_PAYMENT) {
        glim_lua_spend(search->lua, search->steps);
        search->steps = 0;
    }
}

/* Counts as a match, which unwinds the search. */
static const char *give_up(rehearsal *search) {
    search->malformed = true;
    return search->end;
}

static bool in_class(unsigned char c, unsigned char letter) {
    static const char letters[] = "acdglpsuwx";
    static int (*const tests[])(int) = {isalpha, iscntrl, isdigit, isgraph, islower,
                                        ispunct, isspace, isupper, isalnum, isxdigit};
    const char *known = letter ? strchr(letters, tolower(letter)) : NULL;
    if (tolower(letter) == 'z') { /* Undocumented, but Lua still takes it for a zero byte. */
        return (c == 0) == (letter == 'z');
    }
    return known ? !tests[known - letters](c) == !islower(letter) : c == letter;
}

/* `set` is at the opening bracket, and `last` at the closing one. */
static bool in_set(unsigned char c, const char *set, const char *last) {
    const bool wanted = set[1] != '^';
    for (const char *at = set + (wanted ? 1 : 2); at < last; at++) {
        bool hit = c == (unsigned char)*at;
        if (*at == '%') {
            hit = in_class(c, (unsigned char)*++at);
        } else if (at[1] == '-' && at + 2 < last) {
            hit = c >= (unsigned char)at[0] && c <= (unsigned char)at[2];
            at += 2;
        }
        if (hit) {
            return wanted;
        }
    }
    return !wanted;
}

/* Returns the end of the item that stands for one character, or NULL. */
static const char *item_end(rehearsal *search, const char *item) {
    const char *at = item + (*item == '%' ? 2 : 1);
    if (*item == '[') {
        at += *at == '^';
        do {
            at += at < search->pattern_end && *at == '%' ? 2 : 1;
        } while (at < search->pattern_end && *at != ']');
        at++;
        pay(search, (size_t)(at - item) / 4);
    }
    return at <= search->pattern_end ? at : NULL;
}

static bool item_fits(rehearsal *search, const char *text, const char *item, const char *end) {
    pay(search, 1 + (size_t)(end - item) / 2);
    if (text >= search->end) {
        return false;
    }
    const unsigned char c = (unsigned char)*text;
    return *item == '%'   ? in_class(c, (unsigned char)item[1])
           : *item == '[' ? in_set(c, item, end - 1)
                          : *item == '.' || *item == *text;
}

static const char *match(rehearsal *search, const char *text, const char *pattern);

static const char *match_capture(rehearsal *search, const char *text, const char *bracket) {
    int index = search->capture_count;
    if (*bracket == '(') {
        if (index == MAX_CAPTURES) {
            return give_up(search);
        }
        search->captures[index].start = text;
        search->captures[index].end = NULL;
        search->captures[index].is_position = bracket[1] == ')';
        search->capture_count++;
        const char *end = match(search, text, bracket + 1);
        search->capture_count = index;
        return end;
    }
    while (--index >= 0 && search->captures[index].end) {
    }
    if (index < 0) {
        return give_up(search);
    }
    search->captures[index].end = text;
    const char *end = match(search, text, bracket + 1);
    search->captures[index].end = NULL;
    return end;
}

/* Each of these three steps past its item, and returns where the text goes on, or NULL. */
static const char *skip_balanced(rehearsal *search, const char *text, const char **pattern) {
    const char *item = *pattern;
    if (search->pattern_end - item < 4) {
        return give_up(search);
    }
    *pattern += 4;
    if (text >= search->end || *text != item[2]) {
        return NULL;
    }
    for (size_t open = 1; ++text < search->end; pay(search, 1)) {
        if (*text == item[3] && --open == 0) {
            return text + 1;
        }
        open += *text == item[2] && *text != item[3];
    }
    return NULL;
}

static const char *skip_frontier(rehearsal *search, const char *text, const char **pattern) {
    const char *set = *pattern + 2;
    const char *end = *set == '[' ? item_end(search, set) : NULL;
    if (!end) {
        return give_up(search);
    }
    *pattern = end;
    const unsigned char before = text == search->start ? 0 : (unsigned char)text[-1];
    return !in_set(before, set, end - 1) && in_set((unsigned char)*text, set, end - 1) ? text
                                                                                       : NULL;
}

static const char *skip_copy(rehearsal *search, const char *text, const char **pattern) {
    const int index = (*pattern)[1] - '1';
    if (index < 0 || index >= search->capture_count || !search->captures[index].end) {
        return give_up(search);
    }
    if (search->captures[index].is_position) {
        return NULL;
    }
    *pattern += 2;
    const char *copied = search->captures[index].start;
    const size_t length = (size_t)(search->captures[index].end - copied);
    pay(search, length / 16);
    return (size_t)(search->end - text) >= length && memcmp(copied, text, length) == 0
               ? text + length
               : NULL;
}

/* For an item that fits at least once and is followed by *, + or -. */
static const char *match_repeated(rehearsal *search, const char *text, const char *item,
                                  const char *mark) {
    const char *end = NULL;
    if (*mark == '-') {
        while (!(end = match(search, text, mark + 1)) && item_fits(search, text, item, mark)) {
            text++;
        }
        return end;
    }
    const char *shortest = text + (*mark == '+');
    while (item_fits(search, text, item, mark)) {
        text++;
    }
    while (!(end = match(search, text, mark + 1)) && text > shortest) {
        text--;
    }
    return end;
}

static const char *match_items(rehearsal *search, const char *text, const char *pattern) {
    while (text && pattern < search->pattern_end && !search->malformed) {
        pay(search, 1);
        const int escaped = *pattern == '%' ? (unsigned char)pattern[1] : 0;
        if (*pattern == '(' || *pattern == ')') {
            return match_capture(search, text, pattern);
        }
        if (*pattern == '$' && pattern + 1 == search->pattern_end) {
            return text == search->end ? text : NULL;
        }
        if (escaped == 'b' || escaped == 'f' || isdigit(escaped)) {
            text = (escaped == 'b'   ? skip_balanced
                    : escaped == 'f' ? skip_frontier
                                     : skip_copy)(search, text, &pattern);
            continue;
        }
        const char *mark = item_end(search, pattern);
        if (!mark) {
            return give_up(search);
        }
        const bool fits = item_fits(search, text, pattern, mark);
        if (fits && (*mark == '*' || *mark == '+' || *mark == '-')) {
            return match_repeated(search, text, pattern, mark);
        }
        const char *end = fits && *mark == '?' ? match(search, text + 1, mark + 1) : NULL;
        if (end) {
            return end;
        }
        const bool optional = *mark == '*' || *mark == '?' || *mark == '-';
        text = optional ? text : fits ? text + 1 : NULL;
        pattern = mark + optional;
    }
    return text;
}

/* Returns the end of the match, or NULL. */
static const char *match(rehearsal *search, const char *text, const char *pattern) {
    if (search->nesting > MAX_NESTING) {
        return give_up(search);
    }
    search->nesting++;
    const char *end = match_items(search, text, pattern);
    search->nesting--;
    return end;
}

/* Pays for up to `limit` matches of argument 2 in argument 1, from a position as Lua counts it. */
static void rehearse(lua_State *lua, lua_Integer from, lua_Integer limit, bool may_anchor) {
    size_t length = 0;
    size_t pattern_length = 0;
    const char *text = luaL_checklstring(lua, 1, &length);
    const char *pattern = luaL_checklstring(lua, 2, &pattern_length);
    rehearsal search = {lua, text, text + length, pattern + pattern_length};
    const bool anchored = may_anchor && *pattern == '^';
    const lua_Integer first = from < 0 ? (lua_Integer)length + from : from - (from > 0);
    const char *last_end = NULL;
    for (lua_Integer at = first < 0 ? 0 : first; at <= (lua_Integer)length && limit > 0;) {
        pay(&search, 1);
        const char *end = match(&search, text + at, pattern + anchored);
        if (anchored || search.malformed) {
            break;
        }
        if (end && end != last_end) {
            last_end = end;
            at = end - text;
            limit--;
        } else {
            at++;
        }
    }
    glim_lua_spend(lua, search.steps);
}

static int find(lua_State *lua) {
    size_t length = 0;
    size_t wanted_length = 0;
    luaL_checklstring(lua, 1, &length);
    const char *wanted = luaL_checklstring(lua, 2, &wanted_length);
    bool plain = true;
    for (size_t i = 0; i < wanted_length; i++) {
        plain = plain && !(wanted[i] && strchr("^$*+?.([%-", wanted[i]));
    }
    if (plain || lua_toboolean(lua, 4)) { /* Only a long needle can make this slow. */
        const uint64_t compared = (uint64_t)length * (wanted_length / 64);
        glim_lua_spend(lua, wanted_length + (compared < INT32_MAX ? (size_t)compared : INT32_MAX));
    } else {
        rehearse(lua, luaL_optinteger(lua, 3, 1), 1, true);
    }
    return glim_lua_call_original(lua);
}

static int match_first(lua_State *lua) {
    rehearse(lua, luaL_optinteger(lua, 3, 1), 1, true);
    return glim_lua_call_original(lua);
}

/* Lua's iterator would search the rest of its text again each time that it is called in vain. */
static int next_match(lua_State *lua) {
    lua_settop(lua, 0);
    if (lua_isnil(lua, lua_upvalueindex(1))) {
        return 0;
    }
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_call(lua, 0, LUA_MULTRET);
    if (lua_gettop(lua) == 0) {
        lua_pushnil(lua);
        lua_replace(lua, lua_upvalueindex(1));
    }
    return lua_gettop(lua);
}

static int match_all(lua_State *lua) {
    rehearse(lua, luaL_optinteger(lua, 3, 1), LUA_MAXINTEGER, false);
    glim_lua_call_original(lua);
    lua_pushcclosure(lua, next_match, 1);
    return 1;
}

static int look_up_replacement(lua_State *lua) {
    glim_lua_spend(lua, 4);
    lua_settop(lua, 1);
    lua_gettable(lua, lua_upvalueindex(1));
    return 1;
}

static int substitute(lua_State *lua) {
    rehearse(lua, 1, luaL_optinteger(lua, 4, LUA_MAXINTEGER), true);
    if (lua_istable(lua, 3)) { /* Its __index may lead through thousands of tables. */
        lua_pushvalue(lua, 3);
        lua_pushcclosure(lua, look_up_replacement, 1);
        lua_replace(lua, 3);
    } else if (lua_type(lua, 3) == LUA_TSTRING) { /* "%0%0 ..." adds nothing to an empty match. */
        const uint64_t read = (uint64_t)lua_rawlen(lua, 1) * (lua_rawlen(lua, 3) / 64);
        glim_lua_spend(lua, read < INT32_MAX ? (size_t)read : INT32_MAX);
    }
    return glim_lua_call_original(lua);
}

static int repeat(lua_State *lua) {
    const lua_Integer count = luaL_checkinteger(lua, 2);
    glim_lua_spend(lua, count < 0 ? 0 : count < INT32_MAX ? (size_t)count : INT32_MAX);
    return glim_lua_call_original(lua);
}

void glim_lua_guard_strings(lua_State *lua) {
    static const luaL_Reg changes[] = {
        {"find", find},  {"match", match_first}, {"gmatch", match_all}, {"gsub", substitute},
        {"rep", repeat}, {"dump", NULL},         {NULL, NULL}};
    glim_lua_wrap(lua, changes);
}
