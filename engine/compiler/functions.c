#include "engine/compiler/functions.h"

#include "engine/shader/precise.h"

#include <math.h>

/* Shorthand within an expansion. Each term's arguments are made in turn, never two in one call, so
 * that programs do not depend on the order in which a C compiler evaluates them. */
#define EXPANSION(name) static glim_term *name##_terms(glim_job *job, glim_term *const *from)
#define OF(code, a) glim_unary(job, GLIM_CODE_##code, a)
#define PAIR(code, a, b) glim_binary(job, GLIM_CODE_##code, a, b)
#define BY(code, a, constant) glim_by_constant(job, GLIM_CODE_##code, a, constant)

static glim_term *one_less(glim_job *job, glim_term *a) {
    return PAIR(SUBTRACT, glim_constant(job, 1), a);
}

/* ---- Lua's own ---- */

EXPANSION(ceil) { return BY(MULTIPLY, OF(FLOOR, BY(MULTIPLY, from[0], -1)), -1); }
EXPANSION(deg) { return BY(MULTIPLY, from[0], 180 / M_PI); }
EXPANSION(rad) { return BY(MULTIPLY, from[0], M_PI / 180); }

EXPANSION(tan) {
    glim_term *sine = OF(SIN, from[0]);
    return PAIR(DIVIDE, sine, OF(COS, from[0]));
}

static glim_term *other_side(glim_job *job, glim_term *side) {
    glim_term *less = one_less(job, side);
    return OF(SQRT, PAIR(MULTIPLY, less, BY(ADD, side, 1)));
}

EXPANSION(asin) { return PAIR(ATAN, from[0], other_side(job, from[0])); }
EXPANSION(acos) { return PAIR(ATAN, other_side(job, from[0]), from[0]); }

EXPANSION(log) {
    glim_term *natural = OF(LOG, from[0]);
    return PAIR(DIVIDE, natural, OF(LOG, from[1]));
}

EXPANSION(fmod) {
    glim_term *divisor = OF(ABS, from[1]);
    if (from[0]->range.low >= 0) {
        return PAIR(MODULO, from[0], divisor);
    }
    glim_term *rest = PAIR(MODULO, OF(ABS, from[0]), divisor);
    glim_term *negative = BY(LESS, from[0], 0);
    return glim_ternary(job, GLIM_CODE_CHOOSE, negative, BY(MULTIPLY, rest, -1), rest);
}

/* ---- glim's own ---- */

static double step_value(const double *from) { return from[0] <= from[1]; }
EXPANSION(step) { return PAIR(AT_MOST, from[0], from[1]); }

static double greater_value(const double *from) { return from[0] > from[1]; }
EXPANSION(greater) { return PAIR(LESS, from[1], from[0]); }

static double between_value(const double *from) { return from[1] <= from[0] && from[0] <= from[2]; }
EXPANSION(between) {
    glim_term *above = PAIR(AT_MOST, from[1], from[0]);
    return PAIR(MULTIPLY, above, PAIR(AT_MOST, from[0], from[2]));
}

static double sign_value(const double *from) { return (from[0] > 0) - (from[0] < 0); }
EXPANSION(sign) {
    glim_term *positive = PAIR(LESS, glim_constant(job, 0), from[0]);
    return PAIR(SUBTRACT, positive, BY(LESS, from[0], 0));
}

static double round_value(const double *from) { return floor(from[0] + 0.5); }
EXPANSION(round) { return OF(FLOOR, BY(ADD, from[0], 0.5)); }

static double length_value(const double *from) {
    return sqrt(from[0] * from[0] + from[1] * from[1]);
}
EXPANSION(length) {
    glim_term *first = PAIR(MULTIPLY, from[0], from[0]);
    return OF(SQRT, PAIR(ADD, first, PAIR(MULTIPLY, from[1], from[1])));
}

static double distance_value(const double *from) {
    return length_value((const double[]){from[0] - from[2], from[1] - from[3]});
}
EXPANSION(distance) {
    glim_term *across = PAIR(SUBTRACT, from[0], from[2]);
    return length_terms(job, (glim_term *const[]){across, PAIR(SUBTRACT, from[1], from[3])});
}

static double remap_value(const double *from) {
    return from[3] + (from[4] - from[3]) * ((from[0] - from[1]) / (from[2] - from[1]));
}
EXPANSION(remap) {
    glim_term *offset = PAIR(SUBTRACT, from[0], from[1]);
    glim_term *share = PAIR(DIVIDE, offset, PAIR(SUBTRACT, from[2], from[1]));
    return glim_ternary(job, GLIM_CODE_MIX, from[3], from[4], share);
}

static double wave_value(const double *from) { return sin(from[0] * (2 * M_PI)) * 0.5 + 0.5; }
EXPANSION(wave) {
    return BY(ADD, BY(MULTIPLY, OF(SIN, BY(MULTIPLY, from[0], 2 * M_PI)), 0.5), 0.5);
}

static double triangle_value(const double *from) {
    return 1 - fabs((from[0] - floor(from[0])) * 2 - 1);
}
EXPANSION(triangle) {
    return one_less(job, OF(ABS, BY(SUBTRACT, BY(MULTIPLY, OF(FRACT, from[0]), 2), 1)));
}

