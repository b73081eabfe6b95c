#include "engine/compiler/value.h"

#include <math.h>

enum { MAX_CHOICE_DEPTH = 64 };

glim_symbol glim_symbol_of_truth(glim_term *truth) {
    return (glim_symbol){GLIM_SYMBOL_FLAG, .term = truth};
}

glim_symbol glim_symbol_of_flag(glim_job *job, bool flag) {
    return glim_symbol_of_truth(glim_constant(job, flag));
}

glim_symbol glim_symbol_of_integer(lua_Integer integer) {
    return (glim_symbol){GLIM_SYMBOL_INTEGER, .integer = integer};
}

glim_symbol glim_symbol_of_term(glim_term *term, bool maybe_integer) {
    if (term->is.code == GLIM_CODE_CONSTANT && !maybe_integer) {
        return (glim_symbol){GLIM_SYMBOL_FLOAT, .number = term->is.constant};
    }
    return (glim_symbol){GLIM_SYMBOL_TERM, maybe_integer, .term = term};
}

bool glim_symbol_is_known(glim_symbol symbol) {
    if (symbol.kind == GLIM_SYMBOL_FLAG) {
        return symbol.term->is.code == GLIM_CODE_CONSTANT;
    }
    return symbol.kind <= GLIM_SYMBOL_OUTER && symbol.kind != GLIM_SYMBOL_TERM;
}

bool glim_symbol_is_number(glim_symbol symbol) {
    return symbol.kind >= GLIM_SYMBOL_INTEGER && symbol.kind <= GLIM_SYMBOL_TERM;
}

bool glim_symbol_may_be_integer(glim_symbol symbol) {
    return symbol.kind == GLIM_SYMBOL_INTEGER || symbol.maybe_integer;
}

bool glim_symbol_is_outer(glim_symbol symbol, int type) {
    return symbol.kind == GLIM_SYMBOL_OUTER && symbol.type == type;
}

void glim_symbol_push(glim_job *job, glim_symbol symbol) {
    switch (symbol.kind) {
    case GLIM_SYMBOL_FLAG:
        lua_pushboolean(job->lua, symbol.term->is.constant != 0);
        break;
    case GLIM_SYMBOL_INTEGER:
        lua_pushinteger(job->lua, symbol.integer);
        break;
    case GLIM_SYMBOL_FLOAT:
        lua_pushnumber(job->lua, symbol.number);
        break;
    case GLIM_SYMBOL_OUTER:
        lua_rawgetp(job->lua, job->anchors, symbol.outer);
        break;
    default:
        lua_pushnil(job->lua);
    }
}

glim_symbol glim_symbol_pop(glim_job *job) {
    lua_State *lua = job->lua;
    const int type = lua_type(lua, -1);
    glim_symbol symbol = {GLIM_SYMBOL_NIL};
    if (type == LUA_TBOOLEAN) {
        symbol = glim_symbol_of_flag(job, lua_toboolean(lua, -1));
    } else if (lua_isinteger(lua, -1)) {
        symbol = glim_symbol_of_integer(lua_tointeger(lua, -1));
    } else if (type == LUA_TNUMBER) {
        symbol = (glim_symbol){GLIM_SYMBOL_FLOAT, .number = lua_tonumber(lua, -1)};
    } else if (type != LUA_TNIL) {
        symbol = (glim_symbol){GLIM_SYMBOL_OUTER, .type = (signed char)type,
                               .outer = lua_topointer(lua, -1),
                               .name = type == LUA_TSTRING ? lua_tostring(lua, -1) : NULL};
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, job->anchors, symbol.outer);
    }
    lua_pop(lua, 1);
    return symbol;
}

static bool identical(glim_symbol a, glim_symbol b) {
    if (a.kind != b.kind || a.maybe_integer != b.maybe_integer) {
        return false;
    }
    switch (a.kind) {
    case GLIM_SYMBOL_NIL:
        return true;
    case GLIM_SYMBOL_INTEGER:
        return a.integer == b.integer;
    case GLIM_SYMBOL_FLOAT:
        return a.number == b.number && signbit(a.number) == signbit(b.number);
    default:
        return a.outer == b.outer; /* Whichever pointer it is. */
    }
}

static int depth_of(glim_symbol symbol) {
    return symbol.kind == GLIM_SYMBOL_CHOICE ? symbol.choice->depth : 0;
}

