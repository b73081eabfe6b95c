/* C's constant expressions. Integers are held in doubles, which is exact within the limit below. */
#include <math.h>
#include <stdlib.h>

#include "engine/core/effect.h"
#include "engine/import/c.h"

#define MAX_MAGNITUDE 0x1p52

/* NaN stands for what is unknown or has no value, such as 1 / 0, and does no harm on a side that is
 * not used. */
typedef struct number {
    double value;
    bool is_real;
} number;

typedef struct parser {
    glim_c_span span;
    size_t at;
    int depth;
    bool malformed;
} parser;

/* clang-format off */
typedef enum operation {
    OR, AND, BIT_OR, BIT_XOR, BIT_AND, EQUAL, UNEQUAL, LESS, MORE, AT_MOST, AT_LEAST,
    SHIFT_LEFT, SHIFT_RIGHT, ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER
} operation;

static const struct {
    const char *sign;
    int binding;
} operators[] = {
    {"||", 1}, {"&&", 2}, {"|", 3}, {"^", 4}, {"&", 5}, {"==", 6}, {"!=", 6}, {"<", 7}, {">", 7},
    {"<=", 7}, {">=", 7}, {"<<", 8}, {">>", 8}, {"+", 9}, {"-", 9}, {"*", 10}, {"/", 10}, {"%", 10},
};
/* clang-format on */

void glim_c_set_constant(glim_c_word *word, long long value) {
    word->is_constant = true;
    word->value = (double)value;
}

static bool is_usable(double value) { return fabs(value) <= MAX_MAGNITUDE; }

static bool accept(parser *input, const char *text) {
    const bool found = glim_c_is(input->span, input->at, text);
    input->at += found;
    return found;
}

static number parse_literal(const char *text) {
    const bool is_binary = text[0] == '0' && (text[1] == 'b' || text[1] == 'B');
    char *end;
    const double whole = (double)strtoull(is_binary ? text + 2 : text, &end, is_binary ? 2 : 0);
    if (!end[strspn(end, "uUlL")]) {
        return (number){whole};
    }
    const double real = strtod(text, &end);
    return (number){strpbrk(text, ".eE") && !end[strspn(end, "fFlL")] ? real : (double)NAN, true};
}

static double apply_to_integers(operation kind, long long a, long long b) {
    switch (kind) {
    case BIT_OR:
        return (double)(a | b);
    case BIT_XOR:
        return (double)(a ^ b);
    case BIT_AND:
        return (double)(a & b);
    case REMAINDER:
        return b ? (double)(a % b) : (double)NAN;
    default:
        return b < 0 || b > 63 ? (double)NAN
                               : floor(ldexp((double)a, (int)(kind == SHIFT_LEFT ? b : -b)));
    }
}

static number apply(operation kind, number left, number right) {
    const double a = left.value;
    const double b = right.value;
    const bool is_real = left.is_real || right.is_real;
    if ((kind == OR && (fabs(a) > 0 || fabs(b) > 0)) || (kind == AND && (a == 0 || b == 0))) {
        return (number){kind == OR};
    }
    if (!is_usable(a) || !is_usable(b) || (kind == DIVIDE && b == 0)) {
        return (number){(double)NAN};
    }
    switch (kind) {
    case OR:
    case AND:
        return (number){kind == AND};
    case EQUAL:
    case UNEQUAL:
        return (number){(a == b) == (kind == EQUAL)};
    case LESS:
    case AT_LEAST:
        return (number){(a < b) == (kind == LESS)};
    case MORE:
    case AT_MOST:
        return (number){(a > b) == (kind == MORE)};
    case ADD:
        return (number){a + b, is_real};
    case SUBTRACT:
        return (number){a - b, is_real};
    case MULTIPLY:
        return (number){a * b, is_real};
    case DIVIDE:
        return (number){is_real ? a / b : trunc(a / b), is_real};
    default:
        return (number){is_real ? (double)NAN
                                : apply_to_integers(kind, (long long)a, (long long)b)};
    }
}

static number parse_choice(parser *input);
static number parse_operand(parser *input);

/* A cast, or an expression in brackets. */
static number parse_bracket(parser *input) {
    static const struct {
        const char *name;
        double mask; /* 0 keeps every bit, and -1 the fraction too. */
    } types[] = {{"uint8_t", 0xff}, {"uint16_t", 0xffff}, {"int"}, {"float", -1}, {"double", -1}};
    for (size_t i = 0; i < GLIM_COUNT(types); i++) {
        if (accept(input, types[i].name)) {
            input->malformed |= !accept(input, ")");
            const double value = parse_operand(input).value;
            const number cast = {types[i].mask < 0 ? value : trunc(value), types[i].mask < 0};
            return types[i].mask > 0 ? apply(BIT_AND, cast, (number){types[i].mask}) : cast;
        }
    }
    const number inner = parse_choice(input);
    input->malformed |= !accept(input, ")");
    return inner;
}

static number parse_operand(parser *input) {
    number result = {(double)NAN};
    if (input->malformed || input->at == input->span.count || input->depth >= GLIM_C_MAX_DEPTH) {
        input->malformed = true;
        return result;
    }
    const glim_c_token *token = &input->span.tokens[input->at];
    input->depth++;
    if (accept(input, "(")) {
        result = parse_bracket(input);
    } else if (accept(input, "+")) {
        result = parse_operand(input);
    } else if (accept(input, "-")) {
        result = apply(SUBTRACT, (number){0}, parse_operand(input));
    } else if (accept(input, "!")) {
        result = apply(EQUAL, (number){0}, parse_operand(input));
    } else if (accept(input, "~")) {
        result = apply(BIT_XOR, (number){-1}, parse_operand(input));
    } else if (token->kind == GLIM_C_UNKNOWN) {
        input->at++;
    } else if (token->kind == GLIM_C_NUMBER || token->word->is_constant) {
        result = token->kind == GLIM_C_NUMBER ? parse_literal(token->word->text)
                                              : (number){token->word->value};
        input->at++;
    } else {
        input->malformed = true;
    }
    input->depth--;
    return result;
}

static number parse_binary(parser *input, int least_binding) {
    number left = parse_operand(input);
    for (size_t i = 0; i < GLIM_COUNT(operators);) {
        if (operators[i].binding >= least_binding && accept(input, operators[i].sign)) {
            left = apply((operation)i, left, parse_binary(input, operators[i].binding + 1));
            i = 0;
        } else {
            i++;
        }
    }
    return left;
}

static number parse_choice(parser *input) {
    const number test = parse_binary(input, 1);
    if (input->malformed || !accept(input, "?")) {
        return test;
    }
    input->depth++;
    const number yes = parse_choice(input);
    input->malformed |= !accept(input, ":");
    const number no = parse_choice(input);
    input->depth--;
    return (number){!is_usable(test.value) ? test.value
                    : test.value != 0      ? yes.value
                                           : no.value,
                    yes.is_real || no.is_real};
}

bool glim_c_evaluate(glim_c_span span, long long *value) {
    parser input = {span};
    const double result = parse_choice(&input).value;
    if (input.malformed || input.at != span.count || !is_usable(result)) {
        return false;
    }
    *value = (long long)result;
    return true;
}
