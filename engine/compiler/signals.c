/* Parameters, live values and keyframes, which a program reads afresh in each frame. */
#include "engine/compiler/value.h"

#include "engine/lua/script_parts.h"

#include <math.h>
#include <string.h>

static const glim_range unknown = {-GLIM_LARGEST_INPUT, GLIM_LARGEST_INPUT, .nan = true};

static glim_range range_of_signal(const glim_script *script, const glim_signal *signal);

static glim_range range_of_input(const glim_param *input) {
    if (input->type == GLIM_TYPE_FLAG) {
        return (glim_range){0, 1, .whole = true};
    }
    const double most = fmax(GLIM_LARGEST_INPUT, 16 * fabs((double)input->initial.number));
    const bool bounded = input->min != input->max;
    return (glim_range){bounded && input->min > -FLT_MAX ? (double)input->min : -most,
                        bounded && input->max < FLT_MAX ? (double)input->max : most};
}

/* Some easings overshoot, but by less than the distance that they cover. */
static glim_range range_of_keyframes(const glim_keyframes *keyframes) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    bool overshoots = false;
    for (size_t i = 0; i < keyframes->frame_count; i++) {
        low = fmin(low, (double)keyframes->frames[i].value.number);
        high = fmax(high, (double)keyframes->frames[i].value.number);
        overshoots |= keyframes->frames[i].ease > GLIM_EASE_SINE;
    }
    const double margin = (overshoots ? high - low : 0) + 1e-5 * fmax(-low, high);
    return (glim_range){low - margin, high + margin};
}

static glim_range range_of_operand(const glim_script *script, struct glim_operand operand) {
    return operand.signal ? range_of_signal(script, operand.signal)
                          : glim_range_of_constant((double)operand.constant);
}

static glim_range range_of_formula(const glim_script *script, const glim_formula *formula) {
    static const char operations[] = "+-*/<>";
    static const glim_code codes[] = {GLIM_CODE_ADD,    GLIM_CODE_SUBTRACT, GLIM_CODE_MULTIPLY,
                                      GLIM_CODE_DIVIDE, GLIM_CODE_MIN,      GLIM_CODE_MAX};
    const char *known = strchr(operations, formula->operation);
    if (!known) {
        return unknown;
    }
    const glim_range from[3] = {range_of_operand(script, formula->left),
                                range_of_operand(script, formula->right)};
    const glim_range range = glim_range_of_operation(codes[known - operations], from);
    return glim_range_reach(range) < (double)FLT_MAX
               ? (glim_range){(double)(float)range.low, (double)(float)range.high, .nan = range.nan}
               : unknown;
}

static glim_range range_of_signal(const glim_script *script, const glim_signal *signal) {
    if (!signal->follow) {
        return range_of_input(&script->inputs[signal->input]);
    }
    if (signal->follow == glim_follow_keyframes) {
        return range_of_keyframes(signal->data);
    }
    return signal->follow == glim_follow_formula ? range_of_formula(script, signal->data) : unknown;
}

static const glim_signal *signal_behind(glim_job *job, glim_symbol symbol, glim_type *type) {
    if (!glim_symbol_is_outer(symbol, LUA_TUSERDATA)) {
        return NULL;
    }
    glim_symbol_push(job, symbol);
    const glim_signal *signal = glim_lua_to_signal(job->lua, -1, type);
    lua_pop(job->lua, 1);
    return signal;
}

glim_term *glim_signal_number(glim_job *job, glim_symbol symbol) {
    glim_type type;
    const glim_signal *signal = signal_behind(job, symbol, &type);
    if (!signal || (type != GLIM_TYPE_NUMBER && type != GLIM_TYPE_FLAG)) {
        return NULL;
    }
    const glim_script *script = glim_script_of(job->lua);
    glim_term *term = glim_leaf(job, (glim_makeup){GLIM_CODE_NUMBER, .signal = signal},
                                range_of_signal(script, signal));
    if (!signal->follow) {
        term->has_default = true;
        term->by_default = (double)script->inputs[signal->input].initial.number;
    }
    return term;
}

static glim_symbol channel_of(glim_job *job, const glim_signal *signal, int channel) {
    const glim_range range = signal->follow ? (glim_range){-1, 2} : (glim_range){0, 1};
    glim_term *color = glim_leaf(job, (glim_makeup){GLIM_CODE_COLOR, .signal = signal}, range);
    return glim_symbol_of_term(glim_part(job, color, channel), false);
}

/* Nothing else can see the list yet, so no condition applies to filling it. */
static void append(glim_job *job, glim_symbol list, int index, glim_symbol value) {
    glim_table_set(job, list, glim_symbol_of_integer(index + 1), value, glim_constant(job, 1));
}

static glim_symbol value_of(glim_job *job, glim_symbol symbol, const glim_signal *signal,
                            glim_type type) {
    if (type == GLIM_TYPE_NUMBER) {
        return glim_symbol_of_term(glim_signal_number(job, symbol), false);
    }
    if (type == GLIM_TYPE_FLAG) {
        return glim_symbol_of_truth(glim_signal_number(job, symbol));
    }
    const glim_symbol list = glim_table_new(job, glim_constant(job, 1));
    if (type == GLIM_TYPE_COLOR) {
        for (int i = 0; i < 3; i++) {
            append(job, list, i, channel_of(job, signal, i));
        }
        return list;
    }
    if (type != GLIM_TYPE_CHOICE || signal->follow) {
        glim_give_up(job, "it reads text that can change; give the param a list of choices");
    }
    const char *const *words = glim_script_of(job->lua)->inputs[signal->input].choices;
    int count = 0;
    for (; words[count]; count++) {
        lua_pushstring(job->lua, words[count]);
        append(job, list, count, glim_symbol_pop(job));
    }
    glim_term *index =
        glim_leaf(job, (glim_makeup){GLIM_CODE_WORD, .signal = signal, .words = words},
                  (glim_range){0, count - 1, .whole = true});
    return glim_table_search(job, list, glim_by_constant(job, GLIM_CODE_ADD, index, 1), 1, count);
}

glim_symbol glim_signal_field(glim_job *job, glim_symbol symbol, glim_symbol key) {
    static const char channels[] = "rgb";
    glim_type type;
    const glim_signal *signal = signal_behind(job, symbol, &type);
    const char *field = glim_symbol_is_outer(key, LUA_TSTRING) ? key.name : "";
    if (signal && strcmp(field, "value") == 0) {
        return value_of(job, symbol, signal, type);
    }
    if (!signal || type != GLIM_TYPE_COLOR || strlen(field) != 1 || !strchr(channels, *field)) {
        glim_give_up(job, "it reads a field of %s; copy that to a local before the shader",
                     symbol.name ? symbol.name : "an object");
    }
    return channel_of(job, signal, (int)(strchr(channels, *field) - channels));
}
