/* Gives a node the values of its options: constants once, signals for each frame. */
#include "engine/core/maths.h"
#include "engine/core/names.h"
#include "engine/core/node.h"

static const glim_param opacity = {"opacity", GLIM_TYPE_NUMBER, {.number = 1}, 0, 1};

const glim_param *glim_param_at(const glim_effect *effect, size_t index) {
    return index < effect->param_count ? &effect->params[index] : &opacity;
}

glim_value glim_value_limited(const glim_param *param, glim_value value) {
    if (param->type == GLIM_TYPE_COLOR) {
        const glim_color color = value.color;
        value.color = (glim_color){glim_unit(color.r), glim_unit(color.g), glim_unit(color.b)};
    } else if (param->type == GLIM_TYPE_FLAG) {
        value.number = value.number >= 0.5f ? 1 : 0;
    } else if (param->type == GLIM_TYPE_NUMBER) {
        const bool ranged = param->min < param->max;
        value.number = glim_clamp(__builtin_isnan(value.number) ? 0 : value.number,
                                  ranged ? param->min : -FLT_MAX, ranged ? param->max : FLT_MAX);
    }
    return value;
}

bool glim_value_equal(glim_type type, glim_value a, glim_value b) {
    switch (type) {
    case GLIM_TYPE_COLOR:
        return a.color.r == b.color.r && a.color.g == b.color.g && a.color.b == b.color.b;
    case GLIM_TYPE_PALETTE:
        return a.palette == b.palette;
    case GLIM_TYPE_TEXT:
        return a.text == b.text;
    default:
        return a.number == b.number;
    }
}

/* Puts a value into the form that effects read. Returns false for a word that is no choice. */
static bool settle(const glim_param *param, glim_value *value) {
    if (param->type != GLIM_TYPE_CHOICE) {
        if (glim_has(GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_SIGNALS)) { /* Or the exporter did. */
            *value = glim_value_limited(param, *value);
        }
        return true;
    }
    const int index = value->text ? glim_name_find(param->choices, value->text) : 0;
    value->number = (float)index;
    return index >= 0;
}

static glim_type stored_as(glim_type type) {
    if (type == GLIM_TYPE_FLAG) {
        return GLIM_TYPE_NUMBER;
    }
    return type == GLIM_TYPE_CHOICE ? GLIM_TYPE_TEXT : type;
}

static bool can_follow(const glim_param *param, const glim_signal *signal, const glim_show *show) {
    return signal->follow ||
           (signal->input < show->input_count &&
            stored_as(show->inputs[signal->input].type) == stored_as(param->type));
}

glim_status glim_options_bind(glim_node *node, const glim_show *show) {
    const glim_layer *layer = node->context.layer;
    const glim_effect *effect = layer->effect;
    for (size_t i = 0; i <= effect->param_count; i++) {
        node->values[i] = glim_param_at(effect, i)->initial;
        settle(glim_param_at(effect, i), &node->values[i]);
    }
    for (size_t i = 0; i < layer->option_count; i++) {
        const glim_option *option = &layer->options[i];
        size_t index = 0;
        while (!glim_name_equal(glim_param_at(effect, index)->name, option->name)) {
            if (index++ == effect->param_count) {
                return GLIM_ERROR_NAME;
            }
        }
        node->option_param[i] = (uint8_t)index;
        const glim_param *param = glim_param_at(effect, index);
        if (glim_has(GLIM_FEATURE_SIGNALS) && option->signal) {
            if (glim_has(GLIM_FEATURE_OTHER_SHOWS) && !can_follow(param, option->signal, show)) {
                return GLIM_ERROR_INVALID;
            }
            continue;
        }
        node->values[index] = option->value;
        if (!settle(param, &node->values[index])) {
            return GLIM_ERROR_NAME;
        }
    }
    return GLIM_OK;
}

/* Returns whether the opacity changed; a change of any other option shows in context.changed. */
bool glim_options_follow(glim_node *node, glim_moment *now, bool inputs_changed) {
    const glim_layer *layer = node->context.layer;
    bool opacity_changed = false;
    for (size_t i = 0; i < layer->option_count; i++) {
        const glim_signal *signal = layer->options[i].signal;
        if (!signal) {
            continue;
        }
        const glim_param *param = glim_param_at(layer->effect, node->option_param[i]);
        glim_value *held = &node->values[node->option_param[i]];
        glim_value value = glim_signal_read(signal, now);
        /* Text changes in place, behind the same pointer. */
        const bool rewritten = param->type == GLIM_TYPE_TEXT && (inputs_changed || signal->follow);
        if (settle(param, &value) && (rewritten || !glim_value_equal(param->type, *held, value))) {
            *held = value;
            *(param == &opacity ? &opacity_changed : &node->context.changed) = true;
        }
    }
    return opacity_changed;
}
