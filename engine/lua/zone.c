/* Zones: a tag, an LED's name or number, a rectangle, or a list of these, less an `except`. */
#include <string.h>

#include "engine/core/names.h"
#include "engine/host/suggest.h"
#include "engine/lua/script_parts.h"

#define MAX_NESTING 8

bool glim_lua_mark_named(lua_State *lua, const char *name, bool *marks) {
    const glim_loaded_board *loaded = glim_lua_config(lua)->board;
    const glim_board *board = &loaded->board;
    bool found = false;
    glim_lua_spend(lua, loaded->tag_count + (board->names ? board->led_count : 0));
    for (const glim_tag *tag = loaded->tags; tag && tag < loaded->tags + loaded->tag_count; tag++) {
        if (glim_name_equal(tag->name, name)) {
            found = true;
            for (size_t i = 0; marks && i < tag->zone.run_count; i++) {
                glim_lua_spend(lua, 1 + tag->zone.runs[i].count / 16);
                memset(marks + tag->zone.runs[i].first, true, tag->zone.runs[i].count);
            }
        }
    }
    for (size_t i = 0; board->names && i < board->led_count; i++) {
        if (board->names[i] && glim_name_equal(board->names[i], name)) {
            found = true;
            if (marks) {
                marks[i] = true;
            }
        }
    }
    return found;
}

static _Noreturn void refuse_name(lua_State *lua, const char *name) {
    const glim_loaded_board *loaded = glim_lua_config(lua)->board;
    glim_suggestion suggestion = {.typed = name};
    glim_lua_spend(lua,
                   50 * (loaded->tag_count + (loaded->board.names ? loaded->board.led_count : 0)));
    const char **tags = lua_newuserdatauv(lua, (loaded->tag_count + 1) * sizeof *tags, 0);
    for (size_t i = 0; i <= loaded->tag_count; i++) {
        tags[i] = i < loaded->tag_count ? loaded->tags[i].name : NULL;
    }
    glim_suggest_from(&suggestion, tags);
    for (size_t i = 0; loaded->board.names && i < loaded->board.led_count; i++) {
        if (loaded->board.names[i]) {
            glim_suggest(&suggestion, loaded->board.names[i]);
        }
    }
    glim_lua_fail_on(lua, name, "unknown zone \"%.60s\" on the board %s%s", name, loaded->title,
                     suggestion.hint[0] ? suggestion.hint
                     : tags[0]          ? glim_lua_hint(lua, name, tags)
                                        : "; it has no tags, so choose another --board, or a "
                                          "rectangle { x = 0, y = 0, width = 0.5, height = 1 }");
}

/* Edges count as inside. Returns false if the table has none of the keys. */
static bool mark_rectangle(lua_State *lua, int table, bool *marks) {
    const double unset = 2;
    const double left = glim_lua_number_field(lua, table, "x", 0, 1, unset);
    const double top = glim_lua_number_field(lua, table, "y", 0, 1, unset);
    const double width = glim_lua_number_field(lua, table, "width", 0, 1, unset);
    const double height = glim_lua_number_field(lua, table, "height", 0, 1, unset);
    if (left + top + width + height == 4 * unset) {
        return false;
    }
    const glim_layout *layout = glim_lua_layout(lua);
    const double rounding = 1e-6;
    glim_lua_spend(lua, layout->led_count / 2);
    for (size_t i = 0; i < layout->led_count; i++) {
        const double across = (double)layout->x[i] - (left == unset ? 0 : left);
        const double down = (double)layout->y[i] - (top == unset ? 0 : top);
        marks[i] |= across >= -rounding && across <= width + rounding && down >= -rounding &&
                    down <= height + rounding;
    }
    return true;
}

static bool *push_marks(lua_State *lua) {
    const size_t count = glim_lua_layout(lua)->led_count;
    glim_lua_spend(lua, count / 4);
    return memset(lua_newuserdatauv(lua, count, 0), 0, count);
}

static void mark(lua_State *lua, int index, bool *marks, int nesting);

static void mark_table(lua_State *lua, int table, bool *marks, int nesting) {
    static const char *const keys[] = {"x", "y", "width", "height", "except", NULL};
    const size_t led_count = glim_lua_layout(lua)->led_count;
    glim_lua_check_keys(lua, table, "a zone", keys);
    const size_t count = glim_lua_list(lua, table, "zone");
    bool *excepted = NULL;
    if (glim_lua_field(lua, table, "except")) {
        excepted = push_marks(lua);
        mark(lua, lua_gettop(lua) - 1, excepted, nesting);
    }
    bool *own = excepted ? push_marks(lua) : marks;
    const bool everywhere = !mark_rectangle(lua, table, own) && count == 0;
    for (size_t i = 1; i <= count; i++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, table, (lua_Integer)i);
        mark(lua, lua_gettop(lua), own, nesting);
    }
    for (size_t i = 0; excepted && i < led_count; i++) {
        marks[i] |= (own[i] || everywhere) && !excepted[i];
    }
}

static void mark(lua_State *lua, int index, bool *marks, int nesting) {
    const size_t count = glim_lua_layout(lua)->led_count;
    const int top = lua_gettop(lua);
    luaL_checkstack(lua, LUA_MINSTACK, NULL);
    glim_lua_spend(lua, 10);
    if (lua_type(lua, index) == LUA_TSTRING) {
        if (!glim_lua_mark_named(lua, lua_tostring(lua, index), marks)) {
            refuse_name(lua, lua_tostring(lua, index));
        }
    } else if (lua_type(lua, index) == LUA_TNUMBER) {
        const lua_Integer led = lua_tointeger(lua, index);
        if (led < 1 || (size_t)led > count) {
            glim_lua_fail_on(lua, "zone",
                             "the LEDs are numbered from 1 to %zu, so %s is none; a rectangle is "
                             "{ x = 0, y = 0, width = 0.5, height = 1 }",
                             count, glim_lua_describe(lua, index));
        }
        marks[led - 1] = true;
    } else if (lua_istable(lua, index) && nesting < MAX_NESTING) {
        mark_table(lua, index, marks, nesting + 1);
    } else {
        glim_lua_expected(lua, index, "zone", "a tag, an LED, a rectangle or a list of them");
    }
    lua_settop(lua, top);
}

glim_zone glim_lua_zone(lua_State *lua, int index) {
    const size_t count = glim_lua_layout(lua)->led_count;
    index = lua_absindex(lua, index);
    bool *marks = push_marks(lua);
    mark(lua, index, marks, 0);
    size_t run_count = 0;
    for (size_t i = 0; i < count; i++) {
        run_count += marks[i] && (i == 0 || !marks[i - 1]);
    }
    glim_run *runs = lua_newuserdatauv(lua, run_count * sizeof *runs, 0);
    for (size_t i = 0, run = 0; i < count; i++) {
        const size_t first = i;
        while (i < count && marks[i]) {
            i++;
        }
        if (i > first) {
            runs[run++] = (glim_run){(uint32_t)first, (uint32_t)(i - first)};
        }
    }
    lua_remove(lua, -2);
    return (glim_zone){runs, run_count};
}
