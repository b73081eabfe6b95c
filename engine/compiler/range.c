/* Rounding is monotonic, so bounds that are worked out as the values are need no margin. */
#include "engine/compiler/range.h"

#include <math.h>

static const glim_range anything = {-HUGE_VAL, HUGE_VAL, .nan = true};

glim_range glim_range_of_constant(double value) {
    return isnan(value) ? anything : (glim_range){value, value, floor(value) == value};
}

double glim_range_reach(glim_range range) { return fmax(-range.low, range.high); }
bool glim_range_has_zero(glim_range range) { return range.low <= 0 && range.high >= 0; }

static bool is_wild(glim_range range) { return range.nan || isinf(glim_range_reach(range)); }

static glim_range either(glim_range a, glim_range b) {
    return (glim_range){fmin(a.low, b.low), fmax(a.high, b.high), a.whole && b.whole,
                        a.nan || b.nan};
}

/* For an operation whose extremes lie where its arguments are extreme. */
static glim_range from_corners(glim_code code, const glim_range from[3], bool whole) {
    glim_range range = {HUGE_VAL, -HUGE_VAL, whole};
    const int arity = glim_operations[code].arity;
    for (int corner = 0; corner < 1 << arity; corner++) {
        double at[3] = {0};
        double result[3];
        for (int i = 0; i < arity; i++) {
            at[i] = corner >> i & 1 ? from[i].high : from[i].low;
            range.nan |= from[i].nan;
        }
        glim_compute(code, at, NULL, result);
        if (isnan(result[0])) {
            return anything;
        }
        range.low = fmin(range.low, result[0]);
        range.high = fmax(range.high, result[0]);
    }
    return range;
}

static glim_range of_pair(glim_code code, glim_range a, glim_range b) {
    const bool exact = code != GLIM_CODE_DIVIDE && code != GLIM_CODE_POW;
    glim_range range = from_corners(code, (glim_range[3]){a, b}, exact && a.whole && b.whole);
    range.nan |= is_wild(a) || is_wild(b);
    return range;
}

static glim_range of_remainder(glim_range a, glim_range b) {
    const bool whole = a.whole && b.whole;
    glim_range range = {fmin(b.low, 0), fmax(b.high, 0), whole,
                        is_wild(a) || b.nan || glim_range_has_zero(b)};
    if (b.low > 0 && whole && b.high < 0x1p53) {
        range.high--;
    } else if (b.low > 0 && a.low >= 0) { /* A tiny negative number would round up to b. */
        range.high = fmin(a.high, nextafter(b.high, 0));
    }
    return range;
}

static glim_range of_size(glim_range a) {
    return (glim_range){glim_range_has_zero(a) ? 0 : fmin(fabs(a.low), fabs(a.high)),
                        glim_range_reach(a), a.whole, a.nan};
}

/* For a rising function that gives NaN below 0. */
static glim_range of_positive(glim_code code, glim_range a) {
    const glim_range kept = {fmax(a.low, 0), fmax(a.high, 0), .nan = a.nan || a.low < 0};
    return from_corners(code, (glim_range[3]){kept}, false);
}

static glim_range of_power(glim_range a, glim_range b) {
    if (a.low > 0 || (a.low == 0 && b.low >= 0)) {
        return of_pair(GLIM_CODE_POW, a, b);
    }
    if (b.low < 0) {
        return anything;
    }
    const glim_range size = of_pair(GLIM_CODE_POW, of_size(a), b);
    return (glim_range){-size.high, size.high, .nan = size.nan || !b.whole};
}

static glim_range of_mix(glim_range a, glim_range b, glim_range share) {
    const glim_range step = of_pair(GLIM_CODE_SUBTRACT, b, a);
    return of_pair(GLIM_CODE_ADD, a, of_pair(GLIM_CODE_MULTIPLY, step, share));
}

/* min and max give a if either is NaN. */
static glim_range of_extreme(glim_code code, glim_range a, glim_range b) {
    glim_range range = from_corners(code, (glim_range[3]){a, b}, a.whole && b.whole);
    range = b.nan ? either(range, a) : range;
    range.nan = a.nan;
    return range;
}

static glim_range of_clamp(glim_range a, glim_range low, glim_range high) {
    const glim_range raised = of_extreme(GLIM_CODE_MAX, low, a);
    return of_extreme(GLIM_CODE_MIN, high, raised);
}

static glim_range of_function(glim_code code, glim_range a, glim_range b, glim_range c) {
    const glim_range unit = {0, 1};
    switch (code) {
    case GLIM_CODE_SQRT:
    case GLIM_CODE_LOG:
        return of_positive(code, a);
    case GLIM_CODE_POW:
        return of_power(a, b);
    case GLIM_CODE_FLOOR:
    case GLIM_CODE_EXP:
        return from_corners(code, (glim_range[3]){a}, code == GLIM_CODE_FLOOR);
    case GLIM_CODE_SIN:
    case GLIM_CODE_COS:
    case GLIM_CODE_WAVE:
        return (glim_range){-1, 1, .nan = is_wild(a) || is_wild(b) || is_wild(c)};
    case GLIM_CODE_ATAN:
        return (glim_range){-M_PI, M_PI, .nan = a.nan || b.nan};
    case GLIM_CODE_NOISE:
        return (glim_range){0, nextafter(1, 0), .nan = is_wild(a) || is_wild(b) || is_wild(c)};
    case GLIM_CODE_HSV: {
        const glim_range chroma = of_pair(GLIM_CODE_MULTIPLY, c, b);
        return of_pair(GLIM_CODE_ADD, of_pair(GLIM_CODE_SUBTRACT, c, chroma),
                       of_pair(GLIM_CODE_MULTIPLY, chroma, unit));
    }
    case GLIM_CODE_SMOOTHSTEP:
    case GLIM_CODE_PALETTE:
        return (glim_range){0, nextafter(1, 2)};
    default:
        return anything;
    }
}

glim_range glim_range_of_operation(glim_code code, const glim_range from[3]) {
    const glim_range a = from[0];
    const glim_range b = from[1];
    const glim_range c = from[2];
    switch (code) {
    case GLIM_CODE_PART:
    case GLIM_CODE_COPY:
        return a;
    case GLIM_CODE_ADD:
    case GLIM_CODE_SUBTRACT:
    case GLIM_CODE_MULTIPLY:
        return of_pair(code, a, b);
    case GLIM_CODE_MULTIPLY_ADD:
        return of_pair(GLIM_CODE_ADD, of_pair(GLIM_CODE_MULTIPLY, a, b), c);
    case GLIM_CODE_DIVIDE:
        return glim_range_has_zero(b) ? anything : of_pair(code, a, b);
    case GLIM_CODE_MODULO:
        return of_remainder(a, b);
    case GLIM_CODE_FRACT:
        return of_remainder(a, glim_range_of_constant(1));
    case GLIM_CODE_ABS:
        return of_size(a);
    case GLIM_CODE_MIN:
    case GLIM_CODE_MAX:
        return of_extreme(code, a, b);
    case GLIM_CODE_CLAMP:
        return of_clamp(a, b, c);
    case GLIM_CODE_MIX:
        return of_mix(a, b, c);
    case GLIM_CODE_LESS:
    case GLIM_CODE_AT_MOST:
    case GLIM_CODE_EQUAL:
        return (glim_range){0, 1, .whole = true};
    case GLIM_CODE_CHOOSE:
        return either(b, c);
    default:
        return of_function(code, a, b, c);
    }
}
