#include "engine/compiler/flow.h"

#include <string.h>

/* The results of a call may lie beyond the registers that the function declares. */
static size_t room_of(const glim_call *call) {
    return (size_t)call->prototype->register_count + GLIM_MAX_SYMBOLS;
}

static glim_strand *new_strand(glim_call *call, int pc, const glim_path *path) {
    glim_strand *strand = glim_job_take(call->job, 1, sizeof *strand);
    *strand = (glim_strand){pc, path, glim_job_take(call->job, room_of(call), sizeof(glim_symbol))};
    return strand;
}

void glim_flow_start(glim_call *call) {
    call->whole.when = glim_constant(call->job, 1);
    call->running = new_strand(call, 0, &call->whole);
    for (int i = 0; i < call->prototype->parameter_count && i < call->arguments->count; i++) {
        call->running->registers[i] = call->arguments->items[i];
    }
}

static void set_aside(glim_call *call, glim_strand *strand) {
    glim_strand **link = &call->waiting;
    for (; *link && (*link)->pc < strand->pc; link = &(*link)->next) {
        glim_job_spend(call->job, 1);
    }
    strand->next = *link;
    *link = strand;
}

static const glim_path *side_of(glim_job *job, const glim_path *before, glim_term *test,
                                bool passed) {
    glim_path *path = glim_job_take(job, 1, sizeof *path);
    *path = (glim_path){glim_and(job, before->when, passed ? test : glim_not(job, test)), before,
                        test, passed};
    return path;
}

glim_strand *glim_flow_branch(glim_call *call, glim_term *test, int pc) {
    glim_strand *running = call->running;
    if (glim_is_constant(test, 0)) {
        return NULL;
    }
    if (glim_is_constant(test, 1)) {
        running->pc = pc;
        return running;
    }
    glim_strand *other = new_strand(call, pc, side_of(call->job, running->path, test, true));
    memcpy(other->registers, running->registers, room_of(call) * sizeof(glim_symbol));
    running->path = side_of(call->job, running->path, test, false);
    set_aside(call, other);
    return other;
}

static bool are_two_sides(const glim_path *a, const glim_path *b) {
    return a->before && a->before == b->before && a->test == b->test && a->passed != b->passed;
}

/* Returns the strand that stands for both. */
static glim_strand *merge(glim_call *call, glim_strand *a, glim_strand *b) {
    glim_job *job = call->job;
    const bool sides = are_two_sides(a->path, b->path);
    const bool ask_for_a = sides ? a->path->passed : a->path->when->depth <= b->path->when->depth;
    glim_strand *yes = ask_for_a ? a : b;
    glim_strand *no = ask_for_a ? b : a;
    glim_term *test = sides ? yes->path->test : yes->path->when;
    if (no->results) {
        glim_choose_each(job, test, yes->results, no->results);
    }
    for (int i = 0; !no->results && i < call->prototype->register_count; i++) {
        no->registers[i] = glim_choose(job, test, yes->registers[i], no->registers[i]);
    }
    if (sides) {
        no->path = no->path->before;
    } else {
        glim_path *both = glim_job_take(job, 1, sizeof *both);
        both->when = glim_binary(job, GLIM_CODE_MAX, a->path->when, b->path->when);
        no->path = both;
    }
    return no;
}

void glim_flow_settle(glim_call *call) {
    if (!call->waiting || call->running->pc < call->waiting->pc) {
        return;
    }
    set_aside(call, call->running);
    glim_strand *first = call->waiting;
    call->waiting = first->next;
    while (call->waiting && call->waiting->pc == first->pc) {
        glim_strand *other = call->waiting;
        call->waiting = other->next;
        first = merge(call, first, other);
    }
    first->path = call->waiting ? first->path : &call->whole;
    call->running = first;
}

glim_term *glim_flow_condition(const glim_call *call) {
    return glim_and(call->job, call->when, call->running->path->when);
}
