/* Tables: the show's, which a shader may only read, and those that it makes for itself. */
#include "engine/compiler/value.h"
#include "engine/compiler/watch.h"

#include <math.h>

enum { MAX_KEYS = 256, MAX_INHERITANCE = 16 };

typedef struct item {
    glim_symbol key, value;
    struct item *next;
} item;

typedef struct glim_table {
    glim_term *made_when;
    item *items;
} glim_table;

glim_symbol glim_table_new(glim_job *job, glim_term *when) {
    glim_table *table = glim_job_take(job, 1, sizeof *table);
    table->made_when = when;
    return (glim_symbol){GLIM_SYMBOL_TABLE, .table = table};
}

static item *find_item(glim_job *job, const glim_table *table, glim_symbol key) {
    item *at = table->items;
    glim_symbol_push(job, key);
    for (; at; at = at->next) {
        glim_job_spend(job, 1);
        glim_symbol_push(job, at->key);
        const bool found = lua_rawequal(job->lua, -1, -2);
        lua_pop(job->lua, 1);
        if (found) {
            break;
        }
    }
    lua_pop(job->lua, 1);
    return at;
}

static bool is_usable_key(glim_symbol key) {
    return glim_symbol_is_known(key) && key.kind != GLIM_SYMBOL_NIL &&
           !(key.kind == GLIM_SYMBOL_FLOAT && isnan(key.number));
}

static glim_symbol metamethod(glim_job *job, glim_symbol table, const char *event) {
    const glim_symbol metatable = glim_watch_metatable(job, table);
    if (metatable.kind == GLIM_SYMBOL_NIL) {
        return metatable;
    }
    lua_pushstring(job->lua, event);
    return glim_watch_item(job, metatable, glim_symbol_pop(job));
}

static glim_symbol get_outer(glim_job *job, glim_symbol table, glim_symbol key) {
    for (int i = 0; i < MAX_INHERITANCE && glim_symbol_is_outer(table, LUA_TTABLE); i++) {
        const glim_symbol value = glim_watch_item(job, table, key);
        if (value.kind != GLIM_SYMBOL_NIL) {
            return value;
        }
        table = metamethod(job, table, "__index");
        if (table.kind == GLIM_SYMBOL_NIL) {
            return value;
        }
    }
    glim_give_up(job, "%s is missing, or comes from an __index function; store it in the table",
                 glim_symbol_is_outer(key, LUA_TSTRING) ? key.name : "an item");
}

glim_symbol glim_table_search(glim_job *job, glim_symbol table, glim_term *index, lua_Integer low,
                              lua_Integer high) {
    if (low == high) {
        return glim_table_get(job, table, glim_symbol_of_integer(low));
    }
    const lua_Integer middle = low + (high - low) / 2;
    const glim_symbol below = glim_table_search(job, table, index, low, middle);
    const glim_symbol above = glim_table_search(job, table, index, middle + 1, high);
    return glim_choose(job, glim_by_constant(job, GLIM_CODE_AT_MOST, index, (double)middle), below,
                       above);
}

static glim_symbol get_by_changing_key(glim_job *job, glim_symbol table, glim_symbol key) {
    if (key.kind == GLIM_SYMBOL_CHOICE) {
        const glim_symbol yes = glim_table_get(job, table, key.choice->yes);
        return glim_choose(job, key.choice->test, yes, glim_table_get(job, table, key.choice->no));
    }
    if (key.kind != GLIM_SYMBOL_TERM) {
        glim_give_up_on_symbol(job, key, "an index");
    }
    const glim_range range = key.term->range;
    if (!range.whole || range.nan || !(range.high - range.low < MAX_KEYS) ||
        glim_range_reach(range) > INT32_MAX) {
        glim_give_up(job,
                     "an index may not be a whole number from a range of %d or fewer; write "
                     "list[floor(n) %% #list + 1], or use a gradient",
                     MAX_KEYS);
    }
    return glim_table_search(job, table, key.term, (lua_Integer)range.low, (lua_Integer)range.high);
}

glim_symbol glim_table_get(glim_job *job, glim_symbol table, glim_symbol key) {
    if (table.kind == GLIM_SYMBOL_CHOICE) {
        const glim_symbol yes = glim_table_get(job, table.choice->yes, key);
        return glim_choose(job, table.choice->test, yes,
                           glim_table_get(job, table.choice->no, key));
    }
    if (glim_symbol_is_outer(table, LUA_TUSERDATA)) {
        return glim_signal_field(job, table, key);
    }
    if (table.kind != GLIM_SYMBOL_TABLE && !glim_symbol_is_outer(table, LUA_TTABLE)) {
        glim_give_up_on_symbol(job, table, "a table");
    }
    if (!is_usable_key(key)) {
        return get_by_changing_key(job, table, key);
    }
    if (table.kind == GLIM_SYMBOL_OUTER) {
        return get_outer(job, table, key);
    }
    const item *found = find_item(job, table.table, key);
    return found ? found->value : (glim_symbol){GLIM_SYMBOL_NIL};
}

void glim_table_set(glim_job *job, glim_symbol table, glim_symbol key, glim_symbol value,
                    glim_term *when) {
    if (table.kind != GLIM_SYMBOL_TABLE) {
        glim_give_up_on_assignment(job,
                                   glim_symbol_is_outer(key, LUA_TSTRING) ? key.name : "a table");
    }
    if (!is_usable_key(key)) {
        glim_give_up(job, "it assigns to an item whose index changes; use a constant index");
    }
    item *slot = find_item(job, table.table, key);
    if (!slot) {
        slot = glim_job_take(job, 1, sizeof *slot);
        *slot = (item){key, .next = table.table->items};
        table.table->items = slot;
    }
    slot->value =
        when == table.table->made_when ? value : glim_choose(job, when, value, slot->value);
}

static bool is_never_nil(glim_job *job, glim_symbol value) {
    return glim_is_constant(glim_compare(job, LUA_OPEQ, value, (glim_symbol){GLIM_SYMBOL_NIL}), 0);
}

/* Lua defines the length only of a list without holes. */
static bool measure_list(glim_job *job, const glim_table *table, lua_Integer *length) {
    lua_Integer count = 0;
    for (const item *at = table->items; at; at = at->next) {
        if (glim_symbol_is_number(at->key)) {
            if (at->key.kind != GLIM_SYMBOL_INTEGER || at->key.integer < 1 ||
                !is_never_nil(job, at->value)) {
                return false;
            }
            count++;
            *length = at->key.integer > *length ? at->key.integer : *length;
        }
    }
    return count == *length;
}

glim_symbol glim_table_length(glim_job *job, glim_symbol table) {
    if (table.kind == GLIM_SYMBOL_CHOICE) {
        const glim_symbol yes = glim_table_length(job, table.choice->yes);
        return glim_choose(job, table.choice->test, yes, glim_table_length(job, table.choice->no));
    }
    if (glim_symbol_is_outer(table, LUA_TTABLE) &&
        metamethod(job, table, "__len").kind == GLIM_SYMBOL_NIL) {
        return glim_watch_length(job, table);
    }
    lua_Integer length = 0;
    if (table.kind != GLIM_SYMBOL_TABLE || !measure_list(job, table.table, &length)) {
        glim_give_up(job, "# is taken of something other than a plain list of fixed length; work "
                          "the length out before the shader");
    }
    return glim_symbol_of_integer(length);
}
