/* The effect that plays a compiled shader. */
#include "glim/shader.h"

#include "engine/core/arena.h"
#include "engine/core/effect.h"
#include "engine/shader/op.h"

/* The layer's state is these, and then the kept planes if there is room for them. */
typedef struct number {
    double exact;
    float rounded;
    bool changed; /* By the last update. */
} number;

/* Where the operands are for one span: an operand is at start[bank] + index * pitch[bank]. */
typedef struct machine {
    float *start[GLIM_BANK_COUNT];
    size_t pitch[GLIM_BANK_COUNT];
    number *numbers;
    size_t count;
} machine;

static size_t rounded_up(size_t count, size_t unit) { return (count + unit - 1) / unit * unit; }

/* Where memory is saved, the place steps run with the pixel steps instead. */
GLIM_FOLDED bool keeps_planes(size_t block) {
    return glim_has(GLIM_FEATURE_OTHER_SHOWS) && block > GLIM_SMALL_BLOCK;
}

/* A span may start at any LED, and reach beyond the last. */
static size_t kept_pitch(const glim_layout *layout) {
    return rounded_up(layout->led_count, GLIM_LANES) + GLIM_LANES;
}

static glim_needs measure(const glim_layer *layer, const glim_layout *layout, size_t block) {
    const glim_shader *shader = layer->data;
    glim_needs needs = {shader->number_count * sizeof(number), shader->plane_count + 1u};
    if (keeps_planes(block)) {
        needs.state_size +=
            shader->kept_count * kept_pitch(layout) * sizeof(float) + GLIM_CACHE_LINE;
    } else {
        needs.scratch_planes += shader->kept_count;
    }
    return needs;
}

static void set_up(machine *m, const glim_context *context, const glim_span *span) {
    const glim_shader *shader = context->layer->data;
    const glim_stage *stage = context->stage;
    m->numbers = context->state;
    m->count = rounded_up(span->count, GLIM_CHUNK);

    /* The first scratch plane stands in for the operands that a step does not have. */
    float *planes = stage->scratch + stage->block;
    float *kept = planes + shader->plane_count * stage->block;
    size_t pitch = stage->block;
    size_t first = 0;
    if (keeps_planes(stage->block)) {
        kept = glim_at_cache_line(m->numbers + shader->number_count);
        pitch = kept_pitch(&stage->layout);
        first = span->first;
    }
    for (int bank = 0; bank < GLIM_BANK_COUNT; bank++) {
        m->pitch[bank] = stage->block;
    }
    m->pitch[GLIM_BANK_KEPT] = m->pitch[GLIM_BANK_WIDE_KEPT] = pitch;
    m->pitch[GLIM_BANK_NUMBER] = sizeof(number) / sizeof(float);
    m->start[GLIM_BANK_NONE] = stage->scratch;
    m->start[GLIM_BANK_NUMBER] = &m->numbers->rounded;
    m->start[GLIM_BANK_PLANE] = m->start[GLIM_BANK_WIDE_PLANE] = planes;
    m->start[GLIM_BANK_KEPT] = kept + first;
    m->start[GLIM_BANK_WIDE_KEPT] = kept + 2 * first;
    m->start[GLIM_BANK_X] = (float *)span->x;
    m->start[GLIM_BANK_Y] = (float *)span->y;
    m->start[GLIM_BANK_RED] = span->r;
    m->start[GLIM_BANK_GREEN] = span->g;
    m->start[GLIM_BANK_BLUE] = span->b;
    m->start[GLIM_BANK_ALPHA] = span->a;
}

static inline __attribute__((always_inline)) float *find(const machine *m, glim_operand operand) {
    const glim_bank bank = glim_bank_of(operand);
    return m->start[bank] + glim_index_of(operand) * m->pitch[bank];
}

static bool is_number(glim_operand operand) { return glim_bank_of(operand) == GLIM_BANK_NUMBER; }

GLIM_FOLDED bool is_wide(glim_operand operand) {
    const glim_bank bank = glim_bank_of(operand);
    return glim_has(GLIM_FEATURE_WIDE_PLANES) &&
           (bank == GLIM_BANK_WIDE_PLANE || bank == GLIM_BANK_WIDE_KEPT);
}

static double load(const machine *m, glim_operand operand, size_t led) {
    if (is_number(operand)) {
        return m->numbers[glim_index_of(operand)].exact;
    }
    if (!is_wide(operand)) {
        return (double)find(m, operand)[led];
    }
    double value;
    __builtin_memcpy(&value, find(m, operand) + 2 * led, sizeof value);
    return value;
}

static void store(const machine *m, glim_operand operand, size_t led, double value) {
    if (is_wide(operand)) {
        __builtin_memcpy(find(m, operand) + 2 * led, &value, sizeof value);
    } else {
        find(m, operand)[led] = (float)value;
    }
}

