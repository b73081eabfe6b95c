/* Symbols: what the compiler holds in place of Lua's values, and Lua's operators on them. Each
 * function gives what Lua would for every LED and time, or refuses: also if Lua might raise an
 * error, be it only for one of them. */
#ifndef GLIM_COMPILER_VALUE_H
#define GLIM_COMPILER_VALUE_H

#include "engine/compiler/graph.h"

typedef enum glim_symbol_kind {
    GLIM_SYMBOL_NIL,
    GLIM_SYMBOL_FLAG,    /* .term, which is 0 or 1 */
    GLIM_SYMBOL_INTEGER, /* .integer, a constant */
    GLIM_SYMBOL_FLOAT,   /* .number, a constant */
    GLIM_SYMBOL_TERM,    /* .term, a number that varies */
    GLIM_SYMBOL_OUTER,   /* .outer, the address of a string, table, function or userdata */
    GLIM_SYMBOL_TABLE,   /* .table, made inside the shader */
    GLIM_SYMBOL_CLOSURE, /* .closure, made inside the shader */
    GLIM_SYMBOL_CHOICE,  /* .choice, one of two that are not both numbers or both flags */
    GLIM_SYMBOL_UNKNOWN  /* Too many choices to follow. It must not be used. */
} glim_symbol_kind;

typedef struct glim_symbol {
    glim_symbol_kind kind;
    bool maybe_integer; /* For a term or a choice: Lua may hold it as an integer. */
    signed char type;   /* For an outer value: LUA_TSTRING and so on. */
    union {
        glim_term *term;
        lua_Integer integer;
        double number;
        const void *outer;
        struct glim_table *table;
        struct glim_closure *closure;
        const struct glim_choice *choice;
    };
    const char *name; /* A string's text; or the name that the value was found by, or NULL. */
} glim_symbol;

typedef struct glim_choice {
    glim_term *test;
    glim_symbol yes, no;
    int depth;
} glim_choice;

/* The most arguments or results of one call. */
#define GLIM_MAX_SYMBOLS 16

typedef struct glim_symbols {
    glim_symbol items[GLIM_MAX_SYMBOLS]; /* Those beyond the count are nil. */
    int count;
} glim_symbols;

/* ---- value.c ---- */

glim_symbol glim_symbol_of_flag(glim_job *job, bool flag);
glim_symbol glim_symbol_of_truth(glim_term *truth);
glim_symbol glim_symbol_of_integer(lua_Integer integer);
glim_symbol glim_symbol_of_term(glim_term *term, bool maybe_integer);

/* Whether there is one Lua value that it always is. Only such a symbol can be pushed. */
bool glim_symbol_is_known(glim_symbol symbol);
bool glim_symbol_is_number(glim_symbol symbol);
bool glim_symbol_may_be_integer(glim_symbol symbol);
bool glim_symbol_is_outer(glim_symbol symbol, int type);
void glim_symbol_push(glim_job *job, glim_symbol symbol);
glim_symbol glim_symbol_pop(glim_job *job);

glim_symbol glim_choose(glim_job *job, glim_term *test, glim_symbol yes, glim_symbol no);
void glim_choose_each(glim_job *job, glim_term *test, const glim_symbols *yes, glim_symbols *no);
void glim_symbols_add(glim_job *job, glim_symbols *list, glim_symbol symbol);

/* 0 where it is nil or false, and otherwise 1. */
glim_term *glim_truth_of(glim_job *job, glim_symbol symbol);

/* What is left of a symbol once it has been found to be true. */
glim_symbol glim_when_true(glim_job *job, glim_symbol symbol);

/* What Lua's `type` gives, or NULL if that may vary. */
const char *glim_symbol_type_name(glim_job *job, glim_symbol symbol);

/* Refuses, saying that something else was wanted. */
_Noreturn void glim_give_up_on_symbol(glim_job *job, glim_symbol symbol, const char *wanted);

/* ---- arithmetic.c ---- */

/* Takes a number, or a parameter or the like that stands for one. */
glim_term *glim_number_of(glim_job *job, glim_symbol symbol);

/* `operation` is LUA_OPADD or the like. One with a single operand is given it twice. */
glim_symbol glim_arithmetic(glim_job *job, int operation, glim_symbol a, glim_symbol b);

/* `comparison` is LUA_OPEQ, LUA_OPLT or LUA_OPLE. */
glim_term *glim_compare(glim_job *job, int comparison, glim_symbol a, glim_symbol b);

/* Refuses unless it is safe to divide an integer by this. */
void glim_check_divisor(glim_job *job, const glim_term *divisor);

/* The result of an operation that Lua may have done in integers. */
glim_symbol glim_integer_result(glim_job *job, glim_term *term, bool maybe_integer);

/* ---- tables.c ---- `when` is the condition on which the instruction runs at all. */

glim_symbol glim_table_new(glim_job *job, glim_term *when);
glim_symbol glim_table_get(glim_job *job, glim_symbol table, glim_symbol key);
void glim_table_set(glim_job *job, glim_symbol table, glim_symbol key, glim_symbol value,
                    glim_term *when);
glim_symbol glim_table_length(glim_job *job, glim_symbol table);

/* The item at an index that is a whole number from `low` to `high`, as a tree of choices. */
glim_symbol glim_table_search(glim_job *job, glim_symbol table, glim_term *index, lua_Integer low,
                              lua_Integer high);

/* ---- signals.c ---- for parameters, live values and keyframes. */

/* Returns NULL unless the symbol is such a thing and stands for a number. */
glim_term *glim_signal_number(glim_job *job, glim_symbol symbol);
glim_symbol glim_signal_field(glim_job *job, glim_symbol symbol, glim_symbol key);

#endif
