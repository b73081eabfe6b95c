/* Decides where floats will do. The original terms, worked out as Lua would, and the lowered ones,
 * worked out as the evaluator will, are compared on many places, times and inputs.
 *
 * Every term is compared, not only the colours, so a term that is rarely seen cannot hide. And in
 * half of the trials, comparisons and terms of time take random values from their ranges, so that a
 * branch such as `floor(t) == 100` is tried as often as any other.
 *
 * A few misses may be trials that landed right on a discontinuity. Each is repeated at places
 * nearby: if it misses there too, it has found a small part of the picture that is really wrong. */
#include "engine/compiler/lower.h"

#include "engine/core/maths.h"
#include "engine/shader/op.h"

#include <math.h>

enum {
    TRIALS = 512,
    MOST_BATCHES = 4, /* Of trials, for a shader that branches and is short enough for that. */
    TERMS_IN_BATCHES = 400,
    ALLOWED_MISSES = 4, /* Some trials land right on a discontinuity. */
    REPEATS = 8,        /* Of a trial that missed. */
    CAREFUL_ROUNDS = 4  /* After these, all terms become wide. */
};

#define TOLERANCE 5e-4 /* An eighth of an 8-bit step. */

#define FIRST_SECONDS 4 /* Everybody sees them, and terms of time are still near 0. */
#define NEARBY 1e-3     /* As a share of the board. */

/* Past this size Lua's own sum of a phase and a place loses digits, where the program, which takes
 * whole periods off first, does not. That loss is copied only if it comes about within two years
 * and with inputs of a usual size. */
#define HUGE_PHASE 0x1p36
#define USUAL_TIME 0x1p26
#define USUAL_INPUT 100

typedef struct record {
    double wanted[3], got[3];
    const glim_term *original; /* Whose value this term should have. */
    bool meets_place;          /* It is uniform, and a term of the place reads it. */
    bool may_be_forced, forced;
    int misses;
} record;

typedef struct trials {
    glim_term_list original, lowered;
    record *records; /* By the index of a term. */
    uint32_t draws;
    bool unusual;    /* The trial has a time or an input of an unusual size. */
    uint32_t repeat; /* Above 0, it moves the place a little. */
} trials;

static double random_share(trials *all) {
    const double coarse = (double)glim_random(1, all->draws++);
    return coarse + (double)glim_random(2, all->draws) / 0x1p24;
}

static bool by_chance(trials *all, double chance) { return random_share(all) < chance; }

/* Anywhere in the range; or, as likely, anywhere on a logarithmic scale towards zero. */
static double random_in(trials *all, glim_range range) {
    double value = range.low + (range.high - range.low + range.whole) * random_share(all);
    if (glim_range_reach(range) > 2 && by_chance(all, 0.5)) {
        value *= pow(glim_range_reach(range), -random_share(all));
        value = fmax(range.low, fmin(value, range.high));
    }
    return range.whole ? floor(value) : value;
}

/* Places and inputs are floats. Often they are at an end of their range, near one, or halfway. */
static double random_float_in(trials *all, glim_range range) {
    if (!range.whole && by_chance(all, 0.15)) {
        return (double)(float)(range.low +
                               (range.high - range.low) / 2 * floor(3 * random_share(all)));
    }
    if (!range.whole && by_chance(all, 0.15)) {
        range.high = range.low + (range.high - range.low) * exp2(-4 - 6 * random_share(all));
    }
    return (double)(float)random_in(all, range);
}

static double moved(const trials *all, double place) {
    const double way = 2 * (double)glim_random(2 + all->repeat, all->draws) - 1;
    return (double)(float)(1 - fabs(1 - fabs(place + NEARBY * way))); /* Back from an edge. */
}

static void work_out_wanted(trials *all, const glim_term *term, bool forcing) {
    record *own = &all->records[term->index];
    const glim_makeup *is = &term->is;
    own->forced = forcing && own->may_be_forced;
    if (own->forced || is->code == GLIM_CODE_TIME) {
        glim_range range = term->range;
        if (!own->forced && by_chance(all, 0.6)) {
            range.high = by_chance(all, 0.3) ? FIRST_SECONDS : USUAL_TIME;
        }
        range.low = range.high > -HUGE_PHASE ? fmax(range.low, -HUGE_PHASE) : range.low;
        range.high = range.low < HUGE_PHASE ? fmin(range.high, HUGE_PHASE) : range.high;
        own->wanted[0] = random_in(all, range);
    } else if (is->code == GLIM_CODE_CONSTANT) {
        own->wanted[0] = is->constant;
    } else if (is->code == GLIM_CODE_PART) {
        own->wanted[0] = all->records[is->from[0]->index].wanted[is->part];
    } else if (term->has_default && by_chance(all, 0.25)) {
        own->wanted[0] = term->by_default;
    } else if (!is->from[0]) {
        for (int i = 0; i < (is->code == GLIM_CODE_COLOR ? 3 : 1); i++) {
            own->wanted[i] = random_float_in(all, term->range);
        }
        if (all->repeat && !glim_is_uniform(term)) {
            own->wanted[0] = moved(all, own->wanted[0]);
        }
    } else {
        double from[3] = {0};
        for (int i = 0; i < 3 && is->from[i]; i++) {
            from[i] = all->records[is->from[i]->index].wanted[0];
        }
        glim_compute(is->code, from, term->is.palette, own->wanted);
    }
}