static void run_in_doubles(const machine *m, const glim_step *step) {
    glim_doubles one = {.step = step};
    for (size_t led = 0; led < m->count; led++) {
        for (int i = 0; i < 3 && step->from[i]; i++) {
            one.from[i] = load(m, step->from[i], led);
        }
        step->op->doubles(&one);
        for (int i = 0; i < 3 && step->to[i]; i++) {
            store(m, step->to[i], led, one.to[i]);
        }
    }
}

static void run_in_floats(const machine *m, const glim_step *step) {
    _Alignas(sizeof(float) * GLIM_CHUNK) float spread[3][GLIM_CHUNK];
    glim_floats many;
    many.count = m->count;
    many.palette = step->palette;
    for (int i = 0; i < 3; i++) {
        many.to[i] = step->to[i] ? find(m, step->to[i]) : m->start[GLIM_BANK_NONE];
        many.from[i] = find(m, step->from[i]);
        many.stride[i] = is_number(step->from[i]) ? 0 : GLIM_CHUNK;
        if (GLIM_CHUNK > 1 && is_number(step->from[i])) {
            for (int lane = 0; lane < GLIM_CHUNK; lane++) {
                spread[i][lane] = *many.from[i];
            }
            many.from[i] = spread[i];
        }
    }
    step->op->floats(&many);
}

static void run(const machine *m, const glim_step_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        const glim_step *step = &list->steps[i];
        if (is_wide(step->to[0]) || is_wide(step->from[0])) {
            run_in_doubles(m, step);
        } else {
            run_in_floats(m, step);
        }
    }
}

static bool reads_a_change(const glim_step_list *list, const number *numbers) {
    for (size_t i = 0; i < list->count; i++) {
        const glim_step *step = &list->steps[i];
        for (int n = 0; n < 3; n++) {
            if (is_number(step->from[n]) && numbers[glim_index_of(step->from[n])].changed) {
                return true;
            }
        }
    }
    return false;
}

static void fill_kept_planes(const glim_context *context) {
    machine m;
    const glim_shader *shader = context->layer->data;
    const glim_stage *stage = context->stage;
    for (size_t first = 0; first < stage->layout.led_count; first += stage->block) {
        const size_t left = stage->layout.led_count - first;
        const glim_span span = {first, left < stage->block ? left : stage->block,
                                stage->layout.x + first, stage->layout.y + first};
        set_up(&m, context, &span);
        run(&m, &shader->place);
    }
}

static void run_frame_steps(const glim_step_list *list, number *numbers, glim_moment *now) {
    glim_doubles one;
    one.now = now;
    for (size_t i = 0; i < list->count; i++) {
        const glim_step *step = one.step = &list->steps[i];
        for (int n = 0; n < 3; n++) { /* An argument that the step lacks reads number 0. */
            one.from[n] = numbers[glim_index_of(step->from[n])].exact;
        }
        step->op->doubles(&one);
        for (int n = 0; n < 3 && step->to[n]; n++) {
            number *slot = &numbers[glim_index_of(step->to[n])];
            *slot = (number){one.to[n], (float)one.to[n],
                             glim_has(GLIM_FEATURE_OTHER_SHOWS) && slot->exact != one.to[n]};
        }
    }
}

static glim_outlook update(glim_context *context) {
    const glim_shader *shader = context->layer->data;
    number *numbers = context->state;
    glim_moment now = {context->time, GLIM_NEVER, context->stage->inputs};
    for (size_t i = 0; context->fresh && i < shader->constant_count; i++) {
        numbers[i] = (number){shader->constants[i], (float)shader->constants[i]};
    }
    run_frame_steps(&shader->frame, numbers, &now);
    if (keeps_planes(context->stage->block) &&
        (context->fresh || reads_a_change(&shader->place, numbers))) {
        fill_kept_planes(context);
    }
    return (glim_outlook){now.until, shader->has_alpha ? GLIM_COVER_PARTIAL : GLIM_COVER_OPAQUE};
}

static void fetch_kept_planes(const machine *m, const glim_shader *shader) {
    for (size_t plane = 0; plane < shader->kept_count; plane++) {
        const float *next = m->start[GLIM_BANK_KEPT] + plane * m->pitch[GLIM_BANK_KEPT] + m->count;
        for (size_t at = 0; at < m->count; at += GLIM_CACHE_LINE / sizeof(float)) {
            __builtin_prefetch(next + at);
        }
    }
}

static void draw(glim_context *context, const glim_span *span) {
    const glim_shader *shader = context->layer->data;
    machine m;
    set_up(&m, context, span);
    if (!keeps_planes(context->stage->block) && shader->place.count > 0) {
        run(&m, &shader->place);
    }
    if (keeps_planes(context->stage->block) &&
        glim_fetches_ahead(&context->stage->layout, span->first + m.count, m.count)) {
        fetch_kept_planes(&m, shader);
    }
    run(&m, &shader->pixel);
}

const glim_effect glim_effect_shader = {
    .name = "shader",
    .help = GLIM_HELP("a function of place and time"),
    .reads_inputs = true,
    .measure = measure,
    .update = update,
    .draw = draw,
};
