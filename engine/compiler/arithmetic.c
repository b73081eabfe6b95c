/* Lua's arithmetic and comparisons on symbols. Integers are held as doubles, which is the same for
 * as long as they stay below 2^53 and nothing is divided by zero. */
#include "engine/compiler/value.h"
#include "engine/compiler/watch.h"

#define LARGEST_EXACT 9007199254740991 /* 2^53 - 1 */

static _Noreturn void refuse_large_integer(glim_job *job) {
    glim_give_up(job, "an integer can pass 2^53, where it would wrap round or lose digits; keep it "
                      "small with %%, or make it a float with * 1.0");
}

glim_term *glim_number_of(glim_job *job, glim_symbol symbol) {
    glim_job_spend(job, 1);
    switch (symbol.kind) {
    case GLIM_SYMBOL_INTEGER:
        if (symbol.integer > LARGEST_EXACT || symbol.integer < -LARGEST_EXACT) {
            refuse_large_integer(job);
        }
        return glim_constant(job, (double)symbol.integer);
    case GLIM_SYMBOL_FLOAT:
        return glim_constant(job, symbol.number);
    case GLIM_SYMBOL_TERM:
        return symbol.term;
    case GLIM_SYMBOL_CHOICE: {
        glim_term *yes = glim_number_of(job, symbol.choice->yes);
        glim_term *no = glim_number_of(job, symbol.choice->no);
        return glim_ternary(job, GLIM_CODE_CHOOSE, symbol.choice->test, yes, no);
    }
    default: {
        glim_term *term = glim_signal_number(job, symbol);
        if (!term) {
            glim_give_up_on_symbol(job, symbol, "a number");
        }
        return term;
    }
    }
}

void glim_check_divisor(glim_job *job, const glim_term *divisor) {
    if (glim_range_has_zero(divisor->range)) {
        glim_give_up(job, "an integer can be divided by zero, which is an error; keep the divisor "
                          "above zero with max");
    }
}

glim_symbol glim_integer_result(glim_job *job, glim_term *term, bool maybe_integer) {
    if (maybe_integer && glim_range_has_zero(term->range)) {
        term = glim_by_constant(job, GLIM_CODE_ADD, term, 0); /* Turns -0 into 0. */
    }
    return glim_symbol_of_term(term, maybe_integer);
}

static glim_term *in_doubles(glim_job *job, int operation, glim_term *a, glim_term *b) {
    static const glim_code codes[] = {
        [LUA_OPADD] = GLIM_CODE_ADD,      [LUA_OPSUB] = GLIM_CODE_SUBTRACT,
        [LUA_OPMUL] = GLIM_CODE_MULTIPLY, [LUA_OPMOD] = GLIM_CODE_MODULO,
        [LUA_OPPOW] = GLIM_CODE_POW,      [LUA_OPDIV] = GLIM_CODE_DIVIDE};
    if (operation == LUA_OPUNM) {
        return glim_by_constant(job, GLIM_CODE_MULTIPLY, a, -1);
    }
    if (operation == LUA_OPIDIV) {
        return glim_unary(job, GLIM_CODE_FLOOR, glim_binary(job, GLIM_CODE_DIVIDE, a, b));
    }
    if (operation > LUA_OPIDIV) {
        glim_give_up(job, "bitwise operators compile only for constants; write a %% 8 for a & 7, "
                          "and a // 8 for a >> 3");
    }
    return glim_binary(job, codes[operation], a, b);
}

static bool is_constant_number(glim_symbol symbol) {
    return symbol.kind == GLIM_SYMBOL_INTEGER || symbol.kind == GLIM_SYMBOL_FLOAT;
}

glim_symbol glim_arithmetic(glim_job *job, int operation, glim_symbol a, glim_symbol b) {
    if (is_constant_number(a) && is_constant_number(b)) {
        glim_symbol_push(job, a);
        if (operation < LUA_OPUNM) {
            glim_symbol_push(job, b);
        }
        lua_arith(job->lua, operation);
        return glim_symbol_pop(job);
    }
    glim_term *left = glim_number_of(job, a);
    glim_term *right = glim_number_of(job, b);
    glim_term *result = in_doubles(job, operation, left, right);
    if (!glim_symbol_may_be_integer(a) || !glim_symbol_may_be_integer(b) ||
        operation == LUA_OPPOW || operation == LUA_OPDIV) {
        return glim_symbol_of_term(result, false);
    }
    if (operation == LUA_OPMOD || operation == LUA_OPIDIV) {
        glim_check_divisor(job, right);
    }
    if (operation != LUA_OPUNM && glim_range_reach(result->range) > LARGEST_EXACT) {
        refuse_large_integer(job);
    }
    return glim_integer_result(job, result, true);
}

static bool known_comparison(glim_job *job, int comparison, glim_symbol a, glim_symbol b) {
    glim_symbol_push(job, a);
    glim_symbol_push(job, b);
    const bool holds = lua_compare(job->lua, -2, -1, comparison);
    lua_pop(job->lua, 2);
    return holds;
}

static bool is_object(glim_symbol symbol) {
    return symbol.kind == GLIM_SYMBOL_TABLE || glim_symbol_is_outer(symbol, LUA_TTABLE) ||
           glim_symbol_is_outer(symbol, LUA_TUSERDATA);
}

static bool has_metatable(glim_job *job, glim_symbol symbol) {
    return symbol.kind == GLIM_SYMBOL_OUTER &&
           glim_watch_metatable(job, symbol).kind != GLIM_SYMBOL_NIL;
}

static glim_term *equality(glim_job *job, glim_symbol a, glim_symbol b) {
    if (a.kind == GLIM_SYMBOL_UNKNOWN || b.kind == GLIM_SYMBOL_UNKNOWN) {
        glim_give_up_on_size(job);
    }
    if (a.kind == GLIM_SYMBOL_CHOICE) {
        glim_term *yes = equality(job, a.choice->yes, b);
        glim_term *no = equality(job, a.choice->no, b);
        return glim_ternary(job, GLIM_CODE_CHOOSE, a.choice->test, yes, no);
    }
    if (b.kind == GLIM_SYMBOL_CHOICE) {
        return equality(job, b, a);
    }
    if (is_object(a) && is_object(b) && (has_metatable(job, a) || has_metatable(job, b))) {
        glim_give_up(job, "== compares values that have a metatable; compare numbers, such as "
                          "their .value");
    }
    if (glim_symbol_is_known(a) && glim_symbol_is_known(b)) {
        return glim_constant(job, known_comparison(job, LUA_OPEQ, a, b));
    }
    if (glim_symbol_is_number(a) && glim_symbol_is_number(b)) {
        glim_term *left = glim_number_of(job, a);
        return glim_binary(job, GLIM_CODE_EQUAL, left, glim_number_of(job, b));
    }
    if (a.kind == GLIM_SYMBOL_FLAG && b.kind == GLIM_SYMBOL_FLAG) {
        return glim_binary(job, GLIM_CODE_EQUAL, a.term, b.term);
    }
    return glim_constant(job, a.kind == b.kind && a.outer == b.outer);
}

glim_term *glim_compare(glim_job *job, int comparison, glim_symbol a, glim_symbol b) {
    if (comparison == LUA_OPEQ) {
        return equality(job, a, b);
    }
    if (is_constant_number(a) && is_constant_number(b)) {
        return glim_constant(job, known_comparison(job, comparison, a, b));
    }
    glim_term *left = glim_number_of(job, a);
    return glim_binary(job, comparison == LUA_OPLT ? GLIM_CODE_LESS : GLIM_CODE_AT_MOST, left,
                       glim_number_of(job, b));
}
