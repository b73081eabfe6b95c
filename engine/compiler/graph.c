#include "engine/compiler/graph.h"

#include "engine/core/effect.h"

#include <math.h>
#include <string.h>

enum { MAX_TERMS = 16384 };

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static size_t hash_of(const glim_makeup *makeup) {
    uint64_t hash = bits_of(makeup->constant) + makeup->code;
    for (int i = 0; i < 3; i++) {
        hash = (hash ^ hash >> 32 ^ (makeup->from[i] ? makeup->from[i]->index : 0)) *
               0x9e3779b97f4a7c15u;
    }
    return (size_t)(hash >> 32);
}

static bool same_makeup(const glim_makeup *a, const glim_makeup *b) {
    return a->code == b->code && a->part == b->part && a->from[0] == b->from[0] &&
           a->from[1] == b->from[1] && a->from[2] == b->from[2] && a->signal == b->signal &&
           a->palette == b->palette && bits_of(a->constant) == bits_of(b->constant);
}

bool glim_is_fraction(const glim_makeup *makeup) {
    if (makeup->code != GLIM_CODE_SUBTRACT) {
        return false;
    }
    const glim_term *whole = makeup->from[1];
    if (whole->is.code == GLIM_CODE_ADD && glim_is_constant(whole->is.from[1], 0)) {
        whole = whole->is.from[0]; /* Lua's floor gives an integer, whose zero has no sign. */
    }
    return whole->is.code == GLIM_CODE_FLOOR && whole->is.from[0] == makeup->from[0];
}

static void describe(glim_term *term) {
    const glim_makeup *is = &term->is;
    glim_range ranges[3] = {0};
    for (int i = 0; i < 3 && is->from[i]; i++) {
        ranges[i] = is->from[i]->range;
        term->depends |= is->from[i]->depends;
        term->depth = is->from[i]->depth < term->depth ? term->depth : is->from[i]->depth + 1;
    }
    term->wide = is->code == GLIM_CODE_PART && is->from[0]->wide;
    if (is->signal) {
        term->depends |= is->signal->follow ? GLIM_ON_TIME : GLIM_ON_INPUT;
    }
    if (is->code == GLIM_CODE_CONSTANT) {
        term->range = glim_range_of_constant(is->constant);
    } else if (is->code == GLIM_CODE_X || is->code == GLIM_CODE_Y) {
        term->depends = GLIM_ON_PLACE;
    } else if (is->code == GLIM_CODE_TIME) {
        term->depends = GLIM_ON_TIME;
    } else {
        if (is->code == GLIM_CODE_MULTIPLY && is->from[0] == is->from[1]) {
            ranges[0] = ranges[1] = glim_range_of_operation(GLIM_CODE_ABS, ranges);
        }
        term->range =
            glim_range_of_operation(glim_is_fraction(is) ? GLIM_CODE_FRACT : is->code, ranges);
    }
}

static glim_term *find_or_add(glim_job *job, const glim_makeup *makeup) {
    glim_graph *graph = job->graph;
    glim_term **bucket = &graph->buckets[hash_of(makeup) % GLIM_COUNT(graph->buckets)];
    for (glim_term *known = *bucket; known; known = known->same_hash) {
        glim_job_spend(job, 1);
        if (same_makeup(&known->is, makeup)) {
            return known;
        }
    }
    if (graph->count == MAX_TERMS) {
        glim_give_up_on_size(job);
    }
    glim_term *term = glim_job_take(job, 1, sizeof *term);
    *term = (glim_term){*makeup, graph->count++, .site = job->site, .same_hash = *bucket,
                        .older = graph->newest};
    describe(term);
    return *bucket = graph->newest = term;
}

static glim_term *folded(glim_job *job, const glim_makeup *makeup) {
    const glim_operation *operation = &glim_operations[makeup->code];
    if (operation->arity == 0 || operation->results != 1) {
        return NULL;
    }
    double from[3] = {0};
    double to[3];
    for (int i = 0; i < 3 && makeup->from[i]; i++) {
        if (makeup->from[i]->is.code != GLIM_CODE_CONSTANT) {
            return NULL;
        }
        from[i] = makeup->from[i]->is.constant;
    }
    glim_compute(makeup->code, from, NULL, to);
    return glim_constant(job, to[0]);
}

static bool is_exactly(const glim_term *term, double value) {
    return glim_is_constant(term, value) && !signbit(term->is.constant);
}

static glim_term *simpler_choice(glim_job *job, glim_term *test, glim_term *yes, glim_term *no) {
    if (test->is.code == GLIM_CODE_CONSTANT) {
        return test->is.constant != 0 ? yes : no;
    }
    if (yes == no) {
        return yes;
    }
    if (glim_is_comparison(test) && is_exactly(yes, 1) && is_exactly(no, 0)) {
        return test;
    }
    if (test->is.code == GLIM_CODE_EQUAL && glim_is_constant(test->is.from[1], 0)) {
        return glim_ternary(job, GLIM_CODE_CHOOSE, test->is.from[0], no, yes);
    }
    return NULL;
}

