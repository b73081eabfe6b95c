/* After a week, a float cannot tell one frame's t from the next. So each term is also held as a
 * part for the LED plus a part for the frame, and whatever is periodic takes whole periods off the
 * second, in doubles, before the two meet. These rewrites hold for real numbers; precision.c checks
 * that they hold for the shader at hand. */
#include "engine/compiler/lower.h"

#include "engine/core/maths.h"

#include <math.h>

/* A float resolves a number of this size to a millionth, so it is not worth reducing. */
#define NEAR 16

enum { MAX_WRITTEN_OUT_POWER = 16 };

/* The value is `plain`, and also local + uniform, where a missing part is 0. */
typedef struct form {
    glim_term *plain, *local, *uniform;
} form;

static glim_term *narrowed(glim_job *job, glim_term *term) {
    return term && term->wide ? glim_unary(job, GLIM_CODE_COPY, term) : term;
}

static glim_term *make(glim_job *job, glim_makeup makeup) {
    for (int i = 0; i < 3; i++) {
        makeup.from[i] = narrowed(job, makeup.from[i]);
    }
    glim_term *term = glim_term_of(job, makeup);
    term->derived |= glim_is_uniform(term);
    return term;
}

static glim_term *apply(glim_job *job, glim_code code, glim_term *a, glim_term *b) {
    return make(job, (glim_makeup){code, .from = {a, b}});
}

static glim_term *scaled(glim_job *job, glim_term *term, double factor) {
    return apply(job, GLIM_CODE_MULTIPLY, term, glim_constant(job, factor));
}

/* A product is left alone if it can be kept from frame to frame, and fusing would keep two. */
static bool can_fuse(const glim_term *product, const glim_term *other) {
    return product->is.code == GLIM_CODE_MULTIPLY && !glim_is_uniform(product) && !product->wide &&
           (glim_is_uniform(product->is.from[1]) || !(other->depends & ~product->depends));
}

static glim_term *sum(glim_job *job, glim_term *a, glim_term *b) {
    if (!a || !b || glim_is_constant(b, 0)) {
        return a ? a : b;
    }
    if (!can_fuse(a, b) && !can_fuse(b, a)) {
        return apply(job, GLIM_CODE_ADD, a, b);
    }
    const glim_makeup *product = can_fuse(a, b) ? &a->is : &b->is;
    return make(job,
                (glim_makeup){GLIM_CODE_MULTIPLY_ADD, .from = {product->from[0], product->from[1],
                                                               product == &a->is ? b : a}});
}

static glim_term *difference(glim_job *job, glim_term *a, glim_term *b) {
    if (!b) {
        return a;
    }
    if (!a || (glim_is_uniform(b) && can_fuse(a, b))) {
        return sum(job, a, scaled(job, b, -1));
    }
    if (can_fuse(b, a) && glim_is_uniform(b->is.from[1])) {
        return sum(
            job, apply(job, GLIM_CODE_MULTIPLY, b->is.from[0], scaled(job, b->is.from[1], -1)), a);
    }
    return apply(job, GLIM_CODE_SUBTRACT, a, b);
}

static bool is_far(form value) {
    return value.uniform && glim_range_reach(value.uniform->range) > NEAR;
}

static glim_term *remainder_of(glim_job *job, glim_term *term, glim_term *period) {
    return glim_is_constant(period, 1) ? apply(job, GLIM_CODE_FRACT, term, NULL)
                                       : apply(job, GLIM_CODE_MODULO, term, period);
}

/* The value less some whole periods. */
static glim_term *reduced(glim_job *job, form value, glim_term *period) {
    return is_far(value) ? sum(job, value.local, remainder_of(job, value.uniform, period))
                         : value.plain;
}

/* Moves a term's outer factors into `rate`: the uniform ones, or of a uniform term the constants.
 */
static glim_term *without_factors(glim_job *job, glim_term *term, glim_term **rate) {
    while (!term->wide &&
           (term->is.code == GLIM_CODE_MULTIPLY || term->is.code == GLIM_CODE_DIVIDE)) {
        const glim_term *factor = term->is.from[1];
        if (glim_is_uniform(term) ? factor->is.code != GLIM_CODE_CONSTANT
                                  : !glim_is_uniform(factor)) {
            break;
        }
        *rate = apply(job, term->is.code, *rate, term->is.from[1]);
        term->derived = glim_is_uniform(term);
        term = term->is.from[0];
    }
    return term;
}

/* cos(angle + 2 pi turns) as one step for each LED. */
static glim_term *wave(glim_job *job, form angle, double turns) {
    glim_term *rate = glim_constant(job, 1 / (2 * M_PI));
    glim_term *phase = glim_constant(job, turns);
    if (angle.uniform) {
        glim_term *speed = rate;
        glim_term *clock = without_factors(job, angle.uniform, &speed);
        phase = make(job, (glim_makeup){GLIM_CODE_MULTIPLY_ADD, .from = {clock, speed, phase}});
        phase = is_far(angle) ? apply(job, GLIM_CODE_FRACT, phase, NULL) : phase;
    }
    glim_term *local = without_factors(job, angle.local, &rate);
    return make(job, (glim_makeup){GLIM_CODE_WAVE, .from = {local, rate, phase}});
}

/* A product can join a sum in one step. Whole numbers are left to divide exactly. */
static glim_term *quotient(glim_job *job, glim_term *a, glim_term *b) {
    const bool by_product =
        b->is.code == GLIM_CODE_CONSTANT && !a->range.whole && !glim_is_uniform(a);
    return by_product ? scaled(job, a, 1 / b->is.constant) : apply(job, GLIM_CODE_DIVIDE, a, b);
}