static void run_in_floats(const glim_term *term, glim_doubles *one) {
    float from[3][GLIM_CHUNK];
    float to[3][GLIM_CHUNK] = {0};
    for (int i = 0; i < 3; i++) {
        for (int lane = 0; lane < GLIM_CHUNK; lane++) {
            from[i][lane] = (float)one->from[i];
        }
    }
    glim_operations[term->is.code].op->floats(&(glim_floats){.to = {to[0], to[1], to[2]},
                                                             .from = {from[0], from[1], from[2]},
                                                             .count = GLIM_CHUNK,
                                                             .palette = term->is.palette});
    for (int i = 0; i < 3; i++) {
        one->to[i] = (double)to[i][0];
    }
}

static void work_out_got(trials *all, const glim_term *term) {
    record *own = &all->records[term->index];
    const glim_makeup *is = &term->is;
    glim_doubles one = {.step = &(glim_step){.palette = is->palette}};
    for (int i = 0; i < 3 && is->from[i]; i++) {
        one.from[i] = all->records[is->from[i]->index].got[is->part];
    }
    const double *result = one.to;
    if (is->code == GLIM_CODE_CONSTANT) {
        one.to[0] = is->constant;
    } else if (is->code == GLIM_CODE_PART) {
        result = one.from;
    } else if (!is->from[0]) {
        result = own->wanted;
    } else if (term->wide || glim_is_uniform(term)) {
        glim_operations[is->code].op->doubles(&one);
        /* The last digit is libm's nearly always, which would hide what hangs on it. */
        if ((is->code == GLIM_CODE_EXP || is->code == GLIM_CODE_POW) &&
            fabs(one.to[0]) > HUGE_PHASE && (double)(float)one.to[0] != one.to[0]) {
            one.to[0] = nextafter(one.to[0], 0);
        }
    } else {
        run_in_floats(term, &one);
    }
    for (int i = 0; i < 3; i++) {
        own->got[i] = result[i];
    }
}

/* What a float cannot hold may be infinite; if that matters, a later term will show it. */
static bool is_near(double got, double wanted, glim_range range) {
    if (isnan(got) || isnan(wanted)) {
        return isnan(got) && isnan(wanted);
    }
    if (fabs(wanted) > 1e37) {
        return fabs(got) > 1e36 && (got > 0) == (wanted > 0);
    }
    return fabs(got - wanted) <= TOLERANCE * fmax(fabs(wanted), fmin(glim_range_reach(range), 1));
}

/* Works out what Lua would give, and returns whether the trial counts. */
static bool start_trial(trials *all, bool forcing) {
    all->unusual = false;
    bool huge = false;
    for (size_t n = 0; n < all->original.count; n++) {
        const glim_term *term = all->original.terms[n];
        const record *own = &all->records[term->index];
        work_out_wanted(all, term, forcing);
        const double size = fabs(own->wanted[0]);
        all->unusual |= term->is.code == GLIM_CODE_TIME ? size > USUAL_TIME
                                                        : term->is.signal && size > USUAL_INPUT;
        huge |= own->meets_place && term->depends & GLIM_ON_TIME && size > HUGE_PHASE;
    }
    return !(all->unusual && huge);
}

/* A term that misses is put right, so that those which read it are judged by themselves. */
static bool passes_trial(trials *all) {
    bool passes = true;
    for (size_t n = 0; n < all->lowered.count; n++) {
        record *own = &all->records[all->lowered.terms[n]->index];
        work_out_got(all, all->lowered.terms[n]);
        if (!own->original) {
            continue;
        }
        record *model = &all->records[own->original->index];
        if (model->forced) {
            own->got[0] = model->wanted[0];
        } else if (!is_near(own->got[0], model->wanted[0], own->original->range)) {
            own->got[0] = model->wanted[0];
            model->misses++;
            passes = false;
        }
    }
    return passes;
}

