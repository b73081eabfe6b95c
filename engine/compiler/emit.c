/* Sorts the terms into frame, place and pixel steps, and finds each result a place. */
#include "engine/compiler/lower.h"

#include "engine/lua/binding.h"
#include "engine/shader/op.h"

#include <string.h>

enum { MAX_NUMBERS = 4096, MAX_PLANES = 128, MAX_KEPT = 24 };

typedef enum stage { FRAME, PLACE, PIXEL } stage;

typedef struct slot {
    glim_operand at[3];
    int readers; /* The steps that have yet to read it or its parts. */
    bool kept;   /* A place step writes it, and a pixel step reads it. */
} slot;

typedef struct emitter {
    glim_job *job;
    glim_term_list list;
    const glim_outputs *outputs;
    unsigned moving; /* What a term must not depend on if it is to be kept. */
    slot *slots;     /* By the index of a term. A part is found in the slot of the whole. */
    bool busy[MAX_PLANES + 1];
    glim_shader program;
    glim_step *steps;
    size_t step_count;
} emitter;

static const glim_operand channels[4] = {GLIM_RED, GLIM_GREEN, GLIM_BLUE, GLIM_ALPHA};

static const glim_term *whole_of(const glim_term *term) {
    return term->is.code == GLIM_CODE_PART ? term->is.from[0] : term;
}

static slot *slot_of(const emitter *e, const glim_term *term) {
    return &e->slots[whole_of(term)->index];
}

static bool takes_step(const glim_term *term) { return glim_operations[term->is.code].op != NULL; }

static stage stage_of(const emitter *e, const glim_term *term) {
    return glim_is_uniform(term) ? FRAME : term->depends & e->moving ? PIXEL : PLACE;
}

static void note_reader(emitter *e, const glim_term *term, stage reader) {
    slot *own = slot_of(e, term);
    own->readers++;
    own->kept |= reader == PIXEL && takes_step(whole_of(term)) && stage_of(e, term) == PLACE;
}

/* Returns how many planes would be kept. */
static int count_readers(emitter *e) {
    e->slots = glim_job_take(e->job, e->job->graph->count, sizeof(slot));
    for (size_t n = 0; n < e->list.count; n++) {
        const glim_term *term = e->list.terms[n];
        for (int i = 0; i < 3 && term->is.from[i] && takes_step(term); i++) {
            note_reader(e, term->is.from[i], stage_of(e, term));
        }
    }
    for (int c = 0; c < 4 && e->outputs->channels[c]; c++) {
        note_reader(e, e->outputs->channels[c], PIXEL);
    }
    int kept = 0;
    for (size_t n = 0; n < e->list.count; n++) {
        const glim_term *term = e->list.terms[n];
        kept +=
            e->slots[term->index].kept * glim_operations[term->is.code].results * (1 + term->wide);
    }
    return kept;
}

/* Terms of the place alone are kept if there is something else that moves, and room for them. */
static void plan_stages(emitter *e) {
    unsigned depends = 0;
    for (int c = 0; c < 4 && e->outputs->channels[c]; c++) {
        depends |= e->outputs->channels[c]->depends;
    }
    e->moving = depends & GLIM_ON_TIME    ? GLIM_ON_TIME
                : depends & GLIM_ON_INPUT ? GLIM_ON_INPUT
                                          : GLIM_ON_PLACE;
    if (count_readers(e) > MAX_KEPT) {
        e->moving = GLIM_ON_PLACE;
        count_readers(e);
    }
}

static glim_operand new_number(emitter *e) {
    if (e->program.number_count == MAX_NUMBERS) {
        glim_give_up_on_size(e->job);
    }
    return GLIM_NUMBER(e->program.number_count++);
}

static glim_operand new_plane(emitter *e, bool wide) {
    int first = 0;
    while (first + wide < MAX_PLANES && (e->busy[first] || e->busy[first + wide])) {
        first++;
    }
    if (first + wide >= MAX_PLANES) {
        glim_give_up_on_size(e->job);
    }
    e->busy[first] = e->busy[first + wide] = true;
    if (first + wide >= e->program.plane_count) {
        e->program.plane_count = (uint16_t)(first + wide + 1);
    }
    return wide ? GLIM_WIDE_PLANE(first) : GLIM_PLANE(first);
}

