/* Values, palettes, signals and inputs as C. */
#include <ctype.h>

#include "effects/catalog.h"
#include "engine/core/names.h"
#include "engine/core/node.h"
#include "engine/export/writer.h"

static const char *const type_names[] = {"number", "flag", "color", "text", "choice", "palette"};

/* Prints an enum's constant from its word. */
static void put_constant(glim_writer *writer, const char *prefix, const char *word) {
    glim_put(writer, "GLIM_%s_", prefix);
    for (; *word; word++) {
        glim_put(writer, "%c", toupper((unsigned char)*word));
    }
}

const glim_param *glim_param_of(const glim_layer *layer, const glim_option *option) {
    size_t index = 0;
    while (index < layer->effect->param_count &&
           !glim_name_equal(layer->effect->params[index].name, option->name)) {
        index++;
    }
    return glim_param_at(layer->effect, index);
}

void glim_define_value(glim_writer *writer, glim_type type, glim_value value) {
    const glim_palette *palette = type == GLIM_TYPE_PALETTE ? value.palette : NULL;
    if (!palette || glim_name_of_palette(palette) || glim_writer_number(writer, palette)) {
        return;
    }
    const size_t number = glim_writer_enrol(writer, palette);
    glim_put(writer, "static const glim_color colors_%zu[] = {", number);
    for (size_t i = 0; i < palette->color_count; i++) {
        glim_put_separator(writer, i, 2);
        glim_put_color(writer, palette->colors[i]);
    }
    glim_put(writer, "\n};\nstatic const glim_palette palette_%zu = {colors_%zu, %d};\n\n", number,
             number, palette->color_count);
}

void glim_put_palette(glim_writer *writer, const glim_palette *palette) {
    if (!palette) {
        glim_put(writer, "NULL");
    } else if (glim_name_of_palette(palette)) {
        glim_put(writer, "&glim_palette_%s", glim_name_of_palette(palette));
    } else {
        glim_put(writer, "&palette_%zu", glim_writer_number(writer, palette));
    }
}

void glim_put_value(glim_writer *writer, glim_type type, glim_value value) {
    if (type == GLIM_TYPE_COLOR) {
        glim_put(writer, "{.color = ");
        glim_put_color(writer, value.color);
    } else if (type == GLIM_TYPE_PALETTE) {
        glim_put(writer, "{.palette = ");
        glim_put_palette(writer, value.palette);
    } else if (type == GLIM_TYPE_TEXT || type == GLIM_TYPE_CHOICE) {
        glim_put(writer, "{.text = ");
        glim_put_string(writer, value.text);
    } else {
        glim_put(writer, "{.number = ");
        glim_put_float(writer, value.number);
    }
    glim_put(writer, "}");
}

static void define_keyframes(glim_writer *writer, const glim_keyframes *keys, size_t number) {
    for (size_t i = 0; i < keys->frame_count; i++) {
        glim_define_value(writer, keys->type, keys->frames[i].value);
    }
    glim_put(writer, "static const glim_keyframe frames_%zu[] = {\n", number);
    for (size_t i = 0; i < keys->frame_count; i++) {
        glim_put(writer, "    {");
        glim_put_double(writer, keys->frames[i].time);
        glim_put(writer, ", ");
        glim_put_value(writer, keys->type, keys->frames[i].value);
        glim_put(writer, ", ");
        put_constant(writer, "EASE", glim_ease_names[keys->frames[i].ease]);
        glim_put(writer, "},\n");
    }
    glim_put(writer, "};\nstatic const glim_keyframes keyframes_%zu = {frames_%zu, %d, ", number,
             number, keys->frame_count);
    put_constant(writer, "TYPE", type_names[keys->type]);
    glim_put(writer, ", ");
    put_constant(writer, "REPEAT", glim_repeat_names[keys->repeat]);
    glim_put(writer,
             "};\nstatic const glim_signal signal_%zu = {.follow = glim_follow_keyframes, "
             ".data = &keyframes_%zu};\n\n",
             number, number);
}

static void put_operand(glim_writer *writer, struct glim_operand operand) {
    if (operand.signal) {
        glim_put(writer, ", {.signal = &signal_%zu}", glim_writer_number(writer, operand.signal));
    } else {
        glim_put(writer, ", {.constant = ");
        glim_put_float(writer, operand.constant);
        glim_put(writer, "}");
    }
}

static void define_formula(glim_writer *writer, const glim_formula *formula, size_t number) {
    glim_define_signal(writer, formula->left.signal);
    glim_define_signal(writer, formula->right.signal);
    glim_put(writer, "static const glim_formula formula_%zu = {'%c'", number, formula->operation);
    put_operand(writer, formula->left);
    put_operand(writer, formula->right);
    glim_put(writer,
             "};\nstatic const glim_signal signal_%zu = {.follow = glim_follow_formula, "
             ".data = &formula_%zu};\n\n",
             number, number);
}

void glim_define_signal(glim_writer *writer, const glim_signal *signal) {
    if (!signal || glim_writer_number(writer, signal)) {
        return;
    }
    const size_t number = glim_writer_enrol(writer, signal);
    if (signal->follow == glim_follow_keyframes) {
        define_keyframes(writer, signal->data, number);
    } else if (signal->follow == glim_follow_formula) {
        define_formula(writer, signal->data, number);
    } else if (signal->follow) {
        glim_writer_refuse(writer, NULL,
                           "a value that Lua works out cannot be exported; use keyframes");
    } else {
        glim_put(writer, "static const glim_signal signal_%zu = {.input = %d}; ", number,
                 signal->input);
        glim_put_comment(writer, "%s", writer->job->show->inputs[signal->input].name);
        glim_put(writer, "\n\n");
    }
}

static void put_input(glim_writer *writer, const glim_param *input, glim_value value) {
    glim_put(writer, "    {.name = ");
    glim_put_string(writer, input->name);
    glim_put(writer, ", .type = ");
    put_constant(writer, "TYPE", type_names[input->type]);
    glim_put(writer, ", .initial = ");
    glim_put_value(writer, input->type, value);
    glim_put_float_field(writer, "min", input->min);
    glim_put_float_field(writer, "max", input->max);
    if (input->type == GLIM_TYPE_CHOICE) {
        glim_put(writer, ",\n     .choices = (const char *const[]){");
        for (const char *const *choice = input->choices; *choice; choice++) {
            glim_put_string(writer, *choice);
            glim_put(writer, ", ");
        }
        glim_put(writer, "NULL}");
    }
    glim_put(writer, "},\n");
}

void glim_define_inputs(glim_writer *writer) {
    const glim_show *show = writer->job->show;
    if (show->input_count == 0) {
        return;
    }
    for (size_t i = 0; i < show->input_count; i++) {
        glim_define_value(writer, show->inputs[i].type, writer->job->inputs[i]);
    }
    glim_put(writer, "static const glim_param inputs[] = {\n");
    for (size_t i = 0; i < show->input_count; i++) {
        put_input(writer, &show->inputs[i], writer->job->inputs[i]);
    }
    glim_put(writer, "};\n\n");
}