static glim_term *whole_power(glim_job *job, glim_term *base, int exponent) {
    if (exponent == 1) {
        return base;
    }
    glim_term *half = whole_power(job, base, exponent / 2);
    glim_term *square = apply(job, GLIM_CODE_MULTIPLY, half, half);
    return exponent % 2 ? apply(job, GLIM_CODE_MULTIPLY, square, base) : square;
}

static glim_term *power(glim_job *job, glim_term *base, glim_term *exponent) {
    const double n = exponent->is.code == GLIM_CODE_CONSTANT ? exponent->is.constant : 0;
    if (n >= 1 && n <= MAX_WRITTEN_OUT_POWER && floor(n) == n) {
        return whole_power(job, base, (int)n);
    }
    return n == 0.5 ? apply(job, GLIM_CODE_SQRT, base, NULL)
                    : apply(job, GLIM_CODE_POW, base, exponent);
}

static glim_term *plain_of(glim_job *job, glim_makeup makeup, const form from[3]) {
    const glim_code code = glim_is_fraction(&makeup) ? GLIM_CODE_FRACT : makeup.code;
    for (int i = 0; i < 3; i++) {
        makeup.from[i] = from[i].plain;
    }
    glim_term *const one = glim_constant(job, 1);
    glim_term *const b = makeup.from[1];
    switch (code) {
    case GLIM_CODE_PART:
        return glim_part(job, from[0].plain, makeup.part);
    case GLIM_CODE_ADD:
        return sum(job, from[0].plain, b);
    case GLIM_CODE_SUBTRACT:
        return difference(job, from[0].plain, b);
    case GLIM_CODE_DIVIDE:
        return quotient(job, from[0].plain, b);
    case GLIM_CODE_POW:
        return power(job, from[0].plain, b);
    case GLIM_CODE_SIN:
    case GLIM_CODE_COS:
        return wave(job, from[0], code == GLIM_CODE_SIN ? -0.25 : 0);
    case GLIM_CODE_FRACT:
        return remainder_of(job, reduced(job, from[0], one), one);
    case GLIM_CODE_MODULO:
        return remainder_of(job, glim_is_uniform(b) ? reduced(job, from[0], b) : from[0].plain, b);
    case GLIM_CODE_HSV:
        makeup.from[0] = reduced(job, from[0], one);
        break;
    case GLIM_CODE_NOISE:
        for (int i = 0; i < 3; i++) {
            makeup.from[i] = reduced(job, from[i], glim_constant(job, GLIM_NOISE_PERIOD));
        }
        break;
    default:
        break;
    }
    return make(job, makeup);
}

static glim_term *chosen(glim_job *job, glim_term *test, glim_term *yes, glim_term *no) {
    glim_term *const zero = glim_constant(job, 0);
    return make(job,
                (glim_makeup){GLIM_CODE_CHOOSE, .from = {test, yes ? yes : zero, no ? no : zero}});
}

/* Carries the two parts through the operations that allow it. */
static form parted(glim_job *job, glim_code code, const form from[3], glim_term *plain) {
    const form a = from[0];
    const form b = from[1];
    const form c = from[2];
    if (code == GLIM_CODE_ADD) {
        return (form){plain, sum(job, a.local, b.local), sum(job, a.uniform, b.uniform)};
    }
    if (code == GLIM_CODE_SUBTRACT) {
        return (form){plain, difference(job, a.local, b.local),
                      difference(job, a.uniform, b.uniform)};
    }
    if ((code == GLIM_CODE_MULTIPLY || code == GLIM_CODE_DIVIDE) && a.uniform && !b.local) {
        return (form){plain,
                      code == GLIM_CODE_DIVIDE ? quotient(job, a.local, b.plain)
                                               : apply(job, code, a.local, b.plain),
                      apply(job, code, a.uniform, b.plain)};
    }
    if (code == GLIM_CODE_FLOOR && is_far(a)) {
        return (form){plain, apply(job, code, reduced(job, a, glim_constant(job, 1)), NULL),
                      apply(job, code, a.uniform, NULL)};
    }
    if (code == GLIM_CODE_CHOOSE && (is_far(b) || is_far(c)) &&
        (!a.local || b.uniform == c.uniform)) {
        return (form){plain, chosen(job, a.plain, b.local, c.local),
                      chosen(job, a.plain, b.uniform, c.uniform)};
    }
    return (form){plain, plain};
}

glim_lowering glim_lower(glim_job *job, const glim_outputs *outputs, glim_term_list original) {
    form *forms = glim_job_take(job, job->graph->count, sizeof *forms);
    glim_lowering result = {.stand_ins =
                                glim_job_take(job, job->graph->count, sizeof(glim_term *))};
    for (size_t n = 0; n < original.count; n++) {
        glim_term *term = original.terms[n];
        form from[3] = {0};
        for (int i = 0; i < 3 && term->is.from[i]; i++) {
            from[i] = forms[term->is.from[i]->index];
        }
        job->site = term->site;
        glim_term *plain = term;
        if (glim_is_uniform(term)) {
            forms[term->index] = (form){term, .uniform = term};
        } else {
            plain = term->wide || !term->is.from[0] ? term : plain_of(job, term->is, from);
            forms[term->index] = parted(job, term->is.code, from, plain);
        }
        result.stand_ins[term->index] = plain;
    }
    for (int c = 0; c < 4 && outputs->channels[c]; c++) {
        result.outputs.channels[c] = narrowed(job, result.stand_ins[outputs->channels[c]->index]);
    }
    return result;
}
