/* Turns the tags of a board's LEDs into zones. */
#include <ctype.h>

#include "engine/lua/board_parts.h"

#define MAX_TAGS 4096

typedef struct tally {
    const char *name;
    glim_run *runs; /* NULL while they are counted. */
    size_t run_count;
    size_t end; /* Of the last run. */
} tally;

typedef struct tag_book {
    int numbers; /* The index of a table from each tag, in its plainest spelling, to its number. */
    tally *tallies;
    size_t count;
} tag_book;

static void push_plain_spelling(lua_State *lua, const char *name) {
    luaL_Buffer plain;
    luaL_buffinit(lua, &plain);
    for (; *name; name++) {
        luaL_addchar(&plain,
                     *name == '-' || *name == ' ' ? '_' : (char)tolower((unsigned char)*name));
    }
    luaL_pushresult(&plain);
}

static tally *tally_of(lua_State *lua, tag_book *book, const char *name) {
    push_plain_spelling(lua, name);
    lua_pushvalue(lua, -1);
    if (lua_rawget(lua, book->numbers) != LUA_TNIL) {
        return &book->tallies[lua_tointeger(lua, -1)];
    }
    if (book->count == MAX_TAGS) {
        glim_lua_fail(lua, "a board may have at most %d different tags", MAX_TAGS);
    }
    lua_pop(lua, 1);
    lua_pushinteger(lua, (lua_Integer)book->count);
    lua_rawset(lua, book->numbers);
    book->tallies[book->count] = (tally){.name = glim_lua_keep_text(lua, name)};
    return &book->tallies[book->count++];
}

static void add_led(tally *tag, size_t led) {
    if (tag->run_count == 0 || tag->end < led) {
        if (tag->runs) {
            tag->runs[tag->run_count].first = (uint32_t)led;
        }
        tag->run_count++;
    }
    tag->end = led + 1;
    if (tag->runs) {
        glim_run *run = &tag->runs[tag->run_count - 1];
        run->count = (uint32_t)tag->end - run->first;
    }
}

/* Reads raw, so that no Lua runs and both passes see the same. */
static void visit_leds(lua_State *lua, int list, const glim_board *board, tag_book *book) {
    const int top = lua_gettop(lua);
    for (size_t led = 0; led < board->led_count; led++, lua_settop(lua, top)) {
        lua_rawgeti(lua, list, (lua_Integer)led + 1);
        lua_pushliteral(lua, "tags");
        if (!lua_istable(lua, -2) || lua_rawget(lua, -2) == LUA_TNIL) {
            continue;
        }
        glim_lua_name_led(lua, board, led);
        const int tags = lua_gettop(lua);
        const bool alone = lua_type(lua, tags) == LUA_TSTRING;
        const size_t count = alone ? 1 : glim_lua_list(lua, tags, "tags");
        for (size_t i = 0; i < count; i++, lua_settop(lua, tags)) {
            if (!alone) {
                lua_rawgeti(lua, tags, (lua_Integer)i + 1);
            }
            add_led(tally_of(lua, book, glim_lua_text(lua, -1, "a tag")), led);
        }
    }
}

void glim_lua_read_tags(lua_State *lua, int table, glim_loaded_board *loaded) {
    lua_getfield(lua, table, "leds");
    const int list = lua_gettop(lua);
    luaL_checktype(lua, list, LUA_TTABLE);
    lua_newtable(lua);
    tag_book book = {list + 1, lua_newuserdatauv(lua, MAX_TAGS * sizeof(tally), 0), 0};
    visit_leds(lua, list, &loaded->board, &book);
    glim_tag *tags = glim_lua_keep(lua, book.count, sizeof *tags);
    for (size_t i = 0; i < book.count; i++) {
        tally *tag = &book.tallies[i];
        tag->runs = glim_lua_keep(lua, tag->run_count, sizeof(glim_run));
        tags[i] = (glim_tag){tag->name, {tag->runs, tag->run_count}};
        tag->run_count = 0;
    }
    visit_leds(lua, list, &loaded->board, &book);
    loaded->tags = tags;
    loaded->tag_count = book.count;
    lua_settop(lua, list - 1);
}