static glim_operand new_place(emitter *e, const glim_term *term, int part) {
    if (glim_is_uniform(term)) {
        return new_number(e);
    }
    if (slot_of(e, term)->kept) {
        const int first = e->program.kept_count;
        e->program.kept_count = (uint16_t)(first + 1 + term->wide);
        return term->wide ? GLIM_WIDE_KEPT(first) : GLIM_KEPT(first);
    }
    for (int c = 0; c < 4 && e->outputs->channels[c]; c++) {
        const glim_term *output = e->outputs->channels[c];
        if (whole_of(output) == term && output->is.part == part) {
            return channels[c];
        }
    }
    return new_plane(e, term->wide);
}

static void finish_reading(emitter *e, const glim_term *term) {
    slot *own = slot_of(e, term);
    if (--own->readers > 0) {
        return;
    }
    for (int i = 0; i < 3; i++) {
        const glim_bank bank = glim_bank_of(own->at[i]);
        const unsigned first = glim_index_of(own->at[i]);
        if (bank == GLIM_BANK_PLANE || bank == GLIM_BANK_WIDE_PLANE) {
            e->busy[first] = e->busy[first + (bank == GLIM_BANK_WIDE_PLANE)] = false;
        }
    }
}

/* Results get their places while the arguments still hold theirs, since a wide plane must not
 * overlap a narrow one that the same step reads. */
static void emit_step(emitter *e, const glim_term *term) {
    const glim_operation *operation = &glim_operations[term->is.code];
    glim_step *step = &e->steps[e->step_count++];
    *step = (glim_step){operation->op, .signal = term->is.signal, .palette = term->is.palette,
                        .words = term->is.words};
    for (int i = 0; i < operation->results; i++) {
        step->to[i] = slot_of(e, term)->at[i] = new_place(e, term, i);
    }
    for (int i = 0; i < operation->arity; i++) {
        const glim_term *from = term->is.from[i];
        step->from[i] = slot_of(e, from)->at[from->is.part];
        finish_reading(e, from);
    }
}

static void emit_stage(emitter *e, stage which, glim_step_list *list) {
    const size_t first = e->step_count;
    for (size_t n = 0; n < e->list.count; n++) {
        const glim_term *term = e->list.terms[n];
        if (takes_step(term) && stage_of(e, term) == which) {
            e->job->site = term->site;
            emit_step(e, term);
        }
    }
    for (int c = 0; c < 4 && e->outputs->channels[c] && which == PIXEL; c++) {
        const glim_term *output = e->outputs->channels[c];
        const glim_operand at = slot_of(e, output)->at[output->is.part];
        if (at != channels[c]) {
            e->steps[e->step_count++] = (glim_step){&glim_op_copy, {channels[c]}, {at}};
        }
    }
    list->count = (uint16_t)(e->step_count - first);
    if (list->count) {
        list->steps = memcpy(glim_lua_keep(e->job->lua, list->count, sizeof(glim_step)),
                             e->steps + first, list->count * sizeof(glim_step));
    }
}

static void place_leaves(emitter *e) {
    double *constants = glim_job_take(e->job, e->list.count, sizeof(double));
    for (size_t n = 0; n < e->list.count; n++) {
        const glim_term *term = e->list.terms[n];
        if (term->is.code == GLIM_CODE_CONSTANT) {
            constants[e->program.constant_count++] = term->is.constant;
            slot_of(e, term)->at[0] = new_number(e);
        } else if (term->is.code == GLIM_CODE_X || term->is.code == GLIM_CODE_Y) {
            slot_of(e, term)->at[0] = term->is.code == GLIM_CODE_X ? GLIM_X : GLIM_Y;
        }
    }
    const size_t count = e->program.constant_count;
    if (count) {
        e->program.constants = memcpy(glim_lua_keep(e->job->lua, count, sizeof(double)), constants,
                                      count * sizeof(double));
    }
}

glim_shader glim_emit(glim_job *job, const glim_outputs *lowered) {
    emitter e = {job, glim_needed_terms(job, lowered), lowered};
    e.program.has_alpha = lowered->channels[3] != NULL;
    e.steps = glim_job_take(job, e.list.count + 4, sizeof(glim_step));
    plan_stages(&e);
    place_leaves(&e);
    emit_stage(&e, FRAME, &e.program.frame);
    emit_stage(&e, PLACE, &e.program.place);
    emit_stage(&e, PIXEL, &e.program.pixel);
    return e.program;
}