/* Takes the trial that began after so many draws. */
static bool misses_nearby(trials *all, uint32_t draws, bool forcing) {
    int misses = 0;
    for (all->repeat = REPEATS; all->repeat > 0; all->repeat--) {
        all->draws = draws;
        misses += start_trial(all, forcing) && !passes_trial(all);
    }
    return misses > 1;
}

static bool passes_trials(trials *all) {
    int failures = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const uint32_t draws = all->draws;
        if (start_trial(all, trial % 2) && !passes_trial(all) && ++failures <= ALLOWED_MISSES &&
            !all->unusual && misses_nearby(all, draws, trial % 2)) {
            failures += ALLOWED_MISSES;
        }
    }
    return failures <= ALLOWED_MISSES;
}

static bool passes_batches(trials *all) {
    bool branches = false;
    for (size_t n = 0; n < all->original.count; n++) {
        branches |= glim_is_comparison(all->original.terms[n]);
    }
    size_t batches = branches ? TERMS_IN_BATCHES / all->original.count : 1;
    batches = batches < MOST_BATCHES ? batches : MOST_BATCHES;
    bool passes = passes_trials(all);
    for (; passes && batches > 1; batches--) {
        passes = passes_trials(all);
    }
    return passes;
}

static void prepare(trials *all, const glim_lowering *lowering) {
    for (size_t n = 0; n < all->original.count; n++) {
        const glim_term *term = all->original.terms[n];
        record *stand_in = &all->records[lowering->stand_ins[term->index]->index];
        stand_in->original = stand_in->original ? stand_in->original : term;
        all->records[term->index].may_be_forced |= glim_is_comparison(term);
        for (int i = 0; i < 3 && term->is.from[i] && !glim_is_uniform(term); i++) {
            const glim_term *from = term->is.from[i];
            all->records[from->index].meets_place |= glim_is_uniform(from);
            all->records[from->index].may_be_forced |=
                glim_is_uniform(from) && from->is.from[0] && !from->derived &&
                glim_operations[from->is.code].results == 1 && glim_range_reach(from->range) < 1e37;
        }
    }
}

static bool can_widen(const glim_term *term) {
    return term->is.from[0] && !glim_is_uniform(term) && !term->wide;
}

/* A wide term needs wide arguments, and the three results of one step are wide together. */
static void spread_width(glim_term_list list) {
    for (size_t n = list.count; n-- > 0;) {
        const glim_term *term = list.terms[n];
        for (int i = 0; i < 3 && term->is.from[i] && term->wide; i++) {
            term->is.from[i]->wide |= can_widen(term->is.from[i]);
        }
    }
}

/* Widens the terms that miss most often; refuses if even doubles do not help. */
static void widen(glim_job *job, const trials *all, bool everything) {
    const glim_term *worst = all->original.terms[0];
    for (size_t n = 0; n < all->original.count; n++) {
        const glim_term *term = all->original.terms[n];
        worst = all->records[term->index].misses > all->records[worst->index].misses ? term : worst;
    }
    if (!can_widen(worst)) {
        job->site = worst->site;
        glim_give_up(job, "a result hangs on the last digit of a sine, a power or the like, which "
                          "differs between machines; for random values use cell_noise");
    }
    for (size_t n = 0; n < all->original.count; n++) {
        glim_term *term = all->original.terms[n];
        const bool often =
            all->records[term->index].misses * 4 >= all->records[worst->index].misses;
        term->wide |= can_widen(term) && (often || everything);
    }
    spread_width(all->original);
    for (glim_term *term = job->graph->newest; term; term = term->older) {
        term->wide |= term->is.code == GLIM_CODE_PART && term->is.from[0]->wide;
    }
}

static const glim_term *last_costly(glim_term_list list) {
    for (size_t n = list.count; n-- > 0;) {
        if (list.terms[n]->wide && list.terms[n]->depends & GLIM_ON_TIME) {
            return list.terms[n];
        }
    }
    return NULL;
}

glim_outputs glim_lower_faithfully(glim_job *job, const glim_outputs *outputs,
                                   const glim_term **costly) {
    const glim_term_list original = glim_needed_terms(job, outputs);
    for (int round = 1;; round++) {
        const glim_lowering lowering = glim_lower(job, outputs, original);
        trials all = {original, glim_needed_terms(job, &lowering.outputs),
                      glim_job_take(job, job->graph->count, sizeof(record))};
        prepare(&all, &lowering);
        glim_job_spend(job, TRIALS * (original.count + all.lowered.count));
        if (passes_batches(&all)) {
            *costly = last_costly(all.lowered);
            return lowering.outputs;
        }
        widen(job, &all, round >= CAREFUL_ROUNDS);
    }
}