static double square_value(const double *from) { return from[0] - floor(from[0]) < from[1]; }
EXPANSION(square) { return PAIR(LESS, OF(FRACT, from[0]), from[1]); }

static double cell_noise_value(const double *from) {
    return glim_precise_noise((const double[]){floor(from[0]), floor(from[1]), floor(from[2])});
}
EXPANSION(cell_noise) {
    glim_term *column = OF(FLOOR, from[0]);
    glim_term *row = OF(FLOOR, from[1]);
    return glim_ternary(job, GLIM_CODE_NOISE, column, row, OF(FLOOR, from[2]));
}

#define OWN(name, least, most)                                                                     \
#name, GLIM_HOME_GLOBAL, least, most, .expand = name##_terms, .compute = name##_value

const glim_function glim_functions[] = {
    {"abs", GLIM_HOME_BOTH, 1, 1, GLIM_CODE_ABS, .integers = GLIM_INTEGERS_FROM_ALL},
    {"floor", GLIM_HOME_BOTH, 1, 1, GLIM_CODE_FLOOR, .integers = GLIM_INTEGERS_ALWAYS},
    {"ceil", GLIM_HOME_BOTH, 1, 1, .expand = ceil_terms, .integers = GLIM_INTEGERS_ALWAYS},
    {"min", GLIM_HOME_BOTH, 1, 2, GLIM_CODE_MIN, .integers = GLIM_INTEGERS_FROM_ANY},
    {"max", GLIM_HOME_BOTH, 1, 2, GLIM_CODE_MAX, .integers = GLIM_INTEGERS_FROM_ANY},
    {"sqrt", GLIM_HOME_BOTH, 1, 1, GLIM_CODE_SQRT},
    {"exp", GLIM_HOME_BOTH, 1, 1, GLIM_CODE_EXP},
    {"log", GLIM_HOME_BOTH, 1, 2, .expand = log_terms, .defaults = {0, M_E}},
    {"sin", GLIM_HOME_BOTH, 1, 1, GLIM_CODE_SIN},
    {"cos", GLIM_HOME_BOTH, 1, 1, GLIM_CODE_COS},
    {"tan", GLIM_HOME_BOTH, 1, 1, .expand = tan_terms},
    {"asin", GLIM_HOME_BOTH, 1, 1, .expand = asin_terms},
    {"acos", GLIM_HOME_BOTH, 1, 1, .expand = acos_terms},
    {"atan", GLIM_HOME_BOTH, 1, 2, GLIM_CODE_ATAN, .defaults = {0, 1}},
    {"deg", GLIM_HOME_MATH, 1, 1, .expand = deg_terms},
    {"rad", GLIM_HOME_MATH, 1, 1, .expand = rad_terms},
    {"fmod", GLIM_HOME_MATH, 2, 2, .expand = fmod_terms, .integers = GLIM_INTEGERS_FROM_ALL},
    /* These two are there if Lua was built to be compatible with 5.3, as Debian's is. */
    {"pow", GLIM_HOME_MATH, 2, 2, GLIM_CODE_POW},
    {"atan2", GLIM_HOME_MATH, 1, 2, GLIM_CODE_ATAN, .defaults = {0, 1}},

    {"pow", GLIM_HOME_GLOBAL, 2, 2, GLIM_CODE_POW},
    {"atan2", GLIM_HOME_GLOBAL, 2, 2, GLIM_CODE_ATAN},
    {"mod", GLIM_HOME_GLOBAL, 2, 2, GLIM_CODE_MODULO},
    {"fract", GLIM_HOME_GLOBAL, 1, 1, GLIM_CODE_FRACT},
    {"clamp", GLIM_HOME_GLOBAL, 1, 3, GLIM_CODE_CLAMP, .defaults = {0, 0, 1}},
    {"mix", GLIM_HOME_GLOBAL, 3, 3, GLIM_CODE_MIX},
    {"smoothstep", GLIM_HOME_GLOBAL, 3, 3, GLIM_CODE_SMOOTHSTEP},
    {"less", GLIM_HOME_GLOBAL, 2, 2, GLIM_CODE_LESS},
    {"equal", GLIM_HOME_GLOBAL, 2, 2, GLIM_CODE_EQUAL},
    {"choose", GLIM_HOME_GLOBAL, 3, 3, GLIM_CODE_CHOOSE, .tests = true},
    {"noise", GLIM_HOME_GLOBAL, 1, 3, GLIM_CODE_NOISE},
    {"hsv", GLIM_HOME_GLOBAL, 1, 3, GLIM_CODE_HSV, .defaults = {0, 1, 1}},
    {OWN(step, 2, 2)},
    {OWN(greater, 2, 2)},
    {OWN(between, 3, 3)},
    {OWN(sign, 1, 1)},
    {OWN(round, 1, 1)},
    {OWN(length, 2, 2)},
    {OWN(distance, 4, 4)},
    {OWN(remap, 3, 5), .defaults = {0, 0, 0, 0, 1}},
    {OWN(wave, 1, 1)},
    {OWN(triangle, 1, 1)},
    {OWN(square, 1, 2), .defaults = {0, 0.5}},
    {OWN(cell_noise, 1, 3)},
    {NULL},
};
