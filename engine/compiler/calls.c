/* Calls. A Lua function is followed into; one written in C must be known to the compiler. */
#include "engine/compiler/flow.h"
#include "engine/compiler/functions.h"
#include "engine/lua/script_parts.h"

#include <string.h>

enum { MAX_CALL_DEPTH = 64 };

/* Their addresses are the keys, in the registry, of two tables whose keys are C functions. The
 * first gives a glim_function, and the second a library_function. */
static const char functions_key, library_key;

typedef void follower(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                      glim_symbols *results);

typedef struct library_function {
    const char *table, *name;
    follower *follow;
} library_function;

static void declare(lua_State *lua, const char *key, const void *facts) {
    if (lua_rawgetp(lua, LUA_REGISTRYINDEX, key) == LUA_TNIL) {
        lua_newtable(lua);
        lua_replace(lua, -2);
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, key);
    }
    lua_pushvalue(lua, -2);
    lua_pushlightuserdata(lua, (void *)facts);
    lua_rawset(lua, -3);
    lua_pop(lua, 1);
}

static const void *facts_about(glim_job *job, const char *key, glim_symbol function) {
    lua_rawgetp(job->lua, LUA_REGISTRYINDEX, key);
    glim_symbol_push(job, function);
    lua_rawget(job->lua, -2);
    const void *facts = lua_touserdata(job->lua, -1);
    lua_pop(job->lua, 2);
    return facts;
}

static _Noreturn void refuse_call(glim_job *job, glim_symbol function) {
    const char *name = function.name ? function.name : "a function";
    if (strcmp(name, "random") == 0) {
        glim_give_up(job,
                     "random gives another number at each call; use cell_noise(x * 99, y * 99, "
                     "t * 60), which gives one for each place and time");
    }
    glim_give_up(job,
                 "the compiler cannot follow this call of %s; make it before the shader, or "
                 "write it with arithmetic and the shader functions",
                 name);
}

/* A table's items may change, so a table is not plain. */
static bool all_plain(const glim_symbols *arguments) {
    for (int i = 0; i < arguments->count; i++) {
        const glim_symbol argument = arguments->items[i];
        if (!glim_symbol_is_known(argument) ||
            (argument.kind == GLIM_SYMBOL_OUTER && argument.type != LUA_TSTRING)) {
            return false;
        }
    }
    return true;
}

/* For a function whose results depend on its arguments alone. */
static void call_now(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                     glim_symbols *results) {
    if (!all_plain(arguments)) {
        refuse_call(job, function);
    }
    const int base = lua_gettop(job->lua);
    glim_job_spend(job, 10);
    glim_symbol_push(job, function);
    for (int i = 0; i < arguments->count; i++) {
        glim_symbol_push(job, arguments->items[i]);
    }
    lua_call(job->lua, arguments->count, LUA_MULTRET);
    for (int i = base + 1; i <= lua_gettop(job->lua); i++) {
        lua_pushvalue(job->lua, i);
        glim_symbols_add(job, results, glim_symbol_pop(job));
    }
    lua_settop(job->lua, base);
}

static void follow_type(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                        glim_symbols *results) {
    const char *name = glim_symbol_type_name(job, arguments->items[0]);
    if (arguments->count == 0 || !name) {
        refuse_call(job, function);
    }
    lua_pushstring(job->lua, name);
    glim_symbols_add(job, results, glim_symbol_pop(job));
}

static void follow_unpack(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                          glim_symbols *results) {
    const glim_symbol length = glim_table_length(job, arguments->items[0]);
    if (arguments->count != 1 || length.kind != GLIM_SYMBOL_INTEGER) {
        refuse_call(job, function);
    }
    for (lua_Integer i = 1; i <= length.integer; i++) {
        glim_symbols_add(job, results,
                         glim_table_get(job, arguments->items[0], glim_symbol_of_integer(i)));
    }
}