glim_symbol glim_choose(glim_job *job, glim_term *test, glim_symbol yes, glim_symbol no) {
    glim_job_spend(job, 1);
    if (glim_is_constant(test, 0) || identical(yes, no)) {
        return no;
    }
    if (glim_is_constant(test, 1)) {
        return yes;
    }
    const bool maybe_integer = glim_symbol_may_be_integer(yes) || glim_symbol_may_be_integer(no);
    if (glim_symbol_is_number(yes) && glim_symbol_is_number(no)) {
        glim_term *first = glim_number_of(job, yes);
        glim_term *second = glim_number_of(job, no);
        return glim_symbol_of_term(glim_ternary(job, GLIM_CODE_CHOOSE, test, first, second),
                                   maybe_integer);
    }
    if (yes.kind == GLIM_SYMBOL_FLAG && no.kind == GLIM_SYMBOL_FLAG) {
        return glim_symbol_of_truth(glim_ternary(job, GLIM_CODE_CHOOSE, test, yes.term, no.term));
    }
    const int depth = 1 + (depth_of(yes) > depth_of(no) ? depth_of(yes) : depth_of(no));
    if (depth > MAX_CHOICE_DEPTH) {
        return (glim_symbol){GLIM_SYMBOL_UNKNOWN};
    }
    glim_choice *choice = glim_job_take(job, 1, sizeof *choice);
    *choice = (glim_choice){test, yes, no, depth};
    return (glim_symbol){GLIM_SYMBOL_CHOICE, maybe_integer, .choice = choice};
}

void glim_choose_each(glim_job *job, glim_term *test, const glim_symbols *yes, glim_symbols *no) {
    no->count = yes->count > no->count ? yes->count : no->count;
    for (int i = 0; i < no->count; i++) {
        no->items[i] = glim_choose(job, test, yes->items[i], no->items[i]);
    }
}

void glim_symbols_add(glim_job *job, glim_symbols *list, glim_symbol symbol) {
    if (list->count == GLIM_MAX_SYMBOLS) {
        glim_give_up(job, "a call has more than %d arguments or results; pass a table instead",
                     GLIM_MAX_SYMBOLS);
    }
    list->items[list->count++] = symbol;
}

glim_term *glim_truth_of(glim_job *job, glim_symbol symbol) {
    switch (symbol.kind) {
    case GLIM_SYMBOL_FLAG:
        return symbol.term;
    case GLIM_SYMBOL_CHOICE: {
        glim_term *yes = glim_truth_of(job, symbol.choice->yes);
        glim_term *no = glim_truth_of(job, symbol.choice->no);
        return glim_ternary(job, GLIM_CODE_CHOOSE, symbol.choice->test, yes, no);
    }
    case GLIM_SYMBOL_UNKNOWN:
        glim_give_up_on_size(job);
    default:
        return glim_constant(job, symbol.kind != GLIM_SYMBOL_NIL);
    }
}

glim_symbol glim_when_true(glim_job *job, glim_symbol symbol) {
    if (symbol.kind == GLIM_SYMBOL_FLAG) {
        return glim_symbol_of_flag(job, true);
    }
    if (symbol.kind != GLIM_SYMBOL_CHOICE) {
        return symbol;
    }
    const glim_choice *choice = symbol.choice;
    if (glim_is_constant(glim_truth_of(job, choice->yes), 0)) {
        return glim_when_true(job, choice->no);
    }
    const glim_symbol yes = glim_when_true(job, choice->yes);
    if (glim_is_constant(glim_truth_of(job, choice->no), 0)) {
        return yes;
    }
    return glim_choose(job, choice->test, yes, glim_when_true(job, choice->no));
}

const char *glim_symbol_type_name(glim_job *job, glim_symbol symbol) {
    static const char *const of_kind[] = {
        [GLIM_SYMBOL_NIL] = "nil",          [GLIM_SYMBOL_FLAG] = "boolean",
        [GLIM_SYMBOL_INTEGER] = "number",   [GLIM_SYMBOL_FLOAT] = "number",
        [GLIM_SYMBOL_TERM] = "number",      [GLIM_SYMBOL_TABLE] = "table",
        [GLIM_SYMBOL_CLOSURE] = "function", [GLIM_SYMBOL_UNKNOWN] = NULL};
    return symbol.kind == GLIM_SYMBOL_OUTER ? lua_typename(job->lua, symbol.type)
                                            : of_kind[symbol.kind];
}

void glim_give_up_on_symbol(glim_job *job, glim_symbol symbol, const char *wanted) {
    if (symbol.kind == GLIM_SYMBOL_UNKNOWN) {
        glim_give_up_on_size(job);
    }
    const char *type = glim_symbol_type_name(job, symbol);
    glim_give_up(job,
                 "a %s value can turn up where %s is needed; make it %s on every path, and keep "
                 "indices in range with %% or clamp",
                 type ? type : "changing", wanted, wanted);
}
