/* Table functions that pay for each item, and whose order is the same in every run.
 *
 * Lua's own loop in C over any range that they are given, visit keys in an order that depends on
 * addresses and the clock, and sort around a random pivot. */
#include <stdlib.h>
#include <string.h>

#include "engine/lua/sandbox.h"

static lua_Integer length_of(lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    const lua_Integer length = luaL_len(lua, 1);
    luaL_argcheck(lua, length >= 0 && length < INT32_MAX, 1, "invalid length");
    return length;
}

static void get_item(lua_State *lua, int table, lua_Integer index) {
    glim_lua_spend(lua, 2);
    lua_geti(lua, table, index);
}

/* From the table at index 1; the ranges may overlap. */
static void copy_items(lua_State *lua, lua_Integer from, lua_Integer count, int target,
                       lua_Integer to) {
    for (lua_Integer i = 0; i < count; i++) {
        const lua_Integer offset = to > from ? count - 1 - i : i;
        get_item(lua, 1, from + offset);
        lua_seti(lua, target, to + offset);
    }
}

static int insert(lua_State *lua) {
    const lua_Integer end = length_of(lua) + 1;
    lua_Integer at = end;
    if (lua_gettop(lua) == 3) {
        at = luaL_checkinteger(lua, 2);
        luaL_argcheck(lua, at >= 1 && at <= end, 2, "position out of bounds");
        copy_items(lua, at, end - at, 1, at + 1);
    } else if (lua_gettop(lua) != 2) {
        glim_lua_fail(lua, "table.insert takes a table, perhaps a position, and one value");
    }
    lua_seti(lua, 1, at);
    return 0;
}

static int remove_item(lua_State *lua) {
    const lua_Integer length = length_of(lua);
    const lua_Integer at = luaL_optinteger(lua, 2, length);
    luaL_argcheck(lua, at == length || (at >= 1 && at <= length + 1), 2, "position out of bounds");
    lua_geti(lua, 1, at);
    copy_items(lua, at + 1, length - at, 1, at);
    lua_pushnil(lua);
    lua_seti(lua, 1, at > length ? at : length);
    return 1;
}

static lua_Integer check_position(lua_State *lua, int index, lua_Integer otherwise) {
    const lua_Integer position = luaL_optinteger(lua, index, otherwise);
    const lua_Integer limit = LUA_MAXINTEGER / 4; /* Sums of three cannot overflow. */
    luaL_argcheck(lua, position > -limit && position < limit, index, "position out of bounds");
    return position;
}

static int move(lua_State *lua) {
    const int target = lua_isnoneornil(lua, 5) ? 1 : 5;
    luaL_checktype(lua, 1, LUA_TTABLE);
    luaL_checktype(lua, target, LUA_TTABLE);
    luaL_checkinteger(lua, 4);
    const lua_Integer from = check_position(lua, 2, 1);
    copy_items(lua, from, check_position(lua, 3, 0) - from + 1, target, check_position(lua, 4, 1));
    lua_pushvalue(lua, target);
    return 1;
}

static int concatenate(lua_State *lua) {
    const lua_Integer last = check_position(lua, 4, length_of(lua));
    const lua_Integer first = check_position(lua, 3, 1);
    size_t gap_length = 0;
    const char *gap = luaL_optlstring(lua, 2, "", &gap_length);
    luaL_Buffer text;
    luaL_buffinit(lua, &text);
    for (lua_Integer i = first; i <= last; i++) {
        luaL_addlstring(&text, gap, i > first ? gap_length : 0);
        get_item(lua, 1, i);
        if (!lua_isstring(lua, -1)) {
            glim_lua_fail(lua, "table.concat needs strings or numbers, but item %lld is a %s", i,
                          luaL_typename(lua, -1));
        }
        luaL_addvalue(&text);
    }
    luaL_pushresult(&text);
    return 1;
}

static int unpack(lua_State *lua) {
    const lua_Integer last = check_position(lua, 3, length_of(lua));
    const lua_Integer first = check_position(lua, 2, 1);
    const lua_Integer count = last < first ? 0 : last - first + 1;
    luaL_checkstack(lua, count < INT32_MAX / 2 ? (int)count + 1 : INT32_MAX / 2,
                    "too many results");
    for (lua_Integer i = first; i <= last; i++) {
        get_item(lua, 1, i);
    }
    return (int)count;
}

/* Compares the two values on top of the stack, with the function at index 2 if there is one. */
static bool top_comes_first(lua_State *lua) {
    if (lua_isnil(lua, 2)) {
        return lua_compare(lua, -1, -2, LUA_OPLT);
    }
    lua_pushvalue(lua, 2);
    lua_pushvalue(lua, -2);
    lua_pushvalue(lua, -4);
    lua_call(lua, 2, 1);
    const bool first = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return first;
}

/* A stable merge sort of the items from `first` up to `end`, through the table at index 3. */
static void sort_range(lua_State *lua, lua_Integer first, lua_Integer end) {
    if (end - first < 2) {
        return;
    }
    const lua_Integer middle = first + (end - first) / 2;
    sort_range(lua, first, middle);
    sort_range(lua, middle, end);
    const lua_Integer count = middle - first;
    copy_items(lua, first, count, 3, 1);
    for (lua_Integer left = 1, right = middle, to = first; left <= count; to++) {
        get_item(lua, 3, left);
        bool takes_right = right < end;
        if (takes_right) {
            get_item(lua, 1, right);
            takes_right = top_comes_first(lua);
            lua_remove(lua, takes_right ? -2 : -1);
        }
        lua_seti(lua, 1, to);
        right += takes_right;
        left += !takes_right;
    }
}