/* The function that ipairs returns. */
static void follow_next_item(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                             glim_symbols *results) {
    static const glim_symbol nil;
    if (arguments->items[1].kind != GLIM_SYMBOL_INTEGER) {
        refuse_call(job, function);
    }
    const glim_symbol index =
        glim_arithmetic(job, LUA_OPADD, arguments->items[1], glim_symbol_of_integer(1));
    const glim_symbol item = glim_table_get(job, arguments->items[0], index);
    glim_term *ended = glim_compare(job, LUA_OPEQ, item, nil);
    if (ended->is.code != GLIM_CODE_CONSTANT) {
        refuse_call(job, function);
    }
    *results = (glim_symbols){{glim_choose(job, ended, nil, index), item},
                              glim_is_constant(ended, 1) ? 1 : 2};
}

static void follow_ipairs(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                          glim_symbols *results) {
    call_now(job, function, &(glim_symbols){.count = 1}, results);
    results->items[0].name = function.name;
    results->items[1] = arguments->items[0];
}

void glim_declare_function(lua_State *lua, const glim_function *function) {
    declare(lua, &functions_key, function);
}

void glim_declare_library(lua_State *lua) {
    static const library_function next_item = {.follow = follow_next_item};
    static const library_function library[] = {
        {"_G", "type", follow_type},     {"_G", "ipairs", follow_ipairs},
        {"_G", "tonumber", call_now},    {"_G", "gradient", call_now},
        {"math", "tointeger", call_now}, {"table", "unpack", follow_unpack}};
    const int top = lua_gettop(lua);
    for (size_t i = 0; i < GLIM_COUNT(library); i++, lua_settop(lua, top)) {
        lua_getglobal(lua, library[i].table);
        lua_getfield(lua, -1, library[i].name);
        declare(lua, &library_key, &library[i]);
    }
    lua_getglobal(lua, "ipairs");
    lua_pushnil(lua);
    lua_call(lua, 1, 1);
    declare(lua, &library_key, &next_item);
    lua_pop(lua, 1);
}

static void add_color(glim_job *job, glim_term *color, glim_symbols *results) {
    for (int part = 0; part < 3; part++) {
        glim_symbols_add(job, results, glim_symbol_of_term(glim_part(job, color, part), false));
    }
}

static glim_symbol extreme(glim_job *job, glim_code code, const glim_symbols *arguments) {
    glim_term *best = glim_number_of(job, arguments->items[0]);
    bool maybe_integer = false;
    for (int i = 0; i < arguments->count; i++) {
        best = i ? glim_binary(job, code, best, glim_number_of(job, arguments->items[i])) : best;
        maybe_integer |= glim_symbol_may_be_integer(arguments->items[i]);
    }
    return glim_symbol_of_term(best, maybe_integer);
}

/* 0 is false to choose, as well as nil and false. */
static glim_term *test_of(glim_job *job, glim_symbol test) {
    if (test.kind == GLIM_SYMBOL_CHOICE) {
        glim_term *yes = test_of(job, test.choice->yes);
        return glim_ternary(job, GLIM_CODE_CHOOSE, test.choice->test, yes,
                            test_of(job, test.choice->no));
    }
    return test.kind <= GLIM_SYMBOL_FLAG ? glim_truth_of(job, test) : glim_number_of(job, test);
}

static void expand(glim_job *job, const glim_function *function, const glim_symbols *arguments,
                   glim_symbols *results) {
    glim_term *from[GLIM_MAX_ARGUMENTS] = {0};
    bool integers = function->integers != GLIM_INTEGERS_NEVER;
    for (int i = 0; i < function->most; i++) {
        const glim_symbol given = arguments->items[i];
        if (given.kind == GLIM_SYMBOL_NIL && i >= function->least) {
            from[i] = glim_constant(job, function->defaults[i]);
        } else {
            from[i] = i == 0 && function->tests ? test_of(job, given) : glim_number_of(job, given);
        }
        integers &= function->integers == GLIM_INTEGERS_ALWAYS || glim_symbol_may_be_integer(given);
    }
    if (integers && function->most == 2) {
        glim_check_divisor(job, from[1]);
    }
    glim_term *term = function->expand
                          ? function->expand(job, from)
                          : glim_ternary(job, function->code, from[0], from[1], from[2]);
    if (function->code != GLIM_CODE_HSV) {
        glim_symbols_add(job, results, glim_integer_result(job, term, integers));
        return;
    }
    add_color(job, term, results);
    if (arguments->count > 3) {
        glim_symbols_add(job, results, arguments->items[3]);
    }
}