static glim_term *simpler(glim_job *job, const glim_makeup *makeup) {
    glim_term *a = makeup->from[0];
    glim_term *b = makeup->from[1];
    if (!a || !b) {
        return a && makeup->code == GLIM_CODE_FLOOR && a->range.whole ? a : NULL;
    }
    switch (makeup->code) {
    case GLIM_CODE_MULTIPLY:
        return is_exactly(b, 1) ? a : is_exactly(a, 1) ? b : NULL;
    case GLIM_CODE_DIVIDE:
        return is_exactly(b, 1) ? a : NULL;
    case GLIM_CODE_SUBTRACT:
        return is_exactly(b, 0) ? a : NULL;
    case GLIM_CODE_POW:
        return is_exactly(b, 2) ? glim_binary(job, GLIM_CODE_MULTIPLY, a, a) : NULL;
    case GLIM_CODE_CHOOSE:
        return makeup->from[2] ? simpler_choice(job, a, b, makeup->from[2]) : NULL;
    default:
        return NULL;
    }
}

glim_term *glim_term_of(glim_job *job, glim_makeup makeup) {
    glim_term *term = folded(job, &makeup);
    term = term ? term : simpler(job, &makeup);
    if (term) {
        return term;
    }
    /* With the uniform operand second, or else the older one, a + b and b + a are one term. */
    glim_term *a = makeup.from[0];
    glim_term *b = makeup.from[1];
    if (a && b && (makeup.code == GLIM_CODE_ADD || makeup.code == GLIM_CODE_MULTIPLY)) {
        const int rank_a = glim_is_uniform(a) + (a->is.code == GLIM_CODE_CONSTANT);
        const int rank_b = glim_is_uniform(b) + (b->is.code == GLIM_CODE_CONSTANT);
        if (rank_a > rank_b || (rank_a == rank_b && a->index < b->index)) {
            makeup.from[0] = b;
            makeup.from[1] = a;
        }
    }
    return find_or_add(job, &makeup);
}

glim_term *glim_constant(glim_job *job, double value) {
    return find_or_add(job, &(glim_makeup){GLIM_CODE_CONSTANT, .constant = value});
}

glim_term *glim_leaf(glim_job *job, glim_makeup makeup, glim_range range) {
    glim_term *term = find_or_add(job, &makeup);
    term->range = range;
    return term;
}

glim_term *glim_ternary(glim_job *job, glim_code code, glim_term *a, glim_term *b, glim_term *c) {
    return glim_term_of(job, (glim_makeup){code, .from = {a, b, c}});
}

glim_term *glim_binary(glim_job *job, glim_code code, glim_term *a, glim_term *b) {
    return glim_ternary(job, code, a, b, NULL);
}

glim_term *glim_unary(glim_job *job, glim_code code, glim_term *a) {
    return glim_ternary(job, code, a, NULL, NULL);
}

glim_term *glim_by_constant(glim_job *job, glim_code code, glim_term *a, double b) {
    return glim_binary(job, code, a, glim_constant(job, b));
}

glim_term *glim_part(glim_job *job, glim_term *color, int part) {
    return part == 0 ? color : find_or_add(job, &(glim_makeup){GLIM_CODE_PART, part, {color}});
}

glim_term *glim_not(glim_job *job, glim_term *truth) {
    return glim_by_constant(job, GLIM_CODE_EQUAL, truth, 0);
}

glim_term *glim_and(glim_job *job, glim_term *a, glim_term *b) {
    return glim_binary(job, GLIM_CODE_MULTIPLY, a, b);
}

static glim_term *deepest_unlisted(const glim_term *term, const bool *listed) {
    glim_term *deepest = NULL;
    for (int i = 0; i < 3 && term->is.from[i]; i++) {
        glim_term *from = term->is.from[i];
        if (!listed[from->index] && (!deepest || from->depth > deepest->depth)) {
            deepest = from;
        }
    }
    return deepest;
}

glim_term_list glim_needed_terms(glim_job *job, const glim_outputs *outputs) {
    const size_t total = job->graph->count;
    glim_term_list list = {glim_job_take(job, total, sizeof(glim_term *))};
    glim_term **waiting = glim_job_take(job, total, sizeof(glim_term *));
    bool *listed = glim_job_take(job, total, sizeof(bool));
    for (int c = 0; c < 4 && outputs->channels[c]; c++) {
        waiting[0] = outputs->channels[c];
        for (size_t height = !listed[waiting[0]->index]; height > 0;) {
            glim_term *term = waiting[height - 1];
            glim_term *first = deepest_unlisted(term, listed);
            if (first) {
                waiting[height++] = first;
            } else {
                listed[term->index] = true;
                list.terms[list.count++] = term;
                height--;
            }
        }
    }
    return list;
}