static int sort(lua_State *lua) {
    const lua_Integer length = length_of(lua);
    if (!lua_isnoneornil(lua, 2)) {
        luaL_checktype(lua, 2, LUA_TFUNCTION);
    }
    lua_settop(lua, 2);
    lua_newtable(lua);
    sort_range(lua, 1, length + 1);
    return 0;
}

/* Keys go by type, and then numbers by value, strings by their bytes, and tables by age. */
typedef struct rank {
    int type;
    lua_Number number;
    lua_Integer whole; /* Tells apart what `number` cannot. */
    const char *text;
    size_t length;
    lua_Integer slot;
} rank;

static rank rank_of(lua_State *lua, int index) {
    rank key = {.type = lua_type(lua, index)};
    if (key.type == LUA_TNUMBER) {
        key.number = lua_tonumber(lua, index);
        key.whole = lua_tointeger(lua, index);
    } else if (key.type == LUA_TSTRING) {
        key.text = lua_tolstring(lua, index, &key.length);
    } else {
        key.number = (lua_Number)glim_sandbox_age(lua, index) + lua_toboolean(lua, index);
        key.whole = (lua_Integer)(intptr_t)lua_topointer(lua, index);
    }
    glim_lua_spend(lua, 8 + key.length / 8);
    return key;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_ranks(const void *first, const void *second) {
    const rank *a = first;
    const rank *b = second;
    if (a->type != b->type) {
        return ORDER(a->type, b->type);
    }
    if (a->text && b->text) {
        const int order = memcmp(a->text, b->text, a->length < b->length ? a->length : b->length);
        return order ? order : ORDER(a->length, b->length);
    }
    return a->number != b->number ? ORDER(a->number, b->number) : ORDER(a->whole, b->whole);
}

lua_Integer glim_lua_sorted_keys(lua_State *lua, int table) {
    table = lua_absindex(lua, table);
    lua_newtable(lua);
    const int unsorted = lua_gettop(lua);
    lua_Integer count = 0;
    lua_pushnil(lua);
    while (lua_next(lua, table)) {
        lua_copy(lua, -2, -1);
        lua_rawseti(lua, unsorted, ++count);
    }
    rank *ranks = lua_newuserdatauv(lua, (size_t)count * sizeof *ranks, 0);
    for (lua_Integer i = 0; i < count; i++) {
        lua_rawgeti(lua, unsorted, i + 1);
        ranks[i] = rank_of(lua, -1);
        ranks[i].slot = i + 1;
        lua_pop(lua, 1);
    }
    qsort(ranks, (size_t)count, sizeof *ranks, compare_ranks);
    lua_createtable(lua, (int)count, 0);
    for (lua_Integer i = 0; i < count; i++) {
        lua_rawgeti(lua, unsorted, ranks[i].slot);
        lua_rawseti(lua, -2, i + 1);
    }
    lua_replace(lua, unsorted);
    lua_pop(lua, 1);
    return count;
}

/* Its upvalues are the table, its sorted keys, and how many of them were visited. */
static int next_pair(lua_State *lua) {
    lua_Integer visited = lua_tointeger(lua, lua_upvalueindex(3));
    while (lua_rawgeti(lua, lua_upvalueindex(2), ++visited) != LUA_TNIL) {
        lua_pushinteger(lua, visited);
        lua_replace(lua, lua_upvalueindex(3));
        lua_pushvalue(lua, -1);
        if (lua_rawget(lua, lua_upvalueindex(1)) != LUA_TNIL) {
            return 2;
        }
        lua_pop(lua, 2);
    }
    return 1;
}

static int pairs(lua_State *lua) {
    luaL_checkany(lua, 1);
    if (luaL_getmetafield(lua, 1, "__pairs") != LUA_TNIL) {
        lua_pop(lua, 1);
        return glim_lua_call_original(lua);
    }
    luaL_checktype(lua, 1, LUA_TTABLE);
    lua_settop(lua, 1);
    glim_lua_sorted_keys(lua, 1);
    lua_pushinteger(lua, 0);
    lua_pushcclosure(lua, next_pair, 3);
    return 1;
}

/* Finds the least key after the given one, which takes a look at them all. */
static int next(lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    lua_settop(lua, 2);
    const rank after = rank_of(lua, 2);
    rank least = {.type = LUA_NUMTYPES};
    lua_settop(lua, 5); /* The least key so far, its value, and the key to go on from. */
    while (lua_next(lua, 1)) {
        const rank key = rank_of(lua, 5);
        if (compare_ranks(&key, &after) > 0 && compare_ranks(&key, &least) < 0) {
            least = key;
            lua_copy(lua, 5, 3);
            lua_copy(lua, 6, 4);
        }
        lua_pop(lua, 1);
    }
    return lua_isnil(lua, 3) ? 1 : 2;
}

void glim_lua_guard_tables(lua_State *lua) {
    static const luaL_Reg in_table[] = {
        {"insert", insert}, {"remove", remove_item}, {"move", move}, {"concat", concatenate},
        {"unpack", unpack}, {"sort", sort},          {NULL, NULL}};
    static const luaL_Reg globals[] = {{"pairs", pairs}, {"next", next}, {NULL, NULL}};
    luaL_setfuncs(lua, in_table, 0);
    lua_pushglobaltable(lua);
    glim_lua_wrap(lua, globals);
    lua_pop(lua, 1);
}