static void call_c(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                   glim_symbols *results) {
    const library_function *library = facts_about(job, &library_key, function);
    const glim_function *facts = facts_about(job, &functions_key, function);
    if (library) {
        library->follow(job, function, arguments, results);
    } else if (!facts) {
        refuse_call(job, function);
    } else if (all_plain(arguments)) {
        call_now(job, function, arguments, results);
    } else if (facts->integers == GLIM_INTEGERS_FROM_ANY) {
        glim_symbols_add(job, results, extreme(job, facts->code, arguments));
    } else {
        expand(job, facts, arguments, results);
    }
}

static const glim_closure *closure_of(glim_job *job, glim_symbol function) {
    glim_closure *closure = glim_job_take(job, 1, sizeof *closure);
    closure->prototype = glim_prototype_of(job, function);
    const size_t count = (size_t)closure->prototype->capture_count;
    glim_cell *cells = glim_job_take(job, count, sizeof *cells);
    closure->cells = glim_job_take(job, count, sizeof(glim_cell *));
    for (size_t i = 0; i < count; i++) {
        cells[i] = (glim_cell){.function = function, .index = (int)i};
        closure->cells[i] = &cells[i];
    }
    return closure;
}

static void call_lua(glim_job *job, const glim_closure *closure, const glim_symbols *arguments,
                     glim_term *when, glim_symbols *results) {
    const glim_site caller = job->site;
    if (++job->call_depth > MAX_CALL_DEPTH) {
        glim_give_up(job,
                     "calls nest more than %d deep; turn the recursion into a loop with a "
                     "constant count",
                     MAX_CALL_DEPTH);
    }
    glim_execute(job, closure, arguments, when, results);
    if (--job->call_depth > 0) {
        job->site = caller;
    }
}

static void call_outer(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                       glim_term *when, glim_symbols *results) {
    glim_symbol_push(job, function);
    const bool in_c = lua_iscfunction(job->lua, -1);
    const glim_palette *palette = glim_lua_to_palette(job->lua, -1);
    lua_pop(job->lua, 1);
    if (palette) {
        const glim_makeup color = {GLIM_CODE_PALETTE,
                                   .from = {glim_number_of(job, arguments->items[0])},
                                   .palette = palette};
        add_color(job, glim_term_of(job, color), results);
    } else if (in_c) {
        call_c(job, function, arguments, results);
    } else if (function.type == LUA_TFUNCTION) {
        call_lua(job, closure_of(job, function), arguments, when, results);
    } else {
        refuse_call(job, function);
    }
}

void glim_call_symbol(glim_job *job, glim_symbol function, const glim_symbols *arguments,
                      glim_term *when, glim_symbols *results) {
    if (function.kind == GLIM_SYMBOL_CHOICE) {
        const glim_choice *choice = function.choice;
        glim_symbols yes = {0};
        glim_call_symbol(job, choice->yes, arguments, glim_and(job, when, choice->test), &yes);
        glim_call_symbol(job, choice->no, arguments,
                         glim_and(job, when, glim_not(job, choice->test)), results);
        glim_choose_each(job, choice->test, &yes, results);
    } else if (function.kind == GLIM_SYMBOL_CLOSURE) {
        call_lua(job, function.closure, arguments, when, results);
    } else if (function.kind == GLIM_SYMBOL_OUTER) {
        call_outer(job, function, arguments, when, results);
    } else {
        glim_give_up_on_symbol(job, function, "a function");
    }
}
